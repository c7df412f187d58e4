//! The local black and white along a profile.

use crate::lanes::{self, greater, lesser};

/// The levels are kept for blocks of this many samples...
pub(super) const BLOCK: usize = 8;
/// ...each looking this many blocks to either side: past the widest bar, yet within a shadow.
const REACH: usize = 3;

#[derive(Debug, Default)]
pub(super) struct Levels {
    /// The black and white around each block.
    pub local: Vec<(f32, f32)>,
    /// The greatest contrast among them.
    pub contrast: f32,
    blocks: Vec<(f32, f32)>,
}

impl Levels {
    pub fn measure(&mut self, profile: &[f32]) {
        // Blocks that change nothing stand beyond each end, so that all blocks have as many neighbours.
        const BEYOND: [(f32, f32); REACH] = [(f32::MAX, f32::MIN); REACH];
        let (blocks, rest) = profile.as_chunks::<BLOCK>();
        self.blocks.clear();
        self.blocks.extend(BEYOND);
        self.blocks
            .extend(blocks.iter().map(|block| (lanes::fold(*block, lesser), lanes::fold(*block, greater))));
        self.blocks.extend((!rest.is_empty()).then(|| lanes::range(rest)));
        self.blocks.extend(BEYOND);
        self.local.clear();
        self.local.extend(self.blocks.array_windows::<{ 2 * REACH + 1 }>().map(|near| spanning(near)));
        self.contrast = self.local.iter().fold(0.0, |contrast, (low, high)| greater(high - low, contrast));
    }

    /// The same black and white for every block: those of the whole line.
    pub fn even(&self) -> Self {
        let local = vec![spanning(&self.blocks); self.local.len()];
        Self { local, contrast: self.contrast, blocks: Vec::new() }
    }

    /// The black and white of three times as long a stretch around `block`.
    #[inline(always)]
    pub fn regional(&self, block: usize) -> (f32, f32) {
        let (local, apart) = (&self.local, 2 * REACH + 1);
        spanning(&[
            local[block.saturating_sub(apart)],
            local[block],
            local[(block + apart).min(local.len() - 1)],
        ])
    }
}

#[inline(always)]
fn spanning(ranges: &[(f32, f32)]) -> (f32, f32) {
    ranges[1..].iter().fold(ranges[0], |all, one| (lesser(one.0, all.0), greater(one.1, all.1)))
}
