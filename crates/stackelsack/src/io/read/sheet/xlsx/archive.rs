//! The zip file around a workbook.

use std::io::{self, BufReader, Cursor, Read};

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use crate::Error;
use crate::io::escape::printable;
use crate::io::read::source::MAX_BYTES;

/// Styles take thirty times their size in memory, and no real workbook has this many.
const MAX_STYLES_BYTES: u64 = 16 << 20;

pub(super) struct Archive<'a>(zip::ZipArchive<Cursor<&'a [u8]>>);

pub(super) fn damaged(error: impl ToString) -> Error {
    let said: String = error.to_string().chars().take(120).collect();
    Error::Input(format!("the workbook is damaged or cut off ({}); save it again", printable(&said)))
}

/// Unpacks everything into nothing first, since stated sizes may be false, and a reader that stops at the
/// last cell never gets to the checksum.
pub(super) fn open(bytes: &[u8]) -> Result<Archive<'_>, Error> {
    let too_large =
        || Error::Input("unpacked, it is larger than the limit of 256 MiB; keep only the game in it".into());
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut stated, mut is_workbook) = (0u64, false);
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(damaged)?;
        stated = stated.saturating_add(part.size());
        let name = part.name_raw().to_ascii_lowercase();
        is_workbook |= name.ends_with(b"workbook.xml");
        if name.ends_with(b"styles.xml") && part.size() > MAX_STYLES_BYTES {
            return Err(Error::Input("its styles pass the limit of 16 MiB; save the table as CSV".into()));
        }
    }
    if !is_workbook {
        return Err(Error::NotAGame(
            "this archive is no XLSX workbook; save the table as XLSX or CSV".into(),
        ));
    }
    if stated > MAX_BYTES {
        return Err(too_large());
    }
    let mut room = MAX_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(Archive(archive))
}

impl Archive<'_> {
    /// Visits the XML of the part whose path ends so, if there is one.
    pub fn for_each_event(&mut self, ending: &str, mut visit: impl FnMut(&Event)) -> Result<(), Error> {
        let ending = format!("/{}", ending.trim_start_matches(['.', '/'])).to_lowercase();
        let count = self.0.len();
        let mut is_wanted = |index: &usize| {
            self.0.by_index_raw(*index).is_ok_and(|part| {
                format!("/{}", String::from_utf8_lossy(part.name_raw()))
                    .replace('\\', "/")
                    .to_lowercase()
                    .ends_with(&ending)
            })
        };
        let Some(index) = (0..count).find(&mut is_wanted) else { return Ok(()) };
        let mut reader =
            quick_xml::Reader::from_reader(BufReader::new(self.0.by_index(index).map_err(damaged)?));
        reader.config_mut().check_end_names = false;
        reader.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        loop {
            match reader.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Eof => return Ok(()),
                event => visit(&event),
            }
            buffer.clear();
        }
    }
}

/// The element that starts here, if it has this name.
pub(super) fn start<'e>(event: &'e Event, name: &str) -> Option<&'e BytesStart<'e>> {
    match event {
        Event::Start(element) if element.local_name().as_ref() == name => Some(element),
        _ => None,
    }
}

pub(super) fn attribute<'e>(element: &'e BytesStart, name: &str) -> Option<std::borrow::Cow<'e, str>> {
    let mut attributes = element.attributes();
    let found = attributes
        .with_checks(false)
        .map_while(Result::ok)
        .find(|found| found.key.local_name().as_ref() == name)?;
    found.normalized_value(XmlVersion::default()).ok()
}
