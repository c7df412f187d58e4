//! Whether one line's read may vote: the rules of length, and of symbols at the picture's border.

use guardbar_codes::{Content, Symbology};

use crate::linear::readers::ean::SHORT_QUIET_ZONE;
use crate::{Options, Reason};

/// With no check character, fewer digits or characters than these turn up in text and textures.
const MIN_ITF_DIGITS: usize = 6;
const MIN_CODABAR_CHARACTERS: usize = 3;
/// Only a clean print, scan or screenshot matches this clearly. It may be shorter, or cropped.
pub(crate) const PRISTINE: f32 = 0.8;
/// A short symbol needs nearly the standard's margin of 10 modules.
const FULL_MARGIN: f32 = 8.0;
/// What is left of a mostly covered ITF has far more blank on the covered side. A short one that
/// is whole lies in the middle of its label, to within this share of the wider margin.
const OFF_CENTRE: f32 = 0.25;
/// A picture that was cropped to a symbol has margins that differ by no more than this many modules.
const EVEN_CROP: f32 = 0.8;
/// ITF's start and stop also occur inside its data, so only a margin that is this many modules
/// wider than any space shows that it is whole, also at the picture's border.
const ITF_BEYOND_WIDE: f32 = 1.0;
const MIN_ITF_BORDER_MARGIN: f32 = 4.0;
/// The middle of a UPC-A cropped to its bars is an EAN-8, so a short symbol needs this much blank at the border.
const MIN_SHORT_BORDER_MARGIN: f32 = 0.5;
/// No space within an EAN is this wide. Where the border leaves one margin under the second, only so wide a one at the
/// other end shows that a short symbol is no piece of a long one.
const BEYOND_EAN_SPACE: f32 = 4.6;
const CUT_MARGIN: f32 = SHORT_QUIET_ZONE.usual;
/// One element that is taken for wide turns a Codabar's digit into a stop letter, so without a margin it must be this clear.
const CLEAR_CUT_CODABAR: f32 = 0.7;

/// The blank beside a symbol.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Margin {
    pub modules: f32,
    pub reaches_border: bool,
}

/// A symbol that one line has matched from start to stop.
#[derive(Debug, Clone, Copy)]
pub(crate) struct OneLine<'a> {
    pub content: &'a Content,
    pub clarity: f32,
    pub margins: [Margin; 2],
    /// The width of a wide element in modules, where there are two widths.
    pub wide: f32,
}

impl OneLine<'_> {
    fn least_margin(&self) -> f32 {
        self.margins[0].modules.min(self.margins[1].modules)
    }

    fn greatest_margin(&self) -> f32 {
        self.margins[0].modules.max(self.margins[1].modules)
    }

    fn margin_difference(&self) -> f32 {
        self.greatest_margin() - self.least_margin()
    }

    fn spans_the_picture(&self) -> bool {
        self.margins.iter().all(|margin| margin.reaches_border)
    }

    /// A frame cuts a symbol anywhere. To cut both ends alike, at what passes for guards, is no chance.
    fn is_cropped_on_purpose(&self) -> bool {
        self.clarity >= PRISTINE && self.spans_the_picture() && self.margin_difference() <= EVEN_CROP
    }

    fn may_be_short(&self) -> bool {
        self.clarity >= PRISTINE && self.least_margin() >= FULL_MARGIN
    }
}

/// Whether an ITF cannot be a piece of a longer one: it has the greatest length that the user
/// expects, or is an ITF-14 with a right check digit.
pub(crate) fn is_surely_whole(content: &Content, options: &Options) -> bool {
    options.itf_lengths.iter().max() == Some(&content.text.len()) || content.gtin().is_some()
}

pub(crate) fn one_line(line: &OneLine<'_>, options: &Options) -> Result<(), Reason> {
    let demand = |holds: bool, reason: Reason| if holds { Ok(()) } else { Err(reason) };
    let length = line.content.text.len();
    match line.content.symbology {
        Symbology::Itf => {
            let is_expected = options.itf_lengths.contains(&length);
            demand(is_expected || options.itf_lengths.is_empty(), Reason::Length)?;
            let is_centred = line.margin_difference() <= OFF_CENTRE * line.greatest_margin();
            demand(
                is_expected || length >= MIN_ITF_DIGITS || line.may_be_short() && is_centred,
                Reason::TooShort,
            )?;
            let is_whole = line.least_margin() >= MIN_ITF_BORDER_MARGIN.max(line.wide + ITF_BEYOND_WIDE);
            demand(
                is_whole || is_surely_whole(line.content, options) || line.is_cropped_on_purpose(),
                Reason::QuietZone,
            )
        }
        Symbology::Codabar => {
            let characters = length - "AA".len();
            demand(
                characters >= MIN_CODABAR_CHARACTERS || characters > 0 && line.may_be_short(),
                Reason::TooShort,
            )?;
            let is_cut = line.least_margin() < CUT_MARGIN && line.margin_difference() > EVEN_CROP;
            demand(!is_cut || line.clarity >= CLEAR_CUT_CODABAR, Reason::QuietZone)
        }
        Symbology::Ean8 | Symbology::UpcE => {
            let has_margins = line.least_margin() >= MIN_SHORT_BORDER_MARGIN;
            let is_whole = if line.greatest_margin() >= BEYOND_EAN_SPACE {
                has_margins || line.clarity >= PRISTINE
            } else {
                line.least_margin() >= CUT_MARGIN || has_margins && line.spans_the_picture()
            };
            demand(is_whole || line.is_cropped_on_purpose(), Reason::QuietZone)
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use Reason::{Length, QuietZone, TooShort};
    use Symbology::{Codabar, Itf, UpcE};

    use super::*;

    #[test]
    fn short_and_cropped_symbols_must_be_clean_or_expected() {
        for (symbology, text, clarity, margins, lengths, outcome) in [
            (Itf, "123456", 0.5, [4.0, 30.0], &[][..], Ok(())),
            (Itf, "1234", 0.9, [10.0, 12.0], &[], Ok(())),
            (Itf, "1234", 0.7, [10.0, 10.0], &[], Err(TooShort)),
            (Itf, "1234", 0.9, [10.0, 60.0], &[], Err(TooShort)),
            (Itf, "1234", 0.5, [5.0, 60.0], &[4], Ok(())),
            (Itf, "123456", 0.9, [10.0, 10.0], &[4, 14], Err(Length)),
            (Itf, "123456", 0.9, [0.0, 0.0], &[], Ok(())),
            (Itf, "123456", 0.7, [0.0, 0.0], &[], Err(QuietZone)),
            (Itf, "123456", 0.9, [10.0, 3.0], &[], Err(QuietZone)),
            (Itf, "123456", 0.5, [10.0, 1.0], &[6], Ok(())),
            (Itf, "123456", 0.5, [10.0, 1.0], &[6, 8], Err(QuietZone)),
            (Itf, "08710400045533", 0.5, [10.0, 0.0], &[], Ok(())),
            (Itf, "08710400045534", 0.5, [10.0, 0.0], &[], Err(QuietZone)),
            (Codabar, "A47A", 0.9, [10.0, 60.0], &[], Ok(())),
            (Codabar, "A47A", 0.6, [10.0, 10.0], &[], Err(TooShort)),
            (Codabar, "AA", 1.0, [10.0, 10.0], &[], Err(TooShort)),
            (Codabar, "A4468C", 0.6, [12.0, 1.0], &[], Err(QuietZone)),
            (Codabar, "A4468C", 0.8, [12.0, 1.0], &[], Ok(())),
            (UpcE, "04252614", 0.9, [0.0, 0.0], &[], Ok(())),
            (UpcE, "04252614", 0.9, [9.0, 0.0], &[], Ok(())),
            (UpcE, "04252614", 0.7, [9.0, 0.0], &[], Err(QuietZone)),
            (UpcE, "04252614", 0.9, [4.0, 0.0], &[], Err(QuietZone)),
        ] {
            let margins = margins.map(|modules| Margin { modules, reaches_border: true });
            let line = OneLine { content: &Content::new(symbology, text), clarity, margins, wide: 3.0 };
            let options = Options { itf_lengths: lengths.to_vec(), ..Options::default() };
            assert_eq!(one_line(&line, &options), outcome, "{line:?}, expecting {lengths:?}");
        }
    }

    #[test]
    fn a_wide_space_and_the_border_do_not_frame_an_ean_8() {
        let content = Content::new(Symbology::Ean8, "51162146");
        for (space, outcome) in [(4.0, Err(QuietZone)), (7.0, Ok(()))] {
            let margins = [(space, false), (1.0, true)]
                .map(|(modules, reaches_border)| Margin { modules, reaches_border });
            let line = OneLine { content: &content, clarity: 0.9, margins, wide: 0.0 };
            assert_eq!(one_line(&line, &Options::default()), outcome);
        }
    }
}
