//! A 2D code taken apart: its grid as seen and as read, its parts, and what error correction mended.

use eframe::egui::accesskit::Role;
use eframe::egui::{
    Color32, Grid, Mesh, Painter, Pos2, Rect, Response, RichText, ScrollArea, Sense, StrokeKind, Ui, Vec2,
    WidgetInfo, vec2,
};
use guardbar_codes::matrix::ModulePart;
use guardbar_vision::GridTrace;

use super::reasons::Reason;
use crate::explain::grid::{Decoded, account};
use crate::window::theme::{self, GAP, INK, LIGHT, PAPER};

/// The most that a picture of the grid takes, with its paper.
const SIDE: f32 = 196.0;
/// The words beside the pictures need this much.
const WORDS_WIDTH: f32 = 290.0;
const KEY_WIDTH: f32 = 104.0;
/// Below this the grid as it was seen gives way, since the picture above shows that too.
const WIDTH_FOR_BOTH: f32 = 2.0 * SIDE + KEY_WIDTH + WORDS_WIDTH + 3.0 * GAP;
/// Below this the key goes under the words, which would otherwise stand one to a line.
const WIDTH_FOR_KEY: f32 = SIDE + KEY_WIDTH + 0.6 * WORDS_WIDTH + 2.0 * GAP;
const KEY_COLUMNS_UNDER_WORDS: usize = 3;
/// How much of its part's colour a blank module has.
const BLANK_TINT: f32 = 0.16;
/// How far the other parts fade while one is pointed at.
const FADING: f32 = 0.85;
const MENDED: Color32 = Color32::from_rgb(0xf0, 0x1e, 0x32);
/// A cross on a smaller module would not be seen.
const LEAST_CROSS: f32 = 5.0;

/// Parts that are shown as one.
struct Group {
    name: &'static str,
    job: &'static str,
    parts: &'static [ModulePart],
    colour: Color32,
}

const GROUPS: [Group; 6] = [
    Group {
        name: "Finder",
        job: "The code is found by these",
        parts: &[ModulePart::Finder, ModulePart::Separator],
        colour: LIGHT.accent,
    },
    Group {
        name: "Timing",
        job: "Columns and rows are counted along these",
        parts: &[ModulePart::Timing],
        colour: Color32::from_rgb(0x7b, 0x3f, 0xc4),
    },
    Group {
        name: "Alignment",
        job: "These show how the grid bends",
        parts: &[ModulePart::Alignment],
        colour: Color32::from_rgb(0x00, 0x86, 0x9b),
    },
    Group {
        name: "Format",
        job: "The level, the mask and the version",
        parts: &[ModulePart::Format, ModulePart::Version],
        colour: Color32::from_rgb(0xc0, 0x6a, 0x00),
    },
    Group { name: "Data", job: "The message", parts: &[ModulePart::Data], colour: INK },
    Group {
        name: "Correction",
        job: "Spare bytes, by which wrong ones are found and repaired",
        parts: &[ModulePart::ErrorCorrection],
        colour: LIGHT.good,
    },
];

pub fn show(ui: &mut Ui, trace: &GridTrace) {
    let (decoded, is_key_beside) = (Decoded::of(&trace.decoding), ui.available_width() >= WIDTH_FOR_KEY);
    ui.horizontal_top(|ui| {
        if ui.available_width() >= WIDTH_FOR_BOTH {
            let (darkest, lightest) = trace
                .greys
                .cells()
                .iter()
                .fold((f32::MAX, 0.0_f32), |(low, high), &grey| (low.min(grey), high.max(grey)));
            let (response, area) = paper(ui, "Seen", trace);
            let share = |module| (trace.greys[module] - darkest) / (lightest - darkest).max(1.0);
            paint_modules(&ui.painter_at(response.rect), area, trace, |module| {
                INK.lerp_to_gamma(PAPER, share(module))
            });
        }
        let (response, area) = paper(ui, "Read as", trace);
        let (painter, mut stressed) = (ui.painter_at(response.rect), None);
        if is_key_beside {
            stressed = key(ui, trace, &decoded, 1);
        }
        if let Some(group) = response.hover_pos().and_then(|place| group_at(place, area, trace)) {
            response.on_hover_text_at_pointer(format!("{}. {}.", group.name, group.job));
        }
        ScrollArea::vertical().id_salt("grid").auto_shrink([false, true]).show(ui, |ui| {
            ui.vertical(|ui| {
                // The scroll bar floats over this margin.
                ui.set_max_width(ui.available_width() - GAP);
                for reason in reasons(trace, &decoded) {
                    reason.show(ui);
                    ui.add_space(GAP / 2.0);
                }
                if !is_key_beside {
                    stressed = key(ui, trace, &decoded, KEY_COLUMNS_UNDER_WORDS);
                }
            })
        });
        paint_parts(&painter, area, trace, stressed);
    });
}

fn reasons(trace: &GridTrace, decoded: &Decoded) -> [Reason; 3] {
    let (columns, rows) = trace.size();
    let format = decoded.format().map(|format| format!(" {format}.")).unwrap_or_default();
    [
        Reason { title: "How it was read", lines: vec![account(trace)] },
        Reason {
            title: "Its grid",
            lines: vec![format!("{columns} × {rows} modules.{format}"), decoded.modes() + "."],
        },
        Reason { title: "Error correction", lines: vec![decoded.codewords() + ".", decoded.mending() + "."] },
    ]
}

/// A titled sheet of paper, and the place of the modules on it.
fn paper(ui: &mut Ui, title: &str, trace: &GridTrace) -> (Response, Rect) {
    let (columns, rows) = trace.size();
    let modules = vec2(columns as f32, rows as f32);
    let module = (SIDE - 2.0 * GAP) / modules.max_elem();
    // Whole pixels keep the modules equal.
    let pixels = module * ui.pixels_per_point();
    let size = modules * if pixels >= 3.0 { pixels.floor() / ui.pixels_per_point() } else { module };
    let sheet = ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        theme::section(ui, title);
        ui.allocate_response(Vec2::splat(SIDE), Sense::hover())
    });
    let response = sheet.inner;
    response.widget_info(|| {
        WidgetInfo::labeled(Role::Image, true, format!("The grid, {}", title.to_lowercase()))
    });
    ui.painter().rect(response.rect, theme::RADIUS, PAPER, (1.0, LIGHT.border), StrokeKind::Inside);
    let area = Rect::from_min_size((response.rect.center() - size / 2.0).round(), size);
    (response, area)
}

fn module_rect(area: Rect, trace: &GridTrace, (column, row): (usize, usize)) -> Rect {
    let side = area.width() / trace.size().0 as f32;
    Rect::from_min_size(area.min + side * vec2(column as f32, row as f32), Vec2::splat(side))
}

fn group_of(part: ModulePart) -> Option<&'static Group> {
    GROUPS.iter().find(|group| group.parts.contains(&part))
}

fn group_at(place: Pos2, area: Rect, trace: &GridTrace) -> Option<&'static Group> {
    let mut parts = trace.decoding.parts.iter();
    parts
        .find(|&(module, _)| module_rect(area, trace, module).contains(place))
        .and_then(|(_, &part)| group_of(part))
}

fn paint_modules(
    painter: &Painter,
    area: Rect,
    trace: &GridTrace,
    colour: impl Fn((usize, usize)) -> Color32,
) {
    let mut mesh = Mesh::default();
    for (module, _) in trace.darkness.iter() {
        mesh.add_colored_rect(module_rect(area, trace, module), colour(module));
    }
    painter.add(mesh);
}

fn paint_parts(painter: &Painter, area: Rect, trace: &GridTrace, stressed: Option<&str>) {
    paint_modules(painter, area, trace, |module| {
        let group = group_of(trace.decoding.parts[module]);
        let ink = group.map_or(LIGHT.muted, |group| group.colour);
        let blank = if ink == INK { PAPER } else { PAPER.lerp_to_gamma(ink, BLANK_TINT) };
        let is_faded = stressed.is_some() && stressed != group.map(|group| group.name);
        (if trace.bit(module) { ink } else { blank })
            .lerp_to_gamma(PAPER, if is_faded { FADING } else { 0.0 })
    });
    trace.decoding.mended_modules().for_each(|module| cross(painter, module_rect(area, trace, module)));
}

fn cross(painter: &Painter, module: Rect) {
    let rect = Rect::from_center_size(module.center(), module.size().max(Vec2::splat(LEAST_CROSS)));
    painter.line_segment([rect.left_top(), rect.right_bottom()], (1.6, MENDED));
    painter.line_segment([rect.left_bottom(), rect.right_top()], (1.6, MENDED));
}

/// Names the parts that this code has, in so many `columns`. Gives the one that is pointed at or has the focus.
fn key(ui: &mut Ui, trace: &GridTrace, decoded: &Decoded, columns: usize) -> Option<&'static str> {
    let entry = |ui: &mut Ui, name: &str, paint: &dyn Fn(&Painter, Rect)| {
        let row = ui.horizontal(|ui| {
            let (swatch, _) = ui.allocate_exact_size(Vec2::splat(14.0), Sense::hover());
            ui.painter().rect_filled(swatch, 3.0, PAPER);
            paint(ui.painter(), swatch.shrink(2.0));
            ui.label(RichText::new(name).size(13.5));
        });
        ui.interact(row.response.rect, row.response.id.with(name), Sense::focusable_noninteractive())
    };
    let has = |group: &&Group| trace.decoding.parts.cells().iter().any(|part| group.parts.contains(part));
    let mut stressed = None;
    let entries = |ui: &mut Ui| {
        for (count, group) in (1..).zip(GROUPS.iter().filter(has)) {
            let response =
                entry(ui, group.name, &|painter, rect| _ = painter.rect_filled(rect, 1.0, group.colour));
            if response.contains_pointer() || response.has_focus() {
                stressed = Some(group.name);
            }
            response.on_hover_text(group.job);
            if count % columns == 0 {
                ui.end_row();
            }
        }
        if !decoded.mended_modules.is_empty() {
            entry(ui, "Repaired", &cross).on_hover_text("Read wrongly, and put right by error correction");
        }
    };
    ui.vertical(|ui| {
        ui.set_min_width(KEY_WIDTH);
        ui.spacing_mut().item_spacing = vec2(if columns > 1 { GAP / 2.0 } else { GAP }, 2.0);
        ui.spacing_mut().interact_size.y = if columns > 1 { 0.0 } else { 22.0 };
        theme::section(ui, "Parts");
        Grid::new("parts of the grid").spacing([GAP, 2.0]).show(ui, entries);
    });
    stressed
}
