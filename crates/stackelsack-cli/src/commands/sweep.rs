//! `stackelsack sweep`

use std::path::PathBuf;
use std::time::Instant;

use clap::{ArgGroup, ValueHint};
use stackelsack::{Game, Number, Options, SweepPoint, Today, Varied, parse_capacities, parse_range};

use crate::arguments::{GAME_HELP, Logging, Reading, Search, read_game};
use crate::console;
use crate::exit::{Exit, Failure};
use crate::output::Picture;
use crate::prices::{PricedGame, Prices};
use crate::watch::{Standing, Watch};

const RANGE: &str = "FROM..TO[:STEP]";

#[derive(clap::Args)]
#[command(after_help = "The limits hold for each point.

Examples:
  stackelsack sweep examples/paper.json --capacities 10..40
  stackelsack sweep examples/bank.json --item shares --profits 1.7..1.9:0.01 --step 0.01 --svg cliff.svg
  stackelsack sweep offers.csv --capacities 100..500:12.5 --prices posted.csv --svg values.svg")]
#[command(group = ArgGroup::new("numbers").required(true).args(["capacities", "weights", "profits"]))]
pub struct Sweep {
    #[arg(help = GAME_HELP)]
    game: PathBuf,
    /// Both ends are included, and the step is 1 unless given. Commas join several: 5,10..40:10
    #[arg(long, value_name = RANGE)]
    capacities: Option<String>,
    /// The name of the item, the leader's or a rival, whose weight or profit is varied
    #[arg(long, value_name = "NAME", conflicts_with = "capacities", allow_hyphen_values = true)]
    item: Option<String>,
    /// Vary the item's weight. Its profit stays as it is
    #[arg(long, value_name = RANGE, requires = "item")]
    weights: Option<String>,
    /// Vary the item's profit
    #[arg(long, value_name = RANGE, requires = "item")]
    profits: Option<String>,
    /// Vary the number for this segment alone
    #[arg(long, value_name = "NAME")]
    segment: Option<String>,
    /// Show what the best prices of the game as given would earn at each point. With --item, that is the default
    #[arg(long, conflicts_with = "prices")]
    today: bool,
    /// With --item, leave today's prices out, and spare their search
    #[arg(long, requires = "item", conflicts_with_all = ["today", "prices"])]
    no_today: bool,
    /// Show what these prices would earn at each point; they are given as for respond
    #[arg(long, value_name = "LIST|FILE", allow_hyphen_values = true, value_hint = ValueHint::FilePath)]
    prices: Option<Prices>,
    /// Print JSON with exact numbers, in place of CSV
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    picture: Picture,
    #[command(flatten)]
    logging: Logging,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    reading: Reading,
}

/// What is varied, and through which numbers.
struct Points {
    varied: Varied,
    numbers: Vec<Number>,
}

impl Sweep {
    pub fn run(self) -> Result<Exit, Failure> {
        let options = self.search.options()?;
        let Points { varied, numbers } = self.points()?;
        let word = varied.as_str();
        let mut sweep = stackelsack::Sweep::new(&options).of(varied);
        if let Some(name) = &self.segment {
            sweep = sweep.in_segment(name);
        }
        let (game, today) = self.read(&options, &numbers)?;
        self.note_reach(&game);
        if let Some(today) = today {
            sweep = sweep.beside(today);
        }
        let inputs: Vec<_> = self.prices.iter().map(Prices::path).chain([self.game.as_path()]).collect();
        self.picture.check(&inputs)?;
        let ended = Watch::over(self.logging.verbose, |watch| {
            let start = Instant::now();
            let ended = sweep.extend(&game, &numbers, |done, progress| {
                let subject = || format!("{word} {}: ", numbers[done]);
                watch.log_progress(progress, subject);
                watch.count(progress.elapsed, done, numbers.len(), || {
                    format!("{}{}", subject(), Standing::from(progress))
                });
                watch.go_on()
            });
            for SweepPoint { at, status, value, bound, nodes, .. } in &sweep.points {
                let standing = || Standing { value: value.to_f64(), bound: bound.to_f64(), nodes: *nodes };
                watch.log(start.elapsed(), || format!("{word} {at}: {}  {status}", standing()));
            }
            ended
        });
        if ended.is_ok() || !sweep.points.is_empty() {
            self.picture.write_beside(
                |out| out.write_all(sweep.to_svg().as_bytes()),
                |out| out.write_all(if self.json { sweep.to_json() } else { sweep.to_csv() }.as_bytes()),
            )?;
        }
        ended?;
        if let Some(rule) = sweep.broken_rule() {
            console::note(&format!("note: today's prices break a rule: {rule}"));
        }
        if sweep.points.len() < numbers.len() {
            let (done, all) = (sweep.points.len(), numbers.len());
            let points = if self.item.is_some() { format!("{word}s") } else { "capacities".into() };
            console::note(&format!("Stopped ({}) after {done} of {all} {points}.", sweep.status));
        }
        Ok(sweep.status.into())
    }

    fn points(&self) -> Result<Points, Failure> {
        let item = self.item.clone().unwrap_or_default();
        let (flag, varied, range) = match (&self.weights, &self.profits) {
            (Some(weights), _) => ("weights", Varied::Weight(item), weights.as_str()),
            (_, Some(profits)) => ("profits", Varied::Profit(item), profits.as_str()),
            _ => ("capacities", Varied::Capacity, self.capacities.as_deref().unwrap_or_default()),
        };
        let parse = if self.item.is_some() { parse_range } else { parse_capacities };
        let numbers = parse(range).map_err(|error| format!("--{flag}: {error}"))?;
        if numbers.len() == 1 && range.contains("..") && !range.contains(':') {
            console::note(&format!(
                "note: --{flag} has one number at a step of 1; add a step, as in 1.7..1.9:0.01"
            ));
        }
        Ok(Points { varied, numbers })
    }

    /// The game, and the prices to show beside its values.
    fn read(&self, options: &Options, numbers: &[Number]) -> Result<(Game, Option<Today>), Failure> {
        let mut reading = self.reading.under(options);
        if let Some(prices) = &self.prices {
            let PricedGame { game, offers } = prices.read(&self.game, reading, options)?;
            return Ok((game.with_today(&offers)?, Some(Today::Prices(offers))));
        }
        if self.today || self.item.is_some() {
            let game = read_game(&self.game, &reading)?;
            let today = game.today().map_or(Today::Best, Today::Prices);
            return Ok((game, (!self.no_today).then_some(today)));
        }
        if self.segment.is_some() {
            return Ok((read_game(&self.game, &reading)?, None));
        }
        if reading.capacity.is_some() {
            return Err(String::from(
                "--capacity does nothing beside --capacities; leave it out, or add --today",
            )
            .into());
        }
        // The file needs no capacity of its own.
        (reading.capacity, reading.capacity_varies) = (numbers.first().cloned(), true);
        Ok((read_game(&self.game, &reading)?, None))
    }

    /// Says which segments a sweep of the capacity reaches, unless that is plain.
    fn note_reach(&self, game: &Game) {
        let (own, all) = (
            game.segments().iter().filter(|segment| segment.capacity.is_some()).count(),
            game.segments().len(),
        );
        let reach = match own {
            _ if own == 0 || all == 1 || self.item.is_some() || self.segment.is_some() => return,
            _ if own == all => format!("all {all} segments take each capacity in place of their own"),
            _ => format!("{own} of {all} segments keep their own capacity"),
        };
        console::note(&format!("note: {reach}; --segment NAME varies that of one"));
    }
}
