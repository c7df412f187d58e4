//! The walk-through as one web page that needs nothing else and prints well.

use std::fmt::Display;

use guardbar_vision::Point;
use image::{DynamicImage, Rgb, RgbImage};
use imageproc::geometric_transformations::{Border, Interpolation, warp_into_with};

use super::figure::{Area, Face, Figure, HEIGHT, Mark, Panel, Pen, SIDE_WIDTH, Text, Tone, View, WIDTH};
use super::step::Secrecy;
use super::subject::Subject;
use super::telling::tell;
use super::words;
use crate::explain::Region;
use crate::output::{html, jpeg, jpeg_data_url};

/// A whole page. `title` is text, and `body` is HTML.
pub(super) fn document(title: impl Display, body: &str) -> String {
    let (title, style) = (html(&title.to_string()), include_str!("page.css"));
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n<h1>{title}</h1>\n{body}</html>\n"
    )
}

/// An element that holds `text`, whatever is in it, as text.
pub(super) fn element(name: &str, text: impl Display) -> String {
    format!("<{name}>{}</{name}>\n", html(&text.to_string()))
}

pub fn walk_through_page(subject: &Subject, region: Option<&Region>) -> anyhow::Result<String> {
    let lesson = tell(subject, &Secrecy::default(), region);
    let mut body = element("p", &lesson.verdict.words);
    for (number, step) in (1..).zip(&lesson.steps) {
        let title = element("h2", words::step_title(number, step.topic.name()));
        let figure = svg(&step.figure, &subject.shot.picture)?;
        body += &format!("<section>\n{title}{}{figure}</section>\n", element("p", step.text()));
    }
    Ok(document(words::page_title(), &body))
}

fn svg(figure: &Figure, picture: &RgbImage) -> anyhow::Result<String> {
    let mut shapes = String::new();
    if let Some(panel) = &figure.picture {
        let scale = HEIGHT / panel.bounds.width().max(panel.bounds.height());
        shapes += &Sheet { panel, picture, scale }.svg(0.0)?;
    }
    let left = if figure.picture.is_some() { WIDTH - SIDE_WIDTH } else { 0.0 };
    shapes += &Sheet { panel: &figure.chart, picture, scale: 1.0 }.svg(left)?;
    Ok(format!(
        "<svg class=\"figure\" stroke-linejoin=\"round\" viewBox=\"0 0 {WIDTH} {HEIGHT}\">\n{shapes}</svg>\n"
    ))
}

/// A panel on its way to the page.
struct Sheet<'a> {
    panel: &'a Panel,
    picture: &'a RgbImage,
    /// The page's units for each of the panel's.
    scale: f32,
}

impl Sheet<'_> {
    fn svg(&self, left: f32) -> anyhow::Result<String> {
        let size = self.place(self.panel.bounds.at(1.0, 1.0));
        let shapes =
            self.panel.marks.iter().map(|mark| self.shape(mark)).collect::<anyhow::Result<String>>()?;
        let top = (HEIGHT - size.y) / 2.0;
        Ok(format!(
            "<svg x=\"{left}\" y=\"{top:.1}\" width=\"{:.1}\" height=\"{:.1}\">\n{shapes}</svg>\n",
            size.x, size.y
        ))
    }

    fn place(&self, point: Point) -> Point {
        (point - self.panel.bounds.at(0.0, 0.0)) * self.scale
    }

    fn rectangle(&self, area: Area) -> String {
        let (Point { x, y }, width, height) =
            (self.place(area.at(0.0, 0.0)), area.width() * self.scale, area.height() * self.scale);
        format!("x=\"{x:.2}\" y=\"{y:.2}\" width=\"{width:.2}\" height=\"{height:.2}\"")
    }

    fn points(&self, points: &[Point]) -> String {
        let placed = points.iter().map(|&point| self.place(point));
        placed.map(|Point { x, y }| format!("{x:.1},{y:.1} ")).collect()
    }

    fn shape(&self, mark: &Mark) -> anyhow::Result<String> {
        Ok(match mark {
            Mark::Block { area, tone } => {
                format!("<rect {} fill=\"{}\"/>\n", self.rectangle(*area), colour(*tone))
            }
            Mark::Wash { area, tone } => {
                format!("<rect {} fill=\"{}\" opacity=\"0.15\"/>\n", self.rectangle(*area), colour(*tone))
            }
            Mark::Patch { corners, tone, opacity } => {
                let (points, fill) = (self.points(corners), colour(*tone));
                format!("<polygon points=\"{points}\" fill=\"{fill}\" opacity=\"{opacity}\"/>\n")
            }
            Mark::Curve { points, tone, pen } => {
                let nib = match pen {
                    Pen::Fine => r#"stroke-width="0.9""#,
                    Pen::Solid => r#"stroke-width="1.8""#,
                    Pen::Dashed => r#"stroke-width="1.8" stroke-dasharray="7 4""#,
                    Pen::Dotted => r#"stroke-width="1.8" stroke-dasharray="2 4""#,
                    Pen::Bold => r#"stroke-width="3""#,
                    Pen::Broad => r#"stroke-width="7" opacity="0.35""#,
                };
                let (points, stroke) = (self.points(points), colour(*tone));
                format!("<polyline points=\"{points}\" fill=\"none\" stroke=\"{stroke}\" {nib}/>\n")
            }
            Mark::Text(text) => self.text(text).unwrap_or_default(),
            Mark::View(view) => {
                let source = jpeg_data_url(&jpeg(&self.straightened(view))?);
                format!(
                    "<image {} preserveAspectRatio=\"none\" href=\"{source}\"/>\n",
                    self.rectangle(view.area)
                )
            }
        })
    }

    fn text(&self, text: &Text) -> Option<String> {
        let (style, across) = match text.face {
            Face::Figures => (r#"text-anchor="middle" font-family="monospace""#, 0.5),
            Face::Centred => (r#"text-anchor="middle""#, 0.5),
            Face::Left => ("", 0.0),
        };
        let size = text.fitted_size(Point::new(self.scale, self.scale))?;
        let (Point { x, y }, fill) = (self.place(text.area.at(across, 0.5)), colour(text.tone));
        Some(format!(
            "<text {style} dominant-baseline=\"central\" x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" fill=\"{fill}\">{}</text>\n",
            html(&text.text)
        ))
    }

    /// The pixels of a view, one for each unit of the page.
    fn straightened(&self, view: &View) -> RgbImage {
        let [width, height] =
            [view.area.width(), view.area.height()].map(|side| (side * self.scale).max(1.0) as u32);
        // Picking single pixels from a much larger picture would turn its bars into false stripes.
        let shrink = (view.source(0.0, 0.5).distance(view.source(1.0, 0.5)) / width as f32).floor().max(1.0);
        let reduced = (shrink > 1.0).then(|| {
            let [width, height] =
                <[u32; 2]>::from(self.picture.dimensions()).map(|side| side.div_ceil(shrink as u32));
            DynamicImage::from(self.picture.clone()).thumbnail_exact(width, height).into_rgb8()
        });
        let picture = reduced.as_ref().unwrap_or(self.picture);
        let source = |x: f32, y: f32| {
            let point = view.source((x + 0.5) / width as f32, (y + 0.5) / height as f32) * (1.0 / shrink);
            (point.x - 0.5, point.y - 0.5)
        };
        let mut seen = RgbImage::new(width, height);
        warp_into_with(picture, source, Interpolation::Bilinear, Border::Constant(Rgb([128; 3])), &mut seen);
        seen
    }
}

fn colour(tone: Tone) -> String {
    match tone {
        Tone::Text => "#14171c".into(),
        Tone::Muted => "#566170".into(),
        Tone::Accent => "#1660c4".into(),
        Tone::Good => "#0b7a43".into(),
        Tone::Bad => "#c2232f".into(),
        Tone::Fixed([red, green, blue]) => format!("#{red:02x}{green:02x}{blue:02x}"),
    }
}
