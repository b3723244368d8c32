//! Sorts a table's items into the game's own lists and those of its segments.

use std::collections::HashMap;

use super::super::draft::Draft;
use super::super::notes::listed;
use super::super::sheet::Row;
use super::items::Stated;
use crate::error::quoted;
use crate::game::refuse_too_many_segments;
use crate::{Error, Item, Owner, PriceRule, Segment};

/// An item and its row.
struct Entry<'s> {
    item: Item,
    row: Row<'s>,
}

/// The rows of one segment.
#[derive(Default)]
struct Own<'s> {
    leader: Vec<Entry<'s>>,
    /// `None` without a row for a rival.
    follower: Option<Vec<Item>>,
}

pub(super) fn of_one_follower(stated: Vec<Stated>, has_owners: bool) -> Draft {
    let (items, quantities) = stated.into_iter().map(|one| (one.item, one.quantity)).unzip();
    Draft { quantities, ..Draft::new(None, items, has_owners) }
}

/// With `has_views`, the segments that have a column have copies of the shared rivals.
pub(super) fn divide(
    stated: Vec<Stated>,
    mut segments: Vec<Segment>,
    has_owners: bool,
    has_views: bool,
    notes: &mut Vec<String>,
) -> Result<Draft, Error> {
    let problem = match (has_owners, segments.is_empty()) {
        (false, _) => Some("a table with segments needs a column of owners; add one, and leave out --leader"),
        (_, true) => Some(
            "no row names a segment; fill in a column \"segment\", or check the heading given to --column",
        ),
        _ => None,
    };
    problem.map_or(Ok(()), |problem| Err(Error::Input(problem.into())))?;
    let shared_rival = stated.iter().find(|one| one.is_shared_rival()).map(|one| one.at.row);
    let mut owns: Vec<Own> = segments.iter().map(|_| Own::default()).collect();
    let mut shared = Vec::new();
    for Stated { item, quantity, at, .. } in stated {
        let (owner, copies) = (item.owner, std::iter::repeat_n(item, quantity));
        match (at.segment, owner) {
            (None, _) => shared.extend(copies),
            (Some(own), Owner::Leader) => {
                owns[own].leader.extend(copies.map(|item| Entry { item, row: at.row }))
            }
            (Some(own), Owner::Follower) => owns[own].follower.get_or_insert_default().extend(copies),
        }
    }
    let with_rivals = || segments.iter().zip(&owns).filter(|(_, own)| own.follower.is_some());
    match (shared_rival, with_rivals().count()) {
        (None, _) | (_, 0) => {}
        (Some(_), all) if has_views && all == segments.len() => {
            shared.retain(|item| item.owner == Owner::Leader)
        }
        (Some(_), _) if has_views => {}
        (Some(row), all) if all == segments.len() => {
            return Err(row.refuse(
                "this rival has no segment, and each segment has its own rivals in place of such, so it reaches no \
                 follower; name the segment in each of its rows, or delete the row",
            ));
        }
        (Some(_), _) => {
            let names = listed(with_rivals().filter_map(|(segment, _)| segment.name.as_ref()));
            notes.push(format!("the rivals of {names} take the place of the shared ones"));
        }
    }
    let mut catalogue = Catalogue::new(shared, &owns);
    // One row can make a segment a whole list of its own.
    refuse_too_many_segments(segments.len(), segments.len().saturating_mul(catalogue.leader.len()))?;
    for (segment, own) in segments.iter_mut().zip(owns) {
        let name = quoted(segment.name.as_deref().unwrap_or_default());
        segment.leader = catalogue.view(own.leader).map_err(|error| error.at(format!("segment {name}")))?;
        segment.follower = own.follower;
    }
    Ok(Draft { segments: Some(segments), ..Draft::new(None, catalogue.items, true) })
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
    super::segments::key(item.name.as_deref().unwrap_or_default())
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
            let at_row = |error: Error| error.at(row.place());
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
    if seen.listing.is_some() && seen.listing != item.listing {
        if item.listing.is_some() {
            let fix = "they are the same for all segments, so keep them in one row";
            return Err(Error::Input(format!(
                "its one_of, today or required differs from that in another row; {fix}"
            )));
        }
        item.listing.clone_from(&seen.listing);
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
