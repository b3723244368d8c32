//! The supremum of a linear form over a box and half-spaces, strict ones too, in exact numbers.
//!
//! A strict half-space is moved inwards by an ε that is smaller than any number, and the dual simplex method carries
//! that ε along. So a set that has only a border is found empty, and a supremum comes with a way to approach it.

use dashu_ratio::RBig;

use super::linear::{HalfSpace, Linear};
use crate::budget::{Meter, Stop};

/// Multiplying two short fractions and adding a third.
pub(crate) const STEPS_PER_PRODUCT: usize = 120;

#[derive(Clone, Debug)]
pub(crate) struct Interval {
    pub low: RBig,
    pub high: RBig,
}

impl Interval {
    pub fn point(number: RBig) -> Self {
        Self { low: number.clone(), high: number }
    }
}

/// `limit + ε × inwards` is in the set for every ε above 0 that is small enough.
pub(crate) struct Optimum {
    pub limit: Vec<RBig>,
    pub inwards: Vec<RBig>,
}

impl Optimum {
    pub fn at(&self, epsilon: &RBig) -> Vec<RBig> {
        self.limit.iter().zip(&self.inwards).map(|(limit, inwards)| limit + inwards * epsilon).collect()
    }
}

/// The way off one of the rows that meet at the present corner, along all the others.
struct Edge {
    row: usize,
    direction: Vec<RBig>,
    /// What the objective loses along it; never below 0.
    loss: RBig,
}

/// `None` if the set is empty.
pub(crate) fn maximize<'a>(
    objective: &Linear,
    sides: &[Interval],
    half_spaces: impl Iterator<Item = &'a HalfSpace>,
    meter: &Meter,
) -> Result<Option<Optimum>, Stop> {
    let count = sides.len();
    let _memory = meter.reserve::<[RBig; 2]>(count.saturating_mul(count))?;
    let walls = sides.iter().enumerate().flat_map(|(variable, Interval { low, high })| {
        let variable = Linear::variable(variable);
        [Linear::constant(low.clone()) - &variable, variable - &Linear::constant(high.clone())]
    });
    let walls: Vec<_> = walls.map(Linear::at_most_zero).collect();
    let mut rows: Vec<_> = walls.iter().collect();
    half_spaces.for_each(|half_space| rows.push(half_space));

    // The best corner of the box alone.
    let mut slopes = vec![RBig::ZERO; count];
    objective.terms.iter().for_each(|term| slopes[term.variable] = term.factor.clone());
    let mut optimum = Optimum { limit: Vec::new(), inwards: vec![RBig::ZERO; count] };
    let mut edges = Vec::new();
    for (variable, (slope, side)) in slopes.into_iter().zip(sides).enumerate() {
        meter.spend(STEPS_PER_PRODUCT * 4 + count * 4)?;
        let rises = slope >= RBig::ZERO;
        let mut direction = vec![RBig::ZERO; count];
        direction[variable] = if rises { RBig::NEG_ONE } else { RBig::ONE };
        optimum.limit.push(if rises { &side.high } else { &side.low }.clone());
        let loss = if rises { slope } else { -slope };
        edges.push(Edge { row: 2 * variable + usize::from(rises), direction, loss });
    }

    while let Some(breach) = first_breach(&rows, &optimum, meter)? {
        meter.spend(STEPS_PER_PRODUCT * count * (count + 2))?;
        let reliefs: Vec<_> =
            edges.iter().map(|edge| -rows[breach.row].form.along(&edge.direction)).collect();
        // The first row on either side of a pivot is Bland's rule, which cannot cycle.
        let helpful = (0..count).filter(|&edge| reliefs[edge] > RBig::ZERO);
        let Some(chosen) = helpful.min_by_key(|&edge| (&edges[edge].loss / &reliefs[edge], edges[edge].row))
        else {
            return Ok(None);
        };
        let direction: Vec<_> = edges[chosen].direction.iter().map(|part| part / &reliefs[chosen]).collect();
        let loss = &edges[chosen].loss / &reliefs[chosen];
        advance(&mut optimum.limit, &direction, &breach.by);
        advance(&mut optimum.inwards, &direction, &breach.by_epsilons);
        for (edge, relief) in edges.iter_mut().zip(&reliefs).filter(|(_, relief)| !relief.is_zero()) {
            advance(&mut edge.direction, &direction, &-relief);
            edge.loss -= relief * &loss;
        }
        edges[chosen] = Edge { row: breach.row, direction, loss };
    }
    Ok(Some(optimum))
}

struct Breach {
    row: usize,
    by: RBig,
    by_epsilons: RBig,
}

fn first_breach(rows: &[&HalfSpace], optimum: &Optimum, meter: &Meter) -> Result<Option<Breach>, Stop> {
    for (row, HalfSpace { form, is_strict }) in rows.iter().enumerate() {
        meter.spend(STEPS_PER_PRODUCT * form.terms.len())?;
        let by = form.at(&optimum.limit);
        if by >= RBig::ZERO {
            let by_epsilons = form.along(&optimum.inwards) + RBig::from(u8::from(*is_strict));
            if !by.is_zero() || by_epsilons > RBig::ZERO {
                return Ok(Some(Breach { row, by, by_epsilons }));
            }
        }
    }
    Ok(None)
}

fn advance(point: &mut [RBig], direction: &[RBig], length: &RBig) {
    for (coordinate, part) in point.iter_mut().zip(direction) {
        if !part.is_zero() && !length.is_zero() {
            *coordinate += part * length;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::with_meter;

    /// Maximises x + 2y in the square from 0 to 10.
    fn optimum(half_spaces: &[HalfSpace]) -> Option<Optimum> {
        let sides = vec![Interval { low: RBig::ZERO, high: 10.into() }; 2];
        with_meter(|meter| maximize(&form(1, 2, 0), &sides, half_spaces.iter(), meter))
    }

    fn form(x: i32, y: i32, constant: i32) -> Linear {
        Linear::variable(0) * &x.into() + &(Linear::variable(1) * &y.into()) + &Linear::constant(constant)
    }

    #[test]
    fn approaches_a_supremum_from_inside() {
        let half_spaces = [form(1, 1, -9).below_zero(), form(-1, 2, 0).below_zero()];
        let optimum = optimum(&half_spaces).unwrap();
        assert_eq!(optimum.limit, [6.into(), 3.into()]);
        assert!(half_spaces.iter().all(|half_space| half_space.holds_at(&optimum.at(&RBig::ONE))));
    }

    #[test]
    fn a_border_alone_is_empty_if_one_side_is_strict() {
        let mut half_spaces = [form(1, 1, -10), form(-1, 0, 4), form(0, -1, 6)].map(Linear::at_most_zero);
        assert_eq!(optimum(&half_spaces).unwrap().limit, [4.into(), 6.into()]);
        half_spaces[1].is_strict = true;
        assert!(optimum(&half_spaces).is_none());
    }
}
