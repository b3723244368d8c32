//! A process that solves games for a batch, so that a game which kills it costs only its own row.
//!
//! It is the same command line, started again with [`ROLE`] set. Entries go to its standard input, and outcomes come
//! from its standard output, each as one CSV record. The end of its input stops it, so it does not outlive the batch.

use std::io;
use std::ops::ControlFlow;
use std::process::{Child, ChildStdin, ChildStdout, ExitStatus, Stdio};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError, mpsc};
use std::thread;

use csv::StringRecord;
use stackelsack::Error;

use super::listing::Entry;
use super::outcome::{Outcome, Task};
use super::row::Row;
use crate::exit::{Exit, Failure};
use crate::{launch, signals};

/// The variable of the environment that makes a process a worker. It holds the threads for each game.
const ROLE: &str = "STACKELSACK_BATCH_WORKER";

/// If this process is a worker, its threads for each game.
pub fn role() -> Option<usize> {
    std::env::var(ROLE).ok()?.parse().ok()
}

/// The worker's side: answers each entry until there are no more.
pub fn serve(task: &Task) -> Result<Exit, Failure> {
    static IS_DISMISSED: AtomicBool = AtomicBool::new(false);
    signals::catch();
    let (sender, entries) = mpsc::channel();
    let listen = move || {
        let mut input = reader(io::stdin());
        while let Some(entry) = receive(&mut input).and_then(|record| Entry::from_record(&record)) {
            _ = sender.send(entry);
        }
        IS_DISMISSED.store(true, Relaxed);
    };
    thread::Builder::new().spawn(listen).map_err(|error| format!("cannot start a thread: {error}"))?;
    let go_on = || match IS_DISMISSED.load(Relaxed) || signals::has_arrived() {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    let mut output = writer(io::stdout());
    for entry in entries {
        if send(&mut output, &task.outcome(&entry, &go_on).to_record()).is_none() {
            break;
        }
    }
    Ok(Exit::Done)
}

/// The batch's end of a worker's input. Closing it stops the worker.
#[derive(Default)]
pub struct Line(Mutex<Option<csv::Writer<ChildStdin>>>);

impl Line {
    pub fn close(&self) {
        self.with(Option::take);
    }

    fn with<T>(&self, act: impl FnOnce(&mut Option<csv::Writer<ChildStdin>>) -> T) -> T {
        act(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// The batch's side.
pub struct Worker<'a> {
    process: Child,
    line: &'a Line,
    outcomes: csv::Reader<ChildStdout>,
}

impl<'a> Worker<'a> {
    /// `None` where the command cannot be started again.
    pub fn start(threads: usize, line: &'a Line) -> Option<Self> {
        let mut command = launch::again()?;
        command.env(ROLE, threads.to_string()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().ok()?;
        line.with(|line| *line = process.stdin.take().map(writer));
        let outcomes = reader(process.stdout.take()?);
        Some(Self { process, line, outcomes })
    }

    /// `None` if the worker has ended instead.
    pub fn solve(&mut self, entry: &StringRecord) -> Option<Outcome> {
        self.line.with(|line| send(line.as_mut()?, entry))?;
        Outcome::from_record(&receive(&mut self.outcomes)?)
    }

    /// What becomes of the game that the worker has not answered.
    pub fn last_outcome(mut self, entry: &Entry) -> Outcome {
        self.line.close();
        let end = self.process.wait();
        if end.as_ref().is_ok_and(|end| was_asked_to_stop(*end)) {
            return Outcome::Interrupted;
        }
        let end = end.map_or_else(|error| error.to_string(), |end| end.to_string());
        let problem = format!(
            "the process that solved it ended ({end}), most likely for lack of memory; \
             allow more or fewer --jobs, delete this row, and resume"
        );
        let row = Row::failed(&entry.name, &Error::Input(problem));
        Outcome::Ended { row: row.into(), notes: Vec::new(), standing: None }
    }
}

impl Drop for Worker<'_> {
    fn drop(&mut self) {
        self.line.close();
        let _ = self.process.wait();
    }
}

/// By the end of its input, or by a signal that came before it had its handlers.
fn was_asked_to_stop(end: ExitStatus) -> bool {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&end) {
        return signals::STOPS.contains(&signal);
    }
    end.success()
}

fn reader<R: io::Read>(source: R) -> csv::Reader<R> {
    csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(source)
}

fn writer<W: io::Write>(sink: W) -> csv::Writer<W> {
    csv::WriterBuilder::new().flexible(true).from_writer(sink)
}

/// Each record ends with this cell, so that one which a kill has cut short is not taken for whole.
const END: &str = "end";

fn send(sink: &mut csv::Writer<impl io::Write>, record: &StringRecord) -> Option<()> {
    sink.write_record(record.iter().chain([END])).ok()?;
    sink.flush().ok()
}

fn receive(source: &mut csv::Reader<impl io::Read>) -> Option<StringRecord> {
    let mut record = source.records().next()?.ok()?;
    record.iter().next_back().filter(|last| *last == END)?;
    record.truncate(record.len() - 1);
    Some(record)
}
