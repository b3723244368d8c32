//! What a game remembers of the table that it was read from. It is no part of the game, and is not saved with it.

/// What a heading, a cell or a number format says that its numbers are in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Unit {
    pub name: Option<&'static str>,
    /// Such as `thousands`, or empty for ones. Only a label tells.
    pub scale: Option<&'static str>,
}

/// Where one kind of value came from.
pub(crate) struct Source {
    /// Such as `weight`.
    pub meaning: String,
    /// What the table calls it, if it has a column.
    pub heading: String,
    pub place: String,
}

#[derive(Default)]
pub(crate) struct Origin {
    pub sources: Vec<Source>,
    pub weights: Unit,
    pub profits: Unit,
    /// That of the floors, caps and steps.
    pub prices: Unit,
}
