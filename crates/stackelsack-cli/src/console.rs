//! Standard output and standard error.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use crate::exit::Failure;

/// Writes to standard output. A reader that has seen enough, such as `head`, is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}").into())
        }
        _ => Ok(()),
    }
}

/// One line on standard error. File names in it may hold anything, so control characters are replaced.
pub fn note(line: &str) {
    let line = line.replace(char::is_control, "\u{fffd}") + "\n";
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(line.as_bytes());
}

/// Says what was assumed in reading a file.
pub fn notes_on(path: &Path, notes: Vec<String>) {
    let file = if path == Path::new("-") { "standard input".into() } else { path.to_string_lossy() };
    notes.iter().for_each(|text| note(&format!("note: {file}: {text}")));
}
