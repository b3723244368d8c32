//! Solves one game of a batch, and says what became of it.

use std::fs;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use csv::StringRecord;
use stackelsack::{Error, Format, Options, ReadOptions, Solver, Status};

use super::listing::Entry;
use super::row::Row;
use crate::output;
use crate::save::{folder_of, save};
use crate::watch::Standing;

/// What is done with each game.
pub struct Task<'a> {
    pub options: Options,
    pub reading: ReadOptions,
    pub results: Option<&'a Path>,
}

pub enum Outcome {
    Ended {
        row: Box<Row>,
        notes: Vec<String>,
        /// As the log shows it.
        standing: Option<String>,
    },
    /// The file of this name is no game.
    Skipped(String),
    /// It gets no row, so that `--resume` solves it.
    Interrupted,
    /// Its result cannot be saved, for this reason. That ends the batch.
    Unsaved(String),
}

impl Task<'_> {
    pub fn outcome(&self, entry: &Entry, go_on: &(impl Fn() -> ControlFlow<()> + Sync)) -> Outcome {
        let (mut notes, mut standing) = (Vec::new(), None);
        let solve = || {
            let game = entry.read(&self.reading, &mut notes)?;
            Some(game.and_then(|game| Solver::new(&self.options).watch(|_| go_on()).solve(&game)))
        };
        // One game must not cost a night's work on the others.
        let solved = catch_unwind(AssertUnwindSafe(solve));
        let row = match solved.unwrap_or_else(|_| Some(Err(Error::Internal("the solver panicked".into())))) {
            None => return Outcome::Skipped(entry.name.clone()),
            Some(Err(Error::Stopped(Status::Interrupted))) => return Outcome::Interrupted,
            Some(Ok(solution)) if solution.status == Status::Interrupted => return Outcome::Interrupted,
            Some(Err(error)) => Row::failed(&entry.name, &error),
            Some(Ok(solution)) => {
                // Before the row, so that every row has its result.
                if let Some(file) = self.results.map(|folder| entry.result_file(folder))
                    && let Err(error) = fs::create_dir_all(folder_of(&file))
                        .and_then(|()| save(&file, |out| solution.write(Format::Json, out)))
                {
                    return Outcome::Unsaved(output::unwritable(&file, &error).message);
                }
                standing = Some(Standing::from(&solution).to_string());
                Row::solved(&entry.name, &solution)
            }
        };
        Outcome::Ended { row: row.into(), notes, standing }
    }
}

/// The form in which a worker passes it on.
impl Outcome {
    pub fn to_record(&self) -> StringRecord {
        match self {
            Self::Ended { row, notes, standing } => {
                let first = ["ended", standing.as_deref().unwrap_or_default()];
                first.into_iter().chain(row.cells()).chain(notes.iter().map(String::as_str)).collect()
            }
            Self::Skipped(name) => ["skipped", name].into_iter().collect(),
            Self::Interrupted => ["interrupted"].into_iter().collect(),
            Self::Unsaved(problem) => ["unsaved", problem].into_iter().collect(),
        }
    }

    pub fn from_record(record: &StringRecord) -> Option<Self> {
        let mut cells = record.iter().map(String::from);
        match cells.next()?.as_str() {
            "ended" => {
                let standing = cells.next().filter(|standing| !standing.is_empty());
                Some(Self::Ended {
                    row: Row::from_cells(&mut cells)?.into(),
                    notes: cells.collect(),
                    standing,
                })
            }
            "skipped" => cells.next().map(Self::Skipped),
            "interrupted" => Some(Self::Interrupted),
            "unsaved" => cells.next().map(Self::Unsaved),
            _ => None,
        }
    }
}
