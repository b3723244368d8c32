//! What is done with each node: spans of cases are bounded and halved, and single cases get a tree.

use super::case::Cases;
use super::market::Strategy;
use super::menus::branching;
use super::node::{Cut, Hints, Node, Plan, Span, Work};
use super::relaxation::{self, Relaxed};
use super::{guess, item, sweep, tree};
use crate::budget::{Meter, Stop};
use crate::kernel::float::above;
use crate::search::{Search, Turn};

/// A span with more leading cases is halved before any of them is looked at.
const MOST_LEADING: usize = if cfg!(test) { 16 } else { 1 << 13 };

/// Trees alone settle most small games within so many steps, and sooner than with cuts and guesses.
const STEPS_OF_AN_EASY_GAME: u64 = if cfg!(test) { 1 << 10 } else { 1 << 24 };
/// Up to so many items, or bundles of them, a tree takes little longer than a cut in any game. A span of fewer
/// cases is then never cut.
const FEW_ITEMS: usize = if cfg!(test) { 4 } else { 64 };
const FEW_BUNDLES: usize = FEW_ITEMS / 2;
const FEW_CASES: i128 = if cfg!(test) { 2 } else { 12 };
/// A bound helps if it closes this share of the node's gap.
const HELPFUL: f64 = 0.15;
const TOP_LEVEL: u32 = 3;
/// After longer parts have not helped, they are not tried for so many halvings.
const PAUSE: u32 = 5;
/// A sweep that takes longer is given up.
const STEPS_PER_SWEEP: u64 = if cfg!(test) { 1 << 14 } else { 1 << 28 };

/// The case of `opening`, the best strategy so far, tends to hold a better one.
pub(super) fn run(
    cases: &impl Cases,
    opening: &Strategy,
    search: &Search<Strategy>,
    meter: &Meter,
) -> Result<(), Stop> {
    let (all, start) = (cases.all(), cases.around(opening));
    let items = cases.items(all);
    let bundles = item::bundled(&items).len();
    let has_few_items = items.len() <= FEW_ITEMS || bundles <= FEW_BUNDLES;
    let hints = Hints { sweeps: sweep::suits(bundles, cases.count()), ..Hints::default() };
    let root = |span, cuts| span_node(cases, span, hints, cuts, search.incumbent().low, meter);
    if has_few_items && !hints.sweeps {
        let first =
            root(Span::of(start), Cuts::Never)?.map(|node| Node { work: Work::tree(Vec::new()), ..node });
        let roots = [
            first,
            root(Span { last: start - 1, ..all }, Cuts::Never)?,
            root(Span { first: start + 1, ..all }, Cuts::Never)?,
        ];
        let easy = |node, turn: &Turn<Strategy, Node>| work_on(cases, node, Cuts::Never, turn);
        if search.explore_briefly(roots.into_iter().flatten(), STEPS_OF_AN_EASY_GAME, meter, easy)? {
            return Ok(());
        }
    }
    // The search starts anew, as its spans are by now too narrow for cuts to pay.
    let cuts = if has_few_items { Cuts::WideSpans } else { Cuts::Always };
    search.explore(root(all, cuts)?, meter, |node, turn| work_on(cases, node, cuts, turn))
}

#[derive(Clone, Copy, PartialEq)]
enum Cuts {
    Never,
    WideSpans,
    Always,
}

fn work_on(cases: &impl Cases, node: Node, cuts: Cuts, turn: &Turn<Strategy, Node>) -> Result<(), Stop> {
    let is_wide = node.span.last - node.span.first >= FEW_CASES;
    match node.work {
        Work::Span { is_cut: false, hints } if cuts == Cuts::Always || cuts == Cuts::WideSpans && is_wide => {
            cut(cases, &node, hints, turn)
        }
        Work::Span { hints, .. } => split(cases, &node, hints, cuts, turn),
        Work::Tree { ref path, steps } => {
            let incumbent = turn.incumbent();
            let case = cases.open(node.span, &incumbent, cuts != Cuts::Never, turn.meter)?;
            tree::explore(&case, &node, path, steps, turn)
        }
        Work::Prices { ref leaf, steps } => branching::explore(cases, &node, leaf, steps, turn),
        Work::Guess { .. } => guess::run(cases, node.span.first, turn.search, turn.meter),
    }
}

/// Settles the span if it can be swept. Else it becomes a tree, or two spans.
fn split(
    cases: &impl Cases,
    node: &Node,
    mut hints: Hints,
    cuts: Cuts,
    turn: &Turn<Strategy, Node>,
) -> Result<(), Stop> {
    if hints.sweeps && cases.leading(node.span).nth(MOST_LEADING).is_none() {
        match turn.meter.within(STEPS_PER_SWEEP, || sweep::run(cases, node.span, turn)) {
            Ok(None | Some(false)) | Err(Stop::Memory) => hints.sweeps = false,
            end => return end.map(drop),
        }
    }
    if cases.is_one_case(node.span) {
        // With many items a tree is slow to find prices, and no case has a higher bound than this one.
        if cuts == Cuts::Always {
            guess::run(cases, node.span.last, turn.search, turn.meter)?;
        }
        return turn.add(Node { work: Work::tree(Vec::new()), ..*node });
    }
    for half in node.span.halves() {
        if let Some(half) = span_node(cases, half, hints, cuts, turn.incumbent().low, turn.meter)? {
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
    cases: &impl Cases,
    span: Span,
    incumbent: f64,
    meter: &Meter,
) -> Result<Option<Vec<Leading>>, Stop> {
    let leading: Vec<_> = cases.leading(span).take(MOST_LEADING + 1).collect();
    meter.spend(64 * leading.len())?;
    let bounded = |&case: &i128| Some(Leading { case, bound: above(cases.jointly(Span::of(case))?) });
    let alive = leading.iter().filter_map(bounded).filter(|case| case.bound > incumbent);
    Ok((leading.len() <= MOST_LEADING).then(|| alive.collect()))
}

/// A node with the bounds that are quick to work out; `None` if the span cannot beat the incumbent.
fn span_node(
    cases: &impl Cases,
    mut span: Span,
    hints: Hints,
    cuts: Cuts,
    incumbent: f64,
    meter: &Meter,
) -> Result<Option<Node>, Stop> {
    let mut is_cut = false;
    if span.first > span.last || cases.leading(span).next().is_none() {
        return Ok(None);
    }
    let jointly = match if cuts == Cuts::Never { None } else { alive(cases, span, incumbent, meter)? } {
        Some(alive) => {
            let last = alive.iter().map(|leading| leading.case).max().unwrap_or(span.last);
            // The same leading cases have the same least demand.
            is_cut = hints.cut == Some(Cut { last, leading: alive.len() }) && span.first < last;
            // The cases after it have no leading case that is alive.
            span.last = last;
            alive.iter().map(|leading| leading.bound).reduce(f64::max)
        }
        None => cases.jointly(span).map(above),
    };
    let Some(jointly) = jointly else { return Ok(None) };
    let bound = jointly.min(cases.singly(span, meter)?).min(cases.by_slopes(span));
    Ok(Some(Node { bound, span, work: Work::Span { is_cut, hints } }))
}

/// Lowers a span's bound by cuts, and has its most promising case guessed at.
fn cut(cases: &impl Cases, node: &Node, mut hints: Hints, turn: &Turn<Strategy, Node>) -> Result<(), Stop> {
    let unchanged = Node { work: Work::Span { is_cut: true, hints }, ..*node };
    let Some(alive) = alive(cases, node.span, turn.incumbent().low, turn.meter)? else {
        return turn.add(unchanged);
    };
    let leading: Vec<_> = alive.iter().map(|leading| leading.case).collect();
    let Some(&last) = leading.iter().max() else { return Ok(()) };
    let Relaxed { most, rate, promising } = match relax(cases, node, &leading, &mut hints, turn) {
        // The search can do without cuts.
        Err(Stop::Memory) => return turn.add(unchanged),
        relaxed => relaxed?,
    };
    (hints.rate, hints.cut) = (Some(rate), Some(Cut { last, leading: leading.len() }));
    let bound = node.bound.min(most);
    if hints.guessed.replace(promising.case) != Some(promising.case) {
        // The guess is dropped once the incumbent is three quarters of the way from the estimate to the bound.
        let bound = bound.min(0.75 * bound + 0.25 * promising.estimate);
        turn.add(Node {
            bound,
            span: Span::of(promising.case),
            work: Work::Guess { estimate: promising.estimate },
        })?;
    }
    turn.add(Node { bound, span: node.span, work: Work::Span { is_cut: true, hints } })
}

/// Where halving no longer helps, longer parts may, or else the other order of the items.
fn relax(
    cases: &impl Cases,
    node: &Node,
    leading: &[i128],
    hints: &mut Hints,
    turn: &Turn<Strategy, Node>,
) -> Result<Relaxed, Stop> {
    let incumbent = turn.incumbent().low;
    let by = |plan, rate| relaxation::bound(cases, node.span, leading, plan, rate, incumbent, turn.meter);
    let helps = |before: f64, after: f64| before - after >= HELPFUL * (before - incumbent);
    let mut relaxed = by(hints.plan, hints.rate)?;
    // A single case has no halves to leave the work to.
    let is_last_chance = cases.is_one_case(node.span);
    hints.pause = if is_last_chance { 0 } else { hints.pause.saturating_sub(1) };
    while hints.pause == 0 && hints.plan.level < TOP_LEVEL && !hints.sweeps {
        if relaxed.most <= incumbent || helps(node.bound, relaxed.most) && !is_last_chance {
            break;
        }
        let longer = match by(Plan { level: hints.plan.level + 1, ..hints.plan }, Some(relaxed.rate)) {
            Err(Stop::Memory) => break,
            longer => longer?,
        };
        if helps(relaxed.most, longer.most) {
            hints.plan.level += 1;
        } else {
            hints.pause = PAUSE;
        }
        relaxed = if longer.most < relaxed.most { longer } else { relaxed };
    }
    if hints.pause == PAUSE && relaxed.most > incumbent && cases.market().leader.items.len() > FEW_ITEMS {
        let plan = Plan { is_by_size: !hints.plan.is_by_size, ..hints.plan };
        match by(plan, Some(relaxed.rate)) {
            Ok(other) if other.most < relaxed.most => (hints.plan, relaxed) = (plan, other),
            Ok(_) | Err(Stop::Memory) => {}
            Err(stop) => return Err(stop),
        }
    }
    Ok(relaxed)
}
