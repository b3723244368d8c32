//! `stackelsack respond`

use std::path::{Path, PathBuf};

use clap::ValueHint;
use clap::builder::{OsStringValueParser, TypedValueParser};
use stackelsack::{Column, ReadOptions, Reader, respond_to_offers};

use crate::arguments::{GAME_HELP, Limits, Reading, Rules, read_game, refuse_two_standard_inputs};
use crate::exit::{Exit, Failure};
use crate::output::{self, Output};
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
        let (options, mut reading) = (self.rules.options(&self.limits)?, self.reading.options());
        refuse_two_standard_inputs(&self.game, &self.prices)?;
        reading.ignore_unused = self.list().is_none() && may_be_for_prices(&reading);
        let game = read_game(&self.game, &reading)?;
        // In 1,2,3 the commas stand between the prices, whatever the game's decimal mark.
        if self.list().is_some_and(|list| !list.contains([' ', ';'])) && game.leader().count() > 1 {
            reading.decimal = None;
        }
        let mut reader = Reader::new(&reading).playing_by(&options);
        let prices = match self.list() {
            Some(list) => {
                reader.offers_from_bytes(&game, list.as_bytes()).map_err(|e| format!("--prices: {e}"))?
            }
            None => reader.offers(&game, &self.prices)?,
        };
        output::notes_on(self.list().map_or(&self.prices, |_| Path::new("--prices")), reader.take_notes());
        self.output.picture.check(&[&self.game, &self.prices])?;
        let response = Watch::over(false, |watch| {
            respond_to_offers(&game, prices, &options, |progress| watch.replay(progress))
        })?;
        self.output.write(|format, style, out| response.write_styled(format, style, out))?;
        Ok(Exit::Done)
    }

    /// The prices themselves, unless they name a file.
    fn list(&self) -> Option<&str> {
        let text = self.prices.to_str().filter(|text| *text != "-")?;
        let has_letters = text.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'));
        (!self.prices.is_file() && (text.contains(',') || !has_letters)).then_some(text)
    }
}

/// Whether each option that the game's file might refuse could be meant for the file of prices.
fn may_be_for_prices(reading: &ReadOptions) -> bool {
    reading.columns.iter().all(|(column, _)| matches!(column, Column::Name | Column::Owner | Column::Price))
        && reading.leader.is_none()
        && reading.layout.is_none()
        && reading.instance.is_none()
}
