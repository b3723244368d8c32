//! What a file leaves open.

use std::path::PathBuf;

use super::leader::Leader;
use super::table::Column;
use super::table::spelling::DecimalMark;
use crate::words::words;
use crate::{Error, Model, Number};

/// The order of an item's two numbers in a benchmark file, which has no headings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// The profit, then the weight.
    ProfitWeight,
    /// The weight, then the profit.
    WeightProfit,
}
words!(Layout, "a layout": ProfitWeight "profit-weight", WeightProfit "weight-profit");

/// What a file leaves open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Gives the capacity, or overrides the file's. Segments with one of their own keep it.
    pub capacity: Option<Number>,
    /// `capacity` only stands in for those of a sweep, so it need not reach any segment.
    #[doc(hidden)]
    pub capacity_varies: bool,
    /// The leader's items in a file that names no owners, or the leader's name in one that names others.
    pub leader: Option<Leader>,
    /// The sheet of a workbook, by name or by position from 1. Needed only if several hold a game.
    pub sheet: Option<String>,
    /// Further files with the game's other tables, which count as sheets of one workbook: segments, values, links and
    /// settings.
    pub tables: Vec<PathBuf>,
    /// The model in which the game will be played, if that is known. Where prices are weights, a rival's weight is its
    /// current price even if the table has a cost for it too.
    pub model: Option<Model>,
    /// Other headings for a table's columns. An empty heading leaves the column out.
    pub columns: Vec<(Column, String)>,
    /// Settles a table's numbers such as `1,234`, where no other number of the table does.
    pub decimal: Option<DecimalMark>,
    /// The encoding of text that is neither Unicode nor Windows-1252, such as `windows-1251` or `gbk`.
    pub encoding: Option<String>,
    /// The order of profit and weight in a benchmark file, if it is not the usual one for its kind.
    pub layout: Option<Layout>,
    /// One game of a benchmark file that holds several, by name or by position from 1.
    pub instance: Option<String>,
    /// Pass over `capacity`, `leader`, `sheet`, `columns`, `layout` and `instance` in a file that has no use for
    /// them, instead of refusing it. For reading files of several kinds with the same options.
    pub ignore_unused: bool,
}

impl ReadOptions {
    pub(super) fn heading(&self, column: Column) -> Option<&str> {
        self.columns.iter().rfind(|(mapped, _)| *mapped == column).map(|(_, heading)| heading.trim())
    }

    /// Whether the user has named a heading for the column.
    pub(super) fn maps(&self, column: Column) -> bool {
        self.heading(column).is_some_and(|heading| !heading.is_empty())
    }

    pub(super) fn leader_name(&self) -> Option<&str> {
        self.leader.as_ref()?.name()
    }

    /// Whether the leader's items are given by their positions.
    pub(super) fn has_positions(&self) -> bool {
        self.leader.is_some() && self.leader_name().is_none()
    }

    /// An option that does nothing is most likely a misunderstanding.
    pub(super) fn refuse_unused(&self, is_unused: bool, problem: &str) -> Result<(), Error> {
        if is_unused && !self.ignore_unused { Err(Error::Input(problem.into())) } else { Ok(()) }
    }
}
