//! A barcode taken apart: what the camera saw of each character, the modules it was matched to, and
//! how the first digit and the check follow. A 2D code has its grid in place of these.

mod cells;
mod grid;
mod reasons;
mod strip;

use eframe::egui::{ScrollArea, Ui};

use crate::explain::Shot;

/// The room that it needs.
pub const HEIGHT: f32 = 230.0;

/// Shows the detection at `index`.
pub fn show(ui: &mut Ui, shot: &Shot, index: usize) {
    let Some(detection) = shot.reading.detections.get(index) else { return };
    let trace = shot.reading.trace.symbols.iter().find(|trace| trace.detection == Some(index));
    if let Some(grid) = trace.and_then(|trace| trace.grid.as_ref()) {
        return grid::show(ui, grid);
    }
    let cells = trace.map(|trace| cells::of(detection, trace)).unwrap_or_default();
    strip::show(ui, &cells);
    ui.add_space(2.0);
    let reasons = reasons::of(detection, trace, &cells);
    ScrollArea::vertical().id_salt("reasons").show(ui, |ui| reasons::show(ui, &reasons));
}

#[cfg(test)]
mod tests;
