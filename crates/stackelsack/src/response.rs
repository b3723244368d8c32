//! What the follower does at given prices.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use crate::follower::{Offers, Packing, Posted};
use crate::game::Rules;
use crate::number::sum;
use crate::{Follower, Game, Item, Model, Number, Options, Owner, Settings, Ties};

/// The follower's answer to a list of prices, and what it earns the leader.
#[derive(Clone, Debug, PartialEq)]
pub struct Response {
    game: Game,
    rules: Rules,
    /// Saved with a solution, so that its value can be held against its payoff later.
    pub(crate) tolerance: Number,
    /// The release that made it, if that is known.
    pub(crate) version: Option<Cow<'static, str>>,
    offers: Arc<Offers>,
    packing: Packing,
    payoff: Number,
    segments: Vec<Response>,
    baseline: Option<Arc<Baseline>>,
    /// With segments, for each of the leader's items.
    totals: Option<Arc<[Totals]>>,
}

/// What all followers together pack of an item, and pay for it. Each is summed when it is first asked for, and only once.
#[derive(Debug, Default)]
struct Totals {
    sold: OnceLock<Number>,
    earns: OnceLock<Number>,
}

/// They follow from the rest of a response, whether they have been summed or not.
impl PartialEq for Totals {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// What today's prices do in the same game.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Baseline {
    /// The follower's answer to them, whether the rules allow them or not.
    pub response: Response,
    /// The first rule that they break, as a sentence.
    pub broken_rule: Option<String>,
}

/// One item of a [`Response`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row<'a> {
    /// The item's own name, or one such as `L2`.
    pub name: Cow<'a, str>,
    /// The item as the game has it.
    pub item: &'a Item,
    /// The posted price. A follower's item has none, and nor has one that is not offered.
    pub price: Option<&'a Number>,
    /// The share that is packed, from 0 to 1. With segments, the mean over all their followers.
    pub packed: Number,
    /// What the leader earns from it.
    pub earns: Number,
}

impl Row<'_> {
    /// The room that all of the item takes at its price.
    pub(crate) fn seen_weight(&self, model: Model) -> &Number {
        self.price.filter(|_| model.prices_weights()).unwrap_or(&self.item.weight)
    }
}

impl Response {
    pub(crate) fn new(
        game: &Game,
        options: &Options,
        offers: Arc<Offers>,
        packing: Packing,
        payoff: Number,
    ) -> Self {
        let tolerance = options.tolerance.clone();
        let version = Some(env!("CARGO_PKG_VERSION").into());
        Self {
            game: game.clone(),
            rules: options.rules(),
            tolerance,
            version,
            offers,
            packing,
            payoff,
            segments: Vec::new(),
            baseline: None,
            totals: None,
        }
    }

    /// The total of the responses of one follower of each segment.
    pub(crate) fn of_segments(
        game: &Game,
        options: &Options,
        offers: Arc<Offers>,
        segments: Vec<Self>,
    ) -> Self {
        let is_leader = |index: &u32| game.items()[*index as usize].owner == Owner::Leader;
        let packing = Packing {
            order: (0..game.items().len() as u32).filter(is_leader).collect(),
            packed: Vec::new(),
            cut: None,
            rests_on_tie: segments.iter().any(Self::rests_on_tie),
            is_known: segments.iter().all(Self::is_replayed),
        };
        let totals = Some(packing.order.iter().map(|_| Totals::default()).collect());
        let response = Self { segments, totals, ..Self::new(game, options, offers, packing, Number::ZERO) };
        Self { payoff: response.total(|segment| segment.payoff.clone()), ..response }
    }

    /// The response in a game whose only segment this one answers for.
    pub(crate) fn for_all_of(self, game: &Game, options: &Options) -> Self {
        Self::of_segments(
            game,
            options,
            self.offers.clone(),
            vec![Self { tolerance: options.tolerance.clone(), ..self }],
        )
    }

    pub(crate) fn beside(self, baseline: Option<Baseline>) -> Self {
        Self { baseline: baseline.map(Arc::new), ..self }
    }

    /// All the rules that it was played under.
    pub fn settings(&self) -> Settings {
        self.options().settings()
    }

    /// What today's prices do, if the game has them and the limits left time to replay them.
    pub fn baseline(&self) -> Option<&Baseline> {
        self.baseline.as_deref()
    }

    /// How many of the leader's items have another price than today's, or none.
    pub(crate) fn changes(&self) -> usize {
        self.game.leader().zip(self.offers.iter()).filter(|(item, price)| item.today() != *price).count()
    }

    /// The sum over all followers of all segments.
    fn total(&self, of_one: impl Fn(&Self) -> Number) -> Number {
        let segments = self.game.segments().iter().zip(&self.segments);
        let terms = segments.map(|(segment, one)| (of_one(one), segment)).filter(|(one, _)| !one.is_zero());
        Number(sum(terms.map(|(one, segment)| one.0 * segment.exact_count().0)))
    }

    /// Those of the leader's item at this index, if there are segments.
    fn totals(&self, index: usize) -> Option<&Totals> {
        Some(&self.totals.as_ref()?[self.game.rank(index)])
    }

    /// What one follower of each of the game's segments does. Empty for a game without segments.
    pub fn segments(&self) -> &[Self] {
        &self.segments
    }

    /// The response of one follower of each segment, or without segments this one.
    pub(crate) fn followers(&self) -> &[Self] {
        if self.segments.is_empty() { std::slice::from_ref(self) } else { &self.segments }
    }

    /// What all followers of the segment at this index earn the leader.
    ///
    /// # Panics
    ///
    /// If there is no such segment.
    pub fn segment_earns(&self, index: usize) -> Number {
        &self.segments[index].payoff * &self.game.segments()[index].exact_count()
    }

    /// The game that was played.
    pub fn game(&self) -> &Game {
        &self.game
    }

    pub(crate) fn rules(&self) -> &Rules {
        &self.rules
    }

    /// Options that play by the same rules.
    pub(crate) fn options(&self) -> Options {
        Options { tolerance: self.tolerance.clone(), ..Options::of_rules(&self.rules) }
    }

    /// The version of stackelsack that made the result. The first saved results do not record it.
    pub fn version(&self) -> Option<&str> {
        self.version.as_deref()
    }

    /// What the prices changed.
    pub fn model(&self) -> Model {
        self.rules.model
    }

    /// How the follower packed.
    pub fn follower(&self) -> Follower {
        self.rules.follower
    }

    /// Whether prices above the profits were ruled out.
    pub fn no_subsidy(&self) -> bool {
        self.rules.no_subsidy
    }

    /// Whom the follower favoured when it was indifferent.
    pub fn ties(&self) -> Ties {
        self.rules.ties
    }

    /// The step of the prices, if the options had one.
    pub fn step(&self) -> Option<&Number> {
        self.rules.step.as_ref()
    }

    /// The lowest price of every step.
    pub fn ending(&self) -> &Number {
        &self.rules.ending
    }

    /// The price of each of the leader's items, in input order; `None` for one that is not offered.
    pub fn offers(&self) -> Vec<Option<Number>> {
        self.offers.iter().map(Option::<&Number>::cloned).collect()
    }

    /// The prices of the items that are offered, in input order. In the solution of a game without price rules or
    /// segments those are all of the leader's; else see [`Response::offers`].
    pub fn prices(&self) -> &[Number] {
        self.offers.prices()
    }

    /// Whether any of the leader's items is not offered.
    pub(crate) fn withholds(&self) -> bool {
        self.prices().len() < self.offers.iter().len()
    }

    /// Whether the follower can have the item at this index.
    pub(crate) fn is_on_offer(&self, index: usize) -> bool {
        self.game.items()[index].owner == Owner::Follower || self.place(index).is_some()
    }

    /// The indices of the leader's items.
    pub(crate) fn leader_indices(&self) -> impl Iterator<Item = usize> + Clone {
        let items = self.game.items();
        (0..items.len()).filter(|&index| items[index].owner == Owner::Leader)
    }

    /// Where the item at this index has its price in [`Response::prices`], if it has one.
    pub(crate) fn place(&self, index: usize) -> Option<usize> {
        let is_leader = self.game.items()[index].owner == Owner::Leader;
        is_leader.then(|| self.offers.place(self.game.rank(index))).flatten()
    }

    /// What the leader earns in all.
    pub fn payoff(&self) -> &Number {
        &self.payoff
    }

    /// False only if the optimal follower's knapsack was too hard within the limits, even at prices that aim to
    /// sell nothing. The payoff is then the 0 that those prices are certain to earn, and no row shows as packed.
    pub fn is_replayed(&self) -> bool {
        self.packing.is_known
    }

    /// Whether the optimal follower has an equally profitable set that would earn the leader less.
    pub fn rests_on_tie(&self) -> bool {
        self.packing.rests_on_tie
    }

    /// Every item, in input order. With segments, only the leader's items, with their totals.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        self.indices().map(|index| self.row(index))
    }

    /// Those of [`Response::rows`].
    pub(crate) fn indices(&self) -> impl ExactSizeIterator<Item = usize> {
        let index = |place| if self.segments.is_empty() { place } else { self.packing.order[place] as usize };
        (0..self.packing.order.len()).map(index)
    }

    /// Every item, in the order in which the follower meets them. The optimal follower has no such order,
    /// and gets greedy's. Items that are not offered come last.
    pub fn rows_as_met(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        self.packing.order.iter().map(|&index| self.row(index as usize))
    }

    /// The knapsack of one follower, in whole numbers.
    pub(crate) fn posted(&self) -> Posted {
        Posted::new(&self.game, &self.offers, &self.rules).expect("these prices have been replayed")
    }

    /// The items' indices in greedy's order.
    pub(crate) fn order(&self) -> impl Iterator<Item = usize> {
        self.packing.order.iter().map(|&index| index as usize)
    }

    /// The share of the item at this index that is packed.
    pub(crate) fn share(&self, index: usize) -> Number {
        if self.segments.is_empty() {
            return self.packing.share(index);
        }
        Number(self.sold(index).0 / &self.game.followers().0)
    }

    /// How many of the item at this index all followers pack. With segments it must be the leader's.
    pub(crate) fn sold(&self, index: usize) -> Number {
        let Some(Totals { sold, .. }) = self.totals(index) else { return self.packing.share(index) };
        sold.get_or_init(|| self.total(|segment| segment.share(self.index_in(segment, index)))).clone()
    }

    /// Where a segment's game has the leader's item at this index. One with items of its own lists the leader's first.
    pub(crate) fn index_in(&self, segment: &Self, index: usize) -> usize {
        let is_shared = std::ptr::eq(segment.game.items(), self.game.items());
        if is_shared { index } else { self.game.rank(index) }
    }

    pub(crate) fn row(&self, index: usize) -> Row<'_> {
        let item = &self.game.items()[index];
        let (price, packed) = (self.price(index), self.share(index));
        let earns = if price.is_none() || packed.is_zero() { Number::ZERO } else { self.earns(index) };
        Row { name: self.game.name(index), item, price, packed, earns }
    }

    /// The price of the item at this index, if it has one.
    pub(crate) fn price(&self, index: usize) -> Option<&Number> {
        self.place(index).map(|place| &self.prices()[place])
    }

    /// What the item at this index earns the leader.
    pub(crate) fn earns(&self, index: usize) -> Number {
        let Some(price) = self.price(index) else { return Number::ZERO };
        if let Some(Totals { earns, .. }) = self.totals(index) {
            return earns.get_or_init(|| self.earns_from_segments(index, price)).clone();
        }
        let in_full = || self.rules.model.earnings(&self.game.items()[index], price);
        match self.packing.share(index) {
            none if none.is_zero() => none,
            all if all.0.is_one() => in_full(),
            share => &in_full() * &share,
        }
    }

    /// Mostly a unit earns the same in every segment, which spares a second long sum.
    fn earns_from_segments(&self, index: usize, price: &Number) -> Number {
        let of_a_unit =
            |one: &Self| self.rules.model.earnings(&one.game.items()[self.index_in(one, index)], price);
        let first = of_a_unit(&self.segments[0]);
        match self.segments.iter().all(|one| of_a_unit(one) == first) {
            true => &self.sold(index) * &first,
            false => self.total(|one| one.earns(self.index_in(one, index))),
        }
    }
}
