//! From a file to its bytes, and from bytes to text.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;
use crate::io::escape::printable;

pub(super) const MAX_BYTES: u64 = 256 << 20;

/// Hands the bytes of a file, or of standard input for `-`, to `parse`, and names the file in any error.
pub(super) fn with_file<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T, Error>) -> Result<T, Error> {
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

/// The text with `\n` for every line ending. It is not blank.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    let (encoding, mark) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(Error::Input("the text is in UTF-32; save it as UTF-8".into()));
        }
        // Without a mark, UTF-16 shows in the zero halves of its first letters.
        [1..0x80, 0, _, 0, ..] => (UTF_16LE, 0),
        [0, 1..0x80, 0, _, ..] => (UTF_16BE, 0),
        _ => Encoding::for_bom(bytes).unwrap_or((UTF_8, 0)),
    };
    let mut text = match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) => text,
        None if mark == 0 => WINDOWS_1252.decode_without_bom_handling(bytes).0,
        None => {
            let name = encoding.name();
            return Err(Error::Input(format!("the {name} text is damaged or cut off; save it again")));
        }
    };
    // Tools that each add a mark leave two, and DOS ends a file with Ctrl-Z.
    let inner = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if inner.contains('\0') {
        return Err(Error::NotAGame("this is not text; give a game as JSON, CSV, TSV or XLSX".into()));
    }
    if inner.trim_start().is_empty() {
        return Err(Error::Input("it is empty; check that it was saved in full".into()));
    }
    if inner.contains('\r') {
        text = inner.replace("\r\n", "\n").replace('\r', "\n").into();
    } else if inner.len() < text.len() {
        text = inner.to_owned().into();
    }
    Ok(text)
}
