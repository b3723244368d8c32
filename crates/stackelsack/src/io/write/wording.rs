//! The sentences that the text, the picture and the notebook share.

use super::figures::{Figures, count};
use super::vocabulary::{Vocabulary, has_scenarios};
use crate::Report;
use crate::post::payoff_with_ties_against;
use crate::{Comparison, Number, Response, Solution, Status};

const NOT_REPLAYED: &str =
    "What the follower packs is not known: its knapsack was too hard within the limits.";

fn setting(response: &Response, figures: &Figures) -> String {
    let (segments, rules) = (response.segments().len(), response.rules());
    let all = response.game().followers();
    match (segments, *all == Number::ONE) {
        (0, _) => {
            let (initial, rest) = Vocabulary::of(response).capacity.split_at(1);
            format!(
                "{}{rest} {}, {rules}.",
                initial.to_uppercase(),
                figures.given(response.game().capacity())
            )
        }
        (1, true) => format!("1 follower in 1 segment, {rules}."),
        (1, false) => format!("{} followers in 1 segment, {rules}.", figures.given(all)),
        (_, true) => format!("{} scenarios, {rules}.", count(segments)),
        (_, false) => format!("{} followers in {} segments, {rules}.", figures.given(all), count(segments)),
    }
}

/// What the leader could earn with more freedom, a sentence a line.
fn comparisons(solution: Option<&Solution>, figures: &Figures) -> Vec<String> {
    let Some(solution) = solution else { return Vec::new() };
    let span = |low: &Number, high: &Number| match [figures.payoff(low, high), figures.bound(high, low)] {
        [low, high] if low == high => low,
        [low, high] => format!("{low} to {high}"),
    };
    // Its value and how much more that is, as a share of `whole` too if both searches were proved.
    let beside = |Comparison { value, bound }: &Comparison, whole: &Number| {
        let [least, most] =
            [value - &solution.bound, bound - &solution.value].map(|more| more.max(Number::ZERO));
        let more = match least == most && *whole > Number::ZERO {
            _ if most.is_zero() => "nothing".into(),
            true => format!(
                "{} ({}%)",
                span(&least, &most),
                Number(&most.0 / &whole.0 * Number::from(100).0).rounded(2)
            ),
            false if least.is_zero() => format!("at most {}", figures.bound(&most, &least)),
            false => span(&least, &most),
        };
        [span(value, bound), more]
    };
    let free = solution.free_prices.iter().map(|free| beside(free, &free.value));
    let free =
        free.map(|[value, more]| format!("With free prices the value is {value}: the rules cost {more}."));
    let lists = solution.separate_lists.iter().map(|lists| beside(lists, &solution.value));
    free.chain(lists.map(|[value, more]| {
        format!("With a price list for each segment the value is {value}: that adds {more}.")
    }))
    .collect()
}

/// What today's prices earn, how the result differs, and the rule that they break.
fn against_today(response: &Response, figures: &Figures) -> Vec<String> {
    let Some(today) = response.baseline() else {
        let unknown = "What today's prices earn is not known: the limits left no time to replay them.";
        return Vec::from_iter(response.game().has_today().then(|| unknown.into()));
    };
    let (earned, gain) = (today.response.payoff(), response.payoff() - today.response.payoff());
    let (noun, size) = if gain.is_negative() { ("loss", &Number::ZERO - &gain) } else { ("gain", gain) };
    let share = (*earned > Number::ZERO && !size.is_zero())
        .then(|| Number(&size.0 / &earned.0 * Number::from(100).0));
    let share = share.map(|share| format!(" ({}%)", share.rounded(3))).unwrap_or_default();
    let (changed, all) = (count(response.changes()), count(response.leader_indices().count()));
    let (earned, size) = (figures.amount(earned), figures.amount(&size));
    let compared = format!(
        "Today's prices earn {earned}: a {noun} of {size}{share}, with {changed} of {all} prices changed."
    );
    let broken = today.broken_rule.iter().map(|rule| format!("Today's prices break a rule: {rule}."));
    [compared].into_iter().chain(broken).collect()
}

/// What a picture of a market cannot show.
fn not_drawn(response: &Response) -> impl Iterator<Item = String> + use<> {
    let (game, rules) = (response.game(), response.rules());
    let has_loss = (0..response.segments().len()).any(|index| response.segment_earns(index).is_negative());
    let notes = [
        (game.has_labels(), "Labels are not drawn: an item that fits stays out beside its alternative."),
        (game.has_min_rate(rules), "An item that fits stays out if unused room is worth more."),
        (!game.links().is_empty(), "The links between prices are not drawn."),
        (has_loss && game.states_a_market(rules), "A segment that loses the leader money has no bar."),
    ];
    notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note.into())
}

/// Of a picture.
pub(super) fn title(report: Report, figures: &Figures) -> String {
    let tie = if report.response.rests_on_tie() { ", on a tie" } else { "" };
    format!("The leader earns {}{}{tie}", payoff(report, figures), in_the_mean(report.response))
}

pub(super) fn subtitles(Report { response, solution, .. }: Report, figures: &Figures) -> Vec<String> {
    let mut lines =
        [verdict(solution, figures), against_today(response, figures), comparisons(solution, figures)]
            .concat();
    lines.push(setting(response, figures));
    lines.extend(not_drawn(response));
    lines.extend((!response.is_replayed()).then(|| NOT_REPLAYED.into()));
    lines
}

/// How to see the rest, given the number of items or segments where not all are shown.
pub(super) fn left_out(items: Option<usize>, segments: Option<usize>) -> Option<String> {
    let all = [items.map(|all| count(all) + " items"), segments.map(|all| count(all) + " segments")];
    let all: Vec<_> = all.into_iter().flatten().collect();
    (!all.is_empty()).then(|| format!("--all lists all {}.", all.join(" and ")))
}

/// What the search proved, a sentence a line. Nothing without a search.
fn verdict(solution: Option<&Solution>, figures: &Figures) -> Vec<String> {
    let Some(solution @ Solution { status, value, bound, .. }) = solution else { return Vec::new() };
    let cause = match status {
        Status::Optimal => return vec![format!("Value {}, proved optimal.", figures.amount(value))],
        Status::WithinGap => {
            if solution.response.segments().len() > 1 {
                "within the gap"
            } else {
                "within the gap that was asked for"
            }
        }
        Status::TimeLimit => "time limit",
        Status::MemoryLimit => "memory limit",
        Status::PrecisionLimit => "no exact prices close the gap",
        Status::Interrupted => "interrupted",
    };
    let gap = 100.0 * solution.gap().to_f64();
    let gap = if gap < 0.01 { "below 0.01".into() } else { format!("{gap:.2}") };
    vec![
        format!("Value {}, not proved ({cause}).", figures.amount(value)),
        format!("No prices earn more than {}: gap {gap}%.", figures.bound(bound, value)),
    ]
}

fn in_the_mean(response: &Response) -> &'static str {
    if has_scenarios(response) { " in the mean" } else { "" }
}

/// What the prices earn, as far as that is known.
fn payoff(report: Report, figures: &Figures) -> String {
    let payoff = figures.payoff(report.response.payoff(), report.value());
    if report.response.is_replayed() { payoff } else { format!("at least {payoff}") }
}

/// The sentences above the table.
pub(super) fn summary(report: Report, figures: &Figures) -> Vec<String> {
    let Report { response, solution, .. } = report;
    let (mut lines, payoff) = (verdict(solution, figures), payoff(report, figures));
    let mean = in_the_mean(response);
    lines.push(match response.is_replayed() && payoff != figures.amount(report.value()) {
        true => format!("These prices earn {payoff}{mean}; a smaller --tolerance comes closer to the value."),
        false => format!("These prices earn {payoff}{mean}."),
    });
    if !response.is_replayed() {
        lines.push(NOT_REPLAYED.into());
    }
    if response.rests_on_tie() {
        let who = if response.segments().is_empty() { "the follower" } else { "a segment" };
        lines.push(format!(
            "That rests on a tie: {who} has an equally good choice that earns the leader less."
        ));
    }
    lines.extend(payoff_with_ties_against(response).map(|less| {
        format!("That rests on a tie: with --ties against they earn {}.", figures.payoff(&less, &less))
    }));
    lines.extend(against_today(response, figures));
    lines.extend(comparisons(solution, figures));
    lines.push(setting(response, figures));
    lines
}
