//! `stackelsack show`

use std::path::PathBuf;

use crate::arguments::{GAME_HELP, Reading, read_game};
use crate::console;
use crate::exit::{Exit, Failure};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  stackelsack show examples/clients.csv
  stackelsack show offers.xlsx --leader Us --capacity 500 --json > game.json")]
pub struct Show {
    #[arg(help = GAME_HELP)]
    game: PathBuf,
    /// Print the game as a JSON file, which reads back without any option
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Show {
    pub fn run(self) -> Result<Exit, Failure> {
        let game = read_game(&self.game, &self.reading.options())?;
        let text = if self.json { game.to_json() } else { game.show() };
        console::print(|out| out.write_all(text.as_bytes()))?;
        Ok(Exit::Done)
    }
}
