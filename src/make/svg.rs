//! A drawing as SVG, in millimetres.

use super::drawing::{Bar, Drawing};
use super::lettering::{Line, Step};
use crate::output::html;

pub fn write(drawing: &Drawing) -> String {
    let (width, height) = (number(drawing.width), number(drawing.height));
    let mut shapes: String = if drawing.has_grid {
        one_shape(&drawing.bars)
    } else {
        drawing.bars.iter().map(rectangle).collect()
    };
    shapes.extend(drawing.lines.iter().map(text));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}mm\" height=\"{height}mm\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\">\n<title>{}</title>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n<g fill=\"#000\">\n{shapes}</g>\n</svg>\n",
        html(&drawing.title)
    )
}

/// To the micrometre, without idle zeros.
fn number(millimetres: f32) -> f64 {
    (f64::from(millimetres) * 1000.0).round() / 1000.0
}

fn rectangle(bar: &Bar) -> String {
    let [x, y, width, height] = [bar.left, bar.top, bar.width, bar.height].map(number);
    format!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"/>\n")
}

/// Drawn one by one, bars that touch would show a pale seam.
fn one_shape(bars: &[Bar]) -> String {
    let outline = |bar: &Bar| {
        let [left, top, right, foot] =
            [bar.left, bar.top, bar.left + bar.width, bar.top + bar.height].map(number);
        format!("M{left} {top}H{right}V{foot}H{left}z")
    };
    format!("<path d=\"{}\"/>\n", bars.iter().map(outline).collect::<String>())
}

fn text(line: &Line) -> String {
    let mut path = String::new();
    for (left, glyph) in line.placed() {
        let point = |[x, y]: [f32; 2]| {
            format!("{} {}", number(left + x * line.size), number(line.baseline - y * line.size))
        };
        path.extend(glyph.steps().into_iter().map(|step| match step {
            Step::Move(to) => format!("M{}", point(to)),
            Step::Line(to) => format!("L{}", point(to)),
            Step::Curve(points) => format!("C{}", points.map(point).join(" ")),
        }));
    }
    format!("<path aria-label=\"{}\" d=\"{path}\"/>\n", html(&line.text))
}
