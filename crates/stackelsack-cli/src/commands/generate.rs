//! `stackelsack generate`

use stackelsack::{Family, GenerateOptions, Number, generate};

use crate::arguments::one_of;
use crate::exit::{Exit, Failure};
use crate::output;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  stackelsack generate coarse --items 1000 --range 1e6 --seed 1 > game.json
  stackelsack generate partition-constraint --numbers 3,1,4,2 | stackelsack solve - --model constraint")]
pub struct Generate {
    /// The kind of game
    #[arg(value_parser = one_of(Family::ALL, Family::as_str))]
    family: Family,
    /// The leader's items; for market, all items; for Partition, the numbers [default: 20]
    #[arg(long, value_name = "N", value_parser = whole::<usize>)]
    items: Option<usize>,
    /// The largest weight that is drawn for the leader [default: 1000]
    #[arg(long, value_name = "R", value_parser = whole::<u64>)]
    range: Option<u64>,
    /// The same seed gives the same game, in every release [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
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

impl Generate {
    pub fn run(self) -> Result<Exit, Failure> {
        let mut options = GenerateOptions::default();
        options.items = self.items.unwrap_or(options.items);
        options.range = self.range.unwrap_or(options.range);
        options.seed = self.seed.unwrap_or(options.seed);
        (options.planted, options.numbers) = (self.planted, self.numbers);
        let game = generate(self.family, &options)?;
        output::print(|out| out.write_all(game.to_json().as_bytes()))?;
        Ok(Exit::Done)
    }
}
