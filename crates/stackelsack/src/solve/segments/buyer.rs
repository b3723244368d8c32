//! One follower, who stands for those of all segments that are alike.

use std::sync::OnceLock;

use dashu_ratio::RBig;

use crate::budget::{Meter, Stop};
use crate::game::WholeItem;
use crate::kernel::real::Ratio;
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
    /// In greedy's order, without those that weigh nothing.
    pub rivals: Vec<WholeItem>,
    pub rough: RoughBuyer,
    front: OnceLock<Vec<WholeItem>>,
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
}

#[derive(Clone, Copy)]
pub(super) struct RoughRival {
    pub key: f64,
    pub weight: f64,
    pub profit: f64,
}

impl<'a> Buyer<'a> {
    pub fn new(game: &'a Game, count: RBig, model: Model, tick: &RBig, worth: &RBig) -> Self {
        let scaled = game.scaled();
        let mut rivals = scaled.follower.to_vec();
        rivals.retain(|rival| rival.weight > 0);
        let efficiency = |rival: &WholeItem| Ratio::new(rival.profit as i128, rival.weight as i128);
        rivals.sort_by(|a, b| efficiency(b).compare(&efficiency(a)).then(b.weight.cmp(&a.weight)));

        let (stake, unit) = (&count * worth, scaled.price_unit(model) / tick);
        let ticks = unit.to_f64().value();
        let (weight_unit, profit_unit) = if model == Model::Objective { (1.0, ticks) } else { (ticks, 1.0) };
        let rival = |item: &WholeItem| {
            let (weight, profit) = (item.weight as f64 * weight_unit, item.profit as f64 * profit_unit);
            let key = if model == Model::Objective { -profit / weight } else { weight / profit };
            RoughRival { key, weight, profit }
        };
        let rough = RoughBuyer {
            stake: stake.to_f64().value(),
            capacity: scaled.capacity as f64 * weight_unit,
            weight_unit,
            profit_unit,
            sizes: scaled.leader.iter().map(|item| size(model, item) as f64).collect(),
            bases: scaled.leader.iter().map(|item| base(model, item) as f64 * ticks).collect(),
            rivals: rivals.iter().map(rival).collect(),
        };
        Self { game, model, count, stake, unit, rivals, rough, front: OnceLock::new() }
    }

    /// What the buyer of this game takes, without its front.
    pub fn bytes(game: &Game) -> usize {
        let scaled = game.scaled();
        size_of::<Self>()
            + scaled.follower.len() * (size_of::<WholeItem>() + size_of::<RoughRival>())
            + scaled.leader.len() * 2 * size_of::<f64>()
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

    /// The sets of rivals that fit and that no other outdoes, by rising weight and profit. The first is empty.
    pub fn front(&self, meter: &Meter) -> Result<&[WholeItem], Stop> {
        if let Some(front) = self.front.get() {
            return Ok(front);
        }
        let mut front = vec![WholeItem { profit: 0, weight: 0 }];
        for rival in &self.rivals {
            // Every buyer keeps its own, so none may take more than its share.
            let _memory = meter.reserve::<[WholeItem; 64]>(front.len())?;
            meter.spend(40 * front.len())?;
            let with = |set: &WholeItem| WholeItem {
                profit: set.profit + rival.profit,
                weight: set.weight + rival.weight,
            };
            let larger: Vec<_> =
                front.iter().map(with).take_while(|set| set.weight <= self.whole_capacity()).collect();
            front.extend(larger);
            front.sort_by(|a, b| a.weight.cmp(&b.weight).then(b.profit.cmp(&a.profit)));
            front.dedup_by(|later, earlier| later.profit <= earlier.profit);
        }
        front.shrink_to_fit();
        let memory = meter.reserve::<WholeItem>(front.len())?;
        Ok(self.front.get_or_init(|| {
            memory.keep();
            front
        }))
    }
}

fn size(model: Model, item: &WholeItem) -> u128 {
    if model == Model::Objective { item.weight } else { item.profit }
}

fn base(model: Model, item: &WholeItem) -> i128 {
    match model {
        Model::Objective => item.profit as i128,
        Model::Constraint => -(item.weight as i128),
        Model::Revenue => 0,
    }
}
