//! What to look for.

use guardbar_codes::{Family, Symbology};

/// Settings of the decoder. The default reads every symbology.
///
/// ```
/// use guardbar_vision::{Options, Scanner, Symbology};
///
/// let mut options = Options::default();
/// options.symbologies = vec![Symbology::Code39];
/// options.code39_check = true;
/// let scanner = Scanner::new(options);
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The symbologies to report.
    ///
    /// A UPC-A symbol is also an EAN-13 that begins with 0, and is reported so when only EAN-13 is
    /// listed. A UPC-E that begins with 1 has the very bars of the left half of an EAN-13, so it is
    /// read only when EAN-13 is not listed.
    pub symbologies: Vec<Symbology>,
    /// Read pairs such as `+A` in Code 39 as the full ASCII characters that they stand for.
    pub code39_full_ascii: bool,
    /// Demand the mod-43 check character of Code 39, and leave it out of the text.
    pub code39_check: bool,
    /// The numbers of digits that an ITF may have; any, if this is empty. An ITF has no check of its
    /// own and part of one can pass for a whole, so give them where they are known.
    pub itf_lengths: Vec<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            symbologies: Symbology::ALL.to_vec(),
            code39_full_ascii: false,
            code39_check: false,
            itf_lengths: Vec::new(),
        }
    }
}

impl Options {
    pub(crate) fn wants(&self, symbology: Symbology) -> bool {
        self.symbologies.contains(&symbology)
    }

    pub(crate) fn wants_any(&self, family: Family) -> bool {
        self.symbologies.iter().any(|symbology| symbology.family() == family)
    }
}
