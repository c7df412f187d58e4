//! `guardbar catalog`.

use std::path::PathBuf;

use super::{Outcome, results};
use crate::output::choice;
use crate::output::{self, Format};
use crate::shop::export;
use crate::shop::import::{Import, ImportOptions};
use crate::store::Database;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(Debug, clap::Subcommand)]
enum Action {
    /// Add names and prices from a spreadsheet: all of them or, if a row is wrong, none
    Import {
        /// CSV, XLSX, XLS or ODS, with the columns code (or barcode, EAN, UPC, GTIN), name and price; - is
        /// standard input
        file: PathBuf,
        #[command(flatten)]
        options: ImportOptions,
    },
    /// Print the catalogue, in a form that can be edited and imported again
    Export {
        /// The form of the results [default: from the extension of --output, or text]
        #[arg(long)]
        format: Option<Format>,
        /// Write to this file; - is standard output
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    match args.action {
        Action::Import { file, options } => {
            let (report, outcome) = match Import::read(&file, options) {
                Ok(import) => (import.store(&mut Database::open()?)?, Outcome::Success),
                Err(error) => (format!("{:#}", choice::with_flags(error, "\n")), Outcome::Trouble),
            };
            report.lines().for_each(output::warn);
            Ok(outcome)
        }
        Action::Export { format, output } => {
            let products = Database::open_to_read()?.products()?;
            let file = results::file(output.as_deref());
            export::catalog(&products, results::format(format, file), file)?;
            if products.is_empty() {
                output::warn("the catalogue is empty; fill it with `guardbar catalog import FILE`");
                return Ok(Outcome::Nothing);
            }
            Ok(Outcome::Success)
        }
    }
}
