//! Lays bands over the patches that scanlines could not read, and decides which fits to believe.

use guardbar_codes::Symbology;

use super::{Found, Patch, Survey};
use crate::Content;
use crate::geometry::Point;
use crate::linear::fit::{self, Band, Evidence};

use crate::Method;
use crate::linear::outline;
use crate::linear::scanline::Line;
use crate::pyramid::Pyramid;

/// The strength at which a value is believed.
pub(crate) const BELIEVED_STRENGTH: f32 = 50.0;
/// Bands of one symbol share its blur and so their mistakes: beyond the strongest, each adds this
/// share of its strength.
const FURTHER_BAND_WEIGHT: f32 = 0.3;
/// Weaker bands do not count. One this strong for another value is a veto.
const MIN_STRENGTH: f32 = 12.0;
/// A fit with less misfit than this is looking at real bars.
const HOPEFUL_MISFIT: f32 = 1.25;
/// Patches that look less like bars, or have less promise, are left to the scanlines. The second
/// figures hold once the picture has a read, as such patches are then its small print.
const MIN_BARNESS: [f32; 2] = [1.56, 1.76];
const MIN_PROMISE: [f32; 2] = [4.5, 9.0];
/// Those below this promise are given up after one band without hope.
const GOOD_PROMISE: f32 = 8.0;
/// A patch is given up after this many bands if none was hopeful.
const BANDS_WITHOUT_HOPE: usize = 3;
/// A band reaches this many runs to either side of its line, if the region is tall enough.
const REACH_RUNS: f32 = 2.5;
/// Lines reach past each end of the region by this share of its width.
const OVERSHOOT: f32 = 0.4;

/// The bands of a patch: each one's place in its height, from -1 to 1, and whether faint ink
/// counts as the symbol's ends. They do not overlap much, so each is evidence of its own.
const BANDS: [(f32, bool); 9] = [
    (0.0, false),
    (-0.44, false),
    (0.44, true),
    (-0.22, true),
    (0.22, false),
    (-0.66, false),
    (0.66, false),
    (-0.85, true),
    (0.85, true),
];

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

    /// The band at `height` (-1 to 1) that reaches `reach` pixels to either side, and the samples
    /// of it that lie in the region.
    pub fn band(
        &self,
        pyramid: &Pyramid<'_>,
        height: f32,
        reach: f32,
    ) -> Option<(Band, std::ops::Range<usize>)> {
        let region = &self.region;
        let middle = region.centre + region.along() * (height * region.half_height);
        let half = region.heading(region.slope) * region.half_width;
        let far = half * (1.0 + 2.0 * OVERSHOOT) + region.across * (2.0 * region.tile);
        let line = Line::within(pyramid, middle - far, middle + far, self.band_spacing())?;
        let sample = |point: Point| {
            (((point - line.from).dot(line.step) / line.step.dot(line.step)) as usize).min(line.samples)
        };
        let core = sample(middle - half)..sample(middle + half);
        Some((Band::sample(pyramid, line, region.along() * reach), core))
    }
}

impl Survey<'_> {
    pub(super) fn fit_patches(&mut self) {
        let mut patches = std::mem::take(&mut self.patches);
        // On every other turn a different patch leads, so that none waits for ever.
        let count = patches.len();
        let lead = if self.brief.turn % 2 == 1 { self.brief.turn / 2 } else { 0 };
        for index in 0..count {
            let patch = &mut patches[(index + lead) % count];
            let has_read = usize::from(!self.found.is_empty());
            if patch.region.promise >= MIN_PROMISE[has_read]
                && self.has_more(patch)
                && patch.barness >= MIN_BARNESS[has_read]
                && self.tools.refiner.work < self.brief.fit_work
            {
                self.fit_patch(patch);
            }
        }
        self.patches = patches;
    }

    fn fit_patch(&mut self, patch: &mut Patch) {
        let reach = (REACH_RUNS * patch.run).min(patch.region.half_height / 5.0);
        let mut patience = if patch.region.promise < GOOD_PROMISE { 1 } else { BANDS_WITHOUT_HOPE };
        let mut soft_read = None;
        let mut supporters: Vec<Evidence> = Vec::new();
        for tried in 0..BANDS.len() {
            let hopeful = patch.evidence.as_ref().is_some_and(|evidence| evidence.misfit() < HOPEFUL_MISFIT);
            if self.tools.refiner.work >= self.brief.fit_work
                || (tried >= patience && !hopeful && soft_read.is_none())
            {
                break;
            }
            let (height, faint) =
                BANDS[if tried == 0 { 0 } else { 1 + (tried - 1 + 2 * self.brief.turn) % (BANDS.len() - 1) }];
            let Some((band, core)) = patch.band(self.pyramid, height, reach) else { continue };
            let evidence = self.fit_band(patch, &band, core, faint);
            if evidence.as_ref().is_none_or(|evidence| evidence.misfit() > 1.0)
                && (tried < 2 || soft_read.is_some())
                && self.fit_code128(patch, &band, &mut soft_read)
            {
                break;
            }
            let Some(evidence) = evidence else { continue };
            if patch.evidence.as_ref().is_none_or(|best| evidence.misfit() < best.misfit()) {
                patch.evidence = Some(evidence.clone());
            }
            if evidence.strength() >= MIN_STRENGTH {
                supporters.push(evidence);
                if self.weigh(&supporters, patch.region.along(), Method::Fit) {
                    // Each symbol that is read earns the budget for another, so a sheet of them is read whole.
                    self.brief.fit_work += self.brief.earned_per_read;
                    if !self.has_more(patch) {
                        break;
                    }
                    (patience, patch.evidence) = (tried + BANDS_WITHOUT_HOPE, None);
                }
            }
        }
    }

    /// Believes a soft Code 128 in `band` if it is the `earlier` one of another band, and says whether so.
    fn fit_code128(&mut self, patch: &Patch, band: &Band, earlier: &mut Option<Content>) -> bool {
        self.tools.refiner.work += 1;
        let wanted = self.options.wants(Symbology::Code128);
        let Some(read) =
            wanted.then(|| fit::code128::read(band, patch.run / band.line.step.length())).flatten()
        else {
            return false;
        };
        if self.is_read(read.ends[0].lerp(read.ends[1], 0.5))
            || earlier.replace(read.value.clone()).as_ref() != Some(&read.value)
        {
            return false;
        }
        self.believe(Found {
            quad: outline::measure(self.pyramid, read.ends, patch.region.along(), read.module),
            value: read.value,
            module: read.module,
            votes: 2,
            surplus: 1.0,
            method: Method::Fit,
            fit: self.brief.trace.then_some(read.trace),
            digit_votes: Vec::new(),
        });
        true
    }

    /// The evidence in the parts of `band` that have not been read yet.
    pub fn fit_band(
        &mut self,
        patch: &mut Patch,
        band: &Band,
        core: std::ops::Range<usize>,
        faint: bool,
    ) -> Option<Evidence> {
        self.tools.refiner.work += 2;
        let mut spans =
            fit::likeliest_spans(band, core, patch.run / band.line.step.length(), faint, self.options);
        spans.retain(|span| !self.is_read(band.line.point((span.start + span.end) / 2.0)));
        let evidence = fit::read(&mut self.tools.refiner, band, &spans, self.options)?;
        patch.looks_like_symbol |= evidence.misfit() < 1.0;
        Some(evidence)
    }

    /// Believes the value of the last of `supporters` if they make its case, and says whether so.
    pub fn weigh(&mut self, supporters: &[Evidence], along: Point, method: Method) -> bool {
        let Some(last) = supporters.last() else { return false };
        let middle = |evidence: &Evidence| evidence.ends()[0].lerp(evidence.ends()[1], 0.5);
        let agreeing: Vec<&Evidence> =
            supporters.iter().filter(|other| other.value() == last.value()).collect();
        let strengths = agreeing.iter().map(|evidence| evidence.strength());
        let strongest = strengths.clone().fold(0.0, f32::max);
        let strength =
            strongest + FURTHER_BAND_WEIGHT * (strengths.sum::<f32>() - strongest).min(2.0 * strongest);
        let known =
            self.brief.known.iter().any(|(value, quad)| value == last.value() && quad.contains(middle(last)));

        let Some(best) = agreeing
            .iter()
            .max_by(|a, b| a.strength().total_cmp(&b.strength()))
            .filter(|_| (known && strength >= MIN_STRENGTH) || strength >= BELIEVED_STRENGTH)
        else {
            return false;
        };
        let quad = outline::measure(self.pyramid, best.ends(), along, best.module());
        if supporters.iter().any(|other| other.value() != last.value() && quad.contains(middle(other))) {
            return false;
        }
        self.believe(Found {
            value: last.value().clone(),
            quad,
            module: best.module(),
            votes: agreeing.len() as u32,
            surplus: strength / BELIEVED_STRENGTH,
            method,
            fit: self.brief.trace.then(|| best.trace(true)),
            digit_votes: Vec::new(),
        });
        true
    }
}
