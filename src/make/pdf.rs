//! Drawings as the pages of a PDF. The glyphs in use go in as Type 3 fonts, which keeps the file small
//! and its text searchable.

use std::collections::HashMap;
use std::rc::Rc;

use pdf_writer::types::{SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str, TextStr};

use super::drawing::{Drawing, MM_PER_INCH};
use super::lettering::{Glyph, Step};

const POINTS_PER_MM: f32 = 72.0 / MM_PER_INCH;
/// A Type 3 font has one byte for a character.
const GLYPHS_A_FONT: usize = 256;
/// The units of an em that PDF readers expect.
const EM: f32 = 1000.0;
/// Roomy enough for any glyph, in those units.
const GLYPH_BOX: Rect = Rect { x1: -EM, y1: -EM, x2: 2.0 * EM, y2: 2.0 * EM };

/// The place of each glyph among those in use, which gives its font and its code.
type Places = HashMap<*const Glyph, usize>;

pub fn write(pages: &[Drawing]) -> Vec<u8> {
    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let used = pages.iter().flat_map(|page| &page.lines).flat_map(|line| &line.glyphs);
    let (mut glyphs, mut places) = (Vec::new(), Places::new());
    for glyph in used {
        places.entry(Rc::as_ptr(glyph)).or_insert_with(|| {
            glyphs.push(&**glyph);
            glyphs.len() - 1
        });
    }
    let fonts: Vec<Ref> =
        glyphs.chunks(GLYPHS_A_FONT).map(|glyphs| write_font(&mut pdf, &mut next, glyphs)).collect();

    let (tree, mut kids) = (next.bump(), Vec::new());
    for drawing in pages {
        let (id, contents) = (next.bump(), next.bump());
        pdf.stream(contents, &content(drawing, &places).finish());
        let mut page = pdf.page(id);
        let [width, height] = [drawing.width, drawing.height].map(|length| length * POINTS_PER_MM);
        page.parent(tree).contents(contents).media_box(Rect::new(0.0, 0.0, width, height));
        let mut resources = page.resources();
        let mut named = resources.fonts();
        for (index, &font) in fonts.iter().enumerate() {
            named.pair(Name(font_name(index).as_bytes()), font);
        }
        kids.push(id);
    }
    pdf.pages(tree).count(kids.len() as i32).kids(kids);
    // Asks print dialogs not to shrink the page, which would move labels off their stickers.
    pdf.catalog(next.bump()).pages(tree).viewer_preferences().pair(Name(b"PrintScaling"), Name(b"None"));
    let title = pages.first().map_or("", |page| &page.title);
    pdf.document_info(next.bump()).title(TextStr(title)).creator(TextStr("Guardbar"));
    pdf.finish()
}

fn font_name(index: usize) -> String {
    format!("F{index}")
}

fn content(drawing: &Drawing, places: &Places) -> Content {
    let mut content = Content::new();
    // Millimetres, from the top left.
    content.transform([POINTS_PER_MM, 0.0, 0.0, -POINTS_PER_MM, 0.0, drawing.height * POINTS_PER_MM]);
    // Paper of its own, for when the page is placed on a coloured design.
    content
        .set_fill_gray(1.0)
        .rect(0.0, 0.0, drawing.width, drawing.height)
        .fill_nonzero()
        .set_fill_gray(0.0);
    for bar in &drawing.bars {
        content.rect(bar.left, bar.top, bar.width, bar.height);
    }
    content.fill_nonzero().begin_text();
    for line in &drawing.lines {
        content.set_text_matrix([1.0, 0.0, 0.0, -1.0, line.left, line.baseline]);
        let places: Vec<usize> = line.glyphs.iter().map(|glyph| places[&Rc::as_ptr(glyph)]).collect();
        for run in places.chunk_by(|a, b| a / GLYPHS_A_FONT == b / GLYPHS_A_FONT) {
            let codes: Vec<u8> = run.iter().map(|place| (place % GLYPHS_A_FONT) as u8).collect();
            content.set_font(Name(font_name(run[0] / GLYPHS_A_FONT).as_bytes()), line.size).show(Str(&codes));
        }
    }
    content.end_text();
    content
}

fn write_font(pdf: &mut Pdf, next: &mut Ref, glyphs: &[&Glyph]) -> Ref {
    let system = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"UCS"), supplement: 0 };
    let mut characters = UnicodeCmap::<u8>::new(Name(b"Guardbar"), system);
    let mut procedures = Vec::new();
    for (code, glyph) in (0..=u8::MAX).zip(glyphs) {
        let id = next.bump();
        pdf.stream(id, &procedure(glyph).finish());
        if !glyph.text.is_empty() {
            characters.pair_with_multiple(code, glyph.text.chars());
        }
        procedures.push((format!("glyph{code}"), id));
    }
    let (id, to_unicode) = (next.bump(), next.bump());
    pdf.cmap(to_unicode, &characters.finish());
    let names = || procedures.iter().map(|(name, _)| Name(name.as_bytes()));
    let mut font = pdf.type3_font(id);
    font.bbox(GLYPH_BOX).matrix([EM.recip(), 0.0, 0.0, EM.recip(), 0.0, 0.0]).to_unicode(to_unicode);
    font.first_char(0)
        .last_char((glyphs.len() - 1) as u8)
        .widths(glyphs.iter().map(|glyph| glyph.advance * EM));
    font.encoding_custom().differences().consecutive(0, names());
    font.char_procs().pairs(names().zip(procedures.iter().map(|&(_, id)| id)));
    font.finish();
    id
}

fn procedure(glyph: &Glyph) -> Content {
    let mut content = Content::new();
    content.start_shape_glyph(glyph.advance * EM, GLYPH_BOX.x1, GLYPH_BOX.y1, GLYPH_BOX.x2, GLYPH_BOX.y2);
    let units = |ems: f32| (ems * EM).round();
    for step in glyph.steps() {
        match step {
            Step::Move([x, y]) => content.move_to(units(x), units(y)),
            Step::Line([x, y]) => content.line_to(units(x), units(y)),
            Step::Curve(points) => {
                let [[x1, y1], [x2, y2], [x, y]] = points.map(|point| point.map(units));
                content.cubic_to(x1, y1, x2, y2, x, y)
            }
        };
    }
    if glyph.outline.is_some() {
        content.fill_nonzero();
    }
    content
}
