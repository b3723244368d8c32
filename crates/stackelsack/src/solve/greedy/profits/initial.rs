//! A first strategy: the most efficient items, all in one slot, counting on no rival being skipped. On a large
//! game it is within an item or two of the value.

use dashu_ratio::RBig;

use super::stock::{Stock, StockItem};
use super::strategy::{Place, Strategy};
use crate::kernel::real::{Exact, Ratio, Real, Rough};
use crate::solve::greedy::ranges::Slot;
use crate::solve::view::efficiency;

/// The `count` most efficient items, ahead of the rival with this rate.
struct Sale<'a> {
    rate: &'a Ratio,
    room: i128,
    count: usize,
}

pub(super) fn with_one_slot(stock: &Stock, rivals: &[Ratio], capacity: i128) -> (RBig, Strategy) {
    let sales = efficiency::slots(rivals, capacity).map(|(rate, room)| {
        let sale = Sale { rate, room, count: worth_selling(stock, rate, room) };
        (sale.value::<Rough>(stock).low(), sale)
    });
    let (_, sale) = sales.max_by(|a, b| a.0.total_cmp(&b.0)).expect("the first slot is always open");
    let slots = Vec::from_iter((sale.rate.numerator > 0).then_some(Slot { rate: *sale.rate, threshold: -1 }));
    let mut places = vec![Place::Unsold; stock.items.len()];
    places[..sale.count].fill(Place::In(0));
    (sale.value::<Exact>(stock).canonicalize(), Strategy { slots, room: sale.room, places })
}

fn worth_selling(stock: &Stock, rate: &Ratio, room: i128) -> usize {
    let efficiency = |item: &StockItem| match stock.prices_weights {
        true => Ratio::new(item.size, -item.gain),
        false => Ratio::new(item.gain, item.size),
    };
    let gainful = stock.items.partition_point(|item| efficiency(item).compare(rate).is_gt());
    let sizes = &stock.sizes[1..=gainful];
    match (stock.prices_weights, rate.numerator) {
        (false, _) => sizes.partition_point(|&size| size <= room),
        // In the last slot one item takes all the room.
        (true, 0) => usize::from(stock.items.first().is_some_and(|item| room + item.gain > 0)),
        (true, _) => {
            sizes.partition_point(|&size| Ratio::new(size, room).compare(rate).is_le()).max(stock.sure)
        }
    }
}

impl Sale<'_> {
    fn value<R: Real>(&self, stock: &Stock) -> R {
        let (size, gain) = (R::whole(stock.sizes[self.count]), R::whole(stock.gains[self.count]));
        match (stock.prices_weights, self.rate.numerator) {
            (false, _) => gain - size.times(self.rate),
            (true, 0) => gain + R::whole(if self.count > 0 { self.room } else { 0 }),
            (true, _) => gain + size.times(&self.rate.inverse()).at_most(self.room),
        }
    }
}
