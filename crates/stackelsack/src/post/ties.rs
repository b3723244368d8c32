//! Whether the payoff of a follower who goes by efficiency rests on a tie.

use crate::{Follower, Number, Options, Owner, Response, Ties, respond_to_offers};

/// What the prices earn if such a follower breaks its ties against the leader, where that is less.
pub(crate) fn payoff_with_ties_against(response: &Response) -> Option<Number> {
    match response.follower() {
        Follower::Greedy | Follower::Fractional if response.ties() == Ties::Leader => {}
        Follower::Greedy | Follower::Fractional | Follower::Optimal => return None,
    }
    if !response.followers().iter().any(leader_wins_a_tie) {
        return None;
    }
    let against = Options { ties: Ties::Against, ..response.options() };
    let other = respond_to_offers(response.game(), &response.offers(), &against).ok()?;
    (other.payoff() < response.payoff()).then(|| other.payoff().clone())
}

/// If one of the leader's items is ahead of a rival of the same efficiency, then one is directly ahead of such a rival.
/// An efficiency of exactly `min_rate` is a tie too.
fn leader_wins_a_tie(one: &Response) -> bool {
    let owner = |index: usize| one.game().items()[index].owner;
    let min_rate = one.game().min_rate(one.rules());
    let ties_with_room = |index| !one.share(index).is_zero() && one.rate(index).as_ref() == Some(min_rate);
    let wins_against_room = !min_rate.is_zero() && one.leader_indices().any(ties_with_room);
    wins_against_room
        || one.order().zip(one.order().skip(1)).any(|(ahead, behind)| {
            (owner(ahead), owner(behind)) == (Owner::Leader, Owner::Follower)
                && one.rate(ahead) == one.rate(behind)
        })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::respond;
    use crate::testing::{models, seeded, tiny_games};

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn agrees_with_a_second_replay(
            tiny in tiny_games(0..=4, 0..=4),
            prices in prop::collection::vec(0..4u32, 4),
            min_rate in 0..3u32,
            model in models(),
            follower in prop::sample::select(vec![Follower::Greedy, Follower::Fractional]),
        ) {
            let prices: Vec<Number> = prices[..tiny.leader.len()].iter().map(|&price| price.into()).collect();
            let [favoured, against] = [Ties::Leader, Ties::Against]
                .map(|ties| respond(&tiny.game(), &prices, &Options { ties, min_rate: min_rate.into(), ..Options::new(model, follower) }).unwrap());
            let less = Some(against.payoff()).filter(|&less| less < favoured.payoff());
            prop_assert_eq!(payoff_with_ties_against(&favoured), less.cloned());
        }
    }
}
