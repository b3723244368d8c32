//! Standard output, standard error and files.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use stackelsack::Format;
use tempfile::NamedTempFile;

use crate::exit::Failure;

// How a result is shown.
#[derive(clap::Args)]
pub struct Output {
    /// Print the result as JSON
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print every item with its price, for a spreadsheet
    #[arg(long)]
    csv: bool,
    #[command(flatten)]
    pub picture: Picture,
}

impl Output {
    pub fn write(&self, write: impl Fn(Format, &mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        let format = match (self.json, self.csv) {
            (true, _) => Format::Json,
            (_, true) => Format::Csv,
            _ => Format::Text,
        };
        self.picture.write_beside(|out| write(Format::Svg, out), |out| write(format, out))
    }
}

#[derive(clap::Args)]
pub struct Picture {
    /// Also draw the result into this file; with -, print the picture instead
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Picture {
    /// Finds out before a long search whether the picture can be saved.
    pub fn check(&self, inputs: &[&Path]) -> Result<(), Failure> {
        let Some(path) = self.svg.as_deref().filter(|path| *path != Path::new("-")) else { return Ok(()) };
        let target = path.canonicalize().ok();
        if target.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == target) {
            return Err(format!(
                "{}: the picture would replace this input; give --svg another name",
                path.display()
            )
            .into());
        }
        let tried = match fs::metadata(path) {
            Ok(found) if found.is_dir() => Err(ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => Ok(()),
            _ => draft_beside(target.as_deref().unwrap_or(path)).map(drop),
        };
        tried.map_err(|error| unwritable(path, &error))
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
            Some(path) => save(path, picture).and(print(result)),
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

/// Writes a file whole or not at all.
pub fn save(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let save = || {
        // A pipe or a device must not be replaced by a file.
        if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            return write(&mut File::create(path)?);
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let mut draft = draft_beside(&target)?;
        write(draft.as_file_mut())?;
        draft.as_file().sync_data()?;
        draft.persist(&target).map(drop).map_err(|failed| failed.error)
    };
    save().map_err(|error| unwritable(path, &error))
}

/// A hidden file in the same folder, with the permissions of an ordinary new one.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().make_in(folder_of(path), |draft| File::create_new(draft))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn unwritable(path: &Path, error: &io::Error) -> Failure {
    match error.kind() {
        ErrorKind::NotFound => format!("{}: its folder does not exist; make it first", path.display()).into(),
        _ => format!("{}: cannot write it: {error}", path.display()).into(),
    }
}
