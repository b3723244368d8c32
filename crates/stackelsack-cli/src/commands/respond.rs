//! `stackelsack respond`

use std::path::PathBuf;

use clap::ValueHint;
use clap::builder::{OsStringValueParser, TypedValueParser};
use stackelsack::{Game, respond_watched};

use crate::arguments::{GAME_HELP, Limits, Reading, Rules, refuse_two_standard_inputs};
use crate::exit::{Exit, Failure};
use crate::output::Output;
use crate::watch::Watch;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  stackelsack respond examples/paper.json --prices 0,8.1,0.1,3.1
  stackelsack respond offers.csv --prices result.json --follower optimal")]
pub struct Respond {
    #[arg(help = GAME_HELP)]
    game: PathBuf,
    /// One price for each of the leader's items: 9.1,0,4 or a file (a list, a result's JSON, or CSV with a
    /// column "price")
    #[arg(long, value_name = "LIST|FILE", allow_hyphen_values = true, value_hint = ValueHint::FilePath)]
    // Not the parser of paths, which refuses the empty list.
    #[arg(value_parser = OsStringValueParser::new().map(PathBuf::from))]
    prices: PathBuf,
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
        let (options, reading) = (self.rules.options(&self.limits)?, self.reading.options());
        refuse_two_standard_inputs(&self.game, &self.prices)?;
        let game = Game::read(&self.game, &reading)?;
        let prices = match self.list() {
            Some(list) => game
                .prices_from_bytes(list.as_bytes(), &Default::default())
                .map_err(|e| format!("--prices: {e}"))?,
            None => game.read_prices(&self.prices, &reading)?,
        };
        self.output.picture.check(&[&self.game, &self.prices])?;
        let response = Watch::over(|watch| {
            respond_watched(&game, &prices, &options, |progress| watch.replay(progress))
        })?;
        self.output.write(|format, out| response.write(format, out))?;
        Ok(Exit::Done)
    }

    /// The prices themselves, unless they name a file.
    fn list(&self) -> Option<&str> {
        let text = self.prices.to_str().filter(|text| *text != "-")?;
        let has_letters = text.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'));
        (!self.prices.is_file() && (text.contains(',') || !has_letters)).then_some(text)
    }
}
