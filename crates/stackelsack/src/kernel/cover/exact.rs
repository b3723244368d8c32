//! The same simplex method in whole numbers, which proves a basis optimal or goes on from it.
//!
//! The inverse is kept as whole numbers over one common denominator.

use std::cmp::Ordering;

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::bounds::Dual;
use super::demand::{Instance, Item};
use super::separation::Separator;
use crate::budget::{Meter, Stop};

/// The work of one product of big numbers, in steps of the meter.
const PRODUCT: usize = 32;

#[derive(Clone)]
struct Column {
    set: Vec<u32>,
    is_cap: bool,
    cost: i128,
}

impl Column {
    fn new(instance: Instance, set: Vec<u32>, is_cap: bool) -> Self {
        let cost = if is_cap { -instance.items[set[0] as usize].cap } else { instance.demand_of(&set) };
        Self { set, is_cap, cost }
    }

    fn times(&self, row: &[IBig]) -> IBig {
        let sum: IBig = self.set.iter().map(|&item| &row[item as usize]).sum();
        if self.is_cap { -sum } else { sum }
    }
}

struct Basis {
    columns: Vec<Column>,
    /// One row for each column; the inverse times `denominator`.
    inverse: Vec<Vec<IBig>>,
    denominator: IBig,
    /// The first basis, whose columns break ties in the ratio test. That rules out cycling.
    start: Vec<Column>,
}

/// How the simplex method ends.
enum End {
    Optimal(Vec<RBig>),
    Enough,
    /// This column can enter without limit, so no prices exist.
    Unbounded(Column),
}

/// A solution of the dual.
pub(crate) struct Amounts {
    pub denominator: u64,
    /// Each part after its amount, times the denominator.
    pub parts: Vec<(u64, Vec<u32>)>,
}

/// The optimal prices; `None` if there are none, or if their sum is `enough` or more.
pub(super) fn solve(
    dual: Dual,
    separator: &mut Separator,
    enough: &RBig,
    meter: &Meter,
) -> Result<Option<Vec<RBig>>, Stop> {
    Ok(if let (_, End::Optimal(prices)) = run(dual, separator, enough, meter)? { Some(prices) } else { None })
}

/// The last basis of [`solve`], rounded only if it passes 64 bits. If no prices exist, one of the parts cannot be
/// paid within its caps.
pub(super) fn amounts(
    dual: Dual,
    separator: &mut Separator,
    enough: &RBig,
    meter: &Meter,
) -> Result<Amounts, Stop> {
    let (Basis { columns, inverse, denominator, .. }, end) = run(dual, separator, enough, meter)?;
    let amounts: Vec<_> = inverse.iter().map(|row| total(row, dual.instance.items)).collect();
    let excess_bits = amounts.iter().fold(&denominator, Ord::max).bit_len().saturating_sub(64);
    let short = |whole: &IBig| u64::try_from(whole >> excess_bits).expect("no amount is negative");
    let used = amounts.iter().map(short).zip(columns);
    let entering = if let End::Unbounded(column) = end { Some((0, column)) } else { None };
    let parts = used.chain(entering).filter(|(_, column)| !column.is_cap);
    let parts = parts.map(|(amount, column)| (amount, column.set)).collect();
    Ok(Amounts { denominator: short(&denominator).max(1), parts })
}

fn run(dual: Dual, separator: &mut Separator, enough: &RBig, meter: &Meter) -> Result<(Basis, End), Stop> {
    let Dual { instance, basis: floats, sets } = dual;
    let items = instance.items;
    let column = |set, is_cap| Column::new(instance, set, is_cap);
    let singles = |is_cap| (0..items.len() as u32).map(|item| column(vec![item], is_cap)).collect::<Vec<_>>();
    let suggested: Vec<_> = floats.columns.iter().map(|c| column(c.set(sets).to_vec(), c.is_cap)).collect();
    let ranges = [singles(false), singles(true)].concat();

    let entries = items.len().saturating_mul(items.len());
    let mut memory = meter.reserve::<IBig>(entries)?;
    let denominator = floats.denominator();
    let rounded = |at, item| (floats.inverse(at, item) * denominator).round() as i64;
    let mut basis = match Basis::verified(suggested.clone(), items, denominator as i64, rounded, meter)? {
        Some(basis) => basis,
        None => Basis::verified(singles(false), items, 1, |at, item| (at == item).into(), meter)?
            .expect("the identity is its own inverse"),
    };
    loop {
        memory.resize(entries.saturating_mul(size_of::<IBig>() + basis.denominator.bit_len() / 64 * 16))?;
        let prices = basis.prices(meter)?;
        if total(&prices, items) * enough.denominator() >= enough.numerator() * &basis.denominator {
            return Ok((basis, End::Enough));
        }
        let shortfall = |column: &Column| &basis.denominator * column.cost - column.times(&prices);
        let known = ranges.iter().chain(&suggested).map(|column| (shortfall(column), column));
        let entering = match known.filter(|(by, _)| *by > IBig::ZERO).max_by(|a, b| a.0.cmp(&b.0)) {
            Some((_, known)) => known.clone(),
            None => match separator.exact(instance, &prices, &basis.denominator)? {
                Some(set) => column(set, false),
                None => {
                    let price = |numerator| RBig::from_parts(numerator, (&basis.denominator).unsigned_abs());
                    let prices = prices.into_iter().map(price).collect();
                    return Ok((basis, End::Optimal(prices)));
                }
            },
        };
        if !basis.pivot(&entering, items, meter)? {
            return Ok((basis, End::Unbounded(entering)));
        }
    }
}

/// For a negative demand: the floats' prices moved a little towards 0, if they then meet every demand and
/// their sum is below `enough`. That spares the simplex method, which is slow on a large determinant.
pub(super) fn rounded(
    dual: Dual,
    separator: &mut Separator,
    enough: &RBig,
) -> Result<Option<Vec<RBig>>, Stop> {
    const DENOMINATOR: u32 = 1 << 20;
    let numerator =
        |price: &f64| IBig::try_from((price.min(0.0) * (1.0 - 1e-7) * f64::from(DENOMINATOR)).ceil());
    let Ok(numerators) = dual.basis.prices().iter().map(numerator).collect::<Result<Vec<_>, _>>() else {
        return Ok(None);
    };
    let price = |numerator| RBig::from_parts(numerator, DENOMINATOR.into());
    let holds = price(total(&numerators, dual.instance.items)) < *enough
        && separator.exact(dual.instance, &numerators, &DENOMINATOR.into())?.is_none();
    Ok(holds.then(|| numerators.into_iter().map(price).collect()))
}

/// The sum over all copies of one number for each item.
fn total(numbers: &[IBig], items: &[Item]) -> IBig {
    numbers.iter().zip(items).map(|(number, item)| number * item.copies).sum()
}

impl Basis {
    /// The basis of these columns, if `entry` over `denominator` really is its inverse and it is feasible.
    fn verified(
        columns: Vec<Column>,
        items: &[Item],
        denominator: i64,
        entry: impl Fn(usize, usize) -> i64,
        meter: &Meter,
    ) -> Result<Option<Self>, Stop> {
        let mut inverse = Vec::with_capacity(columns.len());
        for at in 0..columns.len() {
            let row: Vec<i128> = (0..columns.len()).map(|item| entry(at, item).into()).collect();
            for (other, column) in columns.iter().enumerate() {
                let sum: i128 = column.set.iter().map(|&item| row[item as usize]).sum();
                if (if column.is_cap { -sum } else { sum })
                    != if other == at { denominator.into() } else { 0 }
                {
                    return Ok(None);
                }
                meter.spend(column.set.len() + 8)?;
            }
            if row.iter().zip(items).map(|(entry, item)| entry * i128::from(item.copies)).sum::<i128>() < 0 {
                return Ok(None);
            }
            inverse.push(row.into_iter().map(IBig::from).collect());
        }
        Ok(Some(Self { columns: columns.clone(), inverse, denominator: denominator.into(), start: columns }))
    }

    /// The prices, times the denominator.
    fn prices(&self, meter: &Meter) -> Result<Vec<IBig>, Stop> {
        let mut prices = vec![IBig::ZERO; self.columns.len()];
        for (row, column) in self.inverse.iter().zip(&self.columns) {
            let cost = IBig::from(column.cost);
            for (price, entry) in prices.iter_mut().zip(row).filter(|(_, entry)| !entry.is_zero()) {
                *price += entry * &cost;
            }
            meter.spend(PRODUCT * row.len())?;
        }
        Ok(prices)
    }

    /// False if the dual is unbounded, and so no prices exist.
    fn pivot(&mut self, entering: &Column, items: &[Item], meter: &Meter) -> Result<bool, Stop> {
        let direction: Vec<IBig> = self.inverse.iter().map(|row| entering.times(row)).collect();
        let amounts: Vec<IBig> = self.inverse.iter().map(|row| total(row, items)).collect();
        let by_ratio = |&a: &usize, &b: &usize| {
            let compare = |x: &IBig, y: &IBig| (x * &direction[b]).cmp(&(y * &direction[a]));
            let tie_break =
                |first: &Column| compare(&first.times(&self.inverse[a]), &first.times(&self.inverse[b]));
            compare(&amounts[a], &amounts[b]).then_with(|| {
                self.start.iter().map(tie_break).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
            })
        };
        let Some(leaving) = (0..direction.len()).filter(|&at| direction[at] > IBig::ZERO).min_by(by_ratio)
        else {
            return Ok(false);
        };
        let (pivot, pivot_row) = (&direction[leaving], self.inverse[leaving].clone());
        for (at, row) in self.inverse.iter_mut().enumerate() {
            for (entry, pivot_entry) in row.iter_mut().zip(&pivot_row) {
                *entry = if at == leaving {
                    pivot_entry * &self.denominator
                } else {
                    pivot * &*entry - &direction[at] * pivot_entry
                };
            }
            meter.spend(2 * PRODUCT * row.len())?;
        }
        self.denominator *= pivot;
        self.columns[leaving] = entering.clone();
        self.cancel(meter)?;
        Ok(true)
    }

    /// Dividing by the last denominator would do only if that were the determinant, which floats cannot promise.
    fn cancel(&mut self, meter: &Meter) -> Result<(), Stop> {
        let mut common = self.denominator.clone();
        for entry in self.inverse.iter().flatten() {
            if !(entry % &common).is_zero() {
                common = entry.gcd(&common).into();
            }
            meter.spend(PRODUCT)?;
        }
        self.denominator /= &common;
        for row in &mut self.inverse {
            row.iter_mut().for_each(|entry| *entry /= &common);
            meter.spend(PRODUCT * row.len())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::budget::{Budget, unwatched};

    #[test]
    fn pivots_exactly_from_a_denominator_that_is_not_the_determinant() {
        let budget = Budget::new(&Options::default(), 1.0, &unwatched);
        let meter = Meter::new(&budget);
        let part = |set: &[u32]| Column { set: set.to_vec(), is_cap: false, cost: 0 };
        let items = [Item { size: 1, floor: 0, cap: 0, copies: 1 }; 9];
        // Three triangles have the determinant 8, but their inverse has only halves.
        let side = |at: u32| part(&[at, at / 3 * 3 + (at + 1) % 3]);
        let sides: Vec<_> = (0..9).map(side).collect();
        let twice_inverse = |at: usize, item: usize| match (at / 3 == item / 3, (at + 2) % 3 == item % 3) {
            (false, _) => 0,
            (true, is_opposite) => {
                if is_opposite {
                    -1
                } else {
                    1
                }
            }
        };
        let mut basis = Basis::verified(sides.clone(), &items, 2, twice_inverse, &meter).unwrap().unwrap();
        let entering = part(&[0, 3, 6]);
        assert_eq!(basis.pivot(&entering, &items, &meter), Ok(true));
        for (row, own) in basis.inverse.iter().zip(&sides) {
            let own = if entering.times(row).is_zero() { own } else { &entering };
            assert_eq!(own.times(row), basis.denominator);
        }
    }
}
