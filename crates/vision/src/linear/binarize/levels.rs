//! The local black and white along a profile.

use crate::lanes::{self, Half, LANES, Lanes, greater, lesser};

/// The levels are kept for blocks of this many samples...
pub(super) const BLOCK: usize = LANES;
/// ...each looking this many blocks to either side: past the widest bar, yet within a shadow.
const REACH: usize = 3;
const WINDOW: usize = 2 * REACH + 1;

#[derive(Debug, Default)]
pub(super) struct Levels {
    /// The greatest contrast of any block's surroundings.
    pub contrast: f32,
    /// The black and the white around each block. Both ends continue for a window and more.
    blacks: Vec<f32>,
    whites: Vec<f32>,
    /// The least and the greatest sample of each block, between blocks that change nothing.
    lows: Vec<f32>,
    highs: Vec<f32>,
}

impl Levels {
    pub fn measure(&mut self, profile: &[f32]) {
        self.measure_blocks(profile);
        spread(&self.lows, lesser, &mut self.blacks);
        spread(&self.highs, greater, &mut self.whites);
        let contrasts = self.whites.iter().zip(&self.blacks).map(|(white, black)| white - black);
        self.contrast = contrasts.fold(0.0, greater);
    }

    fn measure_blocks(&mut self, profile: &[f32]) {
        let Self { lows, highs, .. } = self;
        lows.clear();
        highs.clear();
        lows.extend([f32::MAX; REACH]);
        highs.extend([f32::MIN; REACH]);
        let (groups, rest) = profile.as_chunks::<{ 4 * BLOCK }>();
        for group in groups {
            lows.extend(extremes(group, Half::fast_min));
            highs.extend(extremes(group, Half::fast_max));
        }
        for (low, high) in rest.chunks(BLOCK).map(lanes::range) {
            lows.push(low);
            highs.push(high);
        }
        lows.extend([f32::MAX; REACH]);
        highs.extend([f32::MIN; REACH]);
    }

    /// The same black and white for every block: those of the whole line.
    pub fn even(&self) -> Self {
        let blacks = vec![lanes::range(&self.blacks).0; self.blacks.len()];
        let whites = vec![lanes::range(&self.whites).1; self.whites.len()];
        Self { contrast: self.contrast, blacks, whites, ..Self::default() }
    }

    /// The black and the white around the block that holds `sample`.
    #[inline(always)]
    pub fn at(&self, sample: usize) -> (f32, f32) {
        (self.blacks[WINDOW + sample / BLOCK], self.whites[WINDOW + sample / BLOCK])
    }

    /// The black and the white around each of the blocks from `first` on.
    #[inline(always)]
    pub fn local(&self, first: usize) -> (Lanes, Lanes) {
        (lanes::load(&self.blacks, WINDOW + first), lanes::load(&self.whites, WINDOW + first))
    }

    /// The same for three times as long a stretch.
    #[inline(always)]
    pub fn regional(&self, first: usize) -> (Lanes, Lanes) {
        let near = |levels: &[f32], windows: usize| lanes::load(levels, first + windows * WINDOW);
        let (black, white) = self.local(first);
        (
            black.fast_min(near(&self.blacks, 0)).fast_min(near(&self.blacks, 2)),
            white.fast_max(near(&self.whites, 0)).fast_max(near(&self.whites, 2)),
        )
    }
}

/// The extreme of each of four blocks.
#[inline(always)]
fn extremes(group: &[f32; 4 * BLOCK], extreme: impl Fn(Half, Half) -> Half) -> [f32; 4] {
    let block = |block: usize| lanes::halve(group.as_chunks::<BLOCK>().0[block].into(), &extreme);
    lanes::fold_four([block(0), block(1), block(2), block(3)], &extreme).to_array()
}

/// Gives `levels` the extreme of each window of `blocks`, with both ends continued.
#[inline(always)]
fn spread(blocks: &[f32], extreme: impl Fn(f32, f32) -> f32, levels: &mut Vec<f32>) {
    levels.clear();
    levels.extend([0.0; WINDOW]);
    levels.extend(
        blocks.array_windows::<WINDOW>().map(|near| near[1..].iter().copied().fold(near[0], &extreme)),
    );
    levels.extend([levels[levels.len() - 1]; WINDOW + LANES]);
    let first = levels[WINDOW];
    levels[..WINDOW].fill(first);
}
