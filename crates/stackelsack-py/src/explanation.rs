//! The reasons for the prices of a result.

use pyo3::prelude::*;
use stackelsack::{Explanation, Owner, RangeEnd, Response, Row};

use crate::convert::Exact;

#[derive(IntoPyObject)]
pub struct Step {
    rate: Option<Exact>,
    room_left: Option<Exact>,
}

#[derive(IntoPyObject)]
pub struct Reason {
    name: String,
    rate: Option<Exact>,
    held_by: &'static str,
    rivals: Vec<String>,
    range: String,
    low: Option<Exact>,
    low_closed: Option<bool>,
    high: Option<Exact>,
    high_closed: Option<bool>,
    held_in: Option<String>,
    low_segment: Option<String>,
    high_segment: Option<String>,
}

/// One for each row of one follower's response.
pub fn steps(response: &Response) -> Vec<Step> {
    let rooms = response.room_left();
    let step = |(index, row): (usize, Row)| {
        let is_met = row.price.is_some() || row.item.owner == Owner::Follower;
        let room_left = rooms.as_ref().filter(|_| is_met).map(|rooms| Exact(rooms[index].clone()));
        Step { rate: response.rate(index).map(Exact), room_left }
    };
    response.rows().enumerate().map(step).collect()
}

/// One for each of the leader's items.
pub fn reasons(explanation: &Explanation) -> Vec<Option<Reason>> {
    let game = explanation.response().game();
    let indices = (0..game.items().len()).filter(|&index| game.items()[index].owner == Owner::Leader);
    let segment = |index: Option<usize>| index.map(|index| game.segment_name(index).into_owned());
    let reason = |(index, reason): (usize, &Option<stackelsack::Reason>)| {
        let reason = reason.as_ref()?;
        let [low, high] = [Some(&reason.range.low), reason.range.high.as_ref()]
            .map(|end| end.filter(|_| !reason.range.is_empty()));
        let price = |end: &RangeEnd| Exact(end.price.clone());
        Some(Reason {
            name: game.name(index).into(),
            rate: explanation.rate(index).map(Exact),
            held_by: reason.held_by.as_str(),
            rivals: explanation.rivals(reason).into_iter().map(Into::into).collect(),
            range: reason.range.to_string(),
            low: low.map(price),
            low_closed: low.map(|end| end.is_closed),
            high: high.map(price),
            high_closed: high.map(|end| end.is_closed),
            held_in: segment(reason.held_in),
            low_segment: segment(low.and_then(|end| end.segment)),
            high_segment: segment(high.and_then(|end| end.segment)),
        })
    };
    indices.zip(explanation.reasons()).map(reason).collect()
}
