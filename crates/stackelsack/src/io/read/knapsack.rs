//! The plain-text knapsack benchmarks. They differ in where the count `n` and the capacity `c` stand:
//!
//! | source | head | an item | tail |
//! |---|---|---|---|
//! | kplib | `n`, then `c` | `profit weight` | |
//! | Pisinger, as collected by others | `n c` | `profit weight` | sometimes a solution, as `n` zeros and ones |
//! | the same, turned round | `c n`, or `c`, then `n` | `profit weight` | |
//! | Jooken, Leyman and De Causmaecker | `n` | `id profit weight` | `c` |
//! | the same without ids | `n` | `weight profit` | `c` |
//! | Pisinger's own files | a name, then `n …`, `c …`, `z …`, `time …` | `id,profit,weight,packed` | `-----`, then the next game |

use std::iter::Peekable;

use super::draft::Draft;
use super::notes::listed;
use super::options::{Layout, ReadOptions};
use super::table::spelling::parse_amount;
use crate::error::quoted;
use crate::game::{refuse_too_many, within_limit};
use crate::{Error, Item, Number, Owner};

pub(super) const LAYOUTS: &str = "Benchmark files are read with n items and the capacity c in these layouts: \
    `n c` or `c n` on one line or two, then n lines `profit weight`; `n`, n lines `id profit weight`, `c`; \
    `n`, n lines `weight profit`, `c`; and Pisinger's own, with lines `n …` and `c …` below a name";

#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    text: &'a str,
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let lines = (1..).zip(text.lines()).map(|(number, text)| Line { number, text: text.trim() });
    lines.filter(|line| !line.text.is_empty() && !line.text.starts_with('#'))
}

impl<'a> Line<'a> {
    fn fields(self) -> impl Iterator<Item = &'a str> + Clone {
        self.text.split_whitespace()
    }

    /// How many fields it has, counting no further than a line of any format goes.
    fn width(self) -> usize {
        self.fields().take(4).count()
    }

    fn refuse(self, problem: &str) -> Error {
        Error::Input(format!("line {}: {problem}. {LAYOUTS}", self.number))
    }

    fn number(self, field: &str) -> Result<Number, Error> {
        parse_amount(field).and_then(within_limit).map_err(|error| error.at(format!("line {}", self.number)))
    }

    /// The last `N` numbers of a line that has a field for each word of `shape`.
    fn numbers<const N: usize>(self, shape: &str) -> Result<[Number; N], Error> {
        let width = shape.split(' ').count();
        if self.width() != width {
            return Err(
                self.refuse(&format!("expected `{shape}`; correct the line, or the item count at the top"))
            );
        }
        let mut numbers = [Number::ZERO; N];
        for (number, field) in numbers.iter_mut().zip(self.fields().skip(width - N)) {
            *number = self.number(field)?;
        }
        Ok(numbers)
    }

    fn is_solution(self, count: usize) -> bool {
        self.fields().count() == count && self.fields().all(|field| matches!(field, "0" | "1"))
    }

    /// The cells of a line of Pisinger's own files, which a spreadsheet may have saved again.
    fn cells(self) -> impl Iterator<Item = &'a str> {
        self.text.split([',', ';', '\t', ' ', '"']).filter(|cell| !cell.is_empty())
    }

    /// The number in a line such as `n 50`.
    fn labelled(self, label: &str) -> Option<&'a str> {
        let mut cells = self.cells();
        cells.next().filter(|first| *first == label).and(cells.next()).filter(|field| is_number(field))
    }

    fn count(self, count: &Number) -> Result<usize, Error> {
        if !count.0.denominator().is_one() {
            return Err(self.refuse(&format!("{count} is no item count; write a whole number")));
        }
        let count = count.to_count().unwrap_or(usize::MAX);
        refuse_too_many(count).map(|()| count).map_err(|error| error.at(format!("line {}", self.number)))
    }

    fn too_few(self, count: usize, found: usize) -> Error {
        self.refuse(&format!(
            "{count} items are announced, but {found} follow; correct the count, or get the whole file"
        ))
    }

    fn too_many(self, count: usize) -> Error {
        self.refuse(&format!(
            "this is past the {count} items announced; correct the count, or delete the line"
        ))
    }
}

fn is_number(field: &str) -> bool {
    field.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
}

/// Whether the text opens with a count or a capacity and goes on with numbers, or is one of Pisinger's own.
pub(super) fn recognises(text: &str) -> bool {
    let is_head = |line: Line| {
        line.width() <= 2 && line.fields().all(|field| is_number(field) && field.parse::<Number>().is_ok())
    };
    let mut lines = lines(text);
    lines.next().is_some_and(is_head) && lines.next().is_none_or(|line| is_number(line.text))
        || is_collection(text)
}

fn is_collection(text: &str) -> bool {
    lines(text).skip(1).zip(["n", "c"]).filter(|(line, label)| line.labelled(label).is_some()).count() == 2
}

/// The line with the name of each game in one of Pisinger's own files.
fn titles(text: &str) -> impl Iterator<Item = Line<'_>> {
    lines(text)
        .zip(lines(text).skip(1))
        .filter(|(_, next)| next.labelled("n").is_some())
        .map(|(title, _)| title)
}

/// The names of the games, if the text is of the kind that can hold several.
pub(super) fn instances(text: &str) -> Vec<String> {
    let name = |title: Line| title.text.trim_matches([',', ';', '\t', ' ', '"']).to_owned();
    if is_collection(text) { titles(text).map(name).collect() } else { Vec::new() }
}

fn item([first, second]: [Number; 2], layout: Layout) -> Item {
    let (profit, weight) = if layout == Layout::ProfitWeight { (first, second) } else { (second, first) };
    Item { name: None, owner: Owner::Follower, weight, profit, price_rule: None, listing: None }
}

fn words(layout: Layout) -> &'static str {
    if layout == Layout::ProfitWeight { "profit weight" } else { "weight profit" }
}

/// Says how the file was read, unless the user has chosen.
fn assumption(shape: &str, layout: Layout, options: &ReadOptions) -> Option<String> {
    let other = if layout == Layout::ProfitWeight { Layout::WeightProfit } else { Layout::ProfitWeight };
    options.layout.is_none().then(|| format!("assumed the layout {shape}; --layout {other} swaps the two"))
}

fn cut_off(what: &str) -> Error {
    Error::Input(format!("it ends before {what}; check that it was saved in full. {LAYOUTS}"))
}

struct Head<'a> {
    line: Line<'a>,
    count: usize,
    capacity: Option<Number>,
    shape: &'static str,
}

/// Of two numbers at the top, the count is the first, unless only the second fits the lines that follow.
fn head<'a>(lines: &mut Peekable<impl Iterator<Item = Line<'a>> + Clone>) -> Result<Head<'a>, Error> {
    let line = lines.next().ok_or_else(|| cut_off("the item count"))?;
    let ([first, second], [usual, turned]) = if line.width() == 2 {
        (line.numbers("count capacity")?, ["`n c`", "`c n`"])
    } else {
        let [first] = line.numbers("count")?;
        let Some(next) = lines.next_if(|next| next.width() == 1) else {
            return Ok(Head { line, count: line.count(&first)?, capacity: None, shape: "`n`" });
        };
        ([first, next.number(next.text)?], ["`n`, `c`", "`c`, `n`"])
    };
    let (following, last) = (lines.clone().count(), lines.clone().last());
    let fits = |number: &Number| {
        number.to_count().is_some_and(|count| {
            following == count
                || following.checked_sub(1) == Some(count) && last.is_some_and(|last| last.is_solution(count))
        })
    };
    Ok(match !fits(&first) && fits(&second) && following > 0 {
        true => Head { line, count: line.count(&second)?, capacity: Some(first), shape: turned },
        false => Head { line, count: line.count(&first)?, capacity: Some(second), shape: usual },
    })
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft, Error> {
    if is_collection(text) {
        return read_collection(text, options);
    }
    options.refuse_unused(options.instance.is_some(), "it holds one game; leave out --instance")?;
    let mut lines = lines(text).peekable();
    let Head { line: top, count, mut capacity, shape: head } = head(&mut lines)?;
    let has_ids = capacity.is_none() && lines.peek().is_none_or(|line| line.width() != 2);
    let usual = if capacity.is_none() && !has_ids { Layout::WeightProfit } else { Layout::ProfitWeight };
    let layout = options.layout.unwrap_or(usual);
    let shape = format!("{}{}", if has_ids { "id " } else { "" }, words(layout));
    let tail = if capacity.is_none() { ", `c`" } else { "" };

    let mut items = Vec::with_capacity(count.min(text.len() / 4));
    while items.len() < count {
        let line = lines.next().ok_or_else(|| top.too_few(count, items.len()))?;
        items.push(item(line.numbers(&shape)?, layout));
    }
    if capacity.is_none() {
        let line = lines.next().ok_or_else(|| cut_off("the capacity on its last line"))?;
        [capacity] = line.numbers("capacity")?.map(Some);
    }
    lines.next_if(|line| line.is_solution(count));
    if let Some(line) = lines.next() {
        return Err(line.too_many(count));
    }
    let note = assumption(&format!("{head}, n lines `{shape}`{tail}"), layout, options);
    Ok(Draft { notes: note.into_iter().collect(), ..Draft::new(capacity, items, false) })
}

fn read_collection(text: &str, options: &ReadOptions) -> Result<Draft, Error> {
    let names = instances(text);
    let chosen = match &options.instance {
        None => 0,
        Some(wanted) => {
            let by_position =
                || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
            by_position().or_else(|| names.iter().position(|name| name == wanted)).ok_or_else(|| {
                Error::Input(format!(
                    "there is no game {}; give --instance one of {}",
                    quoted(wanted),
                    listed(&names)
                ))
            })?
        }
    };
    let mut titles = titles(text).skip(chosen).map(|title| title.number);
    let (start, end) = (titles.next().unwrap_or(0), titles.next().unwrap_or(usize::MAX));
    let mut lines = lines(text).skip_while(|line| line.number <= start).take_while(|line| line.number < end);
    let mut labelled = |label: &str| {
        let line = lines.next().ok_or_else(|| cut_off("its items"))?;
        let field = line
            .labelled(label)
            .ok_or_else(|| line.refuse(&format!("expected `{label} …`; correct the line")))?;
        Ok::<_, Error>((line, line.number(field)?))
    };
    let ((top, count), (_, capacity)) = (labelled("n")?, labelled("c")?);
    let (count, layout) = (top.count(&count)?, options.layout.unwrap_or(Layout::ProfitWeight));
    let shape = format!("id,{},packed", words(layout).replace(' ', ","));

    let mut items = Vec::new();
    let is_remark = |line: &Line| {
        line.cells().next().is_none_or(|first| matches!(first, "z" | "time") || first.starts_with("--"))
    };
    for line in lines.filter(|line| !is_remark(line)) {
        let [_, first, second, "0" | "1"] = line.cells().take(5).collect::<Vec<_>>()[..] else {
            return Err(line.refuse(&format!("expected `{shape}`; correct the line")));
        };
        if items.len() == count {
            return Err(line.too_many(count));
        }
        items.push(item([line.number(first)?, line.number(second)?], layout));
    }
    if items.len() < count {
        return Err(top.too_few(count, items.len()));
    }
    let choice = (names.len() > 1 && options.instance.is_none()).then(|| {
        format!(
            "it holds {} games, and this is the first, {}; --instance picks another, and `stackelsack batch` solves each",
            names.len(),
            quoted(&names[0])
        )
    });
    let notes = choice.into_iter().chain(assumption(&format!("`{shape}`"), layout, options)).collect();
    Ok(Draft { notes, ..Draft::new(Some(capacity), items, false) })
}
