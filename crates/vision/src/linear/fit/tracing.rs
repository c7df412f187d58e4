//! The trace of a fit: the measured curve, the two best models, and where each digit lies.

use guardbar_codes::Role;

use super::contest::{Contender, Contest};
use super::model;
use super::refine::Refiner;
use super::window::Window;
use crate::linear::readers::ean::{SHAPES, set_of};
use crate::{FitCandidate, FitTrace, PartTrace};

impl Contest {
    pub fn trace(&self, accepted: bool) -> FitTrace {
        let (window, mut refiner) = (&self.best.window, Refiner::default());
        let grey =
            |window: &Window, value: f32| window.levels.0 + value * (window.levels.1 - window.levels.0);
        let mut candidate = |contender: &Contender| {
            let Contender { window: own, mut fit, value } = contender.clone();
            refiner.evaluate(&own, &mut fit);
            // A rival may lie in another window, even one that runs the other way.
            let own_sample = |x: usize| own.sample_nearest(window.point(x as f32));
            let curve = window
                .used
                .clone()
                .map(|x| grey(&own, crate::lanes::interpolate(&refiner.rendering.curve, own_sample(x))));
            FitCandidate {
                symbology: value.symbology,
                text: value.text,
                curve: curve.collect(),
                residual: fit.residual,
            }
        };
        FitTrace {
            from: window.point(window.used.start as f32),
            to: window.point((window.used.end - 1) as f32),
            measured: window.values[window.used.clone()].iter().map(|&value| grey(window, value)).collect(),
            best: candidate(&self.best),
            runner_up: candidate(&self.runner_up),
            blur: self.evidence.blur,
            parts: self.parts(),
            accepted,
        }
    }

    fn parts(&self) -> Vec<PartTrace> {
        let (layout, Contender { window, fit, .. }) = (self.layout(), &self.best);
        let place = |module: usize| model::place(&fit.parameters, layout, module) - window.used.start as f32;
        let part = |role: Role,
                    label: String,
                    set: Option<char>,
                    first: usize,
                    starts_with_bar: bool,
                    pattern: Vec<u8>| {
            let mut module = first;
            let widths = pattern.iter().map(|&width| {
                module += usize::from(width);
                place(module) - place(module - usize::from(width))
            });
            let widths = widths.collect();
            let (start, end) = (place(first), place(module));
            PartTrace {
                role,
                label,
                set,
                start,
                end,
                starts_with_bar,
                widths,
                module: (end - start) / (module - first) as f32,
                pattern,
                error: 0.0,
            }
        };
        let guards = layout.guards.iter().map(|guard| {
            part(
                Role::Guard,
                guard.name.into(),
                None,
                guard.module,
                guard.starts_with_bar,
                vec![1; guard.modules],
            )
        });
        let digits = layout.slots.iter().zip(fit.shapes).enumerate().map(|(digit, (slot, shape))| {
            let role = if slot.starts_with_bar && digit + 1 == layout.slots.len() {
                Role::Check
            } else {
                Role::Data
            };
            let set = Some(set_of(shape, slot.starts_with_bar));
            part(
                role,
                (shape % 10).to_string(),
                set,
                slot.module,
                slot.starts_with_bar,
                SHAPES[usize::from(shape)].to_vec(),
            )
        });
        let mut parts: Vec<_> = guards.chain(digits).collect();
        parts.sort_by(|a, b| a.start.total_cmp(&b.start));
        parts
    }
}
