//! The lines of a result that a person wants to see, for the text, the picture and the notebook.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::figures::count;
use crate::Report;
use crate::io::escape::shortened;
use crate::{Follower, Number, Owner, Response, Row};

/// Of a long list of the leader's items, so many of the best earners are shown.
const EARNERS: usize = 10;
/// A table of up to so many lines is shown in full.
pub(super) const MOST_LINES: usize = 100;
/// In a game with segments, a longer table of items or of segments keeps so many of the best earners.
pub(super) const BEST_OF_MANY: usize = 20;

pub(super) enum Line<'a> {
    Item {
        index: usize,
        row: Row<'a>,
    },
    /// Items in a row that are not shown one by one.
    Group(Group),
}

#[derive(Default)]
pub(super) struct Group {
    pub items: usize,
    pub leaders: usize,
    pub packed: usize,
    pub earns: Number,
}

impl<'a> Line<'a> {
    pub fn items(&self) -> usize {
        if let Self::Group(group) = self { group.items } else { 1 }
    }

    pub fn index(&self) -> Option<usize> {
        if let Self::Item { index, .. } = self { Some(*index) } else { None }
    }

    pub fn name(&self, columns: usize) -> String {
        match self {
            Self::Item { row, .. } => shortened(&row.name, columns),
            Self::Group(group) => format!("… {} more", count(group.items)),
        }
    }

    pub fn row(&self) -> Option<&Row<'a>> {
        if let Self::Item { row, .. } = self { Some(row) } else { None }
    }
}

/// Whether the follower meets the items one after another.
pub(super) fn has_order(response: &Response) -> bool {
    match response.follower() {
        Follower::Greedy | Follower::Fractional => true,
        Follower::Optimal => false,
    }
}

/// The items' indices in the follower's order. If it has none: the packed items, then the others. With segments,
/// the leader's items: in input order, or by what they earn if they are many.
pub(super) fn order(response: &Response) -> Vec<usize> {
    if !response.segments().is_empty() && response.rows().len() > MOST_LINES {
        return by_earnings(response);
    }
    if has_order(response) || !response.segments().is_empty() {
        return response.order().collect();
    }
    let (packed, skipped): (Vec<_>, Vec<_>) =
        (0..response.game().items().len()).partition(|&index| !response.share(index).is_zero());
    [packed, skipped].concat()
}

/// The indices of the leader's items, the one that earns most first.
pub(super) fn by_earnings(response: &Response) -> Vec<usize> {
    let mut order: Vec<_> = response.leader_indices().collect();
    order.sort_by_cached_key(|&index| Reverse(response.earns(index)));
    order
}

/// Up to `most` items are all shown, and so are up to `most` of the leader's among any number of rivals.
pub(super) fn excerpt<'a>(
    Report { response, style, .. }: Report<'a>,
    order: &[usize],
    most: usize,
) -> Vec<Line<'a>> {
    let kept = (!style.all && order.len() > most).then(|| worth_showing(response, order, most));
    let is_shown = |position: usize| {
        position >= order.len() || kept.as_ref().is_none_or(|kept| kept.contains(&position))
    };
    let mut lines = Vec::new();
    for (position, &index) in order.iter().enumerate() {
        let follows_group = matches!(lines.last(), Some(Line::Group(_)));
        // A group of one would save nothing.
        if is_shown(position) || !follows_group && is_shown(position + 1) {
            lines.push(Line::Item { index, row: response.row(index) });
            continue;
        }
        if !follows_group {
            lines.push(Line::Group(Group::default()));
        }
        if let Some(Line::Group(group)) = lines.last_mut() {
            group.items += 1;
            let (is_leaders, is_packed) = (owner(response, index) == Owner::Leader, is_sold(response, index));
            group.leaders += usize::from(is_leaders);
            group.packed += usize::from(is_packed);
            if is_leaders && is_packed {
                group.earns.0 += response.earns(index).0;
            }
        }
    }
    lines
}

/// The positions of each player's first packed and first skipped item, of the last one packed, and of the
/// leader's items: all of them, or those that earn most.
fn worth_showing(response: &Response, order: &[usize], most: usize) -> BTreeSet<usize> {
    if !response.segments().is_empty() {
        return (0..BEST_OF_MANY).collect();
    }
    let shows_leader = response.leader_indices().count() <= most;
    let (mut kept, mut firsts, mut last_packed, mut earners) = (BTreeSet::new(), [None; 4], None, Vec::new());
    for (position, &index) in order.iter().enumerate() {
        let (owner, is_packed) = (owner(response, index), is_sold(response, index));
        firsts[2 * owner as usize + usize::from(is_packed)].get_or_insert(position);
        last_packed = is_packed.then_some(position).or(last_packed);
        if shows_leader && owner == Owner::Leader {
            kept.insert(position);
        } else if is_packed && owner == Owner::Leader {
            let earns = Some(response.earns(index)).filter(|earns| !earns.is_negative() && !earns.is_zero());
            earners.extend(earns.map(|earns| Earner { earns: Reverse(earns), position }));
        }
    }
    if earners.len() > EARNERS {
        earners.select_nth_unstable(EARNERS);
    }
    kept.extend(earners.iter().take(EARNERS).map(|earner| earner.position));
    kept.extend(firsts.into_iter().chain([last_packed]).flatten());
    kept
}

fn owner(response: &Response, index: usize) -> Owner {
    response.game().items()[index].owner
}

fn is_sold(response: &Response, index: usize) -> bool {
    !response.sold(index).is_zero()
}

/// The best earner sorts first, and of equal ones the earlier.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Earner {
    earns: Reverse<Number>,
    position: usize,
}
