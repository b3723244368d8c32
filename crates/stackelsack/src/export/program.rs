//! An integer program that maximises, in the floats that solvers read. No variable is negative.

use std::fmt;

use dashu_ratio::RBig;

use crate::Error;

#[derive(Clone, Copy)]
pub(super) enum Domain {
    Binary,
    WholeUpTo(Float),
    UpTo(Float),
}

pub(super) struct Variable {
    pub name: String,
    pub domain: Domain,
    /// Its factor in the objective.
    pub earns: Float,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sense {
    AtMost,
    Equal,
    AtLeast,
}

#[derive(Clone, Copy)]
pub(super) struct Term {
    pub factor: Float,
    /// Its position in [`Program::variables`].
    pub variable: usize,
}

pub(super) struct Row {
    pub name: String,
    pub terms: Vec<Term>,
    pub sense: Sense,
    pub limit: Float,
}

#[derive(Default)]
pub(super) struct Program {
    pub variables: Vec<Variable>,
    pub rows: Vec<Row>,
}

impl Program {
    pub fn add_variable(&mut self, name: String, domain: Domain, earns: Float) -> usize {
        self.variables.push(Variable { name, domain, earns });
        self.variables.len() - 1
    }

    pub fn add_row(&mut self, name: String, mut terms: Vec<Term>, sense: Sense, limit: Float) {
        terms.retain(|term| term.factor != Float::ZERO);
        self.rows.push(Row { name, terms, sense, limit });
    }
}

/// A finite float, which prints in few characters and reads back the same.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Float(pub f64);

impl Float {
    pub const ZERO: Self = Self(0.0);
    pub const ONE: Self = Self(1.0);

    pub fn nearest(number: &RBig) -> Result<Self, Error> {
        Some(Self(number.to_f64().value()))
            .filter(|float| float.0.is_normal() || number.is_zero())
            .ok_or_else(|| {
                Error::Input(
                    "the game's numbers are too far apart for the floats of a program; round them".into(),
                )
            })
    }

    pub fn negated(self) -> Self {
        Self(0.0 - self.0)
    }

    pub fn times(self, variable: usize) -> Term {
        Term { factor: self, variable }
    }
}

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_short = self.0 == 0.0 || (1e-6..1e16).contains(&self.0.abs());
        if is_short { write!(f, "{}", self.0) } else { write!(f, "{:e}", self.0) }
    }
}
