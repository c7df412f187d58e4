//! From a file to a table.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, ensure};
use encoding_rs::Encoding;

use super::money::DecimalSign;
use super::table::Table;
use super::{delimited, workbook};

/// Room for half a million products, and little enough to hold in memory.
const MAX_BYTES: u64 = 50_000_000;

/// What the user can say about a table that it does not say itself.
#[derive(Debug, Clone, Copy, Default, clap::Args)]
pub struct Hints {
    /// The decimal sign in a price such as 1.250, which is refused otherwise
    #[arg(long, value_name = "SIGN")]
    pub decimal: Option<DecimalSign>,
    /// The code page of a text file that does not mark its own, such as windows-1254 [default: a guess]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes()).ok_or("use a name such as windows-1252 or shift_jis")
}

/// Reads a file, or standard input for `-`. `wanted` has the lower-case names of each column: the
/// code, the name, the price, and any more. A header is a row that names the first of them.
pub fn read(path: &Path, wanted: &[&[&str]], hints: Hints) -> anyhow::Result<Table> {
    let read = || {
        let mut bytes = Vec::new();
        open(path)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= MAX_BYTES, "it is over {} MB; split it", MAX_BYTES / 1_000_000);
        parse(&bytes, wanted, hints)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// As [`read`], from memory.
pub fn parse(bytes: &[u8], wanted: &[&[&str]], hints: Hints) -> anyhow::Result<Table> {
    let mut table = if workbook::is_workbook(bytes) {
        workbook::parse(bytes, wanted)?
    } else {
        delimited::parse(bytes, wanted, hints.encoding)?
    };
    table.decimal = hints.decimal;
    Ok(table)
}

pub(super) fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}
