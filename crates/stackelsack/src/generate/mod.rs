//! Seeded games, for benchmarks and teaching.

mod families;
mod mixed;
mod partition;

use crate::game::refuse_too_many;
use crate::kernel::random::Random;
use crate::words::words;
use crate::{Error, Game};
use mixed::Mix;
pub use mixed::{ProfitKind, WeightKind};

/// A kind of game. The first five and the Partition games are subset sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Each player has that many items, drawn from the whole range. The capacity is half their weight.
    Uniform,
    /// The follower has five heavy items, whose gaps take many of the leader's.
    Coarse,
    /// As `Coarse`, with all but two of the leader's weights multiples of 11.
    Lattice,
    /// Each of the follower's items outweighs all lighter ones together, so it has very many answers.
    Ladder,
    /// The leader's weights lie in the top 5% of the range, so their sums form bands.
    Narrow,
    /// General profits. The leader has 55% of the items, at about twice the profit per weight.
    Market,
    /// Theorem 3, for the objective model: worth five times the numbers' sum if they split into equal
    /// halves, and less than half the sum if not.
    PartitionObjective,
    /// Theorem 5, corrected, for the constraint model: worth 1 if the numbers split, and 0 if not.
    PartitionConstraint,
    /// Items of every size, with margins of 5% to 50%, as in a real range of products.
    Spread,
    /// One item in ten is heavy, and there are just four efficiencies.
    Lumpy,
    /// Each item carries the same fixed cost, so efficiency rises with weight.
    Rising,
    /// Many copies of three kinds of item on each side.
    Copies,
    /// Any kind of weights with any kind of profits.
    Mixed,
}
words!(Family, "a family":
    Uniform "uniform", Coarse "coarse", Lattice "lattice", Ladder "ladder", Narrow "narrow", Market "market",
    PartitionObjective "partition-objective", PartitionConstraint "partition-constraint",
    Spread "spread", Lumpy "lumpy", Rising "rising", Copies "copies", Mixed "mixed");

impl Family {
    fn is_partition(self) -> bool {
        matches!(self, Self::PartitionObjective | Self::PartitionConstraint)
    }
}

/// The size and the seed of a generated game.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GenerateOptions {
    /// The leader's items in subset sum; all items where there are profits; the numbers for Partition. 20 by default.
    pub items: usize,
    /// The largest weight that is drawn for the leader. 1000 by default.
    pub range: u64,
    /// Picks one game of the family. 0 by default.
    pub seed: u64,
    /// For Partition: draw numbers that do split.
    pub planted: bool,
    /// For Partition: take these numbers instead of drawing any. They are doubled if their sum is odd.
    pub numbers: Option<Vec<u64>>,
    /// For `Mixed`. Uniform by default.
    pub weights: Option<WeightKind>,
    /// For `Mixed`. Margins by default.
    pub profits: Option<ProfitKind>,
    /// From `Spread` on: the percent of the items that are the leader's. 50 by default.
    pub leader_share: Option<u8>,
    /// From `Spread` on: the capacity in percent of all weight. By default 25, 50 or 75, by the seed.
    pub capacity_share: Option<u8>,
}

impl GenerateOptions {
    /// This many items with weights up to `range`.
    pub fn new(items: usize, range: u64, seed: u64) -> Self {
        Self {
            items,
            range,
            seed,
            planted: false,
            numbers: None,
            weights: None,
            profits: None,
            leader_share: None,
            capacity_share: None,
        }
    }

    fn refuse_what_is_not_for(&self, family: Family) -> Result<(), Error> {
        use Family::{Copies, Lumpy, Mixed, Rising, Spread};
        let shares = || self.leader_share.into_iter().chain(self.capacity_share);
        let problem = if !family.is_partition() && (self.planted || self.numbers.is_some()) {
            "has no given or planted numbers; use partition-objective or partition-constraint"
        } else if family != Mixed && (self.weights.is_some() || self.profits.is_some()) {
            "has its own kinds of weights and profits; use mixed to choose them"
        } else if !matches!(family, Spread | Lumpy | Rising | Copies | Mixed) && shares().next().is_some() {
            "has its own shares; use spread, lumpy, rising, copies or mixed to choose them"
        } else if shares().any(|share| share > 100) {
            "takes shares in percent; write a whole number from 0 to 100"
        } else {
            return Ok(());
        };
        Err(Error::Input(format!("{family} {problem}")))
    }
}

impl Default for GenerateOptions {
    fn default() -> Self {
        Self::new(20, 1000, 0)
    }
}

/// Makes a game. The same arguments give the same game on every machine and in every release.
///
/// ```
/// use stackelsack::{Family, GenerateOptions, generate};
///
/// let game = generate(Family::Uniform, &GenerateOptions::new(50, 1000, 7))?;
/// assert_eq!(game.items().len(), 100);
/// # Ok::<(), stackelsack::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] if the family cannot have so few or so many items, or so small a range.
pub fn generate(family: Family, options: &GenerateOptions) -> Result<Game, Error> {
    let (items, range) = (options.items, u128::from(options.range));
    refuse_too_many(if family == Family::Uniform { items.saturating_mul(2) } else { items })?;
    if range == 0 {
        return Err(Error::Input("a range of 0 holds no weight; use 1 or more".into()));
    }
    options.refuse_what_is_not_for(family)?;
    // Both theorems get the same numbers for a seed.
    let stream = if family.is_partition() { "partition" } else { family.as_str() };
    let words = stream.bytes().map(u64::from).chain([items as u64, options.range, options.seed]);
    let random = &mut Random::seeded(words);
    let mix = |weights, profits| Mix {
        weights: options.weights.unwrap_or(weights),
        profits: options.profits.unwrap_or(profits),
        leader_share: options.leader_share.unwrap_or(50),
        capacity_share: options.capacity_share,
    };
    let plain = mix(WeightKind::Uniform, ProfitKind::Margins);
    match family {
        Family::Spread => mix(WeightKind::LogUniform, ProfitKind::Margins).game(random, items, range),
        Family::Lumpy => mix(WeightKind::FewHeavy, ProfitKind::FewEfficiencies).game(random, items, range),
        Family::Rising => mix(WeightKind::LogNormal, ProfitKind::Inversely).game(random, items, range),
        Family::Copies => plain.copies(random, items, range),
        Family::Mixed => plain.game(random, items, range),
        Family::Uniform => families::uniform(random, items, range),
        Family::Coarse => families::coarse(random, items, range),
        Family::Lattice => families::lattice(random, items, range),
        Family::Ladder => families::ladder(random, items, range),
        Family::Narrow => families::narrow(random, items, range),
        Family::Market => families::market(random, items, range),
        Family::PartitionObjective => partition::objective(partition::numbers(random, options)?),
        Family::PartitionConstraint => partition::constraint(partition::numbers(random, options)?),
    }
}
