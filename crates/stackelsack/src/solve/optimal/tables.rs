//! What the undecided items of a tree can add, at each depth and in each room.

use crate::budget::{Meter, Stop};
use crate::kernel::knapsack::{Completions, Pair, Window};

pub(super) struct Tables<'a> {
    /// If each pays its own demand. A flat case has no use for it.
    pub gains: Option<Completions<'a>>,
    /// If they pay nothing.
    profits: Completions<'a>,
}

/// One cell of each table.
pub(super) struct Most {
    pub gains: f64,
    pub profits: f64,
}

impl<'a> Tables<'a> {
    pub fn new(
        gains: &[Pair<i128>],
        profits: &[Pair<i128>],
        window: Window,
        is_flat: bool,
        meter: &Meter<'a>,
    ) -> Result<Self, Stop> {
        match is_flat.then(|| Completions::exact(profits, window, meter)) {
            None | Some(Err(Stop::Memory)) => Ok(Self {
                gains: Some(Completions::new(gains, window, meter)?),
                profits: Completions::new(profits, window, meter)?,
            }),
            Some(profits) => Ok(Self { gains: None, profits: profits? }),
        }
    }

    /// `None` if no set can end in the window.
    #[inline]
    pub fn most(&self, depth: usize, room: i128) -> Option<Most> {
        let gains = self.gains.as_ref().map_or(Some(f64::INFINITY), |gains| gains.most(depth, room))?;
        Some(Most { gains, profits: self.profits.most(depth, room)? })
    }
}
