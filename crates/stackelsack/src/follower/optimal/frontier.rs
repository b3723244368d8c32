//! A Pareto list, with the bounds that follow from the flips it has not yet met. For a state of this profit and gain,
//! whose weight is `excess` above the capacity:
//!
//! ```text
//! profit + max { Σ Δprofit[f] x[f] :  Σ Δweight[f] x[f] ≤ −excess,  0 ≤ x[f] ≤ 1 }
//! gain − λ excess + Σ max(0, Δgain[f] − λ Δweight[f])
//! ```
//!
//! The first is Dantzig's bound, a piecewise linear function of the weight. The second is the Lagrangian bound on the
//! gain, with the λ of the whole knapsack's relaxation.

use super::account::Account;
use super::flips::{Flips, Piece, Stretch};
use super::list::List;
use super::relaxation::Efficiency;
use super::totals::{Aim, Target, Totals};
use super::whole::Whole;
use crate::budget::Stop;

const STEPS_PER_FLIP: usize = 60;

pub(super) struct Frontier<'a, N> {
    pub list: List<'a, N>,
    /// The flips that its sets may still make.
    pub ahead: Stretch,
    /// λ.
    gain_multiplier: Efficiency<N>,
    /// The flips ahead whose reduced cost is not negative, added up.
    improving: Totals<N>,
    /// How many flips ahead change the gain.
    gains_ahead: usize,
    account: Account<'a>,
}

impl<'a, N: Whole> Frontier<'a, N> {
    pub fn new(flips: &Flips<N>, gain_multiplier: Efficiency<N>, account: Account<'a>) -> Result<Self, Stop> {
        let changes = || flips.all.iter().map(|flip| &flip.change);
        let improving = changes().filter(|change| gain_multiplier.is_reached(&change.gain, &change.weight));
        Ok(Self {
            list: List::new(flips.greedy.clone(), account)?,
            ahead: flips.whole_stretch(),
            improving: improving.fold(Totals::ZERO, |sum, change| sum.plus(change)),
            gain_multiplier,
            gains_ahead: changes().filter(|change| !change.gain.is_zero()).count(),
            account,
        })
    }

    /// Takes a flip out of the bounds on the gain.
    pub fn pass(&mut self, change: &Totals<N>) {
        if self.gain_multiplier.is_reached(&change.gain, &change.weight) {
            self.improving = self.improving.minus(change);
        }
        self.gains_ahead -= usize::from(!change.gain.is_zero());
    }

    /// Lets each set make this flip, which has left `ahead`. False if that gives no set worth keeping.
    pub fn take(&mut self, flip: usize, flips: &Flips<N>, target: &Target<N>) -> Result<bool, Stop> {
        self.account.spend(STEPS_PER_FLIP)?;
        let change = &flips.all[flip].change;
        self.pass(change);
        let Self { list, ahead, gain_multiplier, improving, gains_ahead, .. } = self;
        let has_enough_gain = |set: &Totals<N>| match target.aim {
            Aim::Profit => true,
            Aim::OtherGain => *gains_ahead > 0 || set.gain != target.gain,
            Aim::Gain => gain_multiplier.is_reached(
                &set.gain.plus(&improving.gain).minus(&target.gain),
                &set.weight.plus(&improving.weight),
            ),
        };
        let (mut piece, mut can_fit) = (None::<Piece<N>>, true);
        list.extend(flip, change, target.aim, |set| {
            if piece.as_ref().map_or(can_fit, |piece| set.weight > piece.end) {
                piece = flips.piece(&set.weight, ahead, &target.profit);
                can_fit = piece.is_some();
            }
            piece.as_ref().is_some_and(|piece| piece.admits(set)) && has_enough_gain(set)
        })
    }
}
