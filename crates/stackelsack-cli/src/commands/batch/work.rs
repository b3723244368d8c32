//! Solves the games on several threads, while the calling thread writes their rows.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fs, thread};

use stackelsack::{Error, Format, Options, ReadOptions, Status, solve_watched};

use super::journal::Journal;
use super::listing::Entry;
use super::remarks::Remarks;
use super::row::{self, Row};
use crate::exit::Failure;
use crate::save::{folder_of, save};
use crate::watch::{Standing, Watch};
use crate::{console, output};

const TICK: Duration = Duration::from_millis(100);
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

pub struct Work<'a> {
    pub entries: &'a [Entry],
    pub options: Options,
    pub reading: ReadOptions,
    pub results: Option<&'a Path>,
}

enum Outcome {
    Ended {
        row: Box<Row>,
        notes: Vec<String>,
        standing: Option<Standing>,
    },
    /// The file of this name is no game.
    Skipped(String),
    /// It gets no row, so that `--resume` solves it.
    Interrupted,
}

impl Work<'_> {
    /// Returns the names of the files that held no game.
    pub fn run(&self, jobs: usize, journal: &mut Journal, watch: &Watch) -> Result<Vec<String>, Failure> {
        let (next, abandoned) = (AtomicUsize::new(0), AtomicBool::new(false));
        let go_on = || if abandoned.load(Relaxed) { ControlFlow::Break(()) } else { watch.go_on() };
        let (sender, receiver) = mpsc::channel();
        thread::scope(|scope| {
            for job in 0..jobs {
                let (sender, next, go_on) = (sender.clone(), &next, &go_on);
                // As much stack as `solve` has on the main thread.
                let started = thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, move || {
                    while go_on().is_continue()
                        && let Some(entry) = self.entries.get(next.fetch_add(1, Relaxed))
                        && sender.send(self.outcome(entry, go_on)).is_ok()
                    {}
                });
                match started {
                    Err(error) if job == 0 => return Err(format!("cannot start a thread: {error}").into()),
                    Err(_) => break,
                    Ok(_) => {}
                }
            }
            drop(sender);
            let recorded = self.record(&receiver, journal, watch);
            abandoned.store(true, Relaxed);
            recorded
        })
    }

    fn outcome(
        &self,
        entry: &Entry,
        go_on: &(impl Fn() -> ControlFlow<()> + Sync),
    ) -> Result<Outcome, Failure> {
        let (mut notes, mut standing) = (Vec::new(), None);
        let solve = || {
            Some(
                entry
                    .read(&self.reading, &mut notes)?
                    .and_then(|game| solve_watched(&game, &self.options, |_| go_on())),
            )
        };
        // One game must not cost a night's work on the others.
        let solved = catch_unwind(AssertUnwindSafe(solve));
        let row = match solved.unwrap_or_else(|_| Some(Err(Error::Internal("the solver panicked".into())))) {
            None => return Ok(Outcome::Skipped(entry.name.clone())),
            Some(Err(Error::Stopped(Status::Interrupted))) => return Ok(Outcome::Interrupted),
            Some(Ok(solution)) if solution.status == Status::Interrupted => return Ok(Outcome::Interrupted),
            Some(Err(error)) => Row::failed(&entry.name, &error),
            Some(Ok(solution)) => {
                // Before the row, so that every row has its result.
                if let Some(file) = self.results.map(|folder| entry.result_file(folder)) {
                    fs::create_dir_all(folder_of(&file))
                        .map_err(|error| output::unwritable(&file, &error))?;
                    save(&file, |out| solution.write(Format::Json, out))
                        .map_err(|error| output::unwritable(&file, &error))?;
                }
                standing = Some(Standing::from(&solution));
                Row::solved(&entry.name, &solution)
            }
        };
        Ok(Outcome::Ended { row: row.into(), notes, standing })
    }

    fn record(
        &self,
        outcomes: &Receiver<Result<Outcome, Failure>>,
        journal: &mut Journal,
        watch: &Watch,
    ) -> Result<Vec<String>, Failure> {
        let (start, resumed) = (Instant::now(), journal.rows().len());
        let (mut skipped, mut unproved, mut last_sync) = (Vec::new(), 0, start);
        let mut remarks = Remarks::default();
        loop {
            match outcomes.recv_timeout(TICK) {
                Ok(outcome) => match outcome? {
                    Outcome::Ended { row, notes, standing } => {
                        for line in notes.into_iter().filter_map(|note| remarks.add(&row.game, note)) {
                            watch.aside(|| console::note(&line));
                        }
                        if let Some(standing) = standing {
                            watch
                                .log(start.elapsed(), || format!("{}: {standing}  {}", row.game, row.status));
                        }
                        if row.status == row::FAILED {
                            let file = if row.error.contains(&row.game) {
                                String::new()
                            } else {
                                format!("{}: ", row.game)
                            };
                            watch.aside(|| console::note(&format!("error: {file}{}", row.error)));
                        }
                        unproved += usize::from(row.status != Status::Optimal.as_str());
                        journal.append(*row)?;
                    }
                    Outcome::Skipped(name) => skipped.push(name),
                    Outcome::Interrupted => {}
                },
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            if last_sync.elapsed() >= SYNC_INTERVAL {
                journal.sync()?;
                last_sync = Instant::now();
            }
            let all = resumed + self.entries.len() - skipped.len();
            let message = || if unproved > 0 { format!("{unproved} not proved") } else { String::new() };
            watch.count(start.elapsed(), journal.rows().len(), all, message);
        }
        journal.sync()?;
        watch.aside(|| remarks.rest().for_each(|line| console::note(&line)));
        skipped.sort();
        Ok(skipped)
    }
}
