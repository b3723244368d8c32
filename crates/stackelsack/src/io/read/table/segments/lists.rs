//! Sorts a table's items into the game's own lists and those of its segments.

use std::collections::HashMap;

use super::{Origin, Segments, Stated};
use crate::error::{closest, quoted};
use crate::game::refuse_too_many_segments;
use crate::io::read::draft::Draft;
use crate::io::read::notes::listed;
use crate::io::read::spelling::DecimalMark;
use crate::{Error, Item, Owner, PriceRule, Segment};

/// An item and its row.
struct Entry {
    item: Item,
    row: usize,
}

/// The rows of one segment.
#[derive(Default)]
struct Own {
    leader: Vec<Entry>,
    /// `None` without a row for a rival.
    follower: Option<Vec<Item>>,
}

impl Segments {
    /// Leaves the shared items in the draft, and gives it the segments.
    pub fn divide(self, mut draft: Draft, mark: DecimalMark) -> Result<Draft, Error> {
        let problem = match (draft.has_owners, self.stated.is_empty()) {
            (false, _) => {
                Some("a table with segments needs a column of owners; add one, and leave out --leader")
            }
            (_, true) => Some(
                "no row names a segment; fill in a column \"segment\", or check the heading given to --column",
            ),
            _ => None,
        };
        problem.map_or(Ok(()), |problem| Err(Error::Input(problem.into())))?;
        draft.notes.extend(without_count(&self.stated));
        let mut segments: Vec<_> =
            self.stated.into_iter().map(|stated| stated.settled(mark)).collect::<Result<_, _>>()?;
        let mut owns: Vec<Own> = segments.iter().map(|_| Own::default()).collect();
        let mut shared = Vec::new();
        let origins = self.origins.into_iter().chain(std::iter::repeat(Origin { segment: None, row: 0 }));
        let quantities = std::mem::take(&mut draft.quantities).into_iter().chain(std::iter::repeat(1));
        for ((item, quantity), Origin { segment, row }) in draft.items.drain(..).zip(quantities).zip(origins)
        {
            let (owner, copies) = (item.owner, std::iter::repeat_n(item, quantity));
            match (segment, owner) {
                (None, _) => shared.extend(copies),
                (Some(own), Owner::Leader) => owns[own].leader.extend(copies.map(|item| Entry { item, row })),
                (Some(own), Owner::Follower) => owns[own].follower.get_or_insert_default().extend(copies),
            }
        }
        let mut catalogue = Catalogue::new(shared, &owns);
        // One row can make a segment a whole list of its own.
        refuse_too_many_segments(segments.len(), segments.len().saturating_mul(catalogue.leader.len()))?;
        for (segment, own) in segments.iter_mut().zip(owns) {
            let name = quoted(segment.name.as_deref().unwrap_or_default());
            segment.leader =
                catalogue.view(own.leader).map_err(|error| error.at(format!("segment {name}")))?;
            segment.follower = own.follower;
        }
        draft
            .notes
            .extend(self.continuing.note("no segment, so for all segments; name it in each of its rows"));
        draft.notes.extend(replaced_rivals(&catalogue.items, &segments));
        Ok(Draft { items: catalogue.items, segments: Some(segments), ..draft })
    }
}

/// A misspelt name makes such a segment, and so does a count under an unknown heading.
fn without_count(stated: &[Stated]) -> Option<String> {
    let names = |has_count| {
        stated.iter().filter(move |one| one.count.is_some() == has_count).map(|one| one.name.as_str())
    };
    let first = names(false).next()?;
    let mend = match (closest(first, names(true)), names(true).next()) {
        (Some(meant), _) => format!("did you mean {}? If not, give it a count", quoted(meant)),
        (None, Some(_)) => "give each segment a count".into(),
        (None, None) => "add a column \"count\", or give --column count=HEADING".into(),
    };
    Some(format!("no count for {}, so it was taken to be 1; {mend}", listed(names(false))))
}

fn replaced_rivals(shared: &[Item], segments: &[Segment]) -> Option<String> {
    let own = segments.iter().filter(|segment| segment.follower.is_some());
    let names = listed(own.filter_map(|segment| segment.name.as_ref()));
    (!names.is_empty() && shared.iter().any(|item| item.owner == Owner::Follower))
        .then(|| format!("the rivals of {names} take the place of the shared ones"))
}

/// The game's own items.
struct Catalogue {
    items: Vec<Item>,
    /// The indices of the leader's.
    leader: Vec<usize>,
    /// The ranks of those of each name, by its key. Items without a name share the empty one.
    ranks: HashMap<String, Vec<usize>>,
    /// Whether the leader's items have shared rows. If not, they are those of the first segment that has any.
    is_shared: bool,
}

fn key(item: &Item) -> String {
    super::key(item.name.as_deref().unwrap_or_default())
}

impl Catalogue {
    fn new(mut items: Vec<Item>, owns: &[Own]) -> Self {
        let is_shared = items.iter().any(|item| item.owner == Owner::Leader);
        if let Some(first) = owns.iter().find(|own| !own.leader.is_empty()).filter(|_| !is_shared) {
            items.splice(..0, first.leader.iter().map(|entry| entry.item.clone()));
        }
        let leader: Vec<_> = (0..items.len()).filter(|&index| items[index].owner == Owner::Leader).collect();
        let mut ranks = HashMap::<_, Vec<_>>::new();
        for (rank, &index) in leader.iter().enumerate() {
            ranks.entry(key(&items[index])).or_default().push(rank);
        }
        Self { items, leader, ranks, is_shared }
    }

    /// The leader's items as a segment with these rows sees them. Rows go to items by name, and those of one
    /// name in turn. A price rule in such a row becomes the item's.
    fn view(&mut self, rows: Vec<Entry>) -> Result<Option<Vec<Item>>, Error> {
        if rows.is_empty() && (self.is_shared || self.leader.is_empty()) {
            return Ok(None);
        }
        let seen =
            |item: &Item| Item::new(Owner::Leader, item.weight.clone()).with_profit(item.profit.clone());
        let mut view: Vec<_> = self.leader.iter().map(|&index| seen(&self.items[index])).collect();
        let mut used = HashMap::<_, usize>::new();
        for Entry { item, row } in rows {
            let at_row = |error: Error| error.at(format!("row {row}"));
            let (ranks, turn) = (self.ranks.get(&key(&item)), used.entry(key(&item)).or_default());
            let rank =
                *ranks.and_then(|ranks| ranks.get(*turn)).ok_or_else(|| at_row(self.unknown(&item)))?;
            *turn += 1;
            adopt_rule(&mut self.items[self.leader[rank]], &item).map_err(at_row)?;
            view[rank] = seen(&item);
        }
        let is_short = |item: &&Item| match used.get(&key(item)) {
            Some(&turns) => turns < self.ranks[&key(item)].len(),
            None => !self.is_shared,
        };
        match self.leader.iter().map(|&index| &self.items[index]).find(is_short) {
            None => Ok(Some(view)),
            Some(Item { name: Some(name), .. }) => Err(Error::Input(format!(
                "it lacks a row for the leader's {}; add one, or put the item in a row without a segment",
                quoted(name)
            ))),
            Some(_) => Err(Error::Input(format!(
                "it lists {} of the leader's {} items without a name; list them all in the same order, or name them",
                used.get("").unwrap_or(&0),
                self.ranks[""].len()
            ))),
        }
    }

    fn unknown(&self, item: &Item) -> Error {
        let source = if self.is_shared { "the rows without a segment" } else { "the first segment's rows" };
        let name = item.name.as_deref().map_or("item without a name".into(), quoted);
        Error::Input(match self.ranks.get(&key(item)) {
            Some(ranks) => format!("this is one {name} more than the {} in {source}; delete it", ranks.len()),
            None => format!(
                "the leader has no {name} in {source}; all segments face the same items, so add it there"
            ),
        })
    }
}

/// Each part of a rule may stand in any of an item's rows, or the same in several.
fn adopt_rule(item: &mut Item, seen: &Item) -> Result<(), Error> {
    fn agreed<T: Clone + PartialEq>(
        one: &Option<T>,
        other: &Option<T>,
        part: &str,
    ) -> Result<Option<T>, Error> {
        if one.is_some() && other.is_some() && one != other {
            return Err(Error::Input(format!(
                "its {part} differs from that in another of its rows; all segments face one price, so keep one"
            )));
        }
        Ok(one.as_ref().or(other.as_ref()).cloned())
    }
    let (known, new) = (item.price_rule(), seen.price_rule());
    if seen.has_price_rule() && known != new {
        let name = item.name.as_deref().map_or("the item".into(), quoted);
        let merged = || {
            Ok(PriceRule {
                min_price: agreed(&known.min_price, &new.min_price, "min_price")?,
                max_price: agreed(&known.max_price, &new.max_price, "max_price")?,
                step: agreed(&known.step, &new.step, "step")?,
                prices: agreed(&known.prices, &new.prices, "list of prices")?,
            })
        };
        *item = item.clone().with_price_rule(merged().map_err(|error: Error| error.at(name))?);
    }
    Ok(())
}
