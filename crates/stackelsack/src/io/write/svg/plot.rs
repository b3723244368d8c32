//! A sweep as a plot of the value, and of what today's prices earn.

use std::collections::HashSet;

use super::super::figures::count;
use super::{
    Anchor, BLUE, CARD, Canvas, GREY, INK, MARGIN, ORANGE, Point, RULE, WIDTH, at, filled, text_width,
};
use crate::io::escape::shortened;
use crate::{Status, Sweep};

const TOP: f64 = 84.0;
const BOTTOM: f64 = 384.0;
const NAME_COLUMNS: usize = 24;
const MOST_LARGE_DOTS: usize = 130;

struct Sample {
    at: f64,
    value: f64,
    bound: f64,
    today: Option<f64>,
    status: Status,
}

struct Tick {
    share: f64,
    label: String,
}

/// A range that starts and ends at round numbers.
struct Axis {
    low: f64,
    step: f64,
    steps: usize,
}

impl Axis {
    fn spanning(low: f64, high: f64, about_steps: f64) -> Self {
        let span = if high - low > high * 1e-12 + 1e-300 { high - low } else { (high / 10.0).max(1.0) };
        let power = 10f64.powf((span / about_steps).log10().floor());
        let step = [1.0, 2.0, 5.0].map(|m| m * power).into_iter().find(|step| span / step <= about_steps);
        let step = step.unwrap_or(10.0 * power);
        let low = (low / step + 1e-9).floor() * step;
        Self { low, step, steps: (((high - low) / step - 1e-9).ceil() as usize).max(1) }
    }

    /// From 0 to 1.
    fn share(&self, number: f64) -> f64 {
        (number - self.low) / (self.step * self.steps as f64)
    }

    fn ticks(&self) -> impl Iterator<Item = Tick> {
        let exponent = |number: f64| (number.log10() + 1e-9).floor() as i32;
        let (finest, largest) =
            (exponent(self.step), exponent((self.low + self.step * self.steps as f64).max(-self.low)));
        (0..=self.steps).map(move |index| {
            let number = ((self.low / self.step).round() + index as f64) * self.step;
            let label = match (-6..7).contains(&finest) || number == 0.0 {
                true => format!("{number:.*}", if number == 0.0 { 0 } else { (-finest).max(0) as usize }),
                false => format!("{number:.*e}", (largest - finest).max(0) as usize),
            };
            Tick { share: self.share(number), label }
        })
    }
}

pub(in crate::io::write) fn plot(sweep: &Sweep) -> String {
    let mut points: Vec<_> = sweep
        .points
        .iter()
        .map(|p| Sample {
            at: p.at.to_f64(),
            value: p.value.to_f64(),
            bound: p.bound.to_f64(),
            today: p.today.as_ref().map(|today| today.to_f64()),
            status: p.status,
        })
        .collect();
    points.sort_by(|a, b| a.at.total_cmp(&b.at));
    let rules = sweep.options.rules();
    let unproved = points.iter().filter(|point| point.status != Status::Optimal).count();
    let proof = match unproved {
        0 => "Every value is proved".into(),
        some => format!(
            "{} of {} values are not proved; their bars reach up to the bound",
            count(some),
            count(points.len())
        ),
    };
    let subtitle = format!("The {rules}. {proof}.");
    let named = |word, name: Option<&str>| {
        name.map(|name| format!(" {word} {}", shortened(name, NAME_COLUMNS))).unwrap_or_default()
    };
    let varied = format!(
        "{}{}{}",
        sweep.varies().as_str(),
        named("of", sweep.varies().item()),
        named("for", sweep.segment())
    );
    let mut canvas = Canvas::new(&format!("The leader's value at each {varied}"), &[subtitle], WIDTH);

    let (first, last) = (points.first().map_or(0.0, |p| p.at), points.last().map_or(0.0, |p| p.at));
    let across = Axis::spanning(first, last, if last < 1e7 { 8.0 } else { 4.0 });
    let amounts =
        || points.iter().flat_map(|point| [point.bound, point.value].into_iter().chain(point.today));
    let (lowest, highest) = (amounts().fold(f64::INFINITY, f64::min), amounts().fold(0.0, f64::max));
    // A cliff of a few percent would not show on an axis from 0.
    let from_zero = sweep.today().is_none() || !(highest / 2.0..highest).contains(&lowest);
    let up = Axis::spanning(if from_zero { lowest.min(0.0) } else { lowest }, highest, 6.0);
    let widest = |axis: &Axis| axis.ticks().map(|tick| text_width(&tick.label)).fold(0.0, f64::max);
    let left = (MARGIN + 28.0 + widest(&up)).max(widest(&across) / 2.0 + 8.0);
    let right = WIDTH - MARGIN.max(widest(&across) / 2.0 + 8.0);
    let (x, y) = (|share: f64| left + share * (right - left), |share: f64| BOTTOM - share * (BOTTOM - TOP));
    for Tick { share, label } in up.ticks() {
        canvas.line([at(left, y(share)), at(right, y(share))], RULE, "");
        canvas.text(at(left - 8.0, y(share) + 4.5), Anchor::End, GREY, &label);
    }
    for Tick { share, label } in across.ticks() {
        canvas.line([at(x(share), BOTTOM), at(x(share), BOTTOM + 5.0)], GREY, "");
        canvas.text(at(x(share), BOTTOM + 20.0), Anchor::Middle, GREY, &label);
    }
    canvas.line([at(left, TOP), at(left, BOTTOM), at(right, BOTTOM)], GREY, "");
    canvas.text(at(x(0.5), BOTTOM + 44.0), Anchor::Middle, INK, &varied);
    let turned = format!("translate({} {}) rotate(-90)", MARGIN + 8.0, y(0.5));
    canvas.add(format!("<text transform=\"{turned}\" text-anchor=\"middle\">value</text>"));

    let place = |number: f64, value: f64| at(x(across.share(number)), y(up.share(value)));
    // No line joins the dots: between two points, the value can be anything.
    let radius = if points.len() <= MOST_LARGE_DOTS { 3.0 } else { 1.5 };
    let mut drawn = HashSet::new();
    if sweep.today().is_some() {
        if let Some(given) =
            sweep.given.as_ref().map(|given| given.to_f64()).filter(|given| (first..=last).contains(given))
        {
            let x = x(across.share(given));
            canvas.line([at(x, TOP), at(x, BOTTOM)], GREY, "stroke-dasharray=\"4 3\"");
            canvas.text(at(x, TOP - 7.0), Anchor::Middle, GREY, "today");
        }
        // Larger than the dots, so that both show where today's prices are the best.
        let mut squares = HashSet::new();
        for Point { x, y } in points.iter().filter_map(|point| Some(place(point.at, point.today?))) {
            if squares.insert([x, y].map(|pixels| (pixels / radius) as i32)) {
                let half = 1.7 * radius;
                canvas.rect(at(x - half, y - half), 2.0 * half, 2.0 * half, &filled(ORANGE));
            }
        }
        canvas.legend(
            BOTTOM + 56.0,
            &[(filled(BLUE), "the best prices at each point"), (filled(ORANGE), "today's prices")],
        );
    }
    for point in &points {
        let (value, bound) = (place(point.at, point.value), place(point.at, point.bound));
        let is_proved = point.status == Status::Optimal;
        if !drawn.insert(
            [value.x / radius, value.y / radius, bound.y / radius, f64::from(is_proved)]
                .map(|pixels| pixels as i32),
        ) {
            continue;
        }
        if !is_proved {
            canvas.line([value, bound], GREY, "stroke-width=\"2\"");
        }
        let (Point { x, y }, fill) = (value, if is_proved { BLUE } else { CARD });
        canvas.add(format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{fill}\" stroke=\"{BLUE}\"/>"
        ));
    }
    canvas.finish(BOTTOM + if sweep.today().is_some() { 88.0 } else { 64.0 })
}
