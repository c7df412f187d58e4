//! The part of a geometry's squared error that depends on the digits alone, tabled for each blur.

use std::sync::OnceLock;

use super::layout::{Edge, Layout, MAX_DIGITS, Slot};
use super::terms;
use crate::linear::readers::ean::DIGIT_MODULES;

/// The blurs that are tabled, as standard deviations in modules. The last is beyond reading.
pub(super) const BLURS: [f32; 8] = [0.4, 0.6, 0.8, 1.0, 1.2, 1.4, 1.65, 2.2];
/// Further smoothing, in modules. It lets a geometry that is half a module off still score.
pub(super) const SMOOTHING: f32 = 0.5;
/// Blur is judged by how much of the slope's energy survives this coarser smoothing.
pub(super) const COARSE_SMOOTHING: f32 = 1.6;
/// The variance of a module's own width.
const MODULE_VARIANCE: f32 = 1.0 / 12.0;

/// A squared error, in whole numbers...
pub(super) type Cost = i16;
/// ...of which this many make 1. Rounding then moves a score by well under a thousandth.
pub(super) const COST_UNITS: f32 = 1024.0;

/// The energy of blurred ink, for one layout at one blur.
pub(super) struct Tables {
    pub blur: f32,
    /// Of the guards.
    pub fixed: i32,
    /// Of each shape's bars, among themselves and with the guards.
    pub single: [[Cost; 20]; MAX_DIGITS],
    /// Between the bars of neighbouring digits: in the left half, and in the right.
    pub pair: [[[Cost; 20]; 20]; 2],
    /// The variance of a typical symbol's ink.
    pub variance: f32,
    /// The share of the energy of a typical symbol's slope that the coarse smoothing leaves.
    pub survival: f32,
    /// See [`terms::bases`].
    pub bases: Vec<[i16; 6]>,
}

impl Tables {
    /// The tables of `layout` for each of [`BLURS`].
    pub fn of(layout: &Layout) -> &'static [Self; BLURS.len()] {
        static TABLES: [OnceLock<[Tables; BLURS.len()]>; 3] = [const { OnceLock::new() }; 3];
        TABLES[layout.index].get_or_init(|| BLURS.map(|blur| Self::new(layout, blur)))
    }

    /// The standard deviation of one inked module, blurred and smoothed.
    pub fn pulse(blur: f32) -> f32 {
        (blur * blur + SMOOTHING * SMOOTHING + MODULE_VARIANCE).sqrt()
    }

    fn new(layout: &Layout, blur: f32) -> Self {
        let energy = overlap(Self::pulse(blur));
        let inked = |module: usize| Edge { module, sign: 1.0 };
        let guards: Vec<Edge> = layout.guard_bars.iter().copied().map(inked).collect();
        let ink = |slot: &Slot| -> [Vec<Edge>; 20] {
            std::array::from_fn(|shape| {
                let is_bar = |module: &usize| {
                    slot.edges(shape).iter().filter(|edge| edge.module <= *module).count().is_multiple_of(2)
                        == slot.starts_with_bar
                };
                (slot.module..slot.module + DIGIT_MODULES).filter(is_bar).map(inked).collect()
            })
        };
        let inks: Vec<_> = layout.slots.iter().map(ink).collect();
        let cost = |energy: f32| (energy * COST_UNITS).round() as Cost;
        let mut single = [[0; 20]; MAX_DIGITS];
        for (costs, ink) in single.iter_mut().zip(&inks) {
            *costs = ink.each_ref().map(|ink| cost(energy(ink, ink) + 2.0 * energy(ink, &guards)));
        }
        let pair = [0, inks.len() - 2].map(|first| {
            inks[first].each_ref().map(|a| inks[first + 1].each_ref().map(|b| cost(2.0 * energy(a, b))))
        });

        // Ten symbols between them hold every digit in every place.
        let samples = || {
            (0..10).map(|seed| {
                std::array::from_fn::<u8, MAX_DIGITS, _>(|digit| ((seed + digit * digit) % 10) as u8)
            })
        };
        let slope_energy = |smoothing: f32| {
            let energy = overlap(blur.hypot(smoothing));
            samples()
                .map(|shapes| layout.edges(&shapes).collect::<Vec<_>>())
                .map(|edges| energy(&edges, &edges))
                .sum::<f32>()
        };
        let variance = |shapes: [u8; MAX_DIGITS]| {
            let mut row = vec![-0.5; layout.modules];
            inks.iter()
                .zip(shapes)
                .flat_map(|(ink, shape)| &ink[usize::from(shape)])
                .chain(&guards)
                .for_each(|edge| row[edge.module] = 0.5);
            let row: Vec<Edge> =
                row.into_iter().enumerate().map(|(module, sign)| Edge { module, sign }).collect();
            energy(&row, &row) / layout.modules as f32
        };
        Self {
            blur,
            fixed: cost(energy(&guards, &guards)).into(),
            bases: terms::bases(layout),
            single,
            pair,
            variance: samples().map(variance).sum::<f32>() / 10.0,
            survival: slope_energy(COARSE_SMOOTHING) / slope_energy(SMOOTHING),
        }
    }
}

/// The inner product of two rows of Gaussian pulses of width `sigma`, each in order or not.
fn overlap(sigma: f32) -> impl Fn(&[Edge], &[Edge]) -> f32 {
    let variance = 2.0 * sigma * sigma;
    let gaussian: [f32; 16] = std::array::from_fn(|apart| {
        (-0.5 * (apart * apart) as f32 / variance).exp() / (std::f32::consts::TAU * variance).sqrt()
    });
    move |a, b| {
        let between = |a: &Edge, b: &Edge| {
            gaussian.get(a.module.abs_diff(b.module)).map_or(0.0, |overlap| a.sign * b.sign * overlap)
        };
        a.iter().flat_map(|a| b.iter().map(move |b| between(a, b))).sum()
    }
}
