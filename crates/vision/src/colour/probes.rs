//! Finds the edges of every shade along a sparse net of rows and columns, many lines at once.

use wide::i16x16;

use super::shade::Shade;

/// Colour is probed along every so many rows and columns, at every so many pixels.
pub(super) const SPACING: usize = 12;
pub(super) const STEP: usize = 2;
/// Lines that are followed side by side.
const BUNDLE: usize = 16;

/// A place where a shade turns, and goes back by at least its [`min_change`](Shade::min_change).
#[derive(Debug, PartialEq)]
pub(super) struct Edge {
    /// The change of brightness, as a share of that of the shade.
    pub shown: f32,
    /// The probed pixels since the edge before.
    pub gap: usize,
}

/// Parallel lines across a picture.
pub(super) struct Probes {
    /// The probed pixels of each.
    pub length: usize,
    edges: [Vec<Vec<Edge>>; Shade::ALL.len()],
}

impl Probes {
    pub fn rows_and_columns(pixels: &[[u8; 3]], width: usize, height: usize) -> [Self; 2] {
        [(height, width, width, 1), (width, 1, height, width)].map(|(lines, apart, length, stride)| {
            let starts: Vec<usize> = (0..lines).step_by(SPACING).map(|line| line * apart).collect();
            probe(pixels, &starts, STEP * stride, length.div_ceil(STEP))
        })
    }

    /// The edges of `shade` on each line.
    pub fn lines(&self, shade: Shade) -> impl Iterator<Item = &[Edge]> {
        self.edges[shade as usize].iter().map(Vec::as_slice)
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn probe(pixels: &[[u8; 3]], starts: &[usize], stride: usize, length: usize) -> Probes {
    let mut edges = Shade::ALL.map(|_| Vec::new());
    for bundle in starts.chunks(BUNDLE) {
        let mut followers = Shade::ALL.map(|shade| Follower::new(shade, bundle.len()));
        let mut primaries = [[0; BUNDLE]; 3];
        for place in 0..length {
            for (lane, start) in bundle.iter().enumerate() {
                let pixel = pixels[start + place * stride];
                (0..3).for_each(|primary| primaries[primary][lane] = i16::from(pixel[primary]));
            }
            let [red, green, blue] = primaries;
            let brightness = (i16x16::from(red) * 2 + i16x16::from(green) * 5 + i16x16::from(blue)) >> 3;
            let mut levels = [[0; BUNDLE]; Shade::ALL.len()];
            for lane in 0..BUNDLE {
                for (levels, shade) in levels.iter_mut().zip(Shade::ALL) {
                    levels[lane] = shade.of([red[lane], green[lane], blue[lane]]);
                }
            }
            // Without this barrier the compiler takes the array apart, and vectorises nothing.
            for (follower, &levels) in followers.iter_mut().zip(std::hint::black_box(&levels)) {
                follower.step(place, levels.into(), brightness);
            }
        }
        edges.iter_mut().zip(followers).for_each(|(edges, follower)| edges.extend(follower.edges));
    }
    Probes { length, edges }
}

/// Follows one shade along a bundle of lines.
struct Follower {
    min_change: i16x16,
    /// The farthest that the shade has gone since the last edge, and the brightness there.
    extreme: i16x16,
    brightness: i16x16,
    is_rising: i16x16,
    /// The probed pixels up to and with the last edge.
    passed: [usize; BUNDLE],
    edges: Vec<Vec<Edge>>,
}

impl Follower {
    fn new(shade: Shade, lines: usize) -> Self {
        Self {
            min_change: i16x16::splat(shade.min_change()),
            extreme: i16x16::splat(shade.of([0; 3])),
            brightness: i16x16::ZERO,
            is_rising: i16x16::ZERO,
            passed: [0; BUNDLE],
            edges: (0..lines).map(|_| Vec::new()).collect(),
        }
    }

    /// Lanes beyond the last line stay black, and so have no edges.
    #[inline(always)]
    fn step(&mut self, place: usize, levels: i16x16, brightness: i16x16) {
        let change = levels - self.extreme;
        let goes_back = change.simd_gt(i16x16::ZERO) ^ self.is_rising;
        let is_ripple = goes_back & change.abs().simd_lt(self.min_change);
        let is_edge = goes_back ^ is_ripple;
        let (shown, mut lanes) = ((brightness - self.brightness).abs().to_array(), is_edge.to_bitmask());
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            let shown = f32::from(shown[lane]) / f32::from(change.to_array()[lane].abs());
            self.edges[lane].push(Edge { shown, gap: place + 1 - self.passed[lane] });
            self.passed[lane] = place + 1;
        }
        self.extreme = is_ripple.select(self.extreme, levels);
        self.brightness = is_ripple.select(self.brightness, brightness);
        self.is_rising ^= is_edge;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_line_has_its_own_edges_in_whole_bundles_and_in_the_rest() {
        let (width, lines) = (60, BUNDLE + 3);
        // Line number n has a red stroke from its probed pixel n + 1 on, of five of them.
        let is_red = |at: usize| (1..6).contains(&(at % width / STEP).wrapping_sub(at / width / SPACING));
        let pixels: Vec<[u8; 3]> =
            (0..width * lines * SPACING).map(|at| if is_red(at) { [80, 0, 0] } else { [0; 3] }).collect();
        let [rows, _] = Probes::rows_and_columns(&pixels, width, lines * SPACING);
        let wanted = (0..lines).map(|line| [line + 2, 5].map(|gap| Edge { shown: 0.5, gap }));
        assert_eq!(Vec::from_iter(rows.lines(Shade::RedAgainstGreen)), Vec::from_iter(wanted));
        assert!(rows.lines(Shade::WeakestPrimary).all(<[Edge]>::is_empty));
    }
}
