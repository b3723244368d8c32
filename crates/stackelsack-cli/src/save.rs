//! Writes a file whole or not at all, and a stream as a stream.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// What a path leads to.
enum Destination {
    /// The file that standard output or error goes to. Opened anew, it would be written over.
    StandardOutput,
    StandardError,
    /// A pipe, a device, or a file that another program holds open for us, as `/dev/fd/3`.
    Stream,
    /// An ordinary file, which need not exist, past any links to it.
    File(PathBuf),
}

impl Destination {
    fn of(path: &Path) -> Self {
        if path.metadata().is_ok_and(|found| !found.is_file()) {
            return Self::Stream;
        }
        if is_same_file(path, Handle::stdout) {
            return Self::StandardOutput;
        }
        if is_same_file(path, Handle::stderr) {
            return Self::StandardError;
        }
        let mut target = path.to_owned();
        for _ in 0..MAX_LINKS {
            let is_descriptor = |folder: PathBuf| {
                folder.ends_with("fd") && ["/dev", "/proc"].iter().any(|root| folder.starts_with(root))
            };
            if folder_of(&target).canonicalize().is_ok_and(is_descriptor) {
                return Self::Stream;
            }
            let Ok(next) = target.read_link() else { break };
            target = folder_of(&target).join(next);
        }
        Self::File(target)
    }
}

/// Only an ordinary file is opened to find out: a named pipe would wait for a writer.
fn is_same_file(path: &Path, other: impl FnOnce() -> io::Result<Handle>) -> bool {
    path.is_file() && Handle::from_path(path).is_ok_and(|file| other().is_ok_and(|other| file == other))
}

/// Whether writing to `path` would change this input, by whatever name. `-` is standard input.
pub fn would_replace(path: &Path, input: &Path) -> bool {
    match input == Path::new("-") {
        true => is_same_file(path, Handle::stdin),
        false => input.is_file() && is_same_file(path, || Handle::from_path(input)),
    }
}

/// Whether two files to be written, which need not exist yet, are one.
pub fn is_same_place(path: &Path, other: &Path) -> bool {
    let folder = |path| folder_of(path).canonicalize().ok();
    would_replace(path, other) || path.file_name() == other.file_name() && folder(path) == folder(other)
}

/// Fails as [`save`] would, but changes nothing.
///
/// # Errors
///
/// Those of the file system.
pub fn try_out(path: &Path) -> io::Result<()> {
    match Destination::of(path) {
        _ if path.is_dir() => Err(ErrorKind::IsADirectory.into()),
        Destination::File(target) => draft_beside(&target).map(drop),
        _ => Ok(()),
    }
}

/// Writes a file whole or not at all, and keeps its permissions. A pipe, a device and the process's own
/// streams are appended to instead.
///
/// # Errors
///
/// Those of the file system, and of `write`.
pub fn save(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let target = match Destination::of(path) {
        Destination::StandardOutput => {
            return write(&mut io::stdout().lock()).and_then(|()| io::stdout().flush());
        }
        Destination::StandardError => return write(&mut io::stderr().lock()),
        Destination::Stream => return write(&mut File::options().append(true).open(path)?),
        Destination::File(target) => target,
    };
    let mut draft = draft_beside(&target)?;
    if let Ok(before) = fs::metadata(&target) {
        // Only some users may give a file away, and some file systems have no modes.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(draft.as_file(), Some(before.uid()), Some(before.gid()))
                .or_else(|_| fchown(draft.as_file(), None, Some(before.gid())));
        }
        let _ = draft.as_file().set_permissions(before.permissions());
    }
    write(draft.as_file_mut())?;
    draft.as_file().sync_data()?;
    draft.persist(&target).map(drop).map_err(|failed| failed.error)
}

/// A hidden file in the same folder, with the permissions of an ordinary new one.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().make_in(folder_of(path), |draft| File::create_new(draft))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
