//! One follower, who stands for those of all segments that are alike.

use std::sync::OnceLock;

use dashu_ratio::RBig;

use crate::budget::{Meter, Stop};
use crate::game::{Rules, Scaled, WholeItem};
use crate::kernel::real::Ratio;
use crate::solve::view;
use crate::{Game, Model};

/// An item has one number that a price replaces, which is counted in ticks. The other is its size, in the whole
/// units of the buyer's own game. Greedy goes by the rising key: ask over size.
pub(super) struct Buyer<'a> {
    pub game: &'a Game,
    model: Model,
    /// How many followers it stands for.
    pub count: RBig,
    /// What the search counts for each tick that one of them pays.
    pub stake: RBig,
    /// The ticks in a whole unit of its prices.
    pub unit: RBig,
    /// In greedy's order, without those that are too poor, and those that weigh nothing and have no label.
    pub rivals: Vec<WholeItem>,
    /// Of the leader's items, and then of `rivals`. An item without a label has one to itself.
    pub labels: Vec<u32>,
    /// The key of an item whose efficiency is just the buyer's `min_rate`, if it has one.
    pub last_key: Option<RBig>,
    pub rough: RoughBuyer,
    pareto_list: OnceLock<Vec<WholeItem>>,
}

/// The same in the nearest floats.
pub(super) struct RoughBuyer {
    pub stake: f64,
    pub capacity: f64,
    /// What a whole unit of weight is here, and one of profit.
    pub weight_unit: f64,
    pub profit_unit: f64,
    pub sizes: Vec<f64>,
    /// What each of the leader's items earns at an ask of 0.
    pub bases: Vec<f64>,
    pub rivals: Vec<RoughRival>,
    /// Under a `min_rate`, the ask at which each of the leader's items just reaches it. Else empty.
    pub limits: Vec<f64>,
}

#[derive(Clone, Copy)]
pub(super) struct RoughRival {
    pub key: f64,
    pub weight: f64,
    /// Under a `min_rate`, the surplus.
    pub profit: f64,
}

impl<'a> Buyer<'a> {
    pub fn new(game: &'a Game, count: RBig, rules: &Rules, tick: &RBig, worth: &RBig) -> Self {
        let (scaled, model, rate) = (game.scaled(), rules.model, &game.min_rate(rules).0);
        let (stake, unit) = (&count * worth, scaled.price_unit(model) / tick);
        let last_key = (!rate.is_zero()).then(|| {
            let size = scaled.other_unit(model) / tick;
            if model == Model::Objective { -size * rate } else { size / rate }
        });
        let surplus = |rival: &WholeItem| last_key.as_ref().map(|key| surplus(model, &unit, key, rival));
        let (rivals, labels) = in_order(scaled, |rival| surplus(rival).is_none_or(|it| it >= RBig::ZERO));

        let ticks = unit.to_f64().value();
        let (weight_unit, profit_unit) = if model == Model::Objective { (1.0, ticks) } else { (ticks, 1.0) };
        let rival = |item: &WholeItem| {
            let (weight, profit) = (item.weight as f64 * weight_unit, item.profit as f64 * profit_unit);
            let key = if model == Model::Objective { -profit / weight } else { weight / profit };
            let key = if item.weight == 0 { f64::NEG_INFINITY } else { key };
            RoughRival { key, weight, profit: surplus(item).map_or(profit, |it| it.to_f64().value()) }
        };
        let limit = |item| Some((last_key.as_ref()? * RBig::from(size(model, item))).to_f64().value());
        let rough = RoughBuyer {
            stake: stake.to_f64().value(),
            capacity: scaled.capacity as f64 * weight_unit,
            weight_unit,
            profit_unit,
            sizes: scaled.leader.iter().map(|item| size(model, item) as f64).collect(),
            bases: scaled.leader.iter().map(|item| base(model, item) as f64 * ticks).collect(),
            rivals: rivals.iter().map(rival).collect(),
            limits: scaled.leader.iter().map_while(limit).collect(),
        };
        Self {
            game,
            model,
            count,
            stake,
            unit,
            rivals,
            labels,
            last_key,
            rough,
            pareto_list: OnceLock::new(),
        }
    }

    /// What the buyer of this game takes, without its Pareto list.
    pub fn bytes(game: &Game) -> usize {
        let scaled = game.scaled();
        size_of::<Self>()
            + scaled.follower.len() * (size_of::<WholeItem>() + size_of::<RoughRival>() + size_of::<u32>())
            + scaled.leader.len() * (3 * size_of::<f64>() + size_of::<u32>())
    }

    pub fn leader(&self) -> &[WholeItem] {
        &self.game.scaled().leader
    }

    pub fn whole_capacity(&self) -> u128 {
        self.game.scaled().capacity
    }

    /// A whole weight, in the unit in which the leader's items weigh.
    pub fn weight(&self, whole: u128) -> RBig {
        if self.model == Model::Objective { whole.into() } else { &self.unit * RBig::from(whole) }
    }

    pub fn size(&self, item: &WholeItem) -> u128 {
        size(self.model, item)
    }

    /// What the leader's item earns at an ask of 0.
    pub fn base(&self, item: usize) -> RBig {
        &self.unit * RBig::from(base(self.model, &self.leader()[item]))
    }

    pub fn has_labels(&self) -> bool {
        self.game.scaled().labels.is_some()
    }

    pub fn rival_labels(&self) -> &[u32] {
        &self.labels[self.leader().len()..]
    }

    /// The ask at which the leader's item just reaches the `min_rate`.
    pub fn limit(&self, item: usize) -> Option<RBig> {
        Some(self.last_key.as_ref()? * RBig::from(self.size(&self.leader()[item])))
    }

    /// What rivals with these totals are worth beyond the `min_rate`, in ticks. Where prices are weights, there must be one.
    pub fn surplus(&self, rivals: &WholeItem) -> RBig {
        surplus(self.model, &self.unit, self.last_key.as_ref().unwrap_or(&RBig::ZERO), rivals)
    }

    /// The Pareto list of the sets of rivals that fit, by rising weight and worth. The first weighs nothing.
    pub fn pareto_list(&self, meter: &Meter) -> Result<&[WholeItem], Stop> {
        if let Some(pareto_list) = self.pareto_list.get() {
            return Ok(pareto_list);
        }
        let pareto_list = self.pareto_list_without(&[], meter)?;
        let memory = meter.reserve::<WholeItem>(pareto_list.len())?;
        Ok(self.pareto_list.get_or_init(|| {
            memory.keep();
            pareto_list
        }))
    }

    /// The same, where these labels are served already.
    pub fn pareto_list_without(&self, served: &[u32], meter: &Meter) -> Result<Vec<WholeItem>, Stop> {
        let mut rivals: Vec<_> = self.rival_labels().iter().zip(&self.rivals).collect();
        rivals.retain(|(label, _)| !served.contains(label));
        rivals.sort_by_key(|(label, _)| **label);
        let mut pareto_list = vec![WholeItem { profit: 0, weight: 0 }];
        let steps_per_set = if self.last_key.is_some() { 1000 } else { 40 };
        for alternatives in rivals.chunk_by(|a, b| a.0 == b.0) {
            let (without, sets) = (pareto_list.len(), pareto_list.len() * alternatives.len());
            // Every buyer keeps its own, so none may take more than its share.
            let _memory = meter.reserve::<[WholeItem; 64]>(sets)?;
            meter.spend(steps_per_set * sets)?;
            for (_, rival) in alternatives {
                let with = |set: &WholeItem| WholeItem {
                    profit: set.profit + rival.profit,
                    weight: set.weight + rival.weight,
                };
                let larger = pareto_list[..without].iter().map(with);
                pareto_list
                    .extend(larger.take_while(|set| set.weight <= self.whole_capacity()).collect::<Vec<_>>());
            }
            pareto_list.sort_by(|a, b| a.weight.cmp(&b.weight).then(b.profit.cmp(&a.profit)));
            pareto_list.dedup_by(|later, earlier| {
                later.profit <= earlier.profit
                    || self.last_key.is_some() && self.surplus(later) <= self.surplus(earlier)
            });
        }
        pareto_list.shrink_to_fit();
        Ok(pareto_list)
    }
}

/// [`Buyer::rivals`] and [`Buyer::labels`].
fn in_order(scaled: &Scaled, is_rich: impl Fn(&WholeItem) -> bool) -> (Vec<WholeItem>, Vec<u32>) {
    let labels = scaled.labels.as_ref();
    let label = |rank: usize| labels.and_then(|labels| labels.follower[rank]);
    let mut rivals: Vec<_> =
        scaled.follower.iter().enumerate().map(|(rank, rival)| (*rival, label(rank))).collect();
    rivals.retain(|(rival, label)| (rival.weight > 0 || label.is_some()) && is_rich(rival));
    let efficiency = |rival: &WholeItem| Ratio::new(rival.profit as i128, rival.weight as i128);
    rivals.sort_by(|(a, _), (b, _)| match (a.weight, b.weight) {
        (0, _) | (_, 0) => (a.weight > 0).cmp(&(b.weight > 0)),
        _ => efficiency(b).compare(&efficiency(a)).then(b.weight.cmp(&a.weight)),
    });
    let own = (0..scaled.leader.len()).map(|rank| labels.and_then(|labels| labels.leader[rank]));
    let mut unused = labels.map_or(0, |labels| labels.count as u32)..;
    let all =
        own.chain(rivals.iter().map(|(_, label)| *label)).filter_map(|label| label.or_else(|| unused.next()));
    let labels = all.collect();
    (rivals.into_iter().map(|(rival, _)| rival).collect(), labels)
}

/// `last_key` × size − ask, as for an item of the leader's.
fn surplus(model: Model, unit: &RBig, last_key: &RBig, rivals: &WholeItem) -> RBig {
    let ask = if model == Model::Objective { -RBig::from(rivals.profit) } else { rivals.weight.into() };
    last_key * RBig::from(size(model, rivals)) - ask * unit
}

fn size(model: Model, item: &WholeItem) -> u128 {
    view::size(model, item.profit, item.weight)
}

fn base(model: Model, item: &WholeItem) -> i128 {
    view::gain(model, item.profit as i128, item.weight as i128)
}
