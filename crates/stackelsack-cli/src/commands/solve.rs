//! `stackelsack solve`

use std::path::PathBuf;

use stackelsack::{Game, solve_watched};

use crate::arguments::{GAME_HELP, Reading, Search};
use crate::exit::{Exit, Failure};
use crate::output::Output;
use crate::watch::Watch;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  stackelsack solve examples/paper.json
  stackelsack solve offers.xlsx --capacity 500 --model revenue --svg prices.svg
  stackelsack solve instance.kp --leader 50% --follower optimal --time-limit 60 --json")]
pub struct Solve {
    #[arg(help = GAME_HELP)]
    game: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    reading: Reading,
}

impl Solve {
    pub fn run(self) -> Result<Exit, Failure> {
        let options = self.search.options()?;
        let game = Game::read(&self.game, &self.reading.options())?;
        self.output.picture.check(&[&self.game])?;
        let solution =
            Watch::over(|watch| solve_watched(&game, &options, |progress| watch.search(progress)))?;
        self.output.write(|format, out| solution.write(format, out))?;
        Ok(solution.status.into())
    }
}
