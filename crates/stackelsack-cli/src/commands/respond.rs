//! `stackelsack respond`

use std::path::PathBuf;

use clap::ValueHint;
use stackelsack::Solver;

use crate::arguments::{GAME_HELP, Limits, Reading, Rules};
use crate::exit::{Exit, Failure};
use crate::output::Output;
use crate::prices::{PricedGame, Prices};
use crate::watch::Watch;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  stackelsack respond examples/paper.json --prices 0,8.1,0.1,3.1
  stackelsack respond examples/clients.json --prices -,1.81,0.01 --step 0.01
  stackelsack respond offers.csv --prices result.json --follower optimal")]
pub struct Respond {
    #[arg(help = GAME_HELP)]
    game: PathBuf,
    /// One price for each of the leader's items: 9.1,0,4 or a file (a list, JSON by name, a result, or a table with a
    /// column "price"). Write - for an item that is not offered: 9.1,-,4
    #[arg(long, value_name = "LIST|FILE", allow_hyphen_values = true, value_hint = ValueHint::FilePath)]
    prices: Prices,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    reading: Reading,
}

impl Respond {
    pub fn run(self) -> Result<Exit, Failure> {
        let options = self.rules.options(&self.limits)?;
        let PricedGame { game, offers } =
            self.prices.read(&self.game, self.reading.under(&options), &options)?;
        self.output.check(&[&self.game, self.prices.path()])?;
        let response = Watch::over(false, |watch| {
            Solver::new(&options).watch(|progress| watch.replay(progress)).respond(&game, offers)
        })?;
        self.output.write((&response).into(), &options, Exit::Done)
    }
}
