//! The pictures. Each lies on a light card of its own, so it reads the same on any page, and uses only
//! attributes, so it leaks no style into a notebook.

mod knapsack;
mod plot;
mod segments;

use unicode_width::UnicodeWidthStr;

use crate::Report;
use crate::io::escape::markup;
pub(super) use plot::plot;

const WIDTH: f64 = 880.0;
const MARGIN: f64 = 24.0;
const FONT_SIZE: f64 = 13.0;
const MARK_HEIGHT: f64 = 14.0;

// Orange and blue of Okabe and Ito's palette, which differ in lightness as well as in hue.
const ORANGE: &str = "#e69f00";
const BLUE: &str = "#0072b2";
const INK: &str = "#1f2328";
const GREY: &str = "#59636e";
const RULE: &str = "#d1d9e0";
const TINT: &str = "#f3f5f7";
const CARD: &str = "#ffffff";

pub(super) fn result(report: Report) -> String {
    if report.response.segments().is_empty() {
        knapsack::knapsack(report)
    } else {
        segments::segments(report)
    }
}

#[derive(Clone, Copy)]
enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy, PartialEq)]
struct Point {
    x: f64,
    y: f64,
}

fn at(x: f64, y: f64) -> Point {
    Point { x, y }
}

/// About how wide the text is, erring on the wide side.
fn text_width(text: &str) -> f64 {
    text.width() as f64 * FONT_SIZE * 0.62
}

struct Canvas {
    title: String,
    body: String,
    width: f64,
}

impl Canvas {
    fn new(title: &str, subtitles: &[String], width: f64) -> Self {
        // Running text is narrower than names and numbers can be.
        let needed = |line: &String| (0.82 * text_width(line) + 2.0 * MARGIN).round();
        let (title, width) = (markup(title), subtitles.iter().map(needed).fold(width, f64::max));
        let body =
            format!("<text x=\"{MARGIN}\" y=\"36\" font-size=\"18\" font-weight=\"bold\">{title}</text>\n");
        let mut canvas = Self { title, body, width };
        for (index, subtitle) in subtitles.iter().enumerate() {
            canvas.text(at(MARGIN, 58.0 + 18.0 * index as f64), Anchor::Start, GREY, subtitle);
        }
        canvas
    }

    fn text(&mut self, Point { x, y }: Point, anchor: Anchor, colour: &str, text: &str) {
        let anchor = ["", " text-anchor=\"middle\"", " text-anchor=\"end\""][anchor as usize];
        if !text.is_empty() {
            self.add(format!(
                "<text x=\"{x:.1}\" y=\"{y:.1}\" fill=\"{colour}\"{anchor}>{}</text>",
                markup(text)
            ));
        }
    }

    fn rect(&mut self, Point { x, y }: Point, width: f64, height: f64, paint: &str) {
        self.add(format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" {paint}/>"
        ));
    }

    fn line(&mut self, points: impl IntoIterator<Item = Point>, colour: &str, style: &str) {
        let points: Vec<_> = points.into_iter().map(|Point { x, y }| format!("{x:.1},{y:.1}")).collect();
        self.add(format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" {style}/>",
            points.join(" ")
        ));
    }

    /// A swatch of each paint, with its label.
    fn legend(&mut self, top: f64, keys: &[(String, &str)]) {
        let mut x = MARGIN;
        for (paint, label) in keys {
            self.rect(at(x, top), 22.0, MARK_HEIGHT, paint);
            self.text(at(x + 28.0, top + 11.5), Anchor::Start, GREY, label);
            x += 36.0 + text_width(label);
        }
    }

    fn add(&mut self, element: String) {
        self.body += &element;
        self.body.push('\n');
    }

    fn finish(self, height: f64) -> String {
        let Self { title, body, width } = self;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" style=\"max-width:100%\" \
             font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{FONT_SIZE}\" fill=\"{INK}\">\n\
             <title>{title}</title>\n\
             <rect x=\"0.5\" y=\"0.5\" width=\"{}\" height=\"{}\" rx=\"8\" fill=\"{CARD}\" stroke=\"{RULE}\"/>\n\
             {body}</svg>\n",
            width - 1.0,
            height - 1.0,
        )
    }
}

fn filled(colour: &str) -> String {
    format!("fill=\"{colour}\"")
}
