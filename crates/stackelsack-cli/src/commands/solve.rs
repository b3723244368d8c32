//! `stackelsack solve`

use std::path::PathBuf;

use stackelsack::{Format, Game, solve_watched};

use crate::arguments::{Reading, Search};
use crate::exit::{Exit, Failure};
use crate::output;
use crate::watch::Watch;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  stackelsack solve examples/paper.json
  stackelsack solve offers.xlsx --capacity 500 --model revenue --svg prices.svg
  stackelsack solve instance.kp --leader 50% --follower optimal --time-limit 60 --json")]
pub struct Solve {
    /// A JSON, CSV, TSV, XLSX or benchmark file, or - for standard input
    game: PathBuf,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    reading: Reading,
}

impl Solve {
    pub fn run(self) -> Result<Exit, Failure> {
        let options = self.search.options()?;
        let game = Game::read(&self.game, &self.reading.options())?;
        let watch = Watch::start();
        let solution = solve_watched(&game, &options, |progress| watch.search(progress))?;
        drop(watch);
        output::print(|out| solution.write(Format::Json, out))?;
        Ok(solution.status.into())
    }
}
