//! Games with uneven items: a kind of weights crossed with a kind of profits, and four named families.

use crate::kernel::random::Random;
use crate::words::words;
use crate::{Error, Game, Item, Owner};

const MILLION: u128 = 1_000_000;

/// How the weights of a [`Family::Mixed`](crate::Family::Mixed) game are drawn. R is the range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WeightKind {
    /// From 1 to R.
    Uniform,
    /// From 1 to R, with each order of magnitude as likely as any other.
    LogUniform,
    /// Around R/20, with a factor of 4.5 for one standard deviation.
    LogNormal,
    /// Within 3% of one of two to five centres.
    Clusters,
    /// One of two to six weights.
    FewDistinct,
    /// One in ten from R/3 to R, and the others up to R/50.
    FewHeavy,
    /// Within 2% of a power of two up to R.
    NearPowers,
    /// Shop prices in cents: a multiple of 100 less 0, 1, 5 or 50.
    Cents,
}
words!(WeightKind, "a kind of weights":
    Uniform "uniform", LogUniform "log-uniform", LogNormal "log-normal", Clusters "clusters",
    FewDistinct "few-distinct", FewHeavy "few-heavy", NearPowers "near-powers", Cents "cents");

/// How the profits of a [`Family::Mixed`](crate::Family::Mixed) game follow from the weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProfitKind {
    /// The weight: subset sum.
    Equal,
    /// The weight and 5% to 50% more.
    Margins,
    /// From 1 to R.
    Uncorrelated,
    /// Within R/10 of the weight.
    Weakly,
    /// The weight and R/10 more.
    Strongly,
    /// The number that was drawn, while the weight is R/10 more.
    Inversely,
    /// One to four times the weight.
    FewEfficiencies,
}
words!(ProfitKind, "a kind of profits":
    Equal "equal", Margins "margins", Uncorrelated "uncorrelated", Weakly "weakly", Strongly "strongly",
    Inversely "inversely", FewEfficiencies "few-efficiencies");

/// What a game is made of. Shares are in percent.
pub(super) struct Mix {
    pub weights: WeightKind,
    pub profits: ProfitKind,
    pub leader_share: u8,
    /// Of all weight. Without one it is drawn from 25, 50 and 75.
    pub capacity_share: Option<u8>,
}

#[derive(Clone, Copy)]
struct Drawn {
    weight: u128,
    profit: u128,
}

impl Mix {
    pub fn game(&self, random: &mut Random, items: usize, range: u128) -> Result<Game, Error> {
        let weights = self.weights.draw(random, items, range);
        let items = weights.into_iter().map(|weight| self.profits.item(random, weight, range)).collect();
        self.share_out(random, items)
    }

    /// Each side has copies of three items of its own.
    pub fn copies(&self, random: &mut Random, items: usize, range: u128) -> Result<Game, Error> {
        let leaders = self.leaders(items);
        let mut side = |count| {
            let weights = random.draw(3, range.div_ceil(4), range);
            let item = |weight| Drawn { weight, profit: weight + random.between(0, range / 2) };
            let kinds: Vec<_> = weights.into_iter().map(item).collect();
            (0..count).map(|_| random.pick(&kinds)).collect::<Vec<_>>()
        };
        let items = [side(leaders), side(items - leaders)].concat();
        self.share_out(random, items)
    }

    fn leaders(&self, items: usize) -> usize {
        items * usize::from(self.leader_share) / 100
    }

    fn share_out(&self, random: &mut Random, items: Vec<Drawn>) -> Result<Game, Error> {
        let share = self.capacity_share.unwrap_or_else(|| random.pick(&[25, 50, 75]));
        let capacity = items.iter().map(|item| item.weight).sum::<u128>() * u128::from(share) / 100;
        let leaders = self.leaders(items.len());
        let owned = |(index, item): (usize, &Drawn)| {
            Item::new(if index < leaders { Owner::Leader } else { Owner::Follower }, item.weight)
                .with_profit(item.profit)
        };
        Game::new(capacity, items.iter().enumerate().map(owned).collect())
    }
}

impl WeightKind {
    fn draw(self, random: &mut Random, items: usize, range: u128) -> Vec<u128> {
        let centres = match self {
            Self::Clusters => (random.between(2, 5), range / 20),
            Self::FewDistinct => (random.between(2, 6), range / 50),
            _ => (0, 0),
        };
        let centres = random.draw(centres.0 as usize, centres.1, range);
        let weight = |_| match self {
            Self::Uniform => random.between(1, range),
            Self::LogUniform => power(range as f64, random.fraction()).round() as u128,
            Self::LogNormal => {
                let deviations = (0..12).map(|_| random.fraction()).sum::<f64>() - 6.0;
                let factor = power(4.5 * 4.5 * 4.5 * 4.5 * 4.5 * 4.5, deviations.abs() / 6.0);
                (range as f64 / 20.0 * if deviations < 0.0 { 1.0 / factor } else { factor }).round() as u128
            }
            Self::Clusters => scaled(random.pick(&centres), 97, 103, random),
            Self::FewDistinct => random.pick(&centres),
            Self::FewHeavy if random.between(1, 10) == 1 => random.between(range / 3, range),
            Self::FewHeavy => random.between(1, range.div_ceil(50)),
            Self::NearPowers => scaled(1 << random.between(0, range.ilog2().into()), 98, 102, random),
            Self::Cents => 100 * random.between(1, range.div_ceil(100)) - random.pick(&[0, 1, 1, 5, 50]),
        };
        (0..items).map(weight).map(|weight| weight.max(1)).collect()
    }
}

impl ProfitKind {
    fn item(self, random: &mut Random, weight: u128, range: u128) -> Drawn {
        let tenth = range / 10;
        let profit = match self {
            Self::Equal => weight,
            Self::Margins => scaled(weight, 105, 150, random),
            Self::Uncorrelated => random.between(1, range),
            Self::Weakly => random.between(weight, weight + 2 * tenth).saturating_sub(tenth).max(1),
            Self::Strongly => weight + tenth,
            Self::Inversely => return Drawn { weight: weight + tenth, profit: weight },
            Self::FewEfficiencies => weight * random.between(1, 4),
        };
        Drawn { weight, profit }
    }
}

/// From `low` to `high` percent of the number, rounded.
fn scaled(number: u128, low: u128, high: u128, random: &mut Random) -> u128 {
    (number * random.between(MILLION * low / 100, MILLION * high / 100) + MILLION / 2) / MILLION
}

/// For an exponent from 0 to 1. Square roots round alike on every machine, which `powf` does not.
fn power(mut base: f64, mut exponent: f64) -> f64 {
    let mut product = 1.0;
    for _ in 0..40 {
        (base, exponent) = (base.sqrt(), 2.0 * exponent);
        if exponent >= 1.0 {
            (product, exponent) = (product * base, exponent - 1.0);
        }
    }
    product
}
