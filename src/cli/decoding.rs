//! The flags that say what to read and how to understand it, which several commands share.

use guardbar_codes::{Family, Symbology};
use guardbar_vision::Options;

use crate::explain::{self, Region};

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Decoding")]
pub struct DecodingArgs {
    /// Read only these symbologies: ean13, ean8, upca, upce, code128, code39, code93, itf, codabar,
    /// databar, qr, datamatrix; or linear, for all but qr and datamatrix
    #[arg(long, value_name = "SYMBOLOGY,…", value_delimiter = ',', value_parser = choice)]
    only: Vec<Choice>,
    /// Read pairs such as +A in Code 39 as full ASCII
    #[arg(long)]
    code39_full_ascii: bool,
    /// Demand Code 39's check character, and leave it out of the text
    #[arg(long)]
    code39_check: bool,
    /// Read ITF only with these numbers of digits, such as 14 or 6,8
    #[arg(long, value_name = "DIGITS,…", value_delimiter = ',', value_parser = itf_length)]
    itf_lengths: Vec<usize>,
    /// Whose shop labels to expect, such as nl, or none [default: from the settings or the locale]
    #[arg(long, value_name = "COUNTRY")]
    pub region: Option<String>,
}

/// The symbologies that one word of `--only` stands for.
#[derive(Debug, Clone)]
struct Choice(Vec<Symbology>);

fn choice(word: &str) -> Result<Choice, String> {
    let all = Symbology::ALL.iter().copied();
    Ok(Choice(match word.parse() {
        Ok(Symbology::DataBar) => all.filter(|kind| kind.is_databar()).collect(),
        Ok(symbology) => vec![symbology],
        Err(_) if word.eq_ignore_ascii_case("linear") => {
            all.filter(|kind| kind.family() == Family::Linear).collect()
        }
        Err(error) => return Err(format!("{error}, or linear")),
    }))
}

fn itf_length(word: &str) -> Result<usize, &'static str> {
    let length = word.parse().ok().filter(|length: &usize| *length > 0 && length.is_multiple_of(2));
    length.ok_or("an ITF holds pairs of digits; give an even number, such as 14")
}

impl DecodingArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        if !self.only.is_empty() {
            options.symbologies = self.only.iter().flat_map(|choice| &choice.0).copied().collect();
        }
        options.code39_full_ascii = self.code39_full_ascii;
        options.code39_check = self.code39_check;
        options.itf_lengths.clone_from(&self.itf_lengths);
        options
    }

    pub fn region(&self) -> anyhow::Result<Option<Region>> {
        explain::region(self.region.as_deref())
    }
}
