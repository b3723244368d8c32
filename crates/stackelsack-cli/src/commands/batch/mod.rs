//! `stackelsack batch`

mod begun;
mod journal;
mod listing;
mod outcome;
mod remarks;
mod row;
mod settings;
mod shard;
mod work;
mod worker;

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Instant;

use stackelsack::Status;

use crate::arguments::{Logging, Reading, Search};
use crate::exit::{Exit, Failure};
use crate::watch::Watch;
use crate::{console, output};
use begun::Begun;
use journal::Journal;
use listing::Entry;
use outcome::Task;
use shard::Shard;
use work::Work;

#[derive(clap::Args)]
#[command(after_help = "The limits hold for each game.

Examples:
  stackelsack batch games/ --out results.csv --time-limit 60 --results results/
  stackelsack batch games/ --out part-3.csv --shard 3/10 --resume")]
pub struct Batch {
    /// Games, and folders to search for games
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The CSV file that gets a row as each game ends
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Go on with the file of --out, and solve only the games that it lacks. The limits may differ
    #[arg(long)]
    resume: bool,
    /// Keep each result's JSON in this folder
    #[arg(long, value_name = "DIR")]
    results: Option<PathBuf>,
    /// How many games to solve at once [default: one for each core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Solve only the I-th of N parts, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    logging: Logging,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    reading: Reading,
}

impl Batch {
    pub fn run(self) -> Result<Exit, Failure> {
        let start = Instant::now();
        let mut options = self.search.options()?;
        let mut reading = self.reading.under(&options);
        reading.ignore_unused = true;
        let results = self.results.as_deref();
        if let Some(threads) = worker::role() {
            options.threads = Some(threads);
            return worker::serve(&Task { options, reading, results });
        }
        let mut entries = listing::list(&self.paths, &self.out, &reading)?;
        let mut of_other_shards = Vec::new();
        if let Some(shard) = self.shard {
            (entries, of_other_shards) = shard.split(entries, &reading);
        }
        self.refuse_to_replace_results(&entries)?;
        let mut journal =
            Journal::open(&self.out, self.resume, settings::spell(&options, &reading, self.shard))?;
        self.refuse_other_list(&journal, &entries, &of_other_shards)?;
        if journal.stopped_by_other_limits > 0 {
            console::note(&format!(
                "note: {}: keeping {} that other limits stopped; delete a row to have its game solved again",
                self.out.display(),
                counted(journal.stopped_by_other_limits, "game")
            ));
        }
        let resumed = journal.rows().len();
        let done: HashSet<_> = journal.rows().iter().map(|row| row.game.as_str()).collect();
        entries.retain(|entry| !done.contains(entry.name.as_str()));

        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let jobs =
            self.jobs.map_or(cores / options.threads.unwrap_or(1), usize::from).min(entries.len()).max(1);
        options.threads.get_or_insert((cores / jobs).max(1));
        let begun = Begun::open(&self.out, &mut entries);
        let work = Work { entries: &entries, task: Task { options, reading, results }, begun };
        let skipped = Watch::over(self.logging.verbose, |watch| work.run(jobs, &mut journal, watch))?;

        let missing = entries.len() - skipped.len() - (journal.rows().len() - resumed);
        let exit = summarise(&journal, resumed, missing, start);
        if !skipped.is_empty() {
            let more = if skipped.len() > 5 { ", …" } else { "" };
            let names = skipped[..skipped.len().min(5)].join(", ");
            console::note(&format!(
                "Skipped {} that held no game: {names}{more}",
                counted(skipped.len(), "file")
            ));
        }
        if journal.rows().is_empty() && missing == 0 && of_other_shards.is_empty() {
            journal.discard();
            return Err(String::from("found no game; `stackelsack solve FILE` says what a file lacks").into());
        }
        Ok(exit)
    }

    fn refuse_to_replace_results(&self, entries: &[Entry]) -> Result<(), Failure> {
        let Some(folder) = &self.results else { return Ok(()) };
        match entries.iter().map(|entry| entry.result_file(folder)).find(|file| !self.resume && file.exists())
        {
            Some(file) => {
                Err(format!("{}: it exists; add --resume, or give --results another folder", file.display())
                    .into())
            }
            None => std::fs::create_dir_all(folder).map_err(|error| output::unwritable(folder, &error)),
        }
    }

    /// Going on would solve games twice, or leave some to no shard.
    fn refuse_other_list(&self, journal: &Journal, own: &[Entry], others: &[Entry]) -> Result<(), Failure> {
        let done: HashSet<_> = journal.rows().iter().map(|row| row.game.as_str()).collect();
        let is_done = |entry: &&Entry| done.contains(entry.name.as_str());
        let problem = match (others.iter().find(is_done), journal.rows().first()) {
            (Some(entry), _) => {
                format!("{} now falls to another shard; resume with the same games", entry.name)
            }
            (_, Some(row)) if !own.iter().any(|entry| is_done(&entry)) => {
                format!(
                    "it has other games, such as {}; resume from the same folder with the same paths",
                    row.game
                )
            }
            _ => return Ok(()),
        };
        Err(format!("{}: {problem}, or give --out another name", self.out.display()).into())
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Sums up the whole file, earlier runs included.
fn summarise(journal: &Journal, resumed: usize, missing: usize, start: Instant) -> Exit {
    let rows = journal.rows();
    let with_status = |status: &str| rows.iter().filter(|row| row.status == status).count();
    let (proved, failed) = (with_status(Status::Optimal.as_str()), with_status(row::FAILED));
    let close = with_status(Status::WithinGap.as_str());
    let stopped = rows.len() - proved - close - failed;
    if !rows.is_empty() {
        let close = if close > 0 { format!("{close} within the gap, ") } else { String::new() };
        let earlier = if resumed > 0 { format!(" ({resumed} from before)") } else { String::new() };
        console::note(&format!(
            "{}{earlier} in {:.1} s: {proved} proved, {close}{stopped} stopped by a limit, {failed} failed.",
            counted(rows.len(), "game"),
            start.elapsed().as_secs_f64()
        ));
    }
    if missing > 0 {
        console::note(&format!(
            "Interrupted with {} to go; run it again with --resume.",
            counted(missing, "file")
        ));
    }
    match (missing, failed, stopped) {
        (0, 0, 0) => Exit::Done,
        (0, 1.., _) => Exit::Fault,
        _ => Exit::Stopped,
    }
}
