//! Standard output, standard error and files.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use stackelsack::{Format, Style};

use crate::exit::Failure;
use crate::save;

// How a result is shown.
#[derive(clap::Args)]
pub struct Output {
    /// Print the result as JSON
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print every item with its price, for a spreadsheet
    #[arg(long)]
    csv: bool,
    /// Show exact numbers, such as 286/3, in place of rounded decimals
    #[arg(long)]
    exact: bool,
    /// Show every item, however many there are
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    pub picture: Picture,
}

impl Output {
    pub fn write(
        &self,
        write: impl Fn(Format, Style, &mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let format = match (self.json, self.csv) {
            (true, _) => Format::Json,
            (_, true) => Format::Csv,
            _ => Format::Text,
        };
        let mut style = Style::default();
        (style.exact, style.all) = (self.exact, self.all);
        self.picture.write_beside(|out| write(Format::Svg, style, out), |out| write(format, style, out))
    }
}

#[derive(clap::Args)]
pub struct Picture {
    /// Also draw the result into this file; with -, print the picture instead
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
}

impl Picture {
    /// Finds out before a long search whether the picture can be saved.
    pub fn check(&self, inputs: &[&Path]) -> Result<(), Failure> {
        let Some(path) = self.svg.as_deref().filter(|path| *path != Path::new("-")) else { return Ok(()) };
        if inputs.iter().any(|input| save::would_replace(path, input)) {
            return Err(format!(
                "{}: the picture would replace this input; give --svg another name",
                path.display()
            )
            .into());
        }
        save::try_out(path).map_err(|error| unwritable(path, &error))
    }

    /// Prints the result and saves the picture. Neither is lost if the other fails.
    pub fn write_beside(
        &self,
        picture: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        result: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        match &self.svg {
            None => print(result),
            Some(path) if path == Path::new("-") => print(picture),
            Some(path) => {
                save::save(path, picture).map_err(|error| unwritable(path, &error)).and(print(result))
            }
        }
    }
}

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

pub fn unwritable(path: &Path, error: &io::Error) -> Failure {
    match error.kind() {
        ErrorKind::NotFound => format!("{}: its folder does not exist; make it first", path.display()).into(),
        _ => format!("{}: cannot write it: {error}", path.display()).into(),
    }
}
