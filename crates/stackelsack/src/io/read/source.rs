//! From a file to its bytes.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use crate::Error;
use crate::io::escape::printable;

pub(super) const MAX_BYTES: u64 = 256 << 20;

/// Hands the bytes of a file, or of standard input for `-`, to `parse`, and names the file in any error.
pub(crate) fn with_file<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T, Error>) -> Result<T, Error> {
    if path == Path::new("-") {
        let bytes = read_all(io::stdin().lock(), 0);
        return bytes.and_then(|bytes| parse(&bytes)).map_err(|error| error.at("standard input"));
    }
    let read = || {
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        parse(&read_all(file, size)?)
    };
    read().map_err(|error| error.at(printable(&path.to_string_lossy())))
}

/// The first lines of an ordinary file. A pipe is left alone, as it can be read only once.
pub(super) fn start_of(path: &Path) -> Option<Vec<u8>> {
    let file = path.is_file().then(|| File::open(path).ok())??;
    let mut start = Vec::new();
    file.take(512).read_to_end(&mut start).ok().map(|_| start)
}

fn read_all(source: impl Read, known_size: u64) -> Result<Vec<u8>, Error> {
    refuse_oversize(known_size)?;
    let mut bytes = Vec::with_capacity(known_size as usize + 1);
    source.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    refuse_oversize(bytes.len() as u64)?;
    Ok(bytes)
}

pub(super) fn refuse_oversize(bytes: u64) -> Result<(), Error> {
    if bytes > MAX_BYTES {
        return Err(Error::Input("it is larger than the limit of 256 MiB; keep only the game in it".into()));
    }
    Ok(())
}

fn unreadable(error: io::Error) -> Error {
    let problem = match error.kind() {
        ErrorKind::NotFound => "there is no such file; check the name and the folder".into(),
        ErrorKind::IsADirectory => "this is a folder; name a file in it, or use `stackelsack batch`".into(),
        _ => format!("cannot read it: {error}"),
    };
    Error::File(problem, error.kind())
}
