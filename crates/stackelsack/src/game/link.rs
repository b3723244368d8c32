//! A rule that ties one price to another.

use std::collections::HashMap;
use std::fmt;

use super::limits::{refuse_negative, within_limit};
use super::{Game, Owner};
use crate::error::{closest, quoted};
use crate::words::words;
use crate::{Error, Number};

/// Each link is looked at in every replay.
const MAX_LINKS: usize = 100_000;

/// How the two sides of a [`Link`] compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `<=`
    AtMost,
    /// `>=`
    AtLeast,
    /// `=`
    Equal,
}
words!(Relation, "a relation": AtMost "<=", AtLeast ">=", Equal "=");

/// The price of `item` is at most, at least or exactly `times` × the price of `of`, `plus` an amount. It holds only
/// where both are offered.
///
/// ```
/// use stackelsack::{Link, Relation};
///
/// let link = Link::new("kilo", Relation::AtMost, "half kilo").with_times(2).with_plus(-1);
/// assert_eq!(link.to_string(), r#""kilo" <= 2 × "half kilo" - 1"#);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The name of one of the leader's items.
    pub item: String,
    /// How its price compares with the other side.
    pub is: Relation,
    /// Above 0.
    pub times: Number,
    /// The name of another of the leader's items.
    pub of: String,
    /// It may be negative.
    pub plus: Number,
}

impl Link {
    /// A link between the two prices as they are.
    pub fn new(item: impl Into<String>, is: Relation, of: impl Into<String>) -> Self {
        Self { item: item.into(), is, times: Number::ONE, of: of.into(), plus: Number::ZERO }
    }

    /// The same link, to a multiple of the other price.
    #[must_use]
    pub fn with_times(self, times: impl Into<Number>) -> Self {
        Self { times: times.into(), ..self }
    }

    /// The same link, with an amount added to the other side.
    #[must_use]
    pub fn with_plus(self, plus: impl Into<Number>) -> Self {
        Self { plus: plus.into(), ..self }
    }

    /// Whether these two prices keep it.
    pub fn allows(&self, price: &Number, other: &Number) -> bool {
        let limit = &(&self.times * other) + &self.plus;
        match self.is {
            Relation::AtMost => *price <= limit,
            Relation::AtLeast => *price >= limit,
            Relation::Equal => *price == limit,
        }
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { item, is, times, of, plus } = self;
        let times = if *times == Number::ONE { String::new() } else { format!("{times} × ") };
        write!(f, "{} {is} {times}{}", quoted(item), quoted(of))?;
        match plus {
            _ if plus.is_zero() => Ok(()),
            _ if plus.is_negative() => write!(f, " - {}", &Number::ZERO - plus),
            _ => write!(f, " + {plus}"),
        }
    }
}

/// For each link, the ranks of `item` and of `of` among the leader's items.
pub(super) fn ranks(links: &[Link], game: &Game) -> Result<Vec<[usize; 2]>, Error> {
    if links.len() > MAX_LINKS {
        return Err(Error::Input("there are more links than the limit of 100,000; leave some out".into()));
    }
    let mut named = HashMap::<_, Vec<_>>::new();
    for index in (0..game.items().len()).filter(|_| !links.is_empty()) {
        let rank = (game.items()[index].owner == Owner::Leader).then(|| game.rank(index));
        named.entry(game.name(index)).or_default().extend(rank);
    }
    let rank = |name: &str| match named.get(name).map(Vec::as_slice) {
        Some(&[rank]) => Ok(rank),
        Some([]) => Err(format!("{} is a rival, whose price is fixed; use a floor or a cap", quoted(name))),
        Some(_) => Err(format!("several of the leader's items are called {}; rename them", quoted(name))),
        None => {
            let meant = closest(name, named.keys().map(AsRef::as_ref)).map(quoted);
            let fix = meant
                .map_or("write its name as the game does".into(), |meant| format!("did you mean {meant}?"));
            Err(format!("the leader has no item {}; {fix}", quoted(name)))
        }
    };
    let of_link = |link: &Link| {
        let ranks = [rank(&link.item).map_err(Error::Input)?, rank(&link.of).map_err(Error::Input)?];
        refuse_negative(&link.times)?;
        [link.times.clone(), link.plus.clone(), &Number::ZERO - &link.plus]
            .into_iter()
            .try_for_each(|it| within_limit(it).map(drop))?;
        match ranks {
            [item, of] if item == of => {
                Err(Error::Input("it ties a price to itself; name another item".into()))
            }
            _ if link.times.is_zero() => {
                Err(Error::Input("times must be above 0; use a floor or a cap instead".into()))
            }
            _ => Ok(ranks),
        }
    };
    (1..)
        .zip(links)
        .map(|(position, link)| of_link(link).map_err(|error| error.at(format!("link {position}"))))
        .collect()
}
