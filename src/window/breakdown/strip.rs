//! Draws the cells side by side, in rows: as seen, as modules, and as characters.

use eframe::egui::accesskit::Role as WidgetRole;
use eframe::egui::epaint::TextShape;
use eframe::egui::{
    Align2, Color32, FontId, Mesh, Painter, Rangef, Rect, ScrollArea, Sense, Ui, WidgetInfo, pos2, vec2,
};
use guardbar_vision::Role;

use super::cells::{Cell, Evidence};
use crate::window::theme::{self, INK, LIGHT, PAPER};

const HEIGHT: f32 = 148.0;
/// The rows, from the top of the strip.
const SEEN: Rangef = Rangef { min: 10.0, max: 34.0 };
const BARS: Rangef = Rangef { min: 40.0, max: 80.0 };
const BITS: Rangef = Rangef { min: 82.0, max: 96.0 };
const SET: Rangef = Rangef { min: 97.0, max: 113.0 };
const LABEL: Rangef = Rangef { min: 114.0, max: 142.0 };
const LEGEND_WIDTH: f32 = 66.0;
/// The width of a module. A long code scrolls rather than go below it.
const MODULE: Rangef = Rangef { min: 2.8, max: 11.0 };
/// A code is squeezed down to this if it then needs no scrolling, as a book's with its add-on.
const SQUEEZED_MODULE: f32 = 2.0;
/// Smaller type could not be read, so a text that would need it is shortened, turned or left out.
const LEAST_TYPE: f32 = 10.0;
/// The width of a letter, as a share of the font's size.
const ADVANCE: f32 = 0.61;
const CELL_GAP: f32 = 4.0;

/// It is paper in both themes, since dark bars on a dark ground would mean nothing.
pub fn show(ui: &mut Ui, cells: &[Cell]) {
    let frame =
        eframe::egui::Frame::new().fill(PAPER).stroke((1.0, LIGHT.border)).corner_radius(theme::RADIUS);
    frame.show(ui, |ui| {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let modules = cells.iter().map(width_in_modules).sum::<f32>().max(1.0);
            let room = ui.available_width() - LEGEND_WIDTH - theme::GAP - CELL_GAP * cells.len() as f32;
            let fitting = room / modules;
            let module = if fitting >= SQUEEZED_MODULE { fitting.min(MODULE.max) } else { MODULE.min };
            legend(ui, cells, module);
            let contrast = contrast(cells);
            // The bar is the only sign that a long code goes on.
            ui.spacing_mut().scroll.dormant_handle_opacity = 1.0;
            ui.spacing_mut().scroll.floating_width = 5.0;
            ui.visuals_mut().widgets = eframe::egui::style::Widgets::light();
            ScrollArea::horizontal().id_salt("strip").auto_shrink([false, true]).show(ui, |ui| {
                cells.iter().for_each(|cell| show_cell(ui, cell, module, contrast));
            });
        });
    });
}

/// A digit without bars gets the room of a guard.
fn width_in_modules(cell: &Cell) -> f32 {
    if cell.pattern.is_empty() { 3.0 } else { cell.modules().count() as f32 }
}

/// What is written under the modules.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Numbers {
    Bits,
    Widths,
}

impl Numbers {
    /// The most that is legible under modules of this width.
    fn under(module: f32) -> Option<Self> {
        /// A digit of an EAN has seven modules and four widths.
        const MODULES_A_WIDTH: f32 = 7.0 / 4.0;
        let figures = module / (ADVANCE * LEAST_TYPE);
        if figures >= 1.0 {
            Some(Self::Bits)
        } else {
            (figures * MODULES_A_WIDTH >= 1.0).then_some(Self::Widths)
        }
    }

    fn name(self) -> &'static str {
        if self == Self::Bits { "Bits" } else { "Widths" }
    }
}

fn legend(ui: &mut Ui, cells: &[Cell], module: f32) {
    let (rect, _) = ui.allocate_exact_size(vec2(LEGEND_WIDTH, HEIGHT), Sense::hover());
    let is_voted = cells.iter().any(|cell| matches!(cell.evidence, Evidence::Votes(_)));
    let set = if cells.iter().any(|cell| cell.set.is_some()) { "Set" } else { "" };
    let first = if is_voted { "Votes" } else { "Seen" };
    for (row, name) in [
        (SEEN, first),
        (BARS, "Modules"),
        (BITS, Numbers::under(module).map_or("", Numbers::name)),
        (SET, set),
        (LABEL, "Read as"),
    ] {
        let place = rect.min + vec2(10.0, row.center());
        ui.painter().text(place, Align2::LEFT_CENTER, name, FontId::proportional(12.5), LIGHT.muted);
    }
}

/// The darkest and the lightest that was seen, which are drawn as black and white.
fn contrast(cells: &[Cell]) -> Rangef {
    let greys = cells.iter().flat_map(|cell| match &cell.evidence {
        Evidence::Seen { greys, .. } => greys.as_slice(),
        _ => &[],
    });
    greys.fold(Rangef::NOTHING, |range, &grey| Rangef::new(range.min.min(grey), range.max.max(grey)))
}

fn show_cell(ui: &mut Ui, cell: &Cell, module: f32, contrast: Rangef) {
    let width = module * width_in_modules(cell);
    let (slot, response) = ui.allocate_exact_size(vec2(width + CELL_GAP, HEIGHT), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(WidgetRole::Label, true, describe(cell)));
    response.on_hover_text(describe(cell));
    let rect = slot.shrink2(vec2(CELL_GAP / 2.0, 0.0));
    let row =
        |row: Rangef| Rect::from_x_y_ranges(rect.x_range(), rect.top() + row.min..=rect.top() + row.max);
    let painter = ui.painter();
    let (ink, tint) = match cell.role {
        Role::Guard => (LIGHT.accent, LIGHT.accent),
        Role::Check => (INK, LIGHT.good),
        _ => (INK, LIGHT.muted),
    };
    painter.rect_filled(slot.shrink2(vec2(1.0, 5.0)), 4.0, PAPER.lerp_to_gamma(tint, 0.09));
    paint_evidence(painter, row(SEEN), &cell.evidence, contrast);
    paint_modules(painter, row(BARS), row(BITS), cell, ink);
    let wide = |rect: Rect| rect.expand2(vec2(CELL_GAP / 2.0 - 0.5, 0.0));
    if cell.role == Role::Guard {
        let label = guard_label(cell);
        if !write(painter, wide(row(LABEL)), label, 12.0, tint) {
            write_upwards(painter, wide(row(BITS).union(row(LABEL))), label, tint);
        }
        return;
    }
    let set = cell.set.map(String::from).unwrap_or_default();
    let notes = if cell.role == Role::Check {
        vec![format!("{set} check").trim().into(), "check".into(), set]
    } else {
        vec![set]
    };
    notes.iter().find(|note| write(painter, wide(row(SET)), note, 12.5, tint));
    let largest = if cell.label.chars().count() <= 2 { 22.0 } else { 14.0 };
    if !write(painter, wide(row(LABEL)), &cell.label, largest, INK) {
        write_upwards(painter, wide(row(LABEL)), &cell.label, INK);
    }
}

/// The guards of EAN and UPC all go by one name.
fn guard_label(cell: &Cell) -> &str {
    if cell.pattern.len() > 2 && cell.pattern.iter().all(|&width| width == 1) { "guard" } else { &cell.label }
}

/// Writes `text` in the middle of `rect`, at up to the `largest` size, if it is legible there.
fn write(painter: &Painter, rect: Rect, text: &str, largest: f32, colour: Color32) -> bool {
    let size = (rect.width() / (ADVANCE * text.chars().count().max(1) as f32)).min(largest).floor();
    if size >= LEAST_TYPE {
        painter.text(rect.center(), Align2::CENTER_CENTER, text, FontId::monospace(size), colour);
    }
    size >= LEAST_TYPE
}

/// Writes `text` as on the spine of a book, if `rect` has room for that.
fn write_upwards(painter: &Painter, rect: Rect, text: &str, colour: Color32) {
    let galley = painter.layout_no_wrap(text.into(), FontId::proportional(LEAST_TYPE + 2.0), colour);
    if rect.width() >= LEAST_TYPE + 1.0 && galley.size().x <= rect.height() + theme::GAP {
        let start = rect.center() + vec2(-galley.size().y, galley.size().x) / 2.0;
        painter.add(TextShape::new(start, galley, colour).with_angle(-std::f32::consts::FRAC_PI_2));
    }
}

fn paint_evidence(painter: &Painter, rect: Rect, evidence: &Evidence, contrast: Rangef) {
    match evidence {
        Evidence::Seen { greys, .. } => {
            let mut mesh = Mesh::default();
            for (step, grey) in (0_u32..).zip(greys) {
                let x = rect.left() + rect.width() * step as f32 / (greys.len().max(2) - 1) as f32;
                let colour = INK.lerp_to_gamma(PAPER, (grey - contrast.min) / contrast.span().max(1.0));
                mesh.colored_vertex(pos2(x, rect.top()), colour);
                mesh.colored_vertex(pos2(x, rect.bottom()), colour);
                if let Some(previous) = (2 * step).checked_sub(2) {
                    mesh.add_triangle(previous, previous + 1, previous + 2);
                    mesh.add_triangle(previous + 1, previous + 2, previous + 3);
                }
            }
            painter.add(mesh);
        }
        Evidence::Votes(votes) => {
            let tallies = [format!("{}:{}", votes.votes, votes.against), votes.votes.to_string()];
            tallies.iter().find(|tally| write(painter, rect, tally, 13.0, INK));
        }
        Evidence::None => {}
    }
}

fn paint_modules(painter: &Painter, bars: Rect, bits: Rect, cell: &Cell, ink: Color32) {
    let module = bars.width() / cell.modules().count() as f32;
    if cell.pattern.is_empty() {
        return write_upwards(painter, bars.expand2(vec2(CELL_GAP / 2.0, 0.0)), "no bars", LIGHT.muted);
    }
    painter.rect_filled(bars, 0.0, PAPER);
    // A guard's name may need the room of its numbers.
    let numbers = Numbers::under(module).filter(|_| cell.role != Role::Guard);
    for (place, is_ink) in cell.modules().enumerate() {
        let across = bars.left() + module * place as f32..=bars.left() + module * (place + 1) as f32;
        if is_ink {
            painter.rect_filled(Rect::from_x_y_ranges(across.clone(), bars.y_range()), 0.0, ink);
        }
        if numbers == Some(Numbers::Bits) {
            let (bit, colour) = if is_ink { ("1", INK) } else { ("0", LIGHT.muted) };
            write(painter, Rect::from_x_y_ranges(across, bits.y_range()).expand(0.25), bit, 12.0, colour);
        }
    }
    if numbers == Some(Numbers::Widths) {
        let widths: String = cell.pattern.iter().map(u8::to_string).collect();
        write(painter, bits, &widths, 12.0, INK);
    }
}

/// The cell in words, for the tooltip and for screen readers.
fn describe(cell: &Cell) -> String {
    let role = match cell.role {
        Role::Guard => "Guard",
        Role::Check => "Check character",
        _ => "Character",
    };
    let set = cell.set.map(|set| format!(", set {set}")).unwrap_or_default();
    let bits: String = cell.modules().map(|ink| if ink { '1' } else { '0' }).collect();
    let evidence = match &cell.evidence {
        Evidence::Seen { widths: Some(widths), .. } => {
            let measured: Vec<_> = widths.iter().map(|width| format!("{width:.1}")).collect();
            format!("\nMeasured widths: {}", measured.join("  "))
        }
        Evidence::Votes(votes) => format!("\n{} lines for, {} against", votes.votes, votes.against),
        _ if cell.pattern.is_empty() => "no bars; it follows from the sets".into(),
        _ => String::new(),
    };
    format!("{role} {}{set}: {bits}{evidence}", cell.label)
}
