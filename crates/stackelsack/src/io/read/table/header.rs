//! Which column of a game's table holds what.

use super::super::cell::{Cells, Filled};
use super::super::column::{Candidate, Column, Headings, letters, normal};
use super::super::grid::Likeness;
use super::super::notes::listed;
use super::super::options::ReadOptions;
use crate::Error;
use crate::error::{closest, quoted};
use crate::io::keys;

/// The columns by which a table of items is told from other tables.
const TELLING: [Column; 3] = [Column::Weight, Column::Owner, Column::Profit];

pub(super) struct Heading {
    pub position: usize,
    pub text: String,
    /// Whether it has another word than the column's own, and the user did not name it.
    pub is_guess: bool,
}

impl Heading {
    fn new(filled: &Filled, is_guess: bool) -> Self {
        Self { position: filled.position, text: filled.text().into_owned(), is_guess }
    }
}

pub(super) struct Header {
    found: [Option<Heading>; Column::ALL.len()],
    /// The headings of the other columns.
    pub others: Vec<Heading>,
    /// Whether the table is a result's, whose prices and earnings are no part of the game.
    pub is_result: bool,
    /// Whether it has one of our own words, so that it is surely meant as a game.
    pub is_meant: bool,
    /// Its sheet, if that is not the items'.
    pub sheet: Option<String>,
}

/// A row, held against what a game needs.
struct Trial<'a> {
    headings: Headings<'a>,
    options: &'a ReadOptions,
    has_segments: bool,
}

impl<'a> Trial<'a> {
    fn new(cells: &'a Cells<'a>, options: &'a ReadOptions) -> Self {
        Self { headings: Headings::new(cells, &options.columns), options, has_segments: false }
    }

    fn candidates(&self, column: Column) -> Vec<Candidate<'a>> {
        let mut candidates = self.headings.candidates(column);
        let is_given = match column {
            Column::Owner => self.options.has_positions(),
            Column::Capacity => self.options.capacity.is_some() && !self.has_segments,
            _ => false,
        };
        match column {
            Column::Price => candidates.clear(),
            Column::Segment | Column::Count if !self.has_segments => candidates.clear(),
            // With segments, a count is of followers.
            Column::Quantity => {
                let count = self.candidates(Column::Count).first().map(|count| count.filled.position);
                candidates.retain(|candidate| Some(candidate.filled.position) != count);
            }
            _ => {}
        }
        candidates.retain(|candidate| !(is_given && candidate.fit.is_guess()));
        candidates
    }

    fn has(&self, column: Column) -> bool {
        !self.candidates(column).is_empty()
    }

    fn has_surely(&self, column: Column) -> bool {
        self.candidates(column).first().is_some_and(|best| !best.fit.is_guess())
    }

    fn needed(&self) -> impl Iterator<Item = Column> {
        [Column::Weight].into_iter().chain((!self.options.has_positions()).then_some(Column::Owner))
    }

    fn is_result(&self) -> bool {
        let has = |heading| self.headings.has(heading);
        has(keys::PRICE_EXACT) || has(keys::PACKED) && has(keys::EARNS)
    }

    fn is_meant(&self) -> bool {
        TELLING.into_iter().any(|column| self.has_surely(column))
    }

    fn missing(&self, column: Column) -> Error {
        let cells = self.headings.cells;
        let slip = self.headings.matching(|heading| closest(heading, [column.as_str()]).is_some()).next();
        let wanted = self.options.heading(column).filter(|heading| !heading.is_empty());
        let fix = match (wanted, slip) {
            (Some(_), _) => format!("give one of them to --column {column}="),
            (None, Some(slip)) => format!("rename it, or give --column {column}={}", quoted(&slip.text())),
            (None, None) if column == Column::Owner => {
                "add one, or give --column owner=HEADING, or the leader's rows as --leader 1-25".into()
            }
            (None, None) => format!("rename one, or give --column {column}=HEADING"),
        };
        let wanted = quoted(wanted.unwrap_or(column.as_str()));
        let all = listed(cells.filled.iter().map(Filled::text));
        let error = cells.refuse(format!("there is no column {wanted} among {all}; {fix}"));
        if self.is_meant() { error } else { Error::NotAGame(error.to_string()) }
    }

    fn choose(&self, column: Column) -> Result<Option<Heading>, Error> {
        let is_mapped =
            self.options.maps(column) && !matches!(column, Column::Price | Column::Segment | Column::Count);
        match self.candidates(column)[..] {
            [] if is_mapped || self.needed().any(|needed| needed == column) => Err(self.missing(column)),
            [] => Ok(None),
            // Either of two guesses at a weight or a profit would make a game, so the user must choose.
            [first, second, ..]
                if !first.fit.is_guess() || matches!(column, Column::Weight | Column::Profit) =>
            {
                let fix = match first.filled.text().to_lowercase() == second.filled.text().to_lowercase() {
                    true => String::new(),
                    false => format!(", or give --column {column}=HEADING"),
                };
                let [first, second] = [first, second].map(|candidate| quoted(&candidate.filled.text()));
                let problem = format!("{first} and {second} could each be the {column}; rename one{fix}");
                Err(self.headings.cells.refuse(problem))
            }
            [best, ..] => Ok(Some(Heading::new(best.filled, best.fit.is_guess()))),
        }
    }
}

/// How much the row looks like the header of a game.
pub(in crate::io::read) fn likeness(cells: &Cells, options: &ReadOptions) -> Option<Likeness> {
    let trial = Trial::new(cells, options);
    if trial.needed().all(|column| trial.has_surely(column)) {
        return Some(Likeness::Sure);
    }
    // One common word alone may be a title, or an item's name.
    let has_two =
        [Column::Name].into_iter().chain(TELLING).filter(|&column| trial.has(column)).nth(1).is_some();
    if has_two && trial.needed().all(|column| trial.has(column)) {
        return Some(Likeness::Guessed);
    }
    (has_two || trial.is_meant()).then_some(Likeness::Faulty)
}

pub(in crate::io::read) fn likeness_to_segments(cells: &Cells, options: &ReadOptions) -> Option<Likeness> {
    Header::of_segments(cells, options).map(|_| Likeness::Sure)
}

impl Header {
    /// Without `has_segments`, the columns of segments count as any others.
    pub fn new(cells: &Cells, options: &ReadOptions, has_segments: bool) -> Result<Self, Error> {
        let trial = Trial { has_segments, ..Trial::new(cells, options) };
        if let Some(column) = trial.needed().find(|&column| !trial.has(column)) {
            return Err(trial.missing(column));
        }
        let mut found = [const { None }; Column::ALL.len()];
        for &column in Column::ALL {
            if has_segments || !matches!(column, Column::Segment | Column::Count) {
                found[column as usize] = trial.choose(column)?;
            }
        }
        let is_other =
            |filled: &&Filled| found.iter().flatten().all(|used: &Heading| used.position != filled.position);

        // Ignoring a misspelt profit would make this another game.
        let resembles = |heading: &str| {
            heading
                .split(|c: char| !c.is_alphabetic())
                .any(|word| strsim::damerau_levenshtein(word, keys::PROFIT) <= 1)
        };
        if !trial.has_surely(Column::Profit)
            && options.heading(Column::Profit).is_none()
            && let Some(filled) = trial.headings.matching(resembles).find(is_other)
        {
            let heading = quoted(&filled.text());
            return Err(cells.refuse(format!(
                "is {heading} the profit? If so, rename it or give --column profit={heading}; if not, give --column profit="
            )));
        }
        let others = cells.filled.iter().filter(is_other).map(|filled| Heading::new(filled, false)).collect();
        Ok(Self { found, others, is_result: trial.is_result(), is_meant: trial.is_meant(), sheet: None })
    }

    /// The header of a table that lists segments and no items, if the row is one.
    pub fn of_segments(cells: &Cells, options: &ReadOptions) -> Option<Self> {
        if cells.filled.len() < 2 || cells.filled.iter().any(|filled| filled.cell.starts_with_digit()) {
            return None;
        }
        let trial = Trial { has_segments: true, ..Trial::new(cells, options) };
        let has_terms = trial.has(Column::Count) || trial.has(Column::Capacity);
        if !(trial.has(Column::Segment) && has_terms)
            || trial.has(Column::Owner)
            || trial.has_surely(Column::Weight)
        {
            return None;
        }
        // A result's sheet of segments only repeats what its items say.
        if trial.headings.has(keys::EARNS) {
            return None;
        }
        let mut found = [const { None }; Column::ALL.len()];
        for column in [Column::Segment, Column::Count, Column::Capacity] {
            let best = trial.candidates(column).into_iter().next();
            found[column as usize] = best.map(|best| Heading::new(best.filled, best.fit.is_guess()));
        }
        let is_other = |filled: &&Filled| found.iter().flatten().all(|used| used.position != filled.position);
        let others = cells.filled.iter().filter(is_other).map(|filled| Heading::new(filled, false)).collect();
        Some(Self { found, others, is_result: false, is_meant: true, sheet: None })
    }

    pub fn get(&self, column: Column) -> Option<&Heading> {
        self.found[column as usize].as_ref()
    }

    pub fn position(&self, column: Column) -> Option<usize> {
        self.get(column).map(|heading| heading.position)
    }

    pub fn is_guess(&self, column: Column) -> bool {
        self.get(column).is_some_and(|heading| heading.is_guess)
    }

    pub fn has_heading_at(&self, position: usize) -> bool {
        self.found.iter().flatten().any(|heading| heading.position == position)
            || self.others.binary_search_by_key(&position, |heading| heading.position).is_ok()
    }

    /// Counts the column among the others from now on.
    pub fn pass_over(&mut self, column: Column) {
        self.others.extend(self.found[column as usize].take());
        self.others.sort_by_key(|heading| heading.position);
    }

    /// A cell, as messages name it.
    pub fn place(&self, row: usize, column: Column) -> String {
        let sheet =
            self.sheet.as_deref().map(|sheet| format!(" of the sheet {}", quoted(sheet))).unwrap_or_default();
        format!(
            "row {row}{sheet}, column {}",
            quoted(self.get(column).map_or(column.as_str(), |heading| &heading.text))
        )
    }

    /// Adds to the refusal of a cell that its column may be the wrong one, if that was a guess.
    pub fn doubting(&self, column: Column, error: Error) -> Error {
        if !self.is_guess(column) {
            return error;
        }
        let mut all: Vec<_> = self.found.iter().flatten().chain(&self.others).collect();
        all.sort_by_key(|heading| heading.position);
        let all = listed(all.iter().map(|heading| &heading.text));
        Error::Input(format!("{error}. Or give --column {column}= another of the headings {all}"))
    }

    /// The headings that are one slip away from a rule's or from `segment`, or a vaguer word for a rule. A `mid price`
    /// and a building's `floor` are too, so they are neither taken nor refused.
    pub fn slips(&self) -> impl Iterator<Item = String> {
        let vaguer: [(_, &[&str]); 4] = [
            (Column::MinPrice, &["floor", "min", "minimum"]),
            (Column::MaxPrice, &["cap", "ceiling", "max", "maximum"]),
            (Column::Prices, &["pricelist", "menu"]),
            (Column::Segment, &[]),
        ];
        vaguer.into_iter().filter(|&(column, _)| self.get(column).is_none()).filter_map(|(column, words)| {
            let meant = letters(column.as_str());
            let is_slip = |other: &&Heading| {
                let heading = letters(&normal(&other.text));
                // One slip from `prices` is `price`, which is no rule.
                words.contains(&heading.as_str())
                    || column != Column::Prices && strsim::damerau_levenshtein(&heading, &meant) == 1
            };
            let slip = quoted(&self.others.iter().find(is_slip)?.text);
            Some(format!("if {slip} is the {column}, rename it, or give --column {column}={slip}"))
        })
    }

    /// Which headings were guessed at.
    pub fn guesses(&self) -> Option<String> {
        let guess = |column| {
            Some(format!(
                "{} for the {column}",
                quoted(&self.get(column).filter(|heading| heading.is_guess)?.text)
            ))
        };
        let guesses: Vec<_> = Column::ALL.iter().copied().filter_map(guess).collect();
        (!guesses.is_empty()).then(|| format!("took {}; --column changes that", guesses.join(", ")))
    }
}
