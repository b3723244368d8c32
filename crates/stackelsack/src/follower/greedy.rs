//! The two followers that go by falling efficiency.

use dashu_ratio::RBig;

use super::posted::Offer;
use super::{Packing, Posted};
use crate::Number;

/// The greedy follower.
pub(super) fn pack_what_fits(posted: &Posted) -> Packing {
    pack(posted, false)
}

/// The fractional follower.
pub(super) fn pack_and_cut(posted: &Posted) -> Packing {
    pack(posted, true)
}

fn pack(posted: &Posted, cuts: bool) -> Packing {
    let order = posted.by_efficiency();
    let mut packed = vec![false; order.len()];
    let mut cut = None;
    let mut is_served = vec![false; posted.labels];
    let mut room = posted.capacity.clone();
    for index in order.iter().map(|&index| index as usize).filter(|&index| posted.offers[index].is_offered) {
        let offer @ Offer { weight, label, .. } = &posted.offers[index];
        if posted.is_too_poor(offer) || label.is_some_and(|label| is_served[label as usize]) {
            continue;
        }
        if *weight <= room {
            room -= weight;
            packed[index] = true;
            label.iter().for_each(|&label| is_served[label as usize] = true);
        } else if cuts {
            cut = Some((index, Number(RBig::from_parts(room.into(), weight.clone()))));
            break;
        }
    }
    Packing { order, packed, cut, rests_on_tie: false, is_known: true }
}

#[cfg(test)]
mod tests {
    use crate::testing::number;
    use crate::{Follower, Game, Item, Model, Options, Owner, respond};

    fn met(game: &Game, prices: &[&str], model: Model, follower: Follower) -> (String, String) {
        let prices: Vec<_> = prices.iter().map(|price| number(price)).collect();
        let response = respond(game, &prices, &Options::new(model, follower)).unwrap();
        let rows: Vec<_> = response.rows_as_met().map(|row| format!("{}:{}", row.name, row.packed)).collect();
        (rows.join(" "), response.payoff().to_string())
    }

    #[test]
    fn skips_an_item_that_does_not_fit() {
        let game = Game::subset_sum(10, [3], [6, 5]).unwrap();
        let (rows, payoff) = met(&game, &["0"], Model::Objective, Follower::Greedy);
        assert_eq!((rows.as_str(), payoff.as_str()), ("F1:1 F2:0 L1:1", "3"));
    }

    #[test]
    fn cuts_the_first_item_that_does_not_fit_and_stops() {
        let game = Game::subset_sum(10, [3, 1], [6]).unwrap();
        let (rows, payoff) = met(&game, &["12", "13"], Model::Constraint, Follower::Fractional);
        assert_eq!((rows.as_str(), payoff.as_str()), ("F1:1 L1:1/3 L2:0", "3"));
    }

    #[test]
    fn ties_go_to_no_weight_then_the_heavier_then_the_leader_then_input_order() {
        use Owner::{Follower as F, Leader as L};
        let items = [(F, 2), (F, 2), (L, 2), (F, 3), (F, 0)].map(|(owner, weight)| Item::new(owner, weight));
        let game = Game::new(7, items.to_vec()).unwrap();
        assert_eq!(met(&game, &["2"], Model::Revenue, Follower::Greedy).0, "F4:1 F3:1 L1:1 F1:1 F2:0");
    }

    #[test]
    fn tells_apart_efficiencies_that_are_equal_as_floats() {
        let game = Game::subset_sum(5, [1], [5]).unwrap();
        let (rows, _) = met(&game, &["1.00000000000000000000000001"], Model::Objective, Follower::Greedy);
        assert_eq!(rows, "L1:1 F1:0");
    }
}
