//! Recognises a file by its content, and hands it to the reader of its format.

use std::path::Path;

use super::cell::Cell;
use super::draft::Draft;
use super::options::ReadOptions;
use super::sheet::{Sheet, delimited, xlsx};
use super::table::{Column, Search, Table};
use super::{encoding, game, game_json, json, knapsack, prices, pricing, source};
use crate::budget::refuse_without_room;
use crate::error::quoted;
use crate::{Error, Game, Number, Options, Owner};

/// About what a game takes in memory for each byte of its file.
const BYTES_PER_BYTE: usize = 8;

/// Reads games and prices, and keeps a note of all that it had to assume: which column it took for what,
/// which it passed over, and which layout a file without headings has. Show the notes to the user.
///
/// ```
/// use stackelsack::{ReadOptions, Reader};
///
/// let options = ReadOptions::default();
/// let mut reader = Reader::new(&options);
/// let game = reader.game_from_bytes(b"owner,weight,return\nleader,50,5\ncapacity,100\n")?;
/// assert_eq!(game.items()[0].profit, 5.into());
/// assert_eq!(reader.take_notes(), [r#"took "return" for the profit; --column changes that"#]);
/// # Ok::<(), stackelsack::Error>(())
/// ```
#[derive(Debug)]
pub struct Reader<'a> {
    options: &'a ReadOptions,
    played: Option<Options>,
    notes: Vec<String>,
}

impl<'a> Reader<'a> {
    /// A reader with no notes yet.
    pub fn new(options: &'a ReadOptions) -> Self {
        Self { options, played: None, notes: Vec::new() }
    }

    /// Also notes it when prices come from a result that was made under other rules than these.
    #[must_use]
    pub fn playing_by(self, options: &Options) -> Self {
        Self { played: Some(options.clone()), ..self }
    }

    /// The notes since the last call, one line each. They do not name the file.
    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
    }

    /// The names of the games in a file that holds several, for [`ReadOptions::instance`]. Any other file
    /// has none, and only its start is read.
    pub fn instances(&self, path: impl AsRef<Path>) -> Vec<String> {
        let names = |bytes: &[u8]| {
            encoding::decode(bytes, self.options.encoding.as_deref(), &mut Vec::new())
                .map(|text| knapsack::instances(&text))
        };
        let is_collection = source::start_of(path.as_ref())
            .is_some_and(|start| names(&start).is_ok_and(|names| !names.is_empty()));
        let all = is_collection.then(|| source::with_file(path.as_ref(), names).ok()).flatten();
        all.filter(|all| all.len() > 1).unwrap_or_default()
    }

    /// As [`Game::read`].
    ///
    /// # Errors
    ///
    /// As there.
    pub fn game(&mut self, path: impl AsRef<Path>) -> Result<Game, Error> {
        source::with_file(path.as_ref(), |bytes| self.game_from_bytes(bytes))
    }

    /// As [`Game::from_bytes`].
    ///
    /// # Errors
    ///
    /// As there.
    pub fn game_from_bytes(&mut self, bytes: &[u8]) -> Result<Game, Error> {
        let (options, mut notes) = (self.options, Vec::new());
        source::refuse_oversize(bytes.len() as u64)?;
        refuse_without_room(BYTES_PER_BYTE.saturating_mul(bytes.len()), "read this file")?;
        let draft = if xlsx::recognises(bytes)? {
            refuse_benchmark_options(options)?;
            from_sheets(xlsx::sheets(bytes, options.sheet.as_deref())?, options, &mut notes)?
        } else {
            let text = encoding::decode(bytes, options.encoding.as_deref(), &mut notes)?;
            options.refuse_unused(options.sheet.is_some(), "it is no workbook; leave out --sheet")?;
            draft_from_text(&text, options, &mut notes)?
        };
        let game = draft.finish(options, &mut notes)?;
        self.notes.append(&mut notes);
        Ok(game)
    }

    /// As [`Game::from_table`].
    ///
    /// # Errors
    ///
    /// As there.
    pub fn game_from_table<'c>(
        &mut self,
        header: impl IntoIterator<Item = impl AsRef<str>>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = Cell<'c>>>,
    ) -> Result<Game, Error> {
        game::read(&[Sheet::of_table(header, rows)?], self.options)?.finish(self.options, &mut self.notes)
    }

    /// As [`Reader::game_from_table`], from several tables that count as the sheets of one workbook. Each has a name, a
    /// header and rows.
    ///
    /// # Errors
    ///
    /// As there.
    pub fn game_from_tables<'c>(
        &mut self,
        tables: impl IntoIterator<Item = (String, Vec<String>, Vec<Vec<Cell<'c>>>)>,
    ) -> Result<Game, Error> {
        let sheets =
            tables.into_iter().map(|(name, header, rows)| Ok(Sheet::of_table(header, rows)?.named(&name)));
        game::read(&sheets.collect::<Result<Vec<_>, Error>>()?, self.options)?
            .finish(self.options, &mut self.notes)
    }

    /// As [`Game::read_prices`].
    ///
    /// # Errors
    ///
    /// As there.
    pub fn prices(&mut self, game: &Game, path: impl AsRef<Path>) -> Result<Vec<Number>, Error> {
        source::with_file(path.as_ref(), |bytes| self.prices_from_bytes(game, bytes))
    }

    /// As [`Game::prices_from_bytes`].
    ///
    /// # Errors
    ///
    /// As there.
    pub fn prices_from_bytes(&mut self, game: &Game, bytes: &[u8]) -> Result<Vec<Number>, Error> {
        all_offered(game, self.offers_from_bytes(game, bytes)?)
    }

    /// As [`Reader::prices`], with `None` for an item that is not offered.
    ///
    /// # Errors
    ///
    /// As there.
    pub fn offers(&mut self, game: &Game, path: impl AsRef<Path>) -> Result<Vec<Option<Number>>, Error> {
        source::with_file(path.as_ref(), |bytes| self.offers_from_bytes(game, bytes))
    }

    /// As [`Reader::prices_from_bytes`], for [`respond_to_offers`](crate::respond_to_offers): `-`, or `null` in
    /// JSON, leaves an item not offered.
    ///
    /// ```
    /// use stackelsack::{Game, ReadOptions, Reader};
    ///
    /// let game = Game::subset_sum(20, [9, 8], [12])?;
    /// let offers = Reader::new(&ReadOptions::default()).offers_from_bytes(&game, b"-,7")?;
    /// assert_eq!(offers, [None, Some(7.into())]);
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As there.
    pub fn offers_from_bytes(&mut self, game: &Game, bytes: &[u8]) -> Result<Vec<Option<Number>>, Error> {
        let rules = self.played.as_ref().map(|options| options.for_game(game).rules());
        prices::from_bytes(game, bytes, self.options, rules, &mut self.notes)
    }

    /// Prices from a table that is already in memory, by the rules for a CSV file.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] with the row and how to fix it.
    pub fn prices_from_table<'c>(
        &mut self,
        game: &Game,
        header: impl IntoIterator<Item = impl AsRef<str>>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = Cell<'c>>>,
    ) -> Result<Vec<Number>, Error> {
        all_offered(game, self.offers_from_table(game, header, rows)?)
    }

    /// As [`Reader::prices_from_table`], with `None` for an item that is not offered.
    ///
    /// # Errors
    ///
    /// As there.
    pub fn offers_from_table<'c>(
        &mut self,
        game: &Game,
        header: impl IntoIterator<Item = impl AsRef<str>>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = Cell<'c>>>,
    ) -> Result<Vec<Option<Number>>, Error> {
        prices::from_sheet(game, Sheet::of_table(header, rows)?, self.options, &mut self.notes)
    }
}

fn all_offered(game: &Game, offers: Vec<Option<Number>>) -> Result<Vec<Number>, Error> {
    let leader = (0..game.items().len()).filter(|&index| game.items()[index].owner == Owner::Leader);
    let withheld = |index| {
        let name = quoted(&game.name(index));
        Error::Input(format!("{name} is not offered; give it a price, or read the prices as offers"))
    };
    leader.zip(offers).map(|(index, offer)| offer.ok_or_else(|| withheld(index))).collect()
}

/// Adds the sheets of the files that the options name.
fn from_sheets(
    mut sheets: Vec<Sheet>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Draft, Error> {
    for path in &options.tables {
        sheets.extend(source::with_file(path, |bytes| {
            if xlsx::recognises(bytes)? {
                return xlsx::sheets(bytes, None);
            }
            let text = encoding::decode(bytes, options.encoding.as_deref(), notes)?;
            let (file, _) =
                delimited::sniff(&text, |start| Table::whole(start).map(|table| table.headings().count()));
            Ok(vec![file.sheet()?.named(&path.file_name().unwrap_or_default().to_string_lossy())])
        })?);
    }
    game::read(&sheets, options)
}

fn draft_from_text(text: &str, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Draft, Error> {
    let refuse_columns = || {
        let maps_the_game = options.columns.iter().any(|(column, _)| *column != Column::Price);
        options.refuse_unused(!options.tables.is_empty(), "it is no table; leave out --table")?;
        options.refuse_unused(maps_the_game, "it is no table; leave out --column")
    };
    if game_json::recognises(text) {
        let object = json::Value::parse_object(text)?;
        let draft = match object.get("problem").filter(|problem| problem.is_object()) {
            Some(problem) => pricing::read(&problem.object()?)?,
            None => game_json::read(&object)?,
        };
        options.refuse_unused(options.leader.is_some(), "it names its owners; leave out --leader")?;
        return refuse_columns().and(refuse_benchmark_options(options)).map(|()| draft);
    }
    if knapsack::recognises(text) {
        return knapsack::read(text, options).and_then(|draft| refuse_columns().map(|()| draft));
    }
    let rank = |start: &Sheet| Search::of(start, &|row| game::likeness(row, options)).rank();
    let (file, start) = delimited::sniff(text, rank);
    // Text without a header is no game, whatever is wrong further down.
    let draft =
        from_sheets(vec![if rank(&start).0.is_some() { file.sheet()? } else { start }], options, notes)?;
    refuse_benchmark_options(options).map(|()| draft)
}

fn refuse_benchmark_options(options: &ReadOptions) -> Result<(), Error> {
    options.refuse_unused(options.layout.is_some(), "it names its columns; leave out --layout")?;
    options.refuse_unused(options.instance.is_some(), "it holds one game; leave out --instance")
}
