//! Capacities, counts and the other terms of followers: in a column, or on a line such as `capacity,20`.

use dashu_ratio::RBig;

use super::super::options::ReadOptions;
use super::super::sheet::{Field, Row, is_dash};
use super::super::table::{Column, Numbers, Quantity, Table, normal};
use crate::error::quoted;
use crate::game::{Source, Unit};
use crate::{Error, Number};

/// What people and programs write where there is no number.
pub(super) fn is_nothing(text: &str) -> bool {
    is_dash(text) || ["n/a", "na", "nan", "none", "null"].iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// A place where a table gives a capacity or a count.
#[derive(Clone, Copy)]
pub(super) struct Term<'s> {
    pub column: Column,
    pub value: Field<'s>,
    pub row: Row<'s>,
    /// Whether it stands under another word, such as `budget`.
    pub is_guess: bool,
    label: Label<'s>,
}

#[derive(Clone, Copy)]
enum Label<'s> {
    Heading(&'s str),
    /// The word before the number, and the cell after it, which may be a unit or a remark.
    Line(Field<'s>, Option<Field<'s>>),
}

impl<'s> Term<'s> {
    /// The one under its heading.
    pub fn in_column(table: &Table<'s>, row: Row<'s>, column: Column) -> Option<Self> {
        let (heading, value) = (table.heading(column)?, table.get(row, column)?);
        if is_nothing(value.text) {
            value.used();
            return None;
        }
        Some(Self { column, value, row, is_guess: heading.is_guess, label: Label::Heading(heading.text) })
    }

    /// Cells such as `count,15`.
    pub fn count_line(row: Row<'s>, mut fields: impl Iterator<Item = Field<'s>>) -> Option<Self> {
        let (word, value, label) = (fields.next()?, fields.next()?, |word| Label::Line(word, None));
        (fields.next().is_none() && Column::Count.fit(&normal(word.text)).is_some()).then(|| Self {
            column: Column::Count,
            value,
            row,
            is_guess: false,
            label: label(word),
        })
    }

    /// Cells such as `capacity,20` or `Capacity (kg): 20`. Other words count only where the row cannot be an item,
    /// since one may be called `budget`.
    pub fn capacity_line(
        row: Row<'s>,
        mut fields: impl Iterator<Item = Field<'s>>,
        may_be_item: bool,
    ) -> Option<Self> {
        let line = |word: Field<'s>, value, after| {
            let start = word.text.trim_start_matches(['#', '"', ' ']).get(..Column::Capacity.as_str().len());
            if word.text.len() > 100 || may_be_item && !start?.eq_ignore_ascii_case(Column::Capacity.as_str())
            {
                return None;
            }
            let is_guess = Column::Capacity.fit(&normal(word.text))?.is_guess();
            Some(Self { column: Column::Capacity, value, row, is_guess, label: Label::Line(word, after) })
        };
        let (first, second, third) = (fields.next()?, fields.next(), fields.next());
        // Someone has moved the columns.
        if let (true, Some(word), None) = (first.starts_with_digit(), second, third) {
            return line(word, first, None);
        }
        let (word, rest) = first.text.split_once([':', '=', ',', ';', '\t']).unwrap_or((first.text, ""));
        match rest.trim_matches([' ', ',', ';', '\t']) {
            "" => line(first.part(word), second?, third),
            value => line(first.part(word), first.part(value), second),
        }
    }

    pub fn place(self) -> String {
        match self.label {
            Label::Heading(heading) => format!("{}, column {}", self.row.place(), quoted(heading)),
            Label::Line(..) => format!("{}, {}", self.row.place(), self.column),
        }
    }

    /// Accounts for its cells, and gives the unit that they name.
    fn used(self) -> Unit {
        let of = |text| Unit::of_label(&normal(text));
        self.value.used();
        match self.label {
            Label::Heading(heading) => of(heading),
            Label::Line(word, Some(after))
                if of(word.text) == Unit::default() && of(after.text) != Unit::default() =>
            {
                word.used();
                of(after.used().text)
            }
            Label::Line(word, _) => of(word.used().text),
        }
    }

    pub fn read(self, numbers: &mut Numbers, is_exact: bool) -> Result<Number, Error> {
        let (unit, place) = (self.used(), || self.place());
        if matches!(self.label, Label::Line(_, Some(after)) if after.starts_with_digit()) {
            return Err(
                Error::Input("two numbers follow; write one, in quotes if it has a comma".into()).at(place())
            );
        }
        let number = match self.column {
            Column::Capacity => {
                numbers.claim(Quantity::Weight, unit, place)?;
                return numbers.read(self.value, Quantity::Weight, is_exact, place);
            }
            Column::Count if !is_exact => numbers.count(self.value, unit),
            Column::Probability if self.value.text.ends_with('%') => {
                let percent = self.value.text.trim_end_matches('%');
                numbers.factor(self.value.part(percent)).map(|percent| Number(percent.0 / RBig::from(100u8)))
            }
            _ => numbers.factor(self.value),
        };
        number.map_err(|error| error.at(place()))
    }
}

/// The places that give one capacity or one count. They must agree.
#[derive(Default)]
pub(super) struct Mentions<'s>(Vec<Term<'s>>);

impl<'s> Mentions<'s> {
    /// A long table repeats one cell in each row, and it need not be read again.
    pub fn add(&mut self, term: Term<'s>) {
        let cell = |term: &Term<'s>| (term.value.text, term.value.is_number, term.value.unit);
        match (self.0.last(), term.label) {
            (Some(last), Label::Heading(_))
                if cell(last) == cell(&term) && last.row.is_on_sheet_of(term.row) =>
            {
                term.value.used();
            }
            _ => self.0.push(term),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn fields(&self) -> impl Iterator<Item = Field<'s>> {
        self.0.iter().map(|term| term.value)
    }

    /// The number, with its first place. `of` says whose it is in a refusal.
    pub fn read(
        &self,
        numbers: &mut Numbers,
        is_exact: bool,
        of: &str,
        fix: &str,
    ) -> Result<Option<(Number, Term<'s>)>, Error> {
        let Some((&first, others)) = self.0.split_first() else { return Ok(None) };
        let number = first.read(numbers, is_exact)?;
        for term in others {
            let other = term.read(numbers, is_exact)?;
            if other != number {
                let (column, place) = (term.column, first.place());
                let problem = format!("the {column} {other}{of} differs from {number} ({place}); {fix}");
                return Err(Error::Input(problem).at(term.place()));
            }
        }
        Ok(Some((number, first)))
    }
}

/// The capacity and the `min_rate` that a table gives for all followers.
#[derive(Default)]
pub(super) struct SharedTerms<'s> {
    min_rate: Mentions<'s>,
    /// Those of the capacity.
    mentions: Mentions<'s>,
    /// Those under another word. They count only if the table has no other.
    guesses: Vec<Term<'s>>,
}

impl<'s> SharedTerms<'s> {
    pub fn add(&mut self, term: Term<'s>) {
        match term.label {
            _ if term.column == Column::MinRate => self.min_rate.add(term),
            _ if !term.is_guess => self.mentions.add(term),
            Label::Line(..) if !term.value.has_digit() => {}
            _ => self.guesses.push(term),
        }
    }

    /// Decides which mentions count, and says so where that is not plain.
    pub fn choose(&mut self, options: &ReadOptions) -> Option<String> {
        if options.capacity.is_some() {
            let overridden = std::mem::take(&mut self.mentions).0;
            overridden.iter().for_each(|term| _ = term.used());
            let first = overridden.first().filter(|_| !options.capacity_varies)?;
            return Some(format!("{}: passed over, as the options give a capacity", first.place()));
        }
        if !self.mentions.is_empty() {
            return None;
        }
        self.guesses.iter().for_each(|&term| self.mentions.add(term));
        self.guesses.iter().find_map(|term| match term.label {
            Label::Line(word, _) => Some(format!("took {} for the capacity", quoted(word.text))),
            Label::Heading(_) => None,
        })
    }

    pub fn is_in_column(&self) -> bool {
        self.mentions.0.iter().any(|term| term.is_guess && matches!(term.label, Label::Heading(_)))
    }

    /// Where it stands, if that is on a line of its own.
    pub fn line(&self) -> Option<Source> {
        let term = self.mentions.0.iter().find(|term| matches!(term.label, Label::Line(..)))?;
        Some(Source {
            meaning: Column::Capacity.to_string(),
            heading: String::new(),
            place: term.row.place(),
        })
    }

    pub fn fields(&self) -> impl Iterator<Item = Field<'s>> {
        self.mentions.fields().chain(self.min_rate.fields())
    }

    /// That of the column, or else that of the settings.
    pub fn min_rate(
        &self,
        of_settings: Option<Number>,
        numbers: &mut Numbers,
    ) -> Result<Option<Number>, Error> {
        match (self.min_rate.read(numbers, false, "", "keep one for all followers")?, of_settings) {
            (Some((rate, term)), Some(other)) if rate != other => {
                Err(Error::Input(format!("it is {rate}, but the settings have {other}; keep one"))
                    .at(term.place()))
            }
            (own, other) => Ok(own.map(|(rate, _)| rate).or(other)),
        }
    }

    pub fn capacity(&self, numbers: &mut Numbers, is_exact: bool) -> Result<Option<Number>, Error> {
        Ok(self
            .mentions
            .read(numbers, is_exact, "", "keep one, or give --capacity")?
            .map(|(number, _)| number))
    }
}
