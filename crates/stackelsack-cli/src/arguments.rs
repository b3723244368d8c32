//! The options that several commands share.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use stackelsack::{
    Algorithm, Column, DecimalMark, Error, Follower, Game, Layout, Leader, Model, Number, Options,
    ReadOptions, Reader, Settings, Ties, parse_share, parse_size,
};

use crate::console;
use crate::exit::Failure;

pub const GAME_HELP: &str = "A JSON, CSV, TSV, XLSX or benchmark file, or - for standard input";

pub fn refuse_two_standard_inputs(game: &Path, other: &Path) -> Result<(), Failure> {
    if game == Path::new("-") && other == game {
        return Err(String::from("only one input can be -; name a file for the other").into());
    }
    Ok(())
}

/// Takes one of the library's words, and lists them in the help and the completions.
pub fn one_of<T>(all: &'static [T], word: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + FromStr<Err = Error> + Send + Sync,
{
    PossibleValuesParser::new(all.iter().copied().map(word)).try_map(|word| word.parse::<T>())
}

#[derive(Args)]
#[command(next_help_heading = "Rules")]
pub struct Rules {
    /// What a price replaces: the item's profit (objective), or its weight [default: the game's, or objective]
    #[arg(long, value_parser = one_of(Model::ALL, Model::as_str))]
    model: Option<Model>,
    /// How the follower fills its knapsack [default: the game's, or greedy]
    #[arg(long, value_parser = one_of(Follower::ALL, Follower::as_str))]
    follower: Option<Follower>,
    /// No price above its item's profit (objective model)
    #[arg(long)]
    no_subsidy: bool,
    /// Prices go in these steps: 0.01 for cents [default: any price]
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    step: Option<Number>,
    /// Where the steps start: --step 1 --ending 0.99 gives 0.99, 1.99, ... May be repeated [default: 0]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    ending: Vec<Number>,
    /// Whom the follower favours when it is indifferent [default: the game's, or leader]
    #[arg(long, value_parser = one_of(Ties::ALL, Ties::as_str))]
    ties: Option<Ties>,
    /// What a unit of unused capacity is worth to the follower: 1 for money that it may keep [default: 0]
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    min_rate: Option<Number>,
    /// Every item must have a price
    #[arg(long)]
    offer_all: bool,
    /// Each price stays within this share of today's, such as 10% or 0.1
    #[arg(long, value_name = "SHARE", value_parser = parse_share, allow_negative_numbers = true)]
    within: Option<Number>,
    /// At most so many items get another price than today's
    #[arg(long, value_name = "K")]
    max_changes: Option<usize>,
}

impl Rules {
    pub fn options(&self, limits: &Limits) -> Result<Options, Error> {
        let mut given = Settings::default();
        (given.model, given.follower, given.ties) = (self.model, self.follower, self.ties);
        (given.no_subsidy, given.offer_all) =
            (self.no_subsidy.then_some(true), self.offer_all.then_some(true));
        (given.step, given.endings, given.min_rate) =
            (self.step.clone(), self.ending.clone(), self.min_rate.clone());
        (given.within, given.max_changes) = (self.within.clone(), self.max_changes);
        let options = limits.options().with_settings(given);
        options.validate().map(|()| options)
    }
}

#[derive(Args, Default)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop a search after this long [default: none]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// The most memory for a search's tables, such as 500MB [default: 4GiB, or what the system allows]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory_limit: Option<u64>,
    /// The most threads for a search [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
}

impl Limits {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.time_limit, options.threads) = (self.time_limit, self.threads);
        options.memory_limit = self.memory_limit.unwrap_or(options.memory_limit);
        options
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok().filter(|seconds| *seconds >= 0.0);
    let seconds = seconds.ok_or("write seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

// All that a search is told.
#[derive(Args)]
pub struct Search {
    #[command(flatten)]
    rules: Rules,
    /// `paper` runs the dynamic programs of Theorems 2 and 4, for study and as a cross-check
    #[arg(long, default_value = "auto", value_parser = one_of(Algorithm::ALL, Algorithm::as_str))]
    algorithm: Algorithm,
    /// How far the payoff of the prices may lie below the value [default: 0.000001]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<Number>,
    /// Stop once the value is within this share of the bound, such as 0.01 or 1% [default: 0, or 0.0001 with
    /// segments or the rules of a market]
    #[arg(long, value_name = "G", value_parser = share, allow_negative_numbers = true)]
    gap: Option<Number>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    measuring: Measuring,
}

#[derive(Args)]
#[command(next_help_heading = "Measuring the solver")]
struct Measuring {
    /// Switch mechanisms off; --verbose ends with a table of those that ran
    #[arg(long, value_name = "MECHANISMS", value_delimiter = ',')]
    without: Vec<String>,
    /// Let --time-limit count steps, a billion to the second, so that a stopped run on one thread repeats
    #[arg(long)]
    count_steps: bool,
}

fn share(text: &str) -> Result<Number, Error> {
    match text.strip_suffix('%') {
        Some(percent) => Ok(&percent.trim().parse::<Number>()? * &"0.01".parse()?),
        None if text.trim() == "1" => Err(Error::Input("1 is all of the bound; write 1% or 100%".into())),
        None => text.parse(),
    }
}

#[derive(Args)]
pub struct Logging {
    /// Log the value, the bound and the gap as lines on standard error
    #[arg(long, short)]
    pub verbose: bool,
}

impl Search {
    pub fn options(&self) -> Result<Options, Error> {
        let mut options = self.rules.options(&self.limits)?;
        (options.algorithm, options.gap) = (self.algorithm, self.gap.clone());
        options.tolerance = self.tolerance.clone().unwrap_or(options.tolerance);
        options.tuning.counts_steps = self.measuring.count_steps;
        self.measuring.without.iter().try_for_each(|name| options.tuning.switch_off(name))?;
        options.validate()?;
        Ok(options)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// Give the capacity, or override the file's. Segments with one of their own keep it
    #[arg(long, value_name = "C", value_parser = capacity, allow_negative_numbers = true)]
    capacity: Option<Number>,
    /// The leader's items in a file that names no owners (1-25,30 or 50%), or the leader's name among a
    /// table's owners
    #[arg(long, value_name = "ITEMS|OWNER")]
    leader: Option<Leader>,
    /// The sheet of a workbook, by name or by position from 1
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// A further table of the game, as a sheet of a workbook would hold it: segments, values, links or settings
    #[arg(long, value_name = "FILE")]
    table: Vec<PathBuf>,
    /// Take a column such as name, owner, weight, profit, capacity, segment, count, one_of or today from another
    /// heading: weight=Cost
    #[arg(long, value_name = "COLUMN=HEADING", value_parser = mapping)]
    column: Vec<(Column, String)>,
    /// A table's decimal mark, where a number such as 1,234 leaves it open
    #[arg(long, value_name = "MARK", value_parser = one_of(DecimalMark::ALL, DecimalMark::as_str))]
    decimal: Option<DecimalMark>,
    /// The encoding of text that is neither Unicode nor Windows-1252, such as windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The order of an item's numbers in a benchmark file, if it is not the usual one
    #[arg(long, value_name = "ORDER", value_parser = one_of(Layout::ALL, Layout::as_str))]
    layout: Option<Layout>,
    /// One game of a benchmark file that holds several, by name or by position from 1
    #[arg(long, value_name = "NAME")]
    instance: Option<String>,
}

fn capacity(text: &str) -> Result<Number, &'static str> {
    text.parse()
        .ok()
        .filter(|number| *number >= Number::ZERO)
        .ok_or("write a number of 0 or more, such as 20 or 12.5")
}

fn mapping(text: &str) -> Result<(Column, String), String> {
    let (column, heading) = text.split_once('=').ok_or("write the column and its heading, as weight=Cost")?;
    Ok((column.trim().to_lowercase().parse().map_err(|error: Error| error.to_string())?, heading.into()))
}

impl Reading {
    /// For a game that will be played under these options.
    pub fn under(&self, played: &Options) -> ReadOptions {
        let mut options = self.options();
        options.model = played.settings().model;
        options
    }

    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.capacity, options.leader) = (self.capacity.clone(), self.leader.clone());
        (options.sheet, options.columns, options.decimal) =
            (self.sheet.clone(), self.column.clone(), self.decimal);
        options.tables = self.table.clone();
        (options.encoding, options.layout, options.instance) =
            (self.encoding.clone(), self.layout, self.instance.clone());
        options
    }
}

/// Reads a game, and says on standard error what was assumed.
pub fn read_game(path: &Path, options: &ReadOptions) -> Result<Game, Error> {
    let mut reader = Reader::new(options);
    let game = reader.game(path)?;
    console::notes_on(path, reader.take_notes());
    Ok(game)
}
