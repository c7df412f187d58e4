//! The decoder's stages one at a time, for benchmarks.

use std::hint::black_box;

use crate::linear::band::Band;
use crate::linear::fit::{self, Refiner};
use crate::linear::line::Line;
use crate::linear::locate::{Locator, Thinning};
use crate::linear::outline;
use crate::linear::scanline::{LineReader, Tries};
use crate::pyramid::{Pyramid, PyramidBuffers};
use crate::{Options, Picture};

/// A stage of the decoder.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Pyramid,
    Locate,
    Sample,
    Binarize,
    Match,
    Outline,
    Fit,
}

/// Every stage, with its name.
pub const STAGES: [(&str, Stage); 7] = [
    ("pyramid", Stage::Pyramid),
    ("locate", Stage::Locate),
    ("sample one line", Stage::Sample),
    ("binarize one line", Stage::Binarize),
    ("match one line", Stage::Match),
    ("measure one outline", Stage::Outline),
    ("fit one band", Stage::Fit),
];

/// Prepares the input of `stage` and hands `measure` a function that runs it once. The fit works
/// on the symbol in `blurred`, and the others on that in `sharp`.
///
/// # Panics
/// If the picture has no bars.
pub fn with_stage(
    stage: Stage,
    blurred: Picture<'_>,
    sharp: Picture<'_>,
    measure: impl FnOnce(&mut dyn FnMut()),
) {
    let picture = if stage == Stage::Fit { blurred } else { sharp };
    let (mut buffers, mut spare, mut locator) =
        (PyramidBuffers::default(), PyramidBuffers::default(), Locator::default());
    let pyramid = Pyramid::new(picture, &mut buffers);
    let region = locator.locate(&pyramid, Thinning::NONE, None).regions.swap_remove(0);
    let half = region.across * region.half_width;
    let line = Line::within(&pyramid, region.centre - half * 1.5, region.centre + half * 1.5, 1.0)
        .expect("the region is in the picture");
    let (mut reader, mut refiner, options) = (LineReader::default(), Refiner::default(), Options::default());
    reader.load(&pyramid, &line);
    let run = 2.0 * region.half_width / reader.runs().count() as f32;
    measure(&mut || match stage {
        Stage::Pyramid => drop(black_box(Pyramid::new(picture, &mut spare))),
        Stage::Locate => drop(black_box(locator.locate(&pyramid, Thinning::NONE, Some(&mut Vec::new())))),
        Stage::Sample => pyramid.sample(line.from, line.step, black_box(&mut reader.profile)),
        Stage::Binarize => _ = black_box(reader.cut(&line)),
        Stage::Match => {
            reader.read(&line, &options, Tries::Hopeful, |attempt| drop(black_box(attempt.outcome)))
        }
        Stage::Outline => {
            _ = black_box(outline::measure(
                &pyramid,
                [region.centre - half, region.centre + half],
                region.along(),
                half.length() / 47.5,
            ))
        }
        Stage::Fit => {
            let band = Band::sample(&pyramid, line, region.along() * region.half_height * 0.2);
            let spans =
                fit::likeliest_spans(&band, line.samples / 6..line.samples * 5 / 6, run, false, &options);
            black_box(fit::read(&mut refiner, &band, &spans, &options));
        }
    });
}
