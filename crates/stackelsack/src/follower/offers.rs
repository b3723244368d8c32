//! A list of prices in which an item may be not offered.

use crate::error::quoted;
use crate::game::{Menu, Rules, refuse_negative};
use crate::{Error, Game, Number, Owner};

#[derive(Debug, PartialEq)]
pub(crate) struct Offers {
    /// Those of the items that are offered.
    prices: Vec<Number>,
    /// Where each of the leader's items has its price.
    places: Vec<Option<u32>>,
}

impl Offers {
    pub fn new(offers: Vec<Option<Number>>) -> Self {
        let mut prices = Vec::with_capacity(offers.len());
        let place = |offer: Option<Number>| {
            prices.push(offer?);
            Some(prices.len() as u32 - 1)
        };
        let places = offers.into_iter().map(place).collect();
        Self { prices, places }
    }

    pub fn prices(&self) -> &[Number] {
        &self.prices
    }

    /// The price of the leader's item of this rank.
    pub fn price(&self, rank: usize) -> Option<&Number> {
        self.places[rank].map(|place| &self.prices[place as usize])
    }

    /// Where the leader's item of this rank has its price among those that are offered.
    pub fn place(&self, rank: usize) -> Option<usize> {
        self.places[rank].map(|place| place as usize)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<&Number>> {
        (0..self.places.len()).map(|rank| self.price(rank))
    }

    /// Refuses a list that the rules do not allow.
    pub fn validate(&self, game: &Game, rules: &Rules) -> Result<(), Error> {
        let expected = game.scaled().leader.len();
        if self.places.len() != expected {
            return Err(Error::Input(format!(
                "the leader has {expected} items but there are {} prices; give one for each, in the game's order",
                self.places.len()
            )));
        }
        for (position, price) in (1..).zip(self.iter()) {
            price.map_or(Ok(()), refuse_negative).map_err(|e| e.at(format!("price {position}")))?;
        }
        self.refuse_off_menu(game, rules)?;
        self.refuse_as_list(game, rules)
    }

    /// The rules that look beyond one price.
    fn refuse_as_list(&self, game: &Game, rules: &Rules) -> Result<(), Error> {
        if !game.states_a_market(rules) {
            return Ok(());
        }
        let leader = (0..game.items().len()).filter(|&index| game.items()[index].owner == Owner::Leader);
        let mut prices = leader.zip(game.required(rules).zip(self.iter()));
        if let Some((index, _)) = prices.find(|(_, (is_required, price))| *is_required && price.is_none()) {
            let name = quoted(&game.name(index));
            return Err(Error::Input(format!("{name} is not offered, but is required; give it a price")));
        }
        for (link, [item, of]) in game.ranked_links() {
            if let Some((price, other)) = self.price(item).zip(self.price(of))
                && !link.allows(price, other)
            {
                return Err(Error::Input(format!(
                    "the prices {price} and {other} break the link {link}; change one, or the link"
                )));
            }
        }
        let changes = game.leader().zip(self.iter()).filter(|(item, price)| item.today() != *price).count();
        match rules.max_changes.filter(|&most| changes > most) {
            None => Ok(()),
            Some(most) => Err(Error::Input(format!(
                "{changes} prices differ from today's, but at most {most} may; keep more, or raise max-changes"
            ))),
        }
    }

    fn refuse_off_menu(&self, game: &Game, rules: &Rules) -> Result<(), Error> {
        if !(game.has_rule_or_step(rules) || rules.no_subsidy) {
            return Ok(());
        }
        let leader = game.items().iter().enumerate().filter(|(_, item)| item.owner == Owner::Leader);
        let allowed = game.priced_items().zip(game.kept_prices(rules));
        for ((index, item), ((priced, kept), price)) in leader.zip(allowed.zip(self.iter())) {
            let is_kept = |price: &Number| kept.as_ref() == Some(&price.0);
            let Some(price) =
                price.filter(|price| !Menu::would_allow(priced, rules, price) && !is_kept(price))
            else {
                continue;
            };
            let menu = Menu::new(priced, rules);
            let problem = if rules.no_subsidy && *price > item.profit {
                format!("{price} is above the item's profit of {}; lower it, or allow subsidies", item.profit)
            } else {
                let name = quoted(&game.name(index));
                format!(
                    "{name} cannot cost {price}, as its rules allow {menu}; change the price or the rules"
                )
            };
            return Err(Error::Input(format!("price {}: {problem}", game.rank(index) + 1)));
        }
        Ok(())
    }
}
