//! Linear forms in exact numbers, and the half-spaces that they bound.

use std::ops::{Add, Mul, Sub};

use dashu_ratio::RBig;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Linear {
    /// By rising variable, and none with a factor of 0.
    pub terms: Vec<Term>,
    pub constant: RBig,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term {
    pub variable: usize,
    pub factor: RBig,
}

impl Linear {
    pub fn constant(constant: impl Into<RBig>) -> Self {
        Self { terms: Vec::new(), constant: constant.into() }
    }

    pub fn variable(variable: usize) -> Self {
        Self { terms: vec![Term { variable, factor: RBig::ONE }], constant: RBig::ZERO }
    }

    pub fn at(&self, point: &[RBig]) -> RBig {
        self.along(point) + &self.constant
    }

    /// How much it grows by a move in this direction.
    pub fn along(&self, direction: &[RBig]) -> RBig {
        self.terms.iter().fold(RBig::ZERO, |sum, Term { variable, factor }| match &direction[*variable] {
            length if length.is_zero() => sum,
            length if factor.is_one() => sum + length,
            length => sum + factor * length,
        })
    }

    /// The machine words of its longest denominator.
    pub fn length(&self) -> usize {
        let numbers = self.terms.iter().map(|term| &term.factor).chain([&self.constant]);
        numbers.map(|number| number.denominator().as_words().len()).max().unwrap_or(0)
    }

    pub fn at_most_zero(self) -> HalfSpace {
        HalfSpace { form: self, is_strict: false }
    }

    pub fn below_zero(self) -> HalfSpace {
        HalfSpace { form: self, is_strict: true }
    }

    fn plus(mut self, terms: impl Iterator<Item = Term>, constant: RBig) -> Self {
        for term in terms {
            match self.terms.binary_search_by_key(&term.variable, |own| own.variable) {
                Ok(place) => self.terms[place].factor += term.factor,
                Err(place) => self.terms.insert(place, term),
            }
        }
        self.terms.retain(|term| !term.factor.is_zero());
        self.constant += constant;
        self
    }
}

impl Add<&Self> for Linear {
    type Output = Self;

    fn add(self, other: &Self) -> Self {
        self.plus(other.terms.iter().cloned(), other.constant.clone())
    }
}

impl Sub<&Self> for Linear {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        self.plus(other.terms.iter().map(|term| Term { factor: -&term.factor, ..*term }), -&other.constant)
    }
}

impl Mul<&RBig> for Linear {
    type Output = Self;

    fn mul(mut self, factor: &RBig) -> Self {
        if factor.is_zero() {
            return Self::default();
        }
        self.terms.iter_mut().for_each(|term| term.factor *= factor);
        self.constant *= factor;
        self
    }
}

/// The points at which the form is at most 0, or if strict, below 0.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HalfSpace {
    pub form: Linear,
    pub is_strict: bool,
}

impl HalfSpace {
    /// All other points.
    pub fn opposite(&self) -> Self {
        Self { form: Linear::default() - &self.form, is_strict: !self.is_strict }
    }

    pub fn holds_at(&self, point: &[RBig]) -> bool {
        self.admits(&self.form.at(point))
    }

    /// Whether a point at which the form has this value is inside.
    pub fn admits(&self, value: &RBig) -> bool {
        if value.is_zero() { !self.is_strict } else { *value < RBig::ZERO }
    }
}
