//! Turns a window's grey levels into ink before its digits are known, for the coarse search.

use super::tables::{SMOOTHING, Tables};
use super::window::{Curve, LEAD, SAMPLES, SAMPLES_PER_MODULE, Window, smoothed};
use crate::lanes::{self, LANES};

/// A guess at how a symbol is lit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Lighting {
    /// In any way: the local mean is half ink. A row of dark digits misleads this.
    Uneven,
    /// Steadily from one quiet zone to the other. Glare and shadows mislead this.
    Even,
    /// Evenly, and so brightly that faint ink is lost.
    Overexposed,
}

impl Lighting {
    /// The guess to try first in `window`, and the second.
    pub fn likeliest(window: &Window) -> [Self; 2] {
        if window.clipped > 0.0 { [Self::Overexposed, Self::Uneven] } else { [Self::Uneven, Self::Even] }
    }

    /// The window as ink, from 0 for paper to 1.
    pub fn ink(self, window: &Window, tables: &Tables) -> Curve {
        match self {
            Self::Uneven => by_local_mean(window, tables),
            Self::Overexposed => by_depth(window, tables),
            Self::Even => by_quiet_zones(window, tables),
        }
    }
}

/// Adds the ink that overexposure hides. In a blank stretch that fades with the distance from the bars.
fn by_depth(window: &Window, tables: &Tables) -> Curve {
    // A sample shows ink when it is this far below the ceiling.
    const SHOWING: f32 = 0.03;
    // Hidden ink fades out over this many standard deviations of the blur, and this many modules more.
    const FADE_BLURS: f32 = 1.5;
    const FADE_MODULES: f32 = 0.7;
    let (hidden, fade) =
        (window.hidden_ink(), 1.0 / (SAMPLES_PER_MODULE * (FADE_BLURS * tables.blur + FADE_MODULES)));
    let mut near = window.values.map(|value| f32::from(value < 1.0 - SHOWING));
    (1..SAMPLES).for_each(|x| near[x] = near[x].max(near[x - 1] - fade));
    (1..SAMPLES).rev().for_each(|x| near[x - 1] = near[x - 1].max(near[x] - fade));
    let mut ink = [0.0; SAMPLES];
    for x in window.used.clone() {
        ink[x] = hidden * near[x] + (1.0 - hidden) * (1.0 - window.values[x]).max(0.0);
    }
    ink
}

/// Takes white from the quiet zones, and black from the guards and from half of a symbol being ink.
fn by_quiet_zones(window: &Window, tables: &Tables) -> Curve {
    // Undoes a typical tone curve, which lightens the greys of blurred bars.
    const BEND: f32 = 0.15;
    // From this blur on a guard is one flat grey, about this dark, this many samples from the end.
    const FLAT_GUARD_BLUR: f32 = 0.7;
    const GUARD_GREY: f32 = 0.47;
    const GUARD_MIDDLE: usize = 4;
    let bars = LEAD..LEAD + SAMPLES_PER_MODULE as usize * window.layout().modules;
    let brightest = |samples: std::ops::Range<usize>| lanes::range(&window.values[samples]).1;
    let (first, last) = (
        brightest(window.used.start..bars.start + LANES),
        brightest(bars.end - LANES..window.used.end.max(bars.end)),
    );
    let black = window.levels.0 / (window.levels.1 - window.levels.0);
    let mut ink = [0.0; SAMPLES];
    for x in window.used.clone() {
        let white = first + (last - first) * ((x as f32 - LEAD as f32) / bars.len() as f32);
        // Where the light is weaker, so is the contrast.
        let light = if window.span.light_on_dark { 1.0 } else { (white + black).max(0.1) / (1.0 + black) };
        let depth = ((white - window.values[x]) / light).clamp(0.0, 1.2);
        ink[x] = depth * (1.0 - BEND * depth);
    }
    let by_mean = 0.5 * bars.len() as f32 / (ink[bars.clone()].iter().sum::<f32>() + f32::EPSILON);
    // Some numbers are only 40% ink, but the middle of a blurred guard is the same grey in all.
    let by_guards =
        2.0 * GUARD_GREY / (ink[bars.start + GUARD_MIDDLE] + ink[bars.end - GUARD_MIDDLE] + f32::EPSILON);
    let scale = if tables.blur < FLAT_GUARD_BLUR {
        by_mean
    } else {
        by_mean * (by_guards / by_mean).clamp(0.75, 1.3).powf(0.75)
    };
    ink.map(|ink| ink * scale)
}

/// Supposes that half of each stretch is ink, and that it varies as much as in a typical symbol.
fn by_local_mean(window: &Window, tables: &Tables) -> Curve {
    // Light is judged over this many modules, and more under blur, where a dim or flat stretch
    // is more likely to be what the digits look like.
    let reach = 6.0 + 9.0 * tables.blur;
    let global_share = (0.6 * tables.blur).min(0.9);
    let bars = LEAD + 2..LEAD + 2 * window.layout().modules - 2;
    let mean = trend(&window.values[bars.clone()], reach);
    let mean = |x: usize| mean[x.clamp(bars.start, bars.end - 1) - bars.start];
    let deviations: Curve = std::array::from_fn(|x| mean(x) - window.values[x]);
    let squares: Vec<f32> = smoothed(&deviations, SMOOTHING)[bars.clone()]
        .iter()
        .map(|deviation| deviation * deviation)
        .collect();
    let (local, global) = (trend(&squares, reach), squares.iter().sum::<f32>() / squares.len() as f32);
    let mut ink = [0.0; SAMPLES];
    for x in window.used.clone() {
        let variance = global_share * global
            + (1.0 - global_share) * local[x.clamp(bars.start, bars.end - 1) - bars.start];
        // Paper is as light as it gets; beyond that is the error of this estimate.
        ink[x] = (0.5 + deviations[x] * (tables.variance / (variance + f32::EPSILON)).sqrt()).max(0.0);
    }
    ink
}

/// The mean of the `values` within about `modules` of each.
fn trend(values: &[f32], modules: f32) -> Vec<f32> {
    let blocks: Vec<f32> =
        values.chunks(LANES).map(|block| block.iter().sum::<f32>() / block.len() as f32).collect();
    // Mirroring keeps the end blocks from counting more than the others.
    let mirrored: Vec<f32> = blocks.iter().rev().chain(&blocks).chain(blocks.iter().rev()).copied().collect();
    let means = smoothed(&mirrored, modules / LANES as f32);
    (0..values.len())
        .map(|x| lanes::interpolate(&means, (blocks.len() * LANES + x) as f32 / LANES as f32 - 0.5))
        .collect()
}
