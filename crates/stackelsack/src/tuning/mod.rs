//! How the solvers go about their work: a switch for each optional mechanism, and the numbers that ration them.
//!
//! No tuning changes what is proved, only how soon. Each family of solvers declares its part in a file here.

mod declare;
pub(crate) mod follower;
pub(crate) mod frame;
pub(crate) mod greedy;
pub(crate) mod optimal;
pub(crate) mod segments;
mod statistics;

use crate::Error;
use crate::error::quoted;
pub(crate) use statistics::Counters;
pub use statistics::{Counts, Statistics};

/// The names of the mechanisms, in the order of [`Switch::index`].
const NAMES: [&[&str]; 4] = [follower::NAMES, greedy::NAMES, optimal::NAMES, segments::NAMES];
const MECHANISMS: usize = segments::END;
const _: () = assert!(MECHANISMS <= u64::BITS as usize, "each switch is a bit of `Tuning::off`");

/// A mechanism of any family of solvers.
pub(crate) trait Switch: Copy {
    fn index(self) -> usize;
}

/// Switches for measuring the solver. The default is what ships, and is right for solving.
///
/// The names of the mechanisms follow the algorithms, and may change from release to release.
///
/// ```
/// use stackelsack::{Game, Number, Options, Tuning, solve};
///
/// let mut options = Options::default();
/// for name in Tuning::mechanisms() {
///     options.tuning.switch_off(name)?;
/// }
/// let game = Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?;
/// assert_eq!(solve(&game, &options)?.value, Number::from(5));
/// # Ok::<(), stackelsack::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuning {
    /// The time limit counts steps, a billion to the second, and not the clock. A stopped run on one thread then
    /// repeats, however busy the machine is.
    pub counts_steps: bool,
    off: u64,
    pub(crate) frame: &'static frame::Numbers,
    pub(crate) follower: &'static follower::Numbers,
    pub(crate) greedy: &'static greedy::Numbers,
    pub(crate) optimal: &'static optimal::Numbers,
    pub(crate) segments: &'static segments::Numbers,
}

impl Tuning {
    pub(crate) const SHIPPED: Self = Self {
        counts_steps: false,
        off: 0,
        frame: &frame::Numbers::SHIPPED,
        follower: &follower::Numbers::SHIPPED,
        greedy: &greedy::Numbers::SHIPPED,
        optimal: &optimal::Numbers::SHIPPED,
        segments: &segments::Numbers::SHIPPED,
    };

    /// Under these numbers, games that a brute force can check take the paths of large ones.
    #[cfg(test)]
    pub(crate) const MINIATURE: Self = Self {
        frame: &frame::Numbers::MINIATURE,
        follower: &follower::Numbers::MINIATURE,
        greedy: &greedy::Numbers::MINIATURE,
        optimal: &optimal::Numbers::MINIATURE,
        segments: &segments::Numbers::MINIATURE,
        ..Self::SHIPPED
    };

    /// The names of the mechanisms that can be switched off.
    pub fn mechanisms() -> impl Iterator<Item = &'static str> {
        NAMES.into_iter().flatten().copied()
    }

    /// Solves without the mechanism of this name.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for a name that is not among [`Tuning::mechanisms`].
    pub fn switch_off(&mut self, name: &str) -> Result<(), Error> {
        let index = Self::mechanisms().position(|known| known == name).ok_or_else(|| {
            let names: Vec<_> = Self::mechanisms().collect();
            Error::Input(format!("{} is not a mechanism; write one of {}", quoted(name), names.join(", ")))
        })?;
        self.off |= 1 << index;
        Ok(())
    }

    /// The names of the mechanisms that are switched off.
    pub fn switched_off(&self) -> impl Iterator<Item = &'static str> {
        Self::mechanisms().enumerate().filter(|(index, _)| self.off >> index & 1 == 1).map(|(_, name)| name)
    }

    pub(crate) fn uses(&self, mechanism: impl Switch) -> bool {
        self.off >> mechanism.index() & 1 == 0
    }
}

impl Default for Tuning {
    fn default() -> Self {
        Self::SHIPPED
    }
}
