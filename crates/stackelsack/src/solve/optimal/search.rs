//! What is done with each node: spans of cases are bounded and halved, and single cases get a tree.

use super::case::{Bounds, Estimates};
use super::effort::Effort;
use super::market::Strategy;
use super::menus::branching;
use super::node::{Extent, Hints, Node, Span, Work};
use super::relaxation::Relaxed;
use super::{enumeration, item, primal, tree};
use crate::budget::{Meter, Stop};
use crate::kernel::float::above;
use crate::search::{Search, Turn};
use crate::tuning::optimal::Mechanism;

/// Which spans get a partition bound.
#[derive(Clone, Copy, PartialEq)]
enum Bounding {
    /// The first try at a game of few items.
    Never,
    /// The second try, where single cases are still cheaper to settle by their trees.
    WideSpans,
    Always,
}

/// The case of `initial`, the best strategy so far, tends to hold a better one.
pub(super) fn run(
    cases: &(impl Bounds + Estimates),
    initial: &Strategy,
    search: &Search<Strategy>,
    meter: &Meter,
) -> Result<(), Stop> {
    let (all, start, tuning) = (cases.all(), cases.around(initial), meter.tuning());
    let items = cases.items(all);
    let bundles = item::bundled(&items).len();
    let has_few_items = items.len().min(2 * bundles) <= tuning.optimal.few_items;
    let enumerates =
        tuning.uses(Mechanism::SetEnumeration) && enumeration::suits(bundles, cases.count(), tuning);
    let effort = if enumerates { Effort::NEVER_RISING } else { Effort::default() };
    let hints = Hints { enumerates, effort, ..Hints::default() };
    let root = |span, bounding| span_node(cases, span, hints, bounding, search.incumbent().low, meter);
    if has_few_items && !enumerates && tuning.uses(Mechanism::TreesFirst) {
        let tree = Work::Tree { path: Vec::new(), steps: tuning.optimal.steps_per_tree };
        let roots = [
            root(Span::of(start), Bounding::Never)?.map(|node| Node { work: tree, ..node }),
            root(Span { last: start - 1, ..all }, Bounding::Never)?,
            root(Span { first: start + 1, ..all }, Bounding::Never)?,
        ];
        let easy = |node, turn: &Turn<Strategy, Node>| work_on(cases, node, Bounding::Never, turn);
        let (steps, before) = (tuning.optimal.steps_of_an_easy_game, search.steps());
        let is_over = search.explore_briefly(roots.into_iter().flatten(), steps, meter, easy)?;
        meter.count(Mechanism::TreesFirst, search.steps() - before, is_over);
        if is_over {
            return Ok(());
        }
    }
    // The search starts anew, as its spans are by now too narrow for partition bounds to pay.
    let bounding = if has_few_items { Bounding::WideSpans } else { Bounding::Always };
    search.explore(root(all, bounding)?, meter, |node, turn| work_on(cases, node, bounding, turn))
}

fn work_on(
    cases: &(impl Bounds + Estimates),
    node: Node,
    bounding: Bounding,
    turn: &Turn<Strategy, Node>,
) -> Result<(), Stop> {
    let gets_a_bound = match bounding {
        Bounding::Never => false,
        Bounding::WideSpans => node.span.last - node.span.first >= turn.meter.tuning().optimal.few_cases,
        Bounding::Always => true,
    };
    match node.work {
        Work::Span { is_bounded: false, hints } if gets_a_bound => bound(cases, &node, hints, bounding, turn),
        Work::Span { hints, .. } => split(cases, &node, hints, bounding, turn),
        Work::Tree { ref path, steps } => {
            let incumbent = turn.incumbent();
            let case = cases.open(node.span, &incumbent, bounding != Bounding::Never, turn.meter)?;
            tree::explore(&case, &node, path, steps, turn)
        }
        Work::Prices { ref leaf, steps } => branching::explore(cases, &node, leaf, steps, turn),
        Work::Heuristic { .. } => primal::run(cases, node.span.first, turn.search, turn.meter),
    }
}

/// Settles the span if its sets can be enumerated. Else it becomes a tree, or two spans.
fn split(
    cases: &(impl Bounds + Estimates),
    node: &Node,
    mut hints: Hints,
    bounding: Bounding,
    turn: &Turn<Strategy, Node>,
) -> Result<(), Stop> {
    let (meter, numbers) = (turn.meter, turn.meter.tuning().optimal);
    if hints.enumerates && cases.leading(node.span).nth(numbers.most_leading).is_none() {
        let enumerate =
            || meter.within(numbers.steps_per_enumeration, || enumeration::run(cases, node.span, turn));
        match meter
            .attempt(Mechanism::SetEnumeration, enumerate, |&end| end == Some(true))
            .map(Option::flatten)
        {
            Ok(None | Some(false)) | Err(Stop::Memory) => {
                (hints.enumerates, hints.effort) = (false, Effort::default())
            }
            end => return end.map(drop),
        }
    }
    if cases.is_one_case(node.span) {
        // With many items a tree is slow to find prices, and no case has a higher bound than this one.
        if bounding == Bounding::Always {
            primal::run(cases, node.span.last, turn.search, meter)?;
        }
        return turn
            .add(Node { work: Work::Tree { path: Vec::new(), steps: numbers.steps_per_tree }, ..*node });
    }
    for half in node.span.halves() {
        if let Some(half) = span_node(cases, half, hints, bounding, turn.incumbent().low, meter)? {
            turn.add(Node { bound: half.bound.min(node.bound), ..half })?;
        }
    }
    Ok(())
}

/// A leading case, with its joint bound.
struct Leading {
    case: i128,
    bound: f64,
}

/// The leading cases that may beat the incumbent; `None` if there are too many to look at.
fn alive(
    cases: &(impl Bounds + Estimates),
    span: Span,
    incumbent: f64,
    meter: &Meter,
) -> Result<Option<Vec<Leading>>, Stop> {
    let most = meter.tuning().optimal.most_leading;
    let leading: Vec<_> = cases.leading(span).take(most + 1).collect();
    meter.spend(64 * leading.len())?;
    let bounded = |&case: &i128| Some(Leading { case, bound: above(cases.jointly(Span::of(case))?) });
    let alive = leading.iter().filter_map(bounded).filter(|case| case.bound > incumbent);
    Ok((leading.len() <= most).then(|| alive.collect()))
}

/// A node with the bounds that are quick to work out; `None` if the span cannot beat the incumbent.
fn span_node(
    cases: &(impl Bounds + Estimates),
    mut span: Span,
    hints: Hints,
    bounding: Bounding,
    incumbent: f64,
    meter: &Meter,
) -> Result<Option<Node>, Stop> {
    let mut is_bounded = false;
    if span.first > span.last || cases.leading(span).next().is_none() {
        return Ok(None);
    }
    let jointly = match if bounding == Bounding::Never { None } else { alive(cases, span, incumbent, meter)? }
    {
        Some(alive) => {
            let last = alive.iter().map(|leading| leading.case).max().unwrap_or(span.last);
            // The same leading cases have the same least demand.
            is_bounded = hints.bounded == Some(Extent { last, leading: alive.len() }) && span.first < last;
            // The cases after it have no leading case that is alive.
            span.last = last;
            alive.iter().map(|leading| leading.bound).reduce(f64::max)
        }
        None => cases.jointly(span).map(above),
    };
    let Some(jointly) = jointly else { return Ok(None) };
    let bound = jointly.min(cases.singly(span, meter)?);
    Ok(Some(Node { bound, span, work: Work::Span { is_bounded, hints } }))
}

/// Lowers a span's bound by partitions, and where the items are uneven by one tree for all its cases.
fn bound(
    cases: &(impl Bounds + Estimates),
    node: &Node,
    mut hints: Hints,
    bounding: Bounding,
    turn: &Turn<Strategy, Node>,
) -> Result<(), Stop> {
    let (meter, numbers, mut bound) = (turn.meter, turn.meter.tuning().optimal, node.bound);
    let mut count = numbers.most_leading;
    if let Some(alive) = alive(cases, node.span, turn.incumbent().low, meter)? {
        let leading: Vec<_> = alive.iter().map(|leading| leading.case).collect();
        let Some(&last) = leading.iter().max() else { return Ok(()) };
        hints.bounded = Some(Extent { last, leading: leading.len() });
        (count, bound) = (leading.len(), by_partitions(cases, node, &leading, &mut hints, turn)?);
    }

    let steps = (count as u64 * numbers.span_steps_per_case).min(numbers.most_span_steps);
    if bounding == Bounding::WideSpans
        && !hints.enumerates
        && bound > turn.incumbent().low
        && steps >= numbers.least_span_steps
        && item::are_uneven(&cases.items(node.span), meter.tuning())
    {
        let node = Node { bound, span: node.span, work: Work::Span { is_bounded: true, hints } };
        let search = || tree::bound(&cases.open(node.span, &turn.incumbent(), false, meter)?, &node, turn);
        let is_lower = |lower: &Option<f64>| lower.is_some_and(|lower| lower < node.bound);
        match meter.attempt(Mechanism::SpanTree, || meter.within(steps, search), is_lower) {
            Err(Stop::Memory) => {}
            lower => bound = lower?.flatten().map_or(bound, |lower| lower.min(bound)),
        }
    }
    turn.add(Node { bound, span: node.span, work: Work::Span { is_bounded: true, hints } })
}

/// The node's new bound. The primal heuristic is sent to the span's most promising case.
fn by_partitions(
    cases: &(impl Bounds + Estimates),
    node: &Node,
    leading: &[i128],
    hints: &mut Hints,
    turn: &Turn<Strategy, Node>,
) -> Result<f64, Stop> {
    let relax = || hints.effort.bound(cases, node, leading, turn.incumbent().low, turn.meter);
    let Relaxed { most, promising, multiplier: _ } =
        match turn.meter.attempt(Mechanism::Partitions, relax, |relaxed| relaxed.most < node.bound) {
            Ok(Some(relaxed)) => relaxed,
            Ok(None) | Err(Stop::Memory) => return Ok(node.bound),
            Err(stop) => return Err(stop),
        };
    let bound = node.bound.min(most);
    if hints.tried.replace(promising.case) != Some(promising.case) {
        // The try is dropped once the incumbent is three quarters of the way from the estimate to the bound.
        turn.add(Node {
            bound: bound.min(0.75 * bound + 0.25 * promising.estimate),
            span: Span::of(promising.case),
            work: Work::Heuristic { estimate: promising.estimate },
        })?;
    }
    Ok(bound)
}
