//! A region whose bars have been measured, and where its bands lie.

use crate::linear::band::Band;
use crate::linear::fit::Contest;
use crate::linear::line::Line;
use crate::linear::locate::Region;
use crate::linear::vote::Fragments;
use crate::pyramid::Pyramid;

/// The mean run of a symbol, in modules.
pub(super) const MODULES_PER_RUN: f32 = 1.9;
/// Bands reach past each end of the region by this share of its width.
const OVERSHOOT: f32 = 0.4;
/// The middle of a region, by this share of its width, is surely within the label.
const CORE: f32 = 0.7;

/// A region with bars in it.
#[derive(Debug)]
pub(crate) struct Patch {
    pub region: Region,
    /// The distance between samples that suits its bars, and their typical run, in pixels.
    pub spacing: f32,
    pub run: f32,
    /// How much it looks like bars, from 0 to 2: its grain, plus how alike lines far apart are.
    pub bar_score: f32,
    /// Whether it is surely bars, by its looks or because a fit explains it.
    pub looks_like_symbol: bool,
    /// The most guards and characters that a line has matched without reading.
    pub farthest: usize,
    /// The digits that lines have read from each end of a spoilt EAN-13.
    pub fragments: Fragments,
    /// The fit that explained it best.
    pub best_fit: Option<Contest>,
}

impl Patch {
    /// Blur makes runs long while modules stay small, so a band is sampled more finely than a line.
    fn band_spacing(&self) -> f32 {
        const MIN_RUN_SAMPLES: f32 = 6.5;
        if self.spacing > 1.0 && self.run < MIN_RUN_SAMPLES * self.spacing {
            self.spacing / 2.0
        } else {
            self.spacing
        }
    }

    /// The black and the white of the bars that `line` crosses, if it has far more contrast beyond them.
    pub fn limits(&self, pyramid: &Pyramid<'_>, line: &Line) -> Option<(f32, f32)> {
        let half = self.region.heading(self.region.slope) * (CORE * self.region.half_width);
        let [first, last] = [half * -1.0, half].map(|end| line.sample_before(self.region.centre + end));
        line.limits_if_outshone(pyramid, first..last)
    }

    /// The band at `height` (-1 to 1) that reaches `reach` pixels to either side, and the samples
    /// of it that lie in the region.
    pub fn band(
        &self,
        pyramid: &Pyramid<'_>,
        height: f32,
        reach: f32,
    ) -> Option<(Band, std::ops::Range<usize>)> {
        let (line, core) = self.line_through(pyramid, height, self.band_spacing())?;
        Some((Band::sample(pyramid, line, self.region.along() * reach), core))
    }

    /// The line at `height` (-1 to 1) that takes in both margins, and the samples of it that lie in the region.
    pub fn line_through(
        &self,
        pyramid: &Pyramid<'_>,
        height: f32,
        spacing: f32,
    ) -> Option<(Line, std::ops::Range<usize>)> {
        let region = &self.region;
        let middle = region.centre + region.along() * (height * region.half_height);
        let half = region.heading(region.slope) * region.half_width;
        let far = half * (1.0 + 2.0 * OVERSHOOT) + region.across * (2.0 * region.tile);
        let line = Line::within(pyramid, middle - far, middle + far, spacing)?;
        let core = line.sample_before(middle - half)..line.sample_before(middle + half);
        Some((line, core))
    }
}
