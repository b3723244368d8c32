//! What a sheet shows beside its values, and calamine does not stream with them: hidden rows, merged cells,
//! units in number formats, and whether formulas were ever calculated.

use std::collections::{BTreeMap, BTreeSet};

use quick_xml::events::{BytesStart, Event};

use super::archive::{Archive, attribute, start};
use crate::Error;
use crate::game::Unit;
use crate::io::read::table::units::PERCENT;

/// Each cell is held against each of these. The cells of further arrays count as values that were pasted in.
const MOST_ARRAYS: usize = 256;

/// A cell's row from 1, and its column from 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Address {
    pub row: usize,
    pub column: usize,
}

impl Address {
    /// From text such as `D12`.
    fn parse(text: &str) -> Option<Self> {
        let (letters, digits) = text.split_at(
            text.find(|c: char| !c.is_ascii_alphabetic()).filter(|length| (1..=3).contains(length))?,
        );
        let column = letters
            .bytes()
            .fold(0, |column, letter| 26 * column + usize::from(letter.to_ascii_uppercase() - b'A') + 1);
        Some(Self { row: digits.parse::<u32>().ok()? as usize, column: column - 1 })
    }
}

#[derive(Default)]
pub(super) struct Appearance {
    pub hidden_rows: BTreeSet<usize>,
    /// The last row of each merged range that goes down, by its first cell.
    pub merged_down_to: BTreeMap<Address, usize>,
    /// The first and the last cell of each array formula. Only the first names the formula.
    arrays: Vec<[Address; 2]>,
    pub units: BTreeMap<Address, &'static str>,
    /// Programs that write formulas without working them out save a 0 for each, and ask for this.
    awaits_calculation: bool,
    /// The columns in which some formula has another value than 0.
    calculated: BTreeSet<usize>,
    /// Those in which some formula has the value 0.
    zeroed: BTreeSet<usize>,
}

fn is_set(element: &BytesStart, flag: &str) -> bool {
    matches!(attribute(element, flag).as_deref(), Some("1" | "true"))
}

fn number(element: &BytesStart, name: &str) -> Option<usize> {
    attribute(element, name)?.parse::<u32>().ok().map(|number| number as usize)
}

/// The first and the last cell of an element that spans several.
fn range(element: &BytesStart) -> Option<[Address; 2]> {
    let range = attribute(element, "ref")?;
    let (first, last) = range.split_once(':')?;
    Some([Address::parse(first)?, Address::parse(last)?])
}

impl Appearance {
    pub fn of(archive: &mut Archive, sheet: &str) -> Result<Self, Error> {
        let (mut appearance, mut id, mut part) = (Self::default(), None, None);
        archive.for_each_event("workbook.xml", |event| {
            if let Some(element) =
                start(event, "sheet").filter(|element| attribute(element, "name").as_deref() == Some(sheet))
            {
                id = attribute(element, "id").map(String::from);
            }
            appearance.awaits_calculation |=
                start(event, "calcPr").is_some_and(|element| is_set(element, "fullCalcOnLoad"));
        })?;
        archive.for_each_event("workbook.xml.rels", |event| {
            if let Some(element) = start(event, "Relationship")
                .filter(|element| attribute(element, "Id").as_deref() == id.as_deref())
            {
                part = attribute(element, "Target").map(String::from);
            }
        })?;
        let units = units_of_styles(archive)?;
        let mut cursor = Cursor::default();
        if let Some(part) = part {
            archive.for_each_event(&part, |event| appearance.observe(event, &mut cursor, &units))?;
        }
        Ok(appearance)
    }

    fn observe(&mut self, event: &Event, cursor: &mut Cursor, units: &[Option<&'static str>]) {
        match event {
            Event::Start(element) => match element.local_name().as_ref() {
                "row" => {
                    cursor.cell.row = number(element, "r").unwrap_or(cursor.cell.row + 1);
                    cursor.next_column = 0;
                    if is_set(element, "hidden") {
                        self.hidden_rows.insert(cursor.cell.row);
                    }
                }
                "c" => {
                    let given = attribute(element, "r").and_then(|text| Address::parse(&text));
                    let cell = given.unwrap_or(Address { column: cursor.next_column, ..cursor.cell });
                    let unit = number(element, "s").and_then(|style| *units.get(style)?);
                    *cursor = Cursor { cell, next_column: cell.column + 1, unit, ..Cursor::default() };
                }
                "f" => {
                    cursor.has_formula = true;
                    if attribute(element, "t").as_deref() == Some("array") && self.arrays.len() < MOST_ARRAYS
                    {
                        self.arrays.extend(range(element));
                    }
                }
                "v" => {
                    cursor.is_in_value = true;
                    self.units.extend(cursor.unit.map(|unit| (cursor.cell, unit)));
                }
                "mergeCell" => {
                    if let Some([first, last]) = range(element)
                        && last.row > first.row
                    {
                        self.merged_down_to.insert(first, last.row);
                    }
                }
                _ => {}
            },
            Event::Text(text) if cursor.has_formula && cursor.is_in_value => {
                match text.xml10_content().trim().parse::<f64>() {
                    Ok(0.0) => _ = self.zeroed.insert(cursor.cell.column),
                    Ok(_) => _ = self.calculated.insert(cursor.cell.column),
                    Err(_) => {}
                }
            }
            Event::End(_) => cursor.is_in_value = false,
            _ => {}
        }
    }

    pub fn is_in_array(&self, cell: Address) -> bool {
        self.arrays.iter().any(|[first, last]| {
            (first.row..=last.row).contains(&cell.row) && (first.column..=last.column).contains(&cell.column)
        })
    }

    /// Whether a formula's 0 in this column only stands in for its value.
    pub fn has_placeholders(&self, column: usize) -> bool {
        self.awaits_calculation && !self.calculated.contains(&column)
    }

    /// Whether some formulas were given values and others 0, which may or may not be theirs.
    pub fn has_doubtful_zeros(&self) -> bool {
        self.awaits_calculation && !self.zeroed.is_disjoint(&self.calculated)
    }
}

/// Where in a sheet's XML the reading has got to.
#[derive(Default)]
struct Cursor {
    cell: Address,
    next_column: usize,
    unit: Option<&'static str>,
    has_formula: bool,
    is_in_value: bool,
}

/// The unit that each style of cell shows.
fn units_of_styles(archive: &mut Archive) -> Result<Vec<Option<&'static str>>, Error> {
    // The built-in formats for money and for percentages.
    let mut formats = BTreeMap::from([5, 6, 7, 8, 42, 44].map(|id| (id, Some("$"))));
    formats.extend([9, 10].map(|id| (id, Some(PERCENT))));
    let (mut styles, mut is_past_formats, mut is_in_styles) = (Vec::new(), false, false);
    archive.for_each_event("styles.xml", |event| {
        if let Some(element) = start(event, "numFmt").filter(|_| !is_past_formats) {
            let unit = attribute(element, "formatCode").and_then(|code| Unit::of_format(&code));
            formats.extend(number(element, "numFmtId").map(|id| (id, unit)));
        } else if start(event, "cellXfs").is_some() {
            (is_past_formats, is_in_styles) = (true, true);
        } else if let Some(element) = start(event, "xf").filter(|_| is_in_styles) {
            styles.push(number(element, "numFmtId").and_then(|id| *formats.get(&id)?));
        } else if matches!(event, Event::End(element) if element.local_name().as_ref() == "cellXfs") {
            is_in_styles = false;
        }
    })?;
    Ok(styles)
}
