//! What a camera does to the light that reaches it.

use image::GrayImage;

use crate::{Point, lanes};

/// Cameras sharpen detail of about this many pixels.
const SHARPENING_RADIUS: f32 = 1.5;

/// The faults of a camera, in pixels and grey levels. The default has none.
#[derive(Debug, Clone, Default)]
pub struct Lens {
    /// The standard deviation of the defocus.
    pub blur: f32,
    /// How far the picture moves during the exposure.
    pub motion: Point,
    /// The strength of the sharpening; 1 is heavy.
    pub sharpening: f32,
    /// The standard deviation of the sensor's noise.
    pub noise: f32,
    /// What the picture goes through after the sensor.
    pub ripple: Ripple,
    /// Picks the noise.
    pub seed: u64,
}

/// What puts ripple into bars and spaces that are sharp. The default is none.
#[derive(Debug, Clone, Copy, Default)]
pub struct Ripple {
    /// The strength of two rounds of sharpening, as by a camera and then a video encoder. They raise the noise too.
    pub ringing: f32,
    /// The share by which the dots of a halftone or the pixels of a screen darken the picture.
    pub screen: f32,
    /// The share of pixels that are black or white at random, as in a fax.
    pub speckle: f32,
}

impl Ripple {
    fn apply(&self, light: &mut [f32], width: usize, random: &mut fastrand::Rng) {
        // Radians for each pixel: a grid of about three pixels, a little askew.
        const SCREEN: Point = Point::new(2.1, 0.25);
        const RINGING_RADII: [f32; 2] = [1.2, 1.0];
        if self.screen > 0.0 {
            for (index, value) in light.iter_mut().enumerate() {
                let pixel = Point::new((index % width) as f32, (index / width) as f32);
                *value *= 1.0
                    - self.screen * (2.0 + pixel.dot(SCREEN).sin() + pixel.dot(SCREEN.turned()).sin()) / 4.0;
            }
        }
        if self.ringing > 0.0 {
            RINGING_RADII.into_iter().for_each(|radius| sharpen(light, width, radius, self.ringing));
        }
        for _ in 0..(self.speckle * light.len() as f32) as usize {
            light[random.usize(..light.len())] = 255.0 * f32::from(random.bool());
        }
    }
}

/// `picture` as it would look through `lens`.
pub fn degrade(picture: &GrayImage, lens: &Lens) -> GrayImage {
    lens.expose(picture.pixels().map(|pixel| f32::from(pixel[0])).collect(), picture.dimensions())
}

impl Lens {
    pub(super) fn expose(&self, mut light: Vec<f32>, (width, height): (u32, u32)) -> GrayImage {
        let mut picture = GrayImage::new(width, height);
        if light.is_empty() {
            return picture;
        }
        if self.motion.length() > 0.0 {
            light = smeared(&light, width as usize, self.motion);
        }
        if self.blur > 0.0 {
            light = blurred(&light, width as usize, self.blur);
        }
        if self.sharpening > 0.0 {
            sharpen(&mut light, width as usize, SHARPENING_RADIUS, self.sharpening);
        }
        let mut random = fastrand::Rng::with_seed(self.seed);
        for value in &mut light {
            // The sum of eight random bytes is near enough Gaussian, with this mean and deviation.
            let sum = sum_of_bytes(random.u64(..));
            *value += self.noise * (f32::from(sum) - 1020.0) / 209.0;
        }
        self.ripple.apply(&mut light, width as usize, &mut random);
        picture.iter_mut().zip(light).for_each(|(pixel, value)| *pixel = (value + 0.5) as u8);
        picture
    }
}

fn sum_of_bytes(bytes: u64) -> u16 {
    const EVERY_SECOND: u64 = 0x00ff_00ff_00ff_00ff;
    // The multiplication adds up the four sums of pairs in the top quarter.
    (((bytes & EVERY_SECOND) + (bytes >> 8 & EVERY_SECOND)).wrapping_mul(0x0001_0001_0001_0001) >> 48) as u16
}

fn sharpen(light: &mut [f32], width: usize, radius: f32, strength: f32) {
    let soft = blurred(light, width, radius);
    light.iter_mut().zip(soft).for_each(|(value, soft)| *value += strength * (*value - soft));
}

fn blurred(light: &[f32], width: usize, sigma: f32) -> Vec<f32> {
    let blur_rows_and_turn = |light: &[f32], width: usize| {
        let (mut turned, height) = (vec![0.0; light.len()], light.len() / width);
        for (y, row) in light.chunks_exact(width).enumerate() {
            lanes::smooth(row, sigma)
                .into_iter()
                .enumerate()
                .for_each(|(x, value)| turned[x * height + y] = value);
        }
        turned
    };
    blur_rows_and_turn(&blur_rows_and_turn(light, width), light.len() / width)
}

fn smeared(light: &[f32], width: usize, motion: Point) -> Vec<f32> {
    let moments = (1.5 * motion.length()) as usize + 2;
    let shifts = (0..moments).map(|moment| motion * ((moment as f32 + 0.5) / moments as f32 - 0.5));
    mean_of_shifts(light, width, &Vec::from_iter(shifts))
}

/// The mean of copies of `light`, whose rows are `width` long, each taken from one of the `shifts` away.
pub fn mean_of_shifts(light: &[f32], width: usize, shifts: &[Point]) -> Vec<f32> {
    let (height, mut sum) = (light.len() / width, vec![0.0; light.len()]);
    for shift in shifts {
        let (left, top) = (shift.x.floor(), shift.y.floor());
        for (right, down) in [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)] {
            let weight = (1.0 - (shift.x - left - right).abs()) * (1.0 - (shift.y - top - down).abs())
                / shifts.len() as f32;
            for (y, row) in sum.chunks_exact_mut(width).enumerate() {
                let source =
                    &light[y.saturating_add_signed((top + down) as isize).min(height - 1) * width..][..width];
                add_shifted(row, source, (left + right) as isize, weight);
            }
        }
    }
    sum
}

/// Adds `source`, taken `shift` pixels to the right, to `row`. Its end pixels continue outwards.
fn add_shifted(row: &mut [f32], source: &[f32], shift: isize, weight: f32) {
    let [before, after] = [-shift, shift].map(|count| (count.max(0) as usize).min(row.len()));
    let (first, rest) = row.split_at_mut(before);
    let (middle, last) = rest.split_at_mut(rest.len() - after);
    first.iter_mut().for_each(|sum| *sum += weight * source[0]);
    middle.iter_mut().zip(&source[after..]).for_each(|(sum, value)| *sum += weight * value);
    last.iter_mut().for_each(|sum| *sum += weight * source[source.len() - 1]);
}
