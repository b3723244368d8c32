//! The files of a batch, in an order that no machine and no order of the arguments changes.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

use csv::StringRecord;
use stackelsack::{Error, Game, ReadOptions, Reader};
use walkdir::{DirEntry, WalkDir};

use super::row::{is_plain_text, one_line};
use crate::exit::Failure;
use crate::save::folder_of;

const RESULT_SUFFIX: &str = ".result.json";
/// Prose and code may quote a game, and would then count as a broken one.
const NEVER_GAMES: [&str; 16] =
    ["md", "rst", "tex", "html", "svg", "pdf", "doc", "log", "py", "ipynb", "jl", "r", "m", "sh", "c", "cpp"];

#[derive(Clone)]
pub struct Entry {
    path: PathBuf,
    /// Which game, in a file that holds several.
    instance: Option<String>,
    /// The path as the results file has it.
    pub name: String,
    /// The path below the folder that holds all arguments. It differs for any two files.
    relative: PathBuf,
    /// Whether it turned up in a folder, where it need not be a game.
    was_found: bool,
}

impl Entry {
    /// `None` for a file of a folder that is plainly no game.
    pub fn read(&self, options: &ReadOptions, notes: &mut Vec<String>) -> Option<Result<Game, Error>> {
        let extension = self.path.extension().unwrap_or_default().to_ascii_lowercase();
        let is_special = || self.path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
        if self.was_found && (NEVER_GAMES.iter().any(|never| extension == *never) || is_special()) {
            return None;
        }
        let mut options = options.clone();
        options.instance = self.instance.clone().or(options.instance);
        let mut reader = Reader::new(&options);
        let read = reader.game(&self.path);
        notes.extend(reader.take_notes());
        match read {
            Err(Error::NotAGame(_)) if self.was_found => None,
            read => Some(read),
        }
    }

    /// Whether it holds a game, be it a broken one.
    pub fn is_game(&self, options: &ReadOptions) -> bool {
        let is_empty = || self.path.metadata().is_ok_and(|found| found.len() == 0);
        self.instance.is_some() || !is_empty() && self.read(options, &mut Vec::new()).is_some()
    }

    /// One entry for each game of the file, called `FILE#NAME`.
    fn into_instances(self, options: &ReadOptions) -> Vec<Self> {
        let names =
            if options.instance.is_none() { Reader::new(options).instances(&self.path) } else { Vec::new() };
        if names.is_empty() {
            return vec![self];
        }
        // A name goes into that of a result's file, so any but plain and different ones give way to positions.
        let is_plain = |name: &String| {
            name.len() <= 100
                && name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
        };
        let has_names = names.iter().all(is_plain)
            && names.iter().map(|name| name.to_lowercase()).collect::<HashSet<_>>().len() == names.len();
        let entry = |(position, name): (usize, String)| {
            let instance = if has_names { name } else { position.to_string() };
            let mut entry = Self { name: format!("{}#{instance}", self.name), ..self.clone() };
            entry.relative.as_mut_os_string().push(format!("#{instance}"));
            Self { instance: Some(instance), ..entry }
        };
        (1..).zip(names).map(entry).collect()
    }

    /// The form in which a worker gets it. `None` for a name that is no text, and for a pipe or the like, such as
    /// `/dev/stdin`, which would mean something else there.
    pub fn to_record(&self) -> Option<StringRecord> {
        let Self { path, instance, name, relative, was_found } = self;
        if !path.is_file() || path.starts_with("/dev/stdin") {
            return None;
        }
        let cells = [path.to_str()?, name, relative.to_str()?, if *was_found { "found" } else { "named" }];
        Some(cells.into_iter().chain(instance.as_deref()).collect())
    }

    pub fn from_record(record: &StringRecord) -> Option<Self> {
        Some(Self {
            path: record.get(0)?.into(),
            name: record.get(1)?.into(),
            relative: record.get(2)?.into(),
            was_found: record.get(3)? == "found",
            instance: record.get(4).map(String::from),
        })
    }

    pub fn result_file(&self, folder: &Path) -> PathBuf {
        let mut file = folder.join(&self.relative).into_os_string();
        file.push(RESULT_SUFFIX);
        file.into()
    }
}

/// Sorted, a file that was named comes before the same file found in a folder.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Located {
    location: PathBuf,
    was_found: bool,
    path: PathBuf,
}

/// Every file named or found, once. Hidden files and the batch's own are left out.
pub fn list(paths: &[PathBuf], out: &Path, reading: &ReadOptions) -> Result<Vec<Entry>, Failure> {
    if paths.iter().any(|path| path == Path::new("-")) {
        return Err(String::from("a batch cannot read standard input; name files or folders").into());
    }
    if !paths.iter().any(|path| path.exists()) {
        return Err(format!("{}: there is no such file or folder; check the name", paths[0].display()).into());
    }
    let (here, out) = (std::env::current_dir().unwrap_or_default(), located(out));
    let mut found = Vec::new();
    let mut common: Option<PathBuf> = None;
    for path in paths {
        let folder = path.is_dir().then(|| path.canonicalize().unwrap_or_else(|_| path.clone()));
        match &folder {
            Some(folder) => found.extend(walk(path).map(|file| Located {
                location: folder.join(file.strip_prefix(path).unwrap_or(&file)),
                was_found: true,
                path: file,
            })),
            None => found.push(Located { location: located(path), was_found: false, path: path.clone() }),
        }
        let folder = folder.unwrap_or_else(|| folder_of(&located(path)).into());
        let shared =
            |common: PathBuf| folder.ancestors().find(|above| common.starts_with(above)).map(Path::to_owned);
        common = Some(common.map_or(Some(folder.clone()), shared).unwrap_or_default());
    }
    let common = common.unwrap_or_default();
    found.retain(|file| file.location != out);
    found.sort();
    found.dedup_by(|a, b| a.location == b.location);
    let entry = |Located { location, was_found, path }| {
        let parts = location.strip_prefix(&common).unwrap_or(&location).components();
        let relative = parts.filter(|part| matches!(part, Component::Normal(_))).collect();
        Entry {
            name: name(path.strip_prefix(&here).unwrap_or(&path)),
            path,
            instance: None,
            relative,
            was_found,
        }
    };
    Ok(found.into_iter().map(entry).flat_map(|entry| entry.into_instances(reading)).collect())
}

/// The full path, by which two spellings of one file are known. The file need not exist.
fn located(file: &Path) -> PathBuf {
    match (folder_of(file).canonicalize(), file.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => std::path::absolute(file).unwrap_or_else(|_| file.into()),
    }
}

fn walk(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let is_wanted = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        // `~$` starts the lock files of Excel.
        entry.depth() == 0
            || !(name.starts_with('.') || name.starts_with("~$") || name.ends_with(RESULT_SUFFIX))
    };
    WalkDir::new(folder).follow_links(true).into_iter().filter_entry(is_wanted).filter_map(
        |entry| match entry {
            Ok(entry) => (!entry.file_type().is_dir()).then(|| entry.into_path()),
            // What cannot be listed cannot be read either, and gets its error row then.
            Err(error) => error.path().filter(|_| error.loop_ancestor().is_none()).map(Path::to_owned),
        },
    )
}

/// With `/` between its parts on every system, on one line, and never a formula to a spreadsheet.
fn name(path: &Path) -> String {
    let parts = path.components().filter(|part| *part != Component::CurDir).map(|part| match part {
        Component::RootDir => String::new(),
        _ => one_line(part.as_os_str().as_encoded_bytes()),
    });
    let name = parts.collect::<Vec<_>>().join("/");
    if is_plain_text(&name) { name } else { format!("./{name}") }
}
