//! The kinds of value that a field of an object, or a cell of a table, can hold.

use super::fields::Items;
use crate::{Number, Owner};

/// Takes the members of an object, one after another.
pub(super) type Put<'p> = &'p mut dyn FnMut(&'static str, Field);
/// Takes the elements of a list.
pub(super) type Push<'p> = &'p mut dyn FnMut(Field);

#[derive(Clone, Copy)]
pub(super) enum Field<'a> {
    /// One of our own words, which needs no escaping.
    Word(&'a str),
    Text(&'a str),
    /// The name of an item that has none, by its owner and its rank.
    Unnamed(Owner, usize),
    Flag(bool),
    Null,
    /// A number without a twin.
    Plain(&'a Number),
    /// A number as a game spells it: in quotes where no decimal is exact.
    Stated(&'a Number),
    /// A number that the user gave. It has a twin only where its decimal is not exact.
    Given(&'a Number),
    /// A number that was worked out. It always has its twin.
    Worked(&'a Number),
    /// The decimal to post, and the exact price as its twin.
    Price {
        decimal: &'a Number,
        exact: &'a Number,
    },
    Object(&'a dyn Fn(Put)),
    List(&'a dyn Fn(Push)),
    /// A long list, in which each object has a line of its own.
    Lines(&'a dyn Fn(Push)),
    /// Likewise, the items of a result.
    Items(&'a Items<'a>),
}

#[derive(Clone, Copy)]
pub(super) enum Cell<'a> {
    Empty,
    /// Our own, which needs no escaping.
    Word(&'a str),
    Text(&'a str),
    Flag(bool),
    /// A number that must read back as it is.
    Given(&'a Number),
    /// A number for which the nearest decimal will do.
    Worked(&'a Number),
    /// The price to post, which must read back as it is too.
    Price(&'a Number),
    /// An exact number as text.
    Twin(&'a Number),
}
