//! The plain-text knapsack benchmarks. They differ in where the capacity stands:
//!
//! | source | head | an item | tail |
//! |---|---|---|---|
//! | kplib | `n`, then `c` | `profit weight` | |
//! | Pisinger | `n c` | `profit weight` | sometimes a solution, as `n` zeros and ones |
//! | Jooken, Leyman and De Causmaecker | `n` | `id profit weight` | `c` |

use super::{Draft, parse_amount};
use crate::game::{refuse_too_many, within_limit};
use crate::{Error, Item, Number, Owner};

#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    text: &'a str,
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let lines = (1..).zip(text.lines()).map(|(number, text)| Line { number, text: text.trim() });
    lines.filter(|line| !line.text.is_empty() && !line.text.starts_with('#'))
}

impl Line<'_> {
    /// How many fields it has, counting no further than a line of any format goes.
    fn width(self) -> usize {
        self.text.split_whitespace().take(4).count()
    }

    fn refuse(self, problem: String) -> Error {
        Error::Input(format!("line {}: {problem}", self.number))
    }

    /// The last `N` of exactly `width` numbers.
    fn numbers<const N: usize>(self, width: usize, shape: &str) -> Result<[Number; N], Error> {
        if self.width() != width {
            return Err(
                self.refuse(format!("expected `{shape}`; mend the line, or the item count at the top"))
            );
        }
        let mut numbers = [Number::ZERO; N];
        for (number, field) in numbers.iter_mut().zip(self.text.split_whitespace().skip(width - N)) {
            *number = parse_amount(field)
                .and_then(within_limit)
                .map_err(|e| e.at(format!("line {}", self.number)))?;
        }
        Ok(numbers)
    }

    fn is_solution(self, count: usize) -> bool {
        let mut fields = self.text.split_whitespace();
        fields.clone().count() == count && fields.all(|field| matches!(field, "0" | "1"))
    }
}

/// Whether the text opens with an item count, and goes on with numbers.
pub(super) fn recognises(text: &str) -> bool {
    let is_number = |field: &str| field.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
    let mut lines = lines(text);
    let opens_with_count = |line: Line| {
        line.width() <= 2
            && line.text.split_whitespace().next().is_some_and(|n| n.bytes().all(|b| b.is_ascii_digit()))
    };
    lines.next().is_some_and(|line| opens_with_count(line) && line.text.split_whitespace().all(is_number))
        && lines.next().is_none_or(|line| is_number(line.text))
}

pub(super) fn read(text: &str) -> Result<Draft, Error> {
    let mut lines = lines(text).peekable();
    let cut_off =
        |what: &str| Error::Input(format!("it ends before {what}; check that it was saved in full"));
    let head = lines.next().ok_or_else(|| cut_off("the item count"))?;
    let (count, mut capacity) = match head.width() {
        2 => head.numbers(2, "count capacity").map(|[count, capacity]| (count, Some(capacity)))?,
        _ => head.numbers(1, "count").map(|[count]| (count, None))?,
    };
    let count = count.to_count().unwrap_or(usize::MAX);
    refuse_too_many(count).map_err(|e| e.at(format!("line {}", head.number)))?;
    if let Some(line) = lines.next_if(|line| capacity.is_none() && line.width() == 1) {
        [capacity] = line.numbers(1, "capacity")?.map(Some);
    }
    let (width, shape) = if capacity.is_some() { (2, "profit weight") } else { (3, "id profit weight") };

    let mut items = Vec::with_capacity(count.min(text.len() / 4));
    while items.len() < count {
        let line = lines.next().ok_or_else(|| {
            let found = items.len();
            head.refuse(format!(
                "{count} items are announced, but {found} follow; mend the count, or get the whole file"
            ))
        })?;
        let [profit, weight] = line.numbers(width, shape)?;
        items.push(Item { name: None, owner: Owner::Follower, weight, profit });
    }
    if capacity.is_none() {
        let line = lines.next().ok_or_else(|| cut_off("the capacity on its last line"))?;
        [capacity] = line.numbers(1, "capacity")?.map(Some);
    }
    lines.next_if(|line| line.is_solution(count));
    if let Some(line) = lines.next() {
        return Err(line.refuse(format!(
            "this is past the {count} items announced; mend the count, or delete the line"
        )));
    }
    Ok(Draft { capacity, items, has_owners: false, capacity_mend: "add it" })
}
