//! The knapsack as a bar, and below it each item: at the point where the follower meets it, or from 0 if the
//! follower has no order.

use super::super::excerpt::{Line, excerpt, has_order, order};
use super::super::figures::Figures;
use super::super::listing::{Column, Listing};
use super::super::vocabulary::Vocabulary;
use super::super::wording;
use super::{
    Anchor, BLUE, CARD, Canvas, GREY, INK, MARGIN, MARK_HEIGHT, ORANGE, RULE, TINT, WIDTH, at, filled,
    text_width,
};
use crate::Report;
use crate::io::escape::shortened;
use crate::{Number, Owner, Response};

const MOST_ITEMS: usize = 64;
/// The card grows where long numbers would leave the knapsack less.
const LEAST_BAR_WIDTH: f64 = 300.0;
const NAME_COLUMNS: usize = 20;
const LINE_HEIGHT: f64 = 22.0;
const BAR_LABEL: &str = "knapsack";
const BAR_HEIGHT: f64 = 36.0;
/// How far a skipped item may stick out past the capacity.
const OVERHANG: f64 = 44.0;
const GAP: f64 = 14.0;
/// With more packed items than this, the bar shows shares instead of items.
const MOST_PIECES: usize = 120;

/// An item along the knapsack, in shares of the capacity.
#[derive(Clone, Copy)]
struct Span {
    index: usize,
    owner: Owner,
    start: f64,
    /// Its weight as the follower sees it.
    full: f64,
    packed: f64,
}

fn spans(response: &Response, order: &[usize]) -> Vec<Span> {
    let capacity = response.game().capacity();
    let unit = if *capacity == Number::ZERO { &Number::ONE } else { capacity };
    let mut filled = 0.0;
    let span = |&index: &usize| {
        let row = response.row(index);
        let full = &row.seen_weight(response.model()).0 / &unit.0;
        let packed = (&full * &row.packed.0).to_f64_fast();
        filled += packed;
        Span {
            index,
            owner: row.item.owner,
            start: filled - packed,
            full: full.to_f64_fast().min(2.0),
            packed,
        }
    };
    order.iter().map(span).collect()
}

fn colour(owner: Owner) -> &'static str {
    if owner == Owner::Leader { ORANGE } else { BLUE }
}

fn outlined(colour: &str) -> String {
    format!("fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.5\" stroke-dasharray=\"4 2\"")
}

/// The canvas, and where the knapsack lies on it.
struct Picture {
    canvas: Canvas,
    left: f64,
    width: f64,
}

/// A column of the table, and where its text starts or ends.
struct Placed<'a> {
    column: &'a Column,
    x: f64,
}

pub(super) fn knapsack(report: Report) -> String {
    let (response, figures) = (report.response, Figures::of(report).narrow());
    let (title, mut subtitles) = (wording::title(report, &figures), wording::subtitles(report, &figures));
    subtitles.extend(
        (response.model().prices_weights()).then(|| "The leader's items are as wide as their prices.".into()),
    );

    let order = order(response);
    let (lines, spans) = (excerpt(report, &order, MOST_ITEMS), spans(response, &order));
    let mut listing = Listing::new(report, &lines, &figures, NAME_COLUMNS);
    if has_order(response) {
        listing.name.heading = "in this order".into();
    }
    let widest = |column: &Column| column.texts().map(text_width).fold(0.0, f64::max);
    let numbers = [&listing.weight, &listing.choice, &listing.price, &listing.earns];
    let left = MARGIN + widest(&listing.name).max(text_width(BAR_LABEL)) + GAP;
    let beside = OVERHANG + numbers.iter().map(|column| GAP + widest(column)).sum::<f64>() + MARGIN;
    let width = (WIDTH - left - beside).max(LEAST_BAR_WIDTH);
    let mut columns = vec![Placed { column: &listing.name, x: MARGIN }];
    let mut end = left + width + OVERHANG;
    for column in numbers {
        let start = end + GAP;
        end = start + widest(column);
        columns.push(Placed { column, x: if column.holds_numbers { end } else { start } });
    }
    let mut picture =
        Picture { canvas: Canvas::new(&title, &subtitles, (end + MARGIN).round()), left, width };

    let bar_top = 78.0 + 18.0 * subtitles.len() as f64;
    picture.bar(bar_top, response, &spans, &figures);
    let bottom = picture.rows(bar_top + BAR_HEIGHT + 6.0, response, &columns, &lines, &spans);
    let right = picture.x(1.0);
    picture.canvas.line([at(right, bar_top - 4.0), at(right, bottom)], INK, "");
    let outline = if response.is_replayed() { "not packed" } else { "packed or not" };
    let keys =
        [(filled(ORANGE), "the leader's"), (filled(BLUE), "the follower's"), (outlined(GREY), outline)];
    picture.canvas.legend(bottom + 16.0, &keys);
    picture.canvas.finish(bottom + 48.0)
}

impl Picture {
    fn x(&self, share: f64) -> f64 {
        self.left + (share * self.width).min(self.width + OVERHANG)
    }

    fn bar(&mut self, top: f64, response: &Response, spans: &[Span], figures: &Figures) {
        let capacity =
            format!("{} {}", Vocabulary::of(response).capacity, figures.given(response.game().capacity()));
        self.canvas.text(at(MARGIN, top + 22.5), Anchor::Start, INK, BAR_LABEL);
        self.canvas.text(at(self.left, top - 8.0), Anchor::Start, GREY, "0");
        self.canvas.text(at(self.x(1.0), top - 8.0), Anchor::Middle, GREY, &capacity);
        self.canvas.rect(
            at(self.left, top),
            self.width,
            BAR_HEIGHT,
            &format!("fill=\"{TINT}\" stroke=\"{RULE}\""),
        );
        if spans.iter().filter(|span| span.packed > 0.0).count() > MOST_PIECES {
            return self.shares(top, BAR_HEIGHT, spans);
        }
        for span in spans.iter().filter(|span| span.packed > 0.0) {
            let (x, width) = (self.x(span.start), span.packed * self.width);
            // A sliver of the card between neighbours, but not at the cost of a thin item.
            let drawn = if width > 3.0 { width - 1.0 } else { width.max(0.5) };
            self.canvas.rect(at(x, top), drawn, BAR_HEIGHT, &filled(colour(span.owner)));
            let name = shortened(&response.game().name(span.index), NAME_COLUMNS);
            if text_width(&name) + 4.0 < width {
                let ink = if span.owner == Owner::Leader { INK } else { CARD };
                self.canvas.text(at(x + width / 2.0, top + 22.5), Anchor::Middle, ink, &name);
            }
        }
    }

    /// Many items at once: in each narrow column, the leader's share lies below the follower's.
    fn shares(&mut self, top: f64, height: f64, spans: &[Span]) {
        let (Some(first), Some(last)) = (spans.first(), spans.last()) else { return };
        let (start, length) = (first.start, last.start + last.packed - first.start);
        if length <= 0.0 {
            return;
        }
        let (left, width) = (self.x(start), (length * self.width).max(2.0));
        let mut leaders = vec![0.0; (width / 4.0).ceil() as usize];
        let columns = leaders.len() as f64;
        for span in spans.iter().filter(|span| span.owner == Owner::Leader) {
            let [from, to] =
                [span.start, span.start + span.packed].map(|edge| (edge - start) / length * columns);
            for (column, share) in leaders.iter_mut().enumerate().take(to as usize + 1).skip(from as usize) {
                *share += to.min(column as f64 + 1.0) - from.max(column as f64);
            }
        }
        // One outline for each player, since neighbouring rectangles would show seams.
        let steps = leaders.iter().enumerate().map(|(column, share)| {
            let (y, x) =
                (top + height * (1.0 - share.clamp(0.0, 1.0)), left + width * (column + 1) as f64 / columns);
            format!("V{y:.1}H{x:.1}")
        });
        let steps: String = steps.collect();
        for (edge, colour) in [(top, BLUE), (top + height, ORANGE)] {
            self.canvas
                .add(format!("<path d=\"M{left:.1} {edge:.1}{steps}V{edge:.1}Z\" fill=\"{colour}\"/>"));
        }
    }

    /// Draws the headings and the lines, and tells where they end.
    fn rows(
        &mut self,
        mut top: f64,
        response: &Response,
        columns: &[Placed],
        lines: &[Line],
        mut spans: &[Span],
    ) -> f64 {
        let anchor = |column: &Column| if column.holds_numbers { Anchor::End } else { Anchor::Start };
        for &Placed { column, x } in columns {
            self.canvas.text(at(x, top + 15.5), anchor(column), GREY, &column.heading);
        }
        for (index, line) in lines.iter().enumerate() {
            top += LINE_HEIGHT;
            if index % 2 == 0 {
                self.canvas.rect(
                    at(MARGIN - 6.0, top),
                    self.canvas.width - 2.0 * MARGIN + 12.0,
                    LINE_HEIGHT,
                    &filled(TINT),
                );
            }
            let own;
            (own, spans) = spans.split_at(line.items());
            let shift = if has_order(response) { 0.0 } else { own[0].start };
            let own: Vec<_> = own.iter().map(|span| Span { start: span.start - shift, ..*span }).collect();
            if line.index().is_none_or(|index| response.is_on_offer(index)) {
                self.marks(top + (LINE_HEIGHT - MARK_HEIGHT) / 2.0, line, &own);
            }
            let ink = if line.row().is_some() { INK } else { GREY };
            for &Placed { column, x } in columns {
                self.canvas.text(at(x, top + 15.5), anchor(column), ink, &column.cells[index]);
            }
        }
        top + LINE_HEIGHT
    }

    fn marks(&mut self, top: f64, line: &Line, spans: &[Span]) {
        let Line::Item { row, .. } = line else { return self.shares(top, MARK_HEIGHT, spans) };
        let Span { owner, start, full, packed, .. } = spans[0];
        let (left, right) = (self.x(start), self.x(start + full));
        if row.packed != Number::ONE {
            self.canvas.rect(at(left, top), (right - left).max(3.0), MARK_HEIGHT, &outlined(colour(owner)));
        }
        if row.packed != Number::ZERO {
            // A sliver is widened to be seen, but not past the capacity.
            let width = (packed * self.width).max(3.0);
            self.canvas.rect(
                at(left.min(self.x(1.0) - width), top),
                width,
                MARK_HEIGHT,
                &filled(colour(owner)),
            );
        }
        if (start + full) * self.width > self.width + OVERHANG {
            self.canvas.text(at(right + 2.0, top + 11.0), Anchor::Start, GREY, "›");
        }
    }
}
