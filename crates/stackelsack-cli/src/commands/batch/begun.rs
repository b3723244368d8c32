//! Which games a batch has begun, in a hidden file beside its results. Only a kill leaves that file behind.
//!
//! Some systems kill a whole job when one of its processes takes too much memory. The next run cannot tell that from any
//! other kill, so it blames no game. It only puts those last that were under way, and so reaches all others.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::listing::Entry;

/// It only helps, so a file that cannot be read or written is no error.
pub struct Begun {
    path: PathBuf,
    file: Option<File>,
}

impl Begun {
    /// Sorts the entries by how often they have been begun, and goes on with the record.
    pub fn open(results: &Path, entries: &mut [Entry]) -> Self {
        let mut name = OsString::from(".");
        name.push(results.file_name().unwrap_or_default());
        name.push(".begun");
        let path = results.with_file_name(name);
        let earlier = fs::read_to_string(&path).unwrap_or_default();
        let mut times = HashMap::<_, usize>::new();
        earlier.lines().for_each(|game| *times.entry(game).or_default() += 1);
        entries.sort_by_key(|entry| times.get(entry.name.as_str()).copied());
        Self { file: File::options().append(true).create(true).open(&path).ok(), path }
    }

    pub fn add(&self, entry: &Entry) {
        if let Some(mut file) = self.file.as_ref() {
            let _ = file.write_all(format!("{}\n", entry.name).as_bytes());
        }
    }
}

impl Drop for Begun {
    fn drop(&mut self) {
        self.file = None;
        let _ = fs::remove_file(&self.path);
    }
}
