//! A tick is a unit of which every floor, cap, step and listed price is a whole number.

use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::Error;
use crate::game::{Menu, common_denominator};

/// How many ticks make 1, if `others` are to be whole numbers of ticks too.
///
/// Heuristics put the prices of a band on ticks. So with a band, ticks are cut into tenths while `is_coarse` holds
/// for their number.
pub(in crate::solve) fn ticks_per_unit<'a>(
    menus: &'a [Menu],
    others: impl IntoIterator<Item = &'a RBig>,
    is_coarse: impl Fn(&UBig) -> bool,
) -> Result<UBig, Error> {
    let mut ticks = common_denominator(menus.iter().flat_map(Menu::numbers).chain(others))?;
    let has_band = menus.iter().any(|menu| matches!(menu, Menu::Band { .. }));
    while has_band && is_coarse(&ticks) {
        ticks *= 10u8;
    }
    Ok(ticks)
}
