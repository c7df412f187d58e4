//! One font: which letters it has, and the glyphs that it makes of a run of them.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

use ab_glyph::{Font as _, FontRef, GlyphId, Outline, OutlineCurve, Point, Rect};
use fontique::Blob;
use harfrust::{Buffer, Direction, GlyphPosition, ShapeOptions, ShaperFont};

use super::line::Glyph;

/// A glyph's id, its advance and offsets in font units, and its characters.
type Use = (u32, [i32; 3], String);

pub struct Font {
    file: Blob<u8>,
    /// Its place in a file that holds several.
    index: u32,
    tables: OnceCell<Option<harfrust::Font>>,
    covered: RefCell<HashMap<char, bool>>,
    /// Each is made once, so that a PDF holds it once.
    glyphs: RefCell<HashMap<Use, Rc<Glyph>>>,
}

impl fmt::Debug for Font {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Font({} bytes, {})", self.file.len(), self.index)
    }
}

impl Font {
    /// `None` unless the file is TrueType or OpenType.
    pub fn new(file: Blob<u8>, index: u32) -> Option<Self> {
        let (tables, covered, glyphs) = Default::default();
        Some(Self { file, index, tables, covered, glyphs }).filter(|font| font.outlines().is_some())
    }

    fn outlines(&self) -> Option<FontRef<'_>> {
        FontRef::try_from_slice_and_index(self.file.data(), self.index).ok()
    }

    /// Whether it can draw a character. A colour emoji is a picture, and has no outline.
    pub fn has(&self, character: char) -> bool {
        *self.covered.borrow_mut().entry(character).or_insert_with(|| {
            self.outlines().is_some_and(|font| {
                let id = font.glyph_id(character);
                id.0 != 0 && (character.is_whitespace() || font.outline(id).is_some())
            })
        })
    }

    /// The glyphs of a text in one script and direction, from left to right: joined, ordered and with their
    /// marks placed as the script asks.
    pub fn shape(&self, text: &str, is_leftwards: bool) -> Vec<Rc<Glyph>> {
        let parse = || harfrust::Font::new(self.file.clone().into_raw_parts().0, self.index);
        let Some(tables) = self.tables.get_or_init(parse) else { return Vec::new() };
        let mut buffer = Buffer::new();
        buffer.push_str(text);
        buffer.set_direction(if is_leftwards { Direction::RightToLeft } else { Direction::LeftToRight });
        buffer.guess_segment_properties();
        if harfrust::shape(&ShaperFont::new(tables), &mut buffer, ShapeOptions::new()).is_err() {
            return Vec::new();
        }

        let starts = || buffer.glyph_infos().iter().map(|glyph| glyph.cluster as usize);
        let mut previous = None;
        let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions()).map(|(glyph, position)| {
            let start = glyph.cluster as usize;
            let end = starts().filter(|&other| other > start).min().unwrap_or(text.len());
            let is_first = previous.replace(start) != Some(start);
            let characters = text.get(start..end).filter(|_| is_first).unwrap_or_default();
            self.glyph(glyph.glyph_id, position, characters, tables.units_per_em().into())
        });
        glyphs.collect()
    }

    fn glyph(&self, id: u32, position: &GlyphPosition, text: &str, units_per_em: f32) -> Rc<Glyph> {
        let key = (id, [position.x_advance, position.x_offset, position.y_offset], text.to_owned());
        let make = || {
            let offset = Point { x: position.x_offset as f32, y: position.y_offset as f32 };
            let outline = self.outlines().and_then(|font| font.outline(GlyphId(id.try_into().ok()?)));
            Rc::new(Glyph {
                text: text.into(),
                advance: position.x_advance as f32 / units_per_em,
                outline: outline.map(|outline| moved(outline, offset)),
                units_per_em,
            })
        };
        self.glyphs.borrow_mut().entry(key).or_insert_with(make).clone()
    }
}

fn moved(Outline { bounds, curves }: Outline, by: Point) -> Outline {
    let curves = curves.into_iter().map(|curve| match curve {
        OutlineCurve::Line(from, to) => OutlineCurve::Line(from + by, to + by),
        OutlineCurve::Quad(from, control, to) => OutlineCurve::Quad(from + by, control + by, to + by),
        OutlineCurve::Cubic(from, first, second, to) => {
            OutlineCurve::Cubic(from + by, first + by, second + by, to + by)
        }
    });
    Outline { bounds: Rect { min: bounds.min + by, max: bounds.max + by }, curves: curves.collect() }
}
