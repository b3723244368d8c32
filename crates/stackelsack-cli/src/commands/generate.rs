//! `stackelsack generate`

use stackelsack::{Family, GenerateOptions, Number, ProfitKind, WeightKind, generate};

use crate::arguments::one_of;
use crate::console;
use crate::exit::{Exit, Failure};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  stackelsack generate coarse --items 1000 --range 1e6 --seed 1 > game.json
  stackelsack generate mixed --weights log-normal --profits weakly --items 100
  stackelsack generate partition-constraint --numbers 3,1,4,2 | stackelsack solve - --model constraint")]
pub struct Generate {
    /// The kind of game
    #[arg(value_parser = one_of(Family::ALL, Family::as_str))]
    family: Family,
    /// The leader's items in subset sum; all items where there are profits; for Partition, the numbers [default: 20]
    #[arg(long, value_name = "N", value_parser = whole::<usize>)]
    items: Option<usize>,
    /// The largest weight that is drawn for the leader [default: 1000]
    #[arg(long, value_name = "R", value_parser = whole::<u64>)]
    range: Option<u64>,
    /// The same seed gives the same game, in every release [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// For mixed: how the weights are drawn [default: uniform]
    #[arg(long, value_name = "KIND", value_parser = one_of(WeightKind::ALL, WeightKind::as_str))]
    weights: Option<WeightKind>,
    /// For mixed: how the profits follow from them [default: margins]
    #[arg(long, value_name = "KIND", value_parser = one_of(ProfitKind::ALL, ProfitKind::as_str))]
    profits: Option<ProfitKind>,
    /// From spread on: how many of the items are the leader's [default: 50]
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    leader_share: Option<u8>,
    /// From spread on: the capacity as a share of all weight [default: 25, 50 or 75, by the seed]
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    capacity_share: Option<u8>,
    /// For Partition: draw numbers that do split into equal halves
    #[arg(long)]
    planted: bool,
    /// For Partition: use these numbers
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', value_parser = whole::<u64>)]
    #[arg(conflicts_with_all = ["items", "range", "seed", "planted"])]
    numbers: Option<Vec<u64>>,
}

/// Takes `1e12` too.
fn whole<T: TryFrom<i128>>(text: &str) -> Result<T, &'static str> {
    let ratio = text.trim().parse::<Number>().ok().and_then(|number| number.to_ratio());
    let whole = ratio.filter(|ratio| ratio.1 == 1).and_then(|ratio| ratio.0.try_into().ok());
    whole.ok_or("write a whole number from 0 to 10^19, such as 1000 or 1e12")
}

fn percent(text: &str) -> Result<u8, &'static str> {
    text.trim_end_matches('%').parse().map_err(|_| "write a whole number from 0 to 100")
}

impl Generate {
    pub fn run(self) -> Result<Exit, Failure> {
        let mut options = GenerateOptions::default();
        options.items = self.items.unwrap_or(options.items);
        options.range = self.range.unwrap_or(options.range);
        options.seed = self.seed.unwrap_or(options.seed);
        (options.planted, options.numbers) = (self.planted, self.numbers);
        (options.weights, options.profits) = (self.weights, self.profits);
        (options.leader_share, options.capacity_share) = (self.leader_share, self.capacity_share);
        let game = generate(self.family, &options)?;
        console::print(|out| out.write_all(game.to_json().as_bytes()))?;
        Ok(Exit::Done)
    }
}
