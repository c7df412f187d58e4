//! Checks what a scanline read, by fitting its number and that number's rivals.

use super::contest::Contest;
use super::layout::{Layout, Shapes};
use super::refine::{Fit, Refiner};
use super::rivals::{compare, settle};
use super::spans::Span;
use super::window::Window;
use crate::Options;
use crate::linear::accept::FitEvidence;
use crate::linear::band::Band;

/// Tests what a scanline read against the grey levels of a band around it.
pub(crate) fn check(refiner: &mut Refiner, band: &Band, read: &Claim, options: &Options) -> Option<Contest> {
    // A scanline has read it, so the blur is slight.
    const BLUR: f32 = 0.55;
    let layout = Layout::with_digits(read.shapes.len())?;
    let [start, end] = read.ends;
    let window = Window::new(
        band,
        Span { layout, start, end, quiet: read.quiet, light_on_dark: read.light_on_dark, score: 0.0 },
    );
    let digits = layout.slots.iter().zip(&read.places).map(|(slot, &place)| (slot.module as f32, place));
    let known: Vec<(f32, f32)> =
        [(0.0, start)].into_iter().chain(digits).chain([(layout.modules as f32, end)]).collect();
    let place = |module: f32| {
        let next = known.partition_point(|(known, _)| *known < module).clamp(1, known.len() - 1);
        let ((from, first), (to, last)) = (known[next - 1], known[next]);
        window.sample_at(first + (last - first) * (module - from) / (to - from))
    };
    let mut shapes = Shapes::default();
    shapes[..read.shapes.len()].copy_from_slice(&read.shapes);
    let claimed = refiner.refine(&window, Fit::start(&window, shapes, BLUR, place), 5);
    let settled = settle(refiner, &window, claimed);
    compare(
        refiner,
        vec![(&window, claimed), (&window, settled)],
        FitEvidence::is_narrow_confirmation,
        options,
    )
}

/// A scanline's read of EAN, UPC, Code 128 or Code 93, in samples of its line.
#[derive(Debug, Clone)]
pub(crate) struct Claim {
    /// The pattern of each character but the guards, as its index in the symbology's table.
    pub shapes: Vec<u8>,
    /// Where each of those begins.
    pub places: Vec<f32>,
    pub ends: [f32; 2],
    pub quiet: [f32; 2],
    pub light_on_dark: bool,
}
