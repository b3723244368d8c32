//! The head of a certificate: a game, and a bound on what its leader can earn.

use std::fmt;

use crate::limits::{ITEMS, LONG_NUMBER, NUMBER};
use crate::refusal::{Fault, require};
use crate::tokens::Tokens;

/// What a price changes, and what the leader earns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// The price replaces the profit. The leader earns profit − price.
    Objective,
    /// The same, and no price is above its item's profit.
    NoSubsidy,
    /// The price replaces the weight. The leader earns price − weight.
    Constraint,
    /// The price replaces the weight. The leader earns the price.
    Revenue,
}

impl Model {
    /// How a certificate writes it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Objective => "objective",
            Self::NoSubsidy => "no-subsidy",
            Self::Constraint => "constraint",
            Self::Revenue => "revenue",
        }
    }

    /// Whether prices are weights. If not, they are profits.
    pub fn sells_room(self) -> bool {
        matches!(self, Self::Constraint | Self::Revenue)
    }
}

/// An item, or the totals of a set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Item {
    /// In weight units.
    pub weight: i128,
    /// In profit units.
    pub profit: i128,
}

/// A quotient, which need not be in lowest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fraction {
    /// What is divided.
    pub numerator: i128,
    /// Above 0.
    pub denominator: i128,
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.numerator)?;
        if self.denominator == 1 { Ok(()) } else { write!(f, "/{}", self.denominator) }
    }
}

/// No prices earn more than `bound` in this game.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// The rules.
    pub model: Model,
    /// What a weight of 1 stands for. The proof does not use it.
    pub weight_unit: Fraction,
    /// What a profit of 1 stands for. The proof does not use it.
    pub profit_unit: Fraction,
    /// In weight units.
    pub capacity: i128,
    /// The items that get prices.
    pub leader: Vec<Item>,
    /// The follower's own items, the rivals.
    pub follower: Vec<Item>,
    /// In the [unit of prices](Claim::price_unit).
    pub bound: Fraction,
}

impl Claim {
    pub(crate) fn read(tokens: &mut Tokens) -> Result<Self, Fault> {
        tokens.word("stackelsack-certificate")?;
        require(tokens.next() == b"1", "this checker knows version 1 only")?;
        tokens.word("model")?;
        let word = tokens.next();
        let model = [Model::Objective, Model::NoSubsidy, Model::Constraint, Model::Revenue]
            .into_iter()
            .find(|model| model.as_str().as_bytes() == word)
            .ok_or(Fault::Broken("expected `objective`, `no-subsidy`, `constraint` or `revenue`"))?;
        let weight_unit = unit(tokens, "weight-unit")?;
        let profit_unit = unit(tokens, "profit-unit")?;
        tokens.word("capacity")?;
        let capacity = tokens.number(0..=NUMBER)?;
        let (leader, follower) = (items(tokens, "leader")?, items(tokens, "follower")?);
        let all = total(leader.iter().chain(&follower));
        require(
            all.weight.max(all.profit) <= NUMBER,
            "the weights or the profits add up to more than 10^15",
        )?;
        tokens.word("bound")?;
        let bound =
            Fraction { numerator: tokens.number(0..=LONG_NUMBER)?, denominator: tokens.number(1..=NUMBER)? };
        require(bound.numerator <= NUMBER * bound.denominator, "the bound is above 10^15")?;
        tokens.word("proof")?;
        Ok(Self { model, weight_unit, profit_unit, capacity, leader, follower, bound })
    }

    /// What a price or a payoff of 1 stands for.
    pub fn price_unit(&self) -> Fraction {
        if self.model.sells_room() { self.weight_unit } else { self.profit_unit }
    }
}

fn unit(tokens: &mut Tokens, word: &str) -> Result<Fraction, Fault> {
    tokens.word(word)?;
    Ok(Fraction { numerator: tokens.number(1..=LONG_NUMBER)?, denominator: tokens.number(1..=LONG_NUMBER)? })
}

fn items(tokens: &mut Tokens, owner: &str) -> Result<Vec<Item>, Fault> {
    tokens.word(owner)?;
    (0..tokens.count(0, ITEMS)?)
        .map(|_| Ok(Item { weight: tokens.number(0..=NUMBER)?, profit: tokens.number(0..=NUMBER)? }))
        .collect()
}

pub fn total<'a>(items: impl IntoIterator<Item = &'a Item>) -> Item {
    items.into_iter().fold(Item::default(), |total, item| plus(total, *item))
}

pub fn plus(a: Item, b: Item) -> Item {
    Item { weight: a.weight + b.weight, profit: a.profit + b.profit }
}
