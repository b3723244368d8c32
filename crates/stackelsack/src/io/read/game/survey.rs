//! Whether a column `segment` holds kinds of follower, or only sorts the items, as in `retail` and `wholesale`.

use std::collections::HashMap;

use super::super::options::ReadOptions;
use super::super::sheet::Row;
use super::super::table::{Column, Table, normal};
use super::owners::Owners;
use super::rows::{Role, role};
use super::segments::{key, label};
use crate::Owner;
use crate::error::quoted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Survey {
    /// There is no such column, or it is empty.
    Nothing,
    /// It only sorts the items.
    Groups,
    Segments,
}

/// Stops at the first row that settles it. Segments `are_listed` if they have a table of their own.
pub(super) fn of(items: &Table, are_listed: bool, options: &ReadOptions) -> Survey {
    if !items.has(Column::Segment) {
        return Survey::Nothing;
    }
    let (mut signs, mut owners) = (Signs::default(), Owners::new(options));
    let is_told = options.maps(Column::Segment) || options.maps(Column::Count);
    if is_told || items.rows().any(|row| signs.add(items, row, &mut owners, options)) {
        return Survey::Segments;
    }
    match signs.labels.keys().any(|label| !label.is_empty()) {
        false if !are_listed => Survey::Nothing,
        true if !are_listed && !signs.show_segments() => Survey::Groups,
        _ => Survey::Segments,
    }
}

impl Survey {
    pub fn note(self, items: &Table) -> Option<String> {
        let heading = quoted(items.heading(Column::Segment).filter(|_| self == Self::Groups)?.text);
        Some(format!(
            "{heading} only sorts the items, as no segment has a capacity or a list of the leader's items of its \
             own; --column segment={heading} takes them for kinds of follower"
        ))
    }
}

#[derive(Default)]
struct Signs<'s> {
    /// How many of the leader's rows have each label. The empty one stands for shared rows.
    labels: HashMap<String, usize>,
    /// The first label of each of the leader's items that has a name.
    first_label: HashMap<String, String>,
    capacity: Option<&'s str>,
    count: Option<&'s str>,
    counts_differ: bool,
}

impl<'s> Signs<'s> {
    /// True if the row leaves no doubt that there are segments.
    fn add(&mut self, items: &Table<'s>, row: Row<'s>, owners: &mut Owners, options: &ReadOptions) -> bool {
        let get = |column| items.get(row, column).map(|field| field.text);
        // The empty text stands for no label, so a name of blanks must not become that.
        let own = label(items, row).map(|label| format!("={}", key(&label.name()))).unwrap_or_default();
        let Some(owner) = get(Column::Owner).and_then(|owner| owners.read(owner).ok()) else {
            return matches!(role(items, row, options), Ok(Role::Terms(terms)) if !terms.is_empty());
        };
        let is_of_followers =
            items.is_result && items.has(Column::Count) || get(Column::Probability).is_some();
        if is_of_followers && !own.is_empty() {
            return true;
        }
        let differs = |first: &mut Option<&'s str>, column| {
            get(column).is_some_and(|text| *first.get_or_insert(text) != text)
        };
        self.counts_differ |= differs(&mut self.count, Column::Count);
        let has_own_capacity = !own.is_empty() && differs(&mut self.capacity, Column::Capacity);
        *self.labels.entry(own.clone()).or_default() += usize::from(owner == Owner::Leader);
        let name = get(Column::Name).filter(|_| owner == Owner::Leader).map(normal);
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
