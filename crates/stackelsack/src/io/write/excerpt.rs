//! The lines of a result that a person wants to see, for the text, the picture and the notebook.

use std::cmp::Reverse;

use dashu_base::Abs;

use crate::{Number, Owner, Response, Row};

pub(super) enum Line<'a> {
    Item(Row<'a>),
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

impl Line<'_> {
    pub fn items(&self) -> usize {
        if let Self::Group(group) = self { group.items } else { 1 }
    }
}

/// At most `most` lines, in the follower's order. A longer list keeps the first packed and the first
/// skipped item of each player, the last one packed, and those that earn or cost the leader most.
pub(super) fn excerpt(response: &Response, most: usize) -> Vec<Line<'_>> {
    let count = response.game().items().len();
    if count <= most {
        return response.rows_as_met().map(Line::Item).collect();
    }
    let (mut firsts, mut last_packed, mut earners) = ([None; 4], None, Vec::new());
    for (position, row) in response.rows_as_met().enumerate() {
        let is_packed = row.packed != Number::ZERO;
        firsts[2 * row.item.owner as usize + usize::from(is_packed)].get_or_insert(position);
        last_packed = is_packed.then_some(position).or(last_packed);
        if row.earns != Number::ZERO {
            // Gains before losses: the many losses are the nudges that put items in front.
            earners.push((Reverse((!row.earns.is_negative(), row.earns.0.abs())), position));
        }
    }
    let mut kept: Vec<_> = firsts.into_iter().chain([last_packed]).flatten().collect();
    let room = (most / 2 - 1 - kept.len()).min(most / 4).min(earners.len());
    if room < earners.len() {
        earners.select_nth_unstable(room);
    }
    kept.extend(
        earners[..room].iter().filter(|(Reverse((gains, _)), _)| *gains).map(|(_, position)| position),
    );

    let mut lines = Vec::new();
    let is_shown = |position: usize| position >= count || kept.contains(&position);
    for (position, row) in response.rows_as_met().enumerate() {
        let is_alone = is_shown(position + 1) && !matches!(lines.last(), Some(Line::Group(_)));
        if is_shown(position) || is_alone {
            lines.push(Line::Item(row));
            continue;
        }
        if !matches!(lines.last(), Some(Line::Group(_))) {
            lines.push(Line::Group(Group::default()));
        }
        if let Some(Line::Group(group)) = lines.last_mut() {
            group.items += 1;
            group.leaders += usize::from(row.item.owner == Owner::Leader);
            group.packed += usize::from(row.packed != Number::ZERO);
            group.earns.0 += row.earns.0;
        }
    }
    lines
}
