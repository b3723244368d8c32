//! What a reader found in a file, before the options complete it.

use super::options::ReadOptions;
use crate::game::Origin;
use crate::{Error, Game, Item, Link, Number, Owner, Segment, Settings};

pub(super) struct Draft {
    pub capacity: Option<Number>,
    /// Without `has_owners`, all are the follower's so far.
    pub items: Vec<Item>,
    /// How many items each of `items` stands for. Empty if each stands for one.
    pub quantities: Vec<usize>,
    pub has_owners: bool,
    pub segments: Option<Vec<Segment>>,
    /// How this format gives a capacity.
    pub capacity_hint: &'static str,
    pub settings: Settings,
    pub links: Vec<Link>,
    pub origin: Option<Origin>,
    /// What was assumed.
    pub notes: Vec<String>,
}

impl Draft {
    pub fn new(capacity: Option<Number>, items: Vec<Item>, has_owners: bool) -> Self {
        let capacity_hint = "add \"capacity\": 20";
        Self {
            capacity,
            items,
            quantities: Vec::new(),
            has_owners,
            segments: None,
            capacity_hint,
            settings: Settings::default(),
            links: Vec::new(),
            origin: None,
            notes: Vec::new(),
        }
    }

    pub fn finish(mut self, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Game, Error> {
        match (options.leader.as_ref().filter(|_| options.has_positions()), self.has_owners) {
            (Some(leader), false) => leader.claim(&mut self.items)?,
            (None, false) => {
                let problem =
                    "it names no owners; pick the leader's items with --leader 50% or --leader 1-25,30";
                return Err(Error::Input(problem.into()));
            }
            (leader, true) => {
                options.refuse_unused(leader.is_some(), "it names its owners; leave out --leader")?
            }
        }
        if self.quantities.iter().any(|&quantity| quantity != 1) {
            let rows = self.items.into_iter().zip(self.quantities);
            self.items = rows.flat_map(|(item, quantity)| std::iter::repeat_n(item, quantity)).collect();
        }
        let game = match (options.capacity.clone().or(self.capacity), self.segments) {
            (capacity, Some(segments)) => {
                self.notes.extend(own_capacities(&segments, options)?);
                self.notes.extend(unreached(
                    capacity.is_some() && options.capacity.is_none(),
                    &self.items,
                    &segments,
                ));
                Game::with_segments(capacity, self.items, segments)?
            }
            (Some(capacity), None) => Game::new(capacity, self.items)?,
            (None, None) => {
                let hint = self.capacity_hint;
                return Err(Error::Input(format!("there is no capacity; {hint}, or give --capacity")));
            }
        };
        let game =
            if self.settings == Settings::default() { game } else { game.with_settings(self.settings)? };
        let game = if self.links.is_empty() { game } else { game.with_links(self.links)? };
        notes.append(&mut self.notes);
        Ok(game.with_origin(self.origin))
    }
}

/// Says what is shared but reaches no segment. Stored games may have such parts, so they are not refused.
fn unreached(has_capacity: bool, items: &[Item], segments: &[Segment]) -> Vec<String> {
    let has_rivals = items.iter().any(|item| item.owner == Owner::Follower);
    let parts = [
        (has_capacity && segments.iter().all(|segment| segment.capacity.is_some()), "capacity"),
        (has_rivals && segments.iter().all(|segment| segment.follower.is_some()), "list of rivals"),
    ];
    let idle = parts.into_iter().filter(|(is_idle, _)| *is_idle);
    idle.map(|(_, part)| format!("every segment has its own {part}, so the shared one reaches no follower"))
        .collect()
}

/// Says which segments the capacity of the options does not reach.
fn own_capacities(segments: &[Segment], options: &ReadOptions) -> Result<Option<String>, Error> {
    let (own, all) = (segments.iter().filter(|segment| segment.capacity.is_some()).count(), segments.len());
    if own == 0 || options.capacity.is_none() || options.capacity_varies {
        return Ok(None);
    }
    let problem =
        "every segment has its own capacity, so --capacity reaches none; leave it out, or delete theirs";
    options.refuse_unused(own == all, problem)?;
    Ok(Some(format!("{own} of {all} segments keep their own capacity in place of the given one")))
}
