//! What a printer makes of a row of modules.

use crate::lanes;

/// The faults of a printer. The default has none.
#[derive(Debug, Clone, Copy, Default)]
pub struct Printer {
    /// If given, each edge is rounded to a whole dot.
    pub dots_per_module: Option<f32>,
    /// The place, in modules, of a dot that prints nothing.
    pub dead_dot: Option<f32>,
}

impl Printer {
    /// The size of a dead dot where no other is given: that of a till's printer, in modules.
    const USUAL_DOT: f32 = 1.0 / 3.0;

    fn inks(&self, modules: &[bool], place: f32) -> bool {
        let dot = self.dots_per_module.map_or(Self::USUAL_DOT, f32::recip);
        let middle_of_dot = |place: f32| ((place / dot).floor() + 0.5) * dot;
        let is_dead = self.dead_dot.is_some_and(|dead| middle_of_dot(dead) == middle_of_dot(place));
        let place = if self.dots_per_module.is_some() { middle_of_dot(place) } else { place };
        !is_dead && place >= 0.0 && modules.get(place as usize) == Some(&true)
    }
}

/// The ink along a label, as a running total, so that any stretch's share is one subtraction.
pub(super) struct Print(Vec<f32>);

impl Print {
    const STEPS_PER_MODULE: f32 = 20.0;

    pub fn new(modules: &[bool], spread: f32, printer: &Printer) -> Self {
        let mut totals = vec![0.0];
        for step in 0..(modules.len() + 2) * Self::STEPS_PER_MODULE as usize {
            let place = (step as f32 + 0.5) / Self::STEPS_PER_MODULE - 1.0;
            let [before, after] = [-0.5, 0.5].map(|side| printer.inks(modules, place + side * spread));
            totals
                .push(totals[step] + f32::from(if spread > 0.0 { before || after } else { before && after }));
        }
        Self(totals)
    }

    pub fn coverage(&self, place: f32, width: f32) -> f32 {
        let total = |place: f32| lanes::interpolate(&self.0, (place + 1.0) * Self::STEPS_PER_MODULE);
        (total(place + width / 2.0) - total(place - width / 2.0)) / (width * Self::STEPS_PER_MODULE)
    }
}
