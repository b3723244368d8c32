//! `stackelsack solve`

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueHint;

use crate::arguments::{GAME_HELP, Logging, Reading, Search, read_game};
use crate::console;
use crate::exit::{Exit, Failure};
use crate::output::Output;
use crate::prices::{PricedGame, Prices};
use crate::proof::Proof;
use crate::watch::{Standing, Watch};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  stackelsack solve examples/paper.json
  stackelsack solve examples/bank.json --step 0.01 --explain --xlsx prices.xlsx
  stackelsack solve offers.xlsx --capacity 500 --model revenue --svg prices.svg
  stackelsack solve instance.kp --leader 50% --follower optimal --time-limit 60 --json")]
pub struct Solve {
    #[arg(help = GAME_HELP)]
    game: PathBuf,
    /// Today's prices, to start from and to compare with: a list or a file, as for respond
    #[arg(long, value_name = "LIST|FILE", allow_hyphen_values = true, value_hint = ValueHint::FilePath)]
    prices: Option<Prices>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    proof: Proof,
    #[command(flatten)]
    logging: Logging,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    reading: Reading,
}

impl Solve {
    pub fn run(self) -> Result<Exit, Failure> {
        let options = self.search.options()?;
        let game = match &self.prices {
            None => read_game(&self.game, &self.reading.under(&options))?,
            Some(today) => {
                let PricedGame { game, offers } =
                    today.read(&self.game, self.reading.under(&options), &options)?;
                game.with_today(&offers)?
            }
        };
        self.output.check(&[&self.game, self.prices.as_ref().map_or(&self.game, Prices::path)])?;
        self.proof.check(&self.game, self.output.files())?;
        let mut certificate = None;
        let solution = Watch::over(self.logging.verbose, |watch| {
            self.proof.solve(&game, &options, &mut certificate, |progress| watch.search(progress)).inspect(
                |solution| {
                    watch.log(Duration::from_secs_f64(solution.seconds), || {
                        format!("{}  {}", Standing::from(solution), solution.status)
                    });
                },
            )
        })?;
        if self.logging.verbose {
            solution.statistics.to_string().lines().for_each(console::note);
        }
        let saved = self.proof.save(certificate);
        let exit = self.output.write((&solution).into(), &options, solution.status.into())?;
        saved.map(|()| exit)
    }
}
