//! Whether a column `segment` holds kinds of follower, or only sorts the items, as in `retail` and `wholesale`.

use std::collections::HashMap;
use std::ops::ControlFlow;

use super::super::header::Header;
use super::super::owners::Owners;
use super::{block, label, terms_of};
use crate::error::quoted;
use crate::game::MAX_ITEMS;
use crate::io::read::cell::Cells;
use crate::io::read::column::{Column, letters, normal};
use crate::io::read::grid::{Companion, Grid};
use crate::io::read::options::ReadOptions;
use crate::{Error, Owner};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::io::read::table) enum Survey {
    /// There is no such column, or it is empty.
    #[default]
    Nothing,
    /// It only sorts the items.
    Groups,
    Segments,
}

impl Survey {
    /// The header as it is with segments, if it has their column.
    pub fn header(cells: &Cells, options: &ReadOptions) -> Option<Header> {
        Header::new(cells, options, true).ok().filter(|header| header.get(Column::Segment).is_some())
    }

    /// Stops at the first row that settles it.
    pub fn of(
        grid: &mut dyn Grid,
        header_row: usize,
        sheet: Option<&Companion>,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        if options.maps(Column::Segment) || options.maps(Column::Count) {
            return Ok(Self::Segments);
        }
        let (mut header, mut signs, mut is_settled) = (None, Signs::default(), false);
        let mut owners = Owners::new(options);
        let is_block = |cells: &Cells| block::header(cells, options, Self::Nothing).is_some();
        let mut has_block = sheet.and_then(|sheet| sheet.rows.first()).is_some_and(is_block);
        grid.for_each_row(&mut |cells| {
            has_block = has_block || is_block(cells);
            match &header {
                Some(header) => is_settled = signs.add(header, cells, &mut owners),
                None if cells.row < header_row || cells.filled.is_empty() => {
                    return Ok(ControlFlow::Continue(()));
                }
                None => header = Self::header(cells, options),
            }
            let is_over = header.is_none() || is_settled || cells.row > header_row + MAX_ITEMS;
            Ok(if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        Ok(match signs.labels.keys().any(|label| !label.is_empty()) {
            _ if is_settled => Self::Segments,
            false => Self::Nothing,
            true if has_block || signs.show_segments() => Self::Segments,
            true => Self::Groups,
        })
    }

    pub fn note(self, header: &Header) -> Option<String> {
        let is_it = |text: &str| Column::Segment.fit(&letters(&normal(text))).is_some();
        let heading =
            header.others.iter().find(|other| is_it(&other.text)).filter(|_| self == Self::Groups)?;
        let heading = quoted(&heading.text);
        Some(format!(
            "{heading} only sorts the items, as no segment has a capacity or a list of the leader's items of its \
             own; --column segment={heading} takes them for kinds of follower"
        ))
    }
}

#[derive(Default)]
struct Signs {
    /// How many of the leader's rows have each label. The empty one stands for shared rows.
    labels: HashMap<String, usize>,
    /// The first label of each of the leader's items that has a name.
    first_label: HashMap<String, String>,
    capacity: Option<String>,
    count: Option<String>,
    counts_differ: bool,
}

impl Signs {
    /// True if the row leaves no doubt that there are segments.
    fn add(&mut self, header: &Header, cells: &Cells, owners: &mut Owners) -> bool {
        let get = |column| cells.get(header.position(column));
        let own = label(header, cells).map(|label| normal(&label)).unwrap_or_default();
        let Some(owner) = get(Column::Owner).and_then(|filled| owners.read(&filled.cell).ok()) else {
            return !own.is_empty() && terms_of(header, cells).is_some_and(|terms| !terms.is_empty());
        };
        if header.is_result && header.get(Column::Count).is_some() && !own.is_empty() {
            return true;
        }
        let differs = |first: &mut Option<String>, column| {
            let text = get(column).map(|filled| filled.text());
            text.is_some_and(|text| *first.get_or_insert_with(|| text.to_string()) != text)
        };
        self.counts_differ |= differs(&mut self.count, Column::Count);
        let has_own_capacity = !own.is_empty() && differs(&mut self.capacity, Column::Capacity);
        *self.labels.entry(own.clone()).or_default() += usize::from(owner == Owner::Leader);
        let name = get(Column::Name).filter(|_| owner == Owner::Leader).map(|name| normal(&name.text()));
        has_own_capacity
            || name.is_some_and(|name| *self.first_label.entry(name).or_insert_with(|| own.clone()) != own)
    }

    /// What only the whole table shows.
    fn show_segments(&self) -> bool {
        let lengths: Vec<_> = self.labels.values().filter(|length| **length > 0).collect();
        let leader_is_shared = lengths.len() == 1 && self.labels.get("").is_some_and(|length| *length > 0);
        let lists_are_alike = self.first_label.is_empty()
            && lengths.len() > 1
            && lengths.windows(2).all(|pair| pair[0] == pair[1]);
        let is_one_segment = self.labels.len() == 1 && self.count.is_some() && !self.counts_differ;
        leader_is_shared || lists_are_alike || is_one_segment
    }
}
