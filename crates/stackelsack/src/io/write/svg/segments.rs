//! Who buys what: a row for each segment and a column for each of the leader's items.

use super::super::buyers::{by_earnings, earnings, followers};
use super::super::excerpt::{by_earnings as items_by_earnings, excerpt};
use super::super::figures::{Figures, count};
use super::super::listing::{Column, Listing};
use super::super::vocabulary::Vocabulary;
use super::super::wording;
use super::{Anchor, BLUE, Canvas, GREY, INK, MARGIN, ORANGE, RULE, TINT, WIDTH, at, filled, text_width};
use crate::io::escape::{markup, shortened};
use crate::{Owner, Response};
use crate::{Report, Style};

/// With more than so many, neighbours by earnings share a row or a column.
const MOST_ROWS: usize = 50;
const MOST_COLUMNS: usize = 90;
/// With more columns than this, none is named.
const MOST_NAMED: usize = 40;
const NAME_COLUMNS: usize = 20;
const LEAST_GRID_WIDTH: f64 = 400.0;
const LEAST_NAMED_WIDTH: f64 = 15.0;
const BAR_WIDTH: f64 = 80.0;
const GAP: f64 = 14.0;
const SHADES: usize = 5;

/// Where the grid lies.
#[derive(Clone, Copy)]
struct Grid {
    left: f64,
    top: f64,
    column_width: f64,
    row_height: f64,
}

pub(super) fn segments(report: Report) -> String {
    let (response, figures) = (report.response, Figures::of(report).narrow());
    let (all_segments, all_items) = (response.segments().len(), response.rows().len());
    let shares_rows = !report.style.all && all_segments > MOST_ROWS;
    let are_named = report.style.all || all_items <= MOST_NAMED;
    let segments = if shares_rows { by_earnings(response) } else { (0..all_segments).collect() };
    let items = if are_named { response.leader_indices().collect() } else { items_by_earnings(response) };
    let rows: Vec<_> =
        segments.chunks(if shares_rows { all_segments.div_ceil(MOST_ROWS) } else { 1 }).collect();
    let columns: Vec<_> =
        items.chunks(if are_named { 1 } else { all_items.div_ceil(MOST_COLUMNS) }).collect();

    let name = |row: &&[usize]| {
        let first = shortened(&response.game().segment_name(row[0]), NAME_COLUMNS);
        if row.len() == 1 { first } else { format!("{first} and {} more", count(row.len() - 1)) }
    };
    let names =
        Column::of_words(if shares_rows { "best earners first" } else { "segment" }, rows.iter().map(name));
    let counts = Column::of_words(
        Vocabulary::of(response).count,
        rows.iter().map(|row| figures.given(&followers(response, row.iter().copied()))),
    );
    let earned: Vec<_> = rows.iter().map(|row| earnings(response, row)).collect();
    let earns = Column::of_numbers("earns", earned.iter().map(|earns| Some(figures.amount(earns))), &figures);
    let widest = |column: &Column| column.texts().map(text_width).fold(0.0, f64::max);
    let left = MARGIN + widest(&names) + widest(&counts) + 2.0 * GAP;
    let beside = 3.0 * GAP + 2.0 * BAR_WIDTH + widest(&earns) + MARGIN;
    let needed = if are_named { LEAST_NAMED_WIDTH * columns.len() as f64 } else { 0.0 };
    let width = (WIDTH - left - beside).max(LEAST_GRID_WIDTH).max(needed);

    let subtitles = wording::subtitles(report, &figures);
    let mut canvas =
        Canvas::new(&wording::title(report, &figures), &subtitles, (left + width + beside).round());
    let row_height = if rows.len() <= 12 { 28.0 } else { 17.0 };
    let column_width = width / columns.len().max(1) as f64;
    let mut grid = Grid { left, top: 62.0 + 18.0 * subtitles.len() as f64, column_width, row_height };
    if are_named {
        let lines = excerpt(Report { style: Style { all: true, ..report.style }, ..report }, &items, 0);
        grid.top += name_columns(&mut canvas, grid, &Listing::new(report, &lines, &figures, NAME_COLUMNS));
    } else {
        grid.top += 20.0;
        let label = format!("the leader's {} items, best earners first", count(all_items));
        canvas.text(at(left, grid.top - 8.0), Anchor::Start, GREY, &label);
    }
    shade(&mut canvas, grid, response, &rows, &columns);

    let (knapsacks, bars) = (left + width + GAP, left + width + BAR_WIDTH + widest(&earns) + 2.0 * GAP);
    canvas.text(at(knapsacks, grid.top - 8.0), Anchor::Start, GREY, "knapsack");
    let middle = |row: usize| grid.top + row_height * (row as f64 + 0.5);
    for (column, x, anchor) in
        [(&names, MARGIN, Anchor::Start), (&counts, left - GAP, Anchor::End), (&earns, bars, Anchor::End)]
    {
        canvas.text(at(x, grid.top - 8.0), anchor, GREY, &column.heading);
        column
            .cells
            .iter()
            .enumerate()
            .for_each(|(row, cell)| canvas.text(at(x, middle(row) + 4.5), anchor, INK, cell));
    }
    let most = earned.iter().map(|earns| earns.to_f64()).fold(f64::MIN_POSITIVE, f64::max);
    for (position, (row, earns)) in rows.iter().zip(&earned).enumerate() {
        let top = middle(position) - 6.0;
        let [leaders, rivals] = [Owner::Leader, Owner::Follower]
            .map(|owner| BAR_WIDTH * mean(response, row, |one| fill(one, owner)));
        canvas.rect(at(knapsacks, top), BAR_WIDTH, 12.0, &format!("fill=\"{TINT}\" stroke=\"{RULE}\""));
        canvas.rect(at(knapsacks, top), leaders, 12.0, &filled(ORANGE));
        canvas.rect(at(knapsacks + leaders, top), rivals, 12.0, &filled(BLUE));
        canvas.rect(
            at(bars + GAP / 2.0, top),
            BAR_WIDTH * (earns.to_f64() / most).clamp(0.0, 1.0),
            12.0,
            &filled(GREY),
        );
    }
    let bottom = grid.top + row_height * rows.len() as f64;
    let bought = if response.follower().cuts() || rows.len() + columns.len() < all_segments + all_items {
        "the leader's; darker where more is bought"
    } else {
        "the leader's"
    };
    canvas.legend(bottom + 16.0, &[(filled(ORANGE), bought), (filled(BLUE), "the rivals")]);
    canvas.finish(bottom + 48.0)
}

/// Writes each item's name and price above its column, and tells how much height that takes.
fn name_columns(canvas: &mut Canvas, grid: Grid, Listing { name, price, .. }: &Listing) -> f64 {
    let middle = |column: usize| grid.left + grid.column_width * (column as f64 + 0.5);
    let prices = price.cells.iter().map(|price| if price == "-" { "not offered" } else { price });
    let labels: Vec<_> = name.cells.iter().zip(prices).collect();
    if labels.iter().all(|(name, price)| text_width(name).max(text_width(price)) < grid.column_width) {
        for (column, (name, price)) in labels.into_iter().enumerate() {
            canvas.text(at(middle(column), grid.top + 14.0), Anchor::Middle, INK, name);
            canvas.text(at(middle(column), grid.top + 32.0), Anchor::Middle, GREY, price);
        }
        return 40.0;
    }
    let height =
        labels.iter().map(|(name, price)| text_width(name) + text_width(price)).fold(0.0, f64::max) + 24.0;
    for (column, (name, price)) in labels.into_iter().enumerate() {
        let turned =
            format!("translate({:.1} {:.1}) rotate(-90)", middle(column) + 4.5, grid.top + height - 6.0);
        canvas.add(format!(
            "<text transform=\"{turned}\">{} <tspan fill=\"{GREY}\">· {}</tspan></text>",
            markup(name),
            markup(price)
        ));
    }
    height
}

/// One outline for each shade, as thousands of rectangles would make a large file.
fn shade(canvas: &mut Canvas, grid: Grid, response: &Response, rows: &[&[usize]], columns: &[&[usize]]) {
    let bought = |row: &[usize], items: &[usize]| {
        let shares = |one: &Response| {
            items.iter().map(|&index| one.share(response.index_in(one, index)).0.to_f64_fast()).sum()
        };
        mean(response, row, shares) / items.len() as f64
    };
    let cells: Vec<_> = rows.iter().flat_map(|row| columns.iter().map(|items| bought(row, items))).collect();
    let is_single = rows.iter().chain(columns).all(|members| members.len() == 1);
    let darkest = if is_single { 1.0 } else { cells.iter().copied().fold(f64::MIN_POSITIVE, f64::max) };
    let seam = if grid.column_width < LEAST_NAMED_WIDTH { 0.5 } else { 2.0 };
    let (width, height) = (grid.column_width - seam, grid.row_height - 2.0);
    let mut outlines = vec![String::new(); SHADES + 1];
    for (place, share) in cells.iter().enumerate() {
        let x = grid.left + grid.column_width * (place % columns.len()) as f64;
        let y = grid.top + grid.row_height * (place / columns.len()) as f64 + 1.0;
        let shade = if *share >= darkest {
            SHADES
        } else {
            ((share / darkest * SHADES as f64).ceil() as usize).min(SHADES - 1)
        };
        outlines[shade] += &format!("M{x:.1} {y:.0}h{width:.1}v{height}h-{width:.1}z");
    }
    for (shade, outline) in outlines.iter().enumerate().filter(|(_, outline)| !outline.is_empty()) {
        let opacity = shade as f64 / SHADES as f64;
        let paint =
            if shade == 0 { filled(TINT) } else { format!("{} fill-opacity=\"{opacity}\"", filled(ORANGE)) };
        canvas.add(format!("<path d=\"{outline}\" {paint}/>"));
    }
}

/// Over all followers of these segments.
fn mean(response: &Response, segments: &[usize], of_one: impl Fn(&Response) -> f64) -> f64 {
    let each = segments.iter().map(|&index| {
        response.game().segments()[index].exact_count().to_f64() * of_one(&response.segments()[index])
    });
    each.sum::<f64>() / followers(response, segments.iter().copied()).to_f64()
}

/// The share of one follower's capacity that this owner's items take.
fn fill(one: &Response, owner: Owner) -> f64 {
    let (capacity, items) = (one.game().capacity(), one.game().items());
    let packed = (0..items.len()).filter(|&index| items[index].owner == owner && !one.share(index).is_zero());
    let taken = packed.map(|index| one.row(index)).map(|row| row.seen_weight(one.model()) * &row.packed);
    if capacity.is_zero() { 0.0 } else { taken.map(|taken| (taken.0 / &capacity.0).to_f64_fast()).sum() }
}
