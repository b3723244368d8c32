//! The argument `--prices`: a list, or a file.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use stackelsack::{Column, Game, Number, Options, ReadOptions, Reader};

use crate::arguments::{read_game, refuse_two_standard_inputs};
use crate::console;
use crate::exit::Failure;

#[derive(Clone)]
pub struct Prices(PathBuf);

/// Not by way of the parser of paths, which refuses the empty list.
impl From<OsString> for Prices {
    fn from(argument: OsString) -> Self {
        Self(argument.into())
    }
}

pub struct PricedGame {
    pub game: Game,
    pub offers: Vec<Option<Number>>,
}

impl Prices {
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Reads the game too, as the options of reading may be meant for either.
    pub fn read(
        &self,
        game: &Path,
        mut reading: ReadOptions,
        options: &Options,
    ) -> Result<PricedGame, Failure> {
        refuse_two_standard_inputs(game, &self.0)?;
        reading.ignore_unused = self.list().is_none() && may_be_for_prices(&reading);
        let game = read_game(game, &reading)?;
        // In 1,2,3 the commas stand between the prices, whatever the game's decimal mark.
        if self.list().is_some_and(|list| !list.contains([' ', ';'])) && game.leader().count() > 1 {
            reading.decimal = None;
        }
        let mut reader = Reader::new(&reading).playing_by(options);
        let offers = match self.list() {
            Some(list) => {
                reader.offers_from_bytes(&game, list.as_bytes()).map_err(|e| format!("--prices: {e}"))?
            }
            None => reader.offers(&game, &self.0)?,
        };
        console::notes_on(self.list().map_or(&self.0, |_| Path::new("--prices")), reader.take_notes());
        Ok(PricedGame { game, offers })
    }

    /// The prices themselves, unless they name a file.
    fn list(&self) -> Option<&str> {
        let text = self.0.to_str().filter(|text| *text != "-")?;
        let has_letters = text.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'));
        (!self.0.is_file() && (text.contains(',') || !has_letters)).then_some(text)
    }
}

/// Whether each option that the game's file might refuse could be meant for the file of prices.
fn may_be_for_prices(reading: &ReadOptions) -> bool {
    reading.columns.iter().all(|(column, _)| matches!(column, Column::Name | Column::Owner | Column::Price))
        && reading.leader.is_none()
        && reading.layout.is_none()
        && reading.instance.is_none()
}
