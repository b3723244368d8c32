//! What a column can hold, and the headings by which it is known.

use super::units;
use crate::words::words;

/// What a column of a table can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Column {
    /// The item's name. Optional.
    Name,
    /// `leader` or `follower`, or `L` or `F`, or any name if [`Leader`](crate::Leader) says which is the leader's.
    Owner,
    /// The item's weight.
    Weight,
    /// The item's profit. Optional: where it is missing, it equals the weight.
    Profit,
    /// The capacity, in one row or the same in several. Optional.
    Capacity,
    /// How many items the row stands for. Optional.
    Quantity,
    /// The item's price, in a table of prices.
    Price,
    /// The floor under the price of one of the leader's items. Optional, as are all that follow.
    MinPrice,
    /// The cap on its price.
    MaxPrice,
    /// Its own step.
    Step,
    /// The only prices that it may have, all in one cell.
    Prices,
    /// The segment that the row is about. Where it is empty, the row holds for all.
    Segment,
    /// How many followers the row's segment has.
    Count,
    /// The chance of the row's segment, as a scenario. All together make 1, or 100%.
    Probability,
    /// What a unit of unused capacity is worth to the row's segment.
    MinRate,
    /// The label that the item shares with its alternatives.
    OneOf,
    /// Whether the item must have a price.
    Required,
    /// Today's price.
    Today,
}
words!(Column, "a column":
    Name "name", Owner "owner", Weight "weight", Profit "profit", Capacity "capacity", Quantity "quantity",
    Price "price", MinPrice "min_price", MaxPrice "max_price", Step "step", Prices "prices", Segment "segment",
    Count "count", Probability "probability", MinRate "min_rate", OneOf "one_of", Required "required", Today "today");

/// Words that do not change which column a heading means.
const QUALIFIERS: [&str; 14] = [
    "annual",
    "each",
    "estimated",
    "expected",
    "gross",
    "in",
    "item",
    "net",
    "new",
    "our",
    "product",
    "projected",
    "unit",
    "yearly",
];

impl Column {
    /// Those that limit an item's price.
    pub(in crate::io::read) const RULES: [Self; 4] =
        [Self::MinPrice, Self::MaxPrice, Self::Step, Self::Prices];

    /// Those that describe a segment.
    pub(in crate::io::read) const TERMS: [Self; 4] =
        [Self::Count, Self::Probability, Self::Capacity, Self::MinRate];

    /// Other common words for it, the likeliest first.
    fn other_words(self) -> &'static str {
        match self {
            Self::Name => {
                "item,product,article,asset,project,job,offer,label,title,produkt,artikel,nom,produit,nombre,nome,description,sku,id,code"
            }
            Self::Owner => {
                "player,side,role,party,owned by,provider,seller,vendor,supplier,company,issuer,anbieter,besitzer,brand,marke,manufacturer"
            }
            Self::Weight => {
                "cost,size,volume,mass,investment,hours,duration,wt,w,gewicht,kosten,poids,coût,peso,costo,coste"
            }
            Self::Profit => {
                "value,return,benefit,gain,utility,revenue,payoff,reward,worth,yield,income,earnings,npv,score,val,p,v,gewinn,wert,nutzen,ertrag,valeur,bénéfice,valor,beneficio,valore,profitto,willingness to pay,wtp"
            }
            Self::Capacity => {
                "budget,knapsack,knapsack size,knapsack capacity,total capacity,max capacity,max weight,maximum weight,weight limit,kapazität,capacité,capacidad"
            }
            Self::Quantity => {
                "qty,quantities,count,copies,multiplicity,number of items,number of copies,units,pieces,pcs,anzahl,menge,quantité,cantidad"
            }
            Self::Price => "preis,prix,precio,prezzo,preço",
            Self::MinPrice => "minimumprice,pricemin,pricefloor,floorprice,lowestprice,mindestpreis",
            Self::MaxPrice => "maximumprice,pricemax,pricecap,priceceiling,highestprice,höchstpreis",
            Self::Step => "pricestep,priceincrement,ticksize",
            Self::Prices => "allowedprices,pricepoints,pricemenu",
            Self::Probability => "chance,likelihood,prob,wahrscheinlichkeit",
            Self::Today => {
                "currentprice,todaysprice,todayprice,pricetoday,pricenow,oldprice,presentprice,existingprice,aktuellerpreis"
            }
            // A column such as `group` or `category` means many things, so only their own words give these rules.
            Self::MinRate | Self::OneOf | Self::Required => "",
            Self::Segment => "customersegment,clientsegment,segmentname",
            Self::Count => {
                "segmentsize,followers,clients,customers,numberofclients,numberofcustomers,anzahl,households,shoppers,buyers,people,population"
            }
        }
    }

    /// How well a heading in its [`normal`] form names this column.
    pub(in crate::io::read) fn fit(self, heading: &str) -> Option<Fit> {
        let is =
            |text: &str, word: &str| text.strip_prefix(word).is_some_and(|rest| matches!(rest, "" | "s"));
        if heading == self.as_str() {
            return Some(Fit::Exact);
        }
        if !matches!(
            self,
            Self::Name
                | Self::Owner
                | Self::Weight
                | Self::Profit
                | Self::Capacity
                | Self::Quantity
                | Self::Price
        ) {
            return self.strict_fit(&letters(heading));
        }
        if is(unadorned(heading), self.as_str()) {
            return Some(Fit::Adorned);
        }
        let core = core(heading);
        let words = [self.as_str()].into_iter().chain(self.other_words().split(','));
        words.into_iter().position(|word| is(&core, word)).map(Fit::Guessed)
    }

    /// These columns make another game of a table that is whole without them, so no further word may stand
    /// beside theirs: `unit prices` are no rule, and a `product segment` is no kind of follower.
    fn strict_fit(self, letters: &str) -> Option<Fit> {
        if self.as_str().chars().filter(|c| *c != '_').eq(letters.chars()) {
            return Some(Fit::Adorned);
        }
        self.other_words().split(',').position(|word| word == letters && !word.is_empty()).map(Fit::Guessed)
    }
}

/// The lesser is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::io::read) enum Fit {
    Exact,
    /// With what people add: `Weights`, `weight (kg)`, `Weight:`.
    Adorned,
    /// By another word, with that word's place in the list.
    Guessed(usize),
}

impl Fit {
    pub fn is_guess(self) -> bool {
        matches!(self, Self::Guessed(_))
    }
}

/// A heading without its letter case and its stray spaces.
pub(in crate::io::read) fn normal(heading: &str) -> String {
    let words: Vec<_> = heading[..heading.floor_char_boundary(400)].split_whitespace().collect();
    words.join(" ").trim_start_matches(['#', ' ']).trim_matches('"').to_lowercase()
}

pub(super) fn unadorned(heading: &str) -> &str {
    heading.split(['(', '[']).next().unwrap_or_default().trim_end_matches([' ', ':', '*', '='])
}

/// `minprice` for `min. price (€)`, `min-price` and `min_price_eur`.
pub(in crate::io::read) fn letters(heading: &str) -> String {
    let all = unadorned(heading).split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let is_aside = |word: &&str| {
        *word == "in" || units::is_scale(word) || units::known(word).is_some_and(units::is_currency)
    };
    all.take(8).filter(|word| !is_aside(word)).collect()
}

/// What is left of `expected_return_eur` or `weight per unit`: the words that say what it is.
pub(super) fn core(heading: &str) -> String {
    let all = unadorned(heading).split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let mut words: Vec<_> = all.take(8).collect();
    if matches!(words[..], [_, .., "per", "unit" | "item" | "piece"]) {
        words.truncate(words.len() - 2);
    }
    let is_unit = |word: &str| units::known(word).is_some() || units::is_scale(word);
    while matches!(words[..], [_, .., last] if is_unit(last) || matches!(last, "in" | "each")) {
        words.pop();
    }
    while matches!(words[..], [first, _, ..] if QUALIFIERS.contains(&first)) {
        words.remove(0);
    }
    words.join(" ")
}
