//! Hands the games to several workers, while the calling thread writes their rows.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use stackelsack::Status;

use super::begun::Begun;
use super::journal::Journal;
use super::listing::Entry;
use super::outcome::{Outcome, Task};
use super::remarks::Remarks;
use super::row;
use super::worker::{Line, Worker};
use crate::console;
use crate::exit::Failure;
use crate::watch::Watch;

const TICK: Duration = Duration::from_millis(50);
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

pub struct Work<'a> {
    pub entries: &'a [Entry],
    pub task: Task<'a>,
    pub begun: Begun,
}

impl Work<'_> {
    /// Returns the names of the files that held no game.
    pub fn run(&self, jobs: usize, journal: &mut Journal, watch: &Watch) -> Result<Vec<String>, Failure> {
        let (next, abandoned) = (AtomicUsize::new(0), AtomicBool::new(false));
        let go_on = || if abandoned.load(Relaxed) { ControlFlow::Break(()) } else { watch.go_on() };
        let lines: Vec<_> = (0..jobs).map(|_| Line::default()).collect();
        let (sender, receiver) = mpsc::channel();
        thread::scope(|scope| {
            for (job, line) in lines.iter().enumerate() {
                let (sender, next, go_on) = (sender.clone(), &next, &go_on);
                // As much stack as `solve` has on the main thread.
                let started = thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, move || {
                    let mut worker = None;
                    while go_on().is_continue()
                        && let Some(entry) = self.entries.get(next.fetch_add(1, Relaxed))
                        && sender.send(self.outcome(entry, &mut worker, line, go_on)).is_ok()
                    {
                    }
                });
                match started {
                    Err(error) if job == 0 => return Err(format!("cannot start a thread: {error}").into()),
                    Err(_) => break,
                    Ok(_) => {}
                }
            }
            drop(sender);
            let recorded = self.record(&receiver, &lines, journal, watch);
            abandoned.store(true, Relaxed);
            lines.iter().for_each(Line::close);
            recorded
        })
    }

    /// By the job's worker, which is replaced once it has ended. Where there can be none, on this thread.
    fn outcome<'a>(
        &self,
        entry: &Entry,
        worker: &mut Option<Worker<'a>>,
        line: &'a Line,
        go_on: &(impl Fn() -> ControlFlow<()> + Sync),
    ) -> Outcome {
        self.begun.add(entry);
        let start = || Worker::start(self.task.options.threads.unwrap_or(1), line);
        let Some(record) = entry.to_record() else { return self.task.outcome(entry, go_on) };
        let Some(mut present) = worker.take().or_else(start) else { return self.task.outcome(entry, go_on) };
        // A stop may have come before the line was there to be closed.
        if go_on().is_break() {
            return Outcome::Interrupted;
        }
        let Some(outcome) = present.solve(&record) else { return present.last_outcome(entry) };
        // A worker that has had a signal would stop at every further game too.
        *worker = (!matches!(outcome, Outcome::Interrupted)).then_some(present);
        outcome
    }

    fn record(
        &self,
        outcomes: &Receiver<Outcome>,
        lines: &[Line],
        journal: &mut Journal,
        watch: &Watch,
    ) -> Result<Vec<String>, Failure> {
        let (start, resumed) = (Instant::now(), journal.rows().len());
        let (mut skipped, mut unproved, mut last_sync) = (Vec::new(), 0, start);
        let mut remarks = Remarks::default();
        loop {
            match outcomes.recv_timeout(TICK) {
                Ok(outcome) => match outcome {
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
                    Outcome::Unsaved(problem) => return Err(problem.into()),
                },
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            if watch.go_on().is_break() {
                lines.iter().for_each(Line::close);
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
