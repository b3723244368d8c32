//! Whether today's prices do what a result says.

use super::listed;
use crate::error::quoted;
use crate::io::read::result::{SavedBaseline, SavedRow};
use crate::{Baseline, Follower, Number, Response, SavedResult};

pub(super) fn differences(saved: &SavedResult, response: &Response) -> Vec<String> {
    let Some(claimed) = &saved.baseline else { return Vec::new() };
    let Some(real) = response.baseline() else {
        let problem = "the result says what today's prices earn, but no item has one";
        return (!response.game().has_today()).then(|| problem.into()).into_iter().collect();
    };
    let mut differences = Vec::from_iter(of_totals(claimed, real, response.payoff()));
    let of_segment = |index: usize| {
        let (claimed, earns) =
            (saved.segments[index].today_earns.as_ref()?, real.response.segment_earns(index));
        let name = quoted(&response.game().segment_name(index));
        (*claimed != earns).then(|| format!("segment {name} earns {earns} today, not {claimed}"))
    };
    differences.extend(listed((0..saved.segments.len()).filter_map(of_segment), "segments"));
    if has_known_sales(saved) {
        let rows = saved.rows.iter().zip(response.indices());
        differences
            .extend(listed(rows.filter_map(|(row, index)| of_row(row, &real.response, index)), "items"));
    }
    differences
}

/// The optimal follower may have several sets that are equally good for both players, and another release may pick
/// another. A result lists no sets for today, so such a pick cannot be told from a fault.
pub(super) fn has_known_sales(saved: &SavedResult) -> bool {
    match saved.options.follower {
        Follower::Greedy | Follower::Fractional => true,
        Follower::Optimal => saved.version.as_deref() == Some(env!("CARGO_PKG_VERSION")),
    }
}

fn of_totals(claimed: &SavedBaseline, real: &Baseline, payoff: &Number) -> Option<String> {
    let (earned, gain) = (real.response.payoff(), payoff - real.response.payoff());
    match (&claimed.broken_rule, &real.broken_rule) {
        _ if claimed.payoff != *earned => {
            Some(format!("today's prices earn {earned}, not {}", claimed.payoff))
        }
        _ if claimed.gain != gain => Some(format!("the gain on today is {gain}, not {}", claimed.gain)),
        (None, Some(rule)) => Some(format!("the result says that today's prices break no rule, but {rule}")),
        (Some(_), None) => Some("the result says that today's prices break a rule, but they do not".into()),
        _ => None,
    }
}

fn of_row(saved: &SavedRow, today: &Response, index: usize) -> Option<String> {
    let figures =
        [("sells", &saved.today_sold, today.sold(index)), ("earns", &saved.today_earns, today.earns(index))];
    figures.into_iter().find_map(|(verb, claimed, real)| {
        let claimed = claimed.as_ref().filter(|claimed| !claimed.is_rounded(&real))?;
        Some(format!("{} {verb} {real} today, not {claimed}", quoted(&today.game().name(index))))
    })
}
