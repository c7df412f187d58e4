//! `guardbar explain`: what a typed number, or each barcode in a picture, means.

use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, bail, ensure};
use guardbar_capture::files::{ImageFile, is_named_as_picture};
use guardbar_codes::Symbology;
use guardbar_codes::meaning::{NumberError, interpret};
use serde_json::json;

use super::Outcome;
use super::decoding::DecodingArgs;
use crate::batch::Extra;
use crate::explain::explanation::Explanation;
use crate::explain::{Link, Region, Shot, belongs_in_a_qr_code};
use crate::lesson::{self, Subject};
use crate::make::{Barcode, Request};
use crate::output::{Target, json_line, path_text, print_line, warn};
use crate::tables::numbers;

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  guardbar explain 8710400045533
  guardbar explain ISBN 0-8044-2957-x
  guardbar explain 2261458000983 --region nl
  guardbar explain https://example.com/01/08710400045533/10/A7
  guardbar explain photo.jpg --html steps.html
  guardbar explain --worksheet exercises.html")]
pub struct Args {
    /// A number as it is printed, GS1 fields in brackets, a link, or an image; - is an image on standard input
    #[arg(value_name = "NUMBER|IMAGE", required_unless_present = "worksheet")]
    words: Vec<OsString>,
    /// How to print it
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Explain any text as this symbology would print it, such as code128 or qr
    #[arg(long, value_name = "NAME")]
    symbology: Option<Symbology>,
    /// Also write the image's decoding, step by step, as a printable web page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Write a printable sheet of exercises with an answer key, as a web page
    #[arg(long, value_name = "FILE", conflicts_with_all = ["words", "html"])]
    worksheet: Option<PathBuf>,
    /// Which worksheet: the same number gives the same exercises [default: any]
    #[arg(long, value_name = "N", requires = "worksheet")]
    sheet: Option<u64>,
    #[command(flatten)]
    decoding: DecodingArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    if let Some(path) = &args.worksheet {
        Target::for_page(path, &[])?.write(lesson::worksheet_page(args.sheet)?)?;
        warn(format_args!("wrote {}, with the answer key on its last page", path_text(path)));
        return Ok(Outcome::Success);
    }
    let input = args.words.join(OsStr::new(" "));
    let region = args.decoding.region()?;
    let explanations = explain(&args, &input, region.as_ref())?;
    // Twelve digits can always be completed, so that reading does not excuse a UPC-A that fails.
    let is_valid =
        !explanations.is_empty() && explanations.iter().all(|explanation| explanation.valid != Some(false));
    match args.format {
        Format::Json => {
            let report =
                json!({ "input": path_text(input.as_ref()), "valid": is_valid, "readings": explanations });
            print_line(json_line(&report))?;
        }
        Format::Text => print_text(&explanations)?,
    }
    let was_read = explanations.iter().any(|explanation| explanation.read.is_some());
    Ok(if is_valid || was_read { Outcome::Success } else { Outcome::Nothing })
}

fn explain(args: &Args, input: &OsStr, region: Option<&Region>) -> anyhow::Result<Vec<Explanation>> {
    let (text, path) = (input.to_string_lossy(), Path::new(input));
    if let Some(page) = &args.html {
        ensure!(
            input == "-" || path.exists(),
            "--html needs an image, and there is no file {text:?}; `guardbar make` draws one from a number"
        );
        let target = Target::for_page(page, &[path])?;
        let subject = Subject::new(Arc::new(read(path, &args.decoding)?), 0, args.decoding.options());
        target.write(lesson::walk_through_page(&subject, region)?)?;
        return Ok(Explanation::of_reading(&subject.shot.reading, region));
    }
    let plain = numbers::plain(&text).map_err(|error| anyhow::anyhow!("the number {text} {error}"))?;
    Request { symbology: args.symbology, ..Request::default() }.doubt(&plain).into_iter().for_each(warn);
    match (args.symbology, interpret(&plain)) {
        (Some(symbology), ways) => {
            let mut ways = ways.unwrap_or_default();
            ways.retain(|way| way.symbol.symbology == symbology);
            if ways.is_empty() {
                return Ok(vec![as_printed(symbology, &text, region)?]);
            }
            Ok(ways.into_iter().map(|way| Explanation::of_typed(way, region)).collect())
        }
        (None, Ok(ways)) => Ok(ways.into_iter().map(|way| Explanation::of_typed(way, region)).collect()),
        (None, Err(_)) if input == "-" || path.exists() => {
            let shot = read(path, &args.decoding)?;
            Ok(Explanation::of_reading(&shot.reading, region))
        }
        (None, Err(_)) if belongs_in_a_qr_code(&text) => {
            Ok(vec![as_printed(Symbology::QrCode, &text, region)?])
        }
        (None, Err(_)) if is_named_as_picture(path) => bail!("there is no file {text:?}; check the path"),
        (None, Err(error @ NumberError::Character(_))) => {
            bail!("there is no file {text:?}, and {error}; for a text, name its --symbology")
        }
        (None, Err(error)) => Err(error.into()),
    }
}

fn as_printed(symbology: Symbology, text: &str, region: Option<&Region>) -> anyhow::Result<Explanation> {
    // A faulty Digital Link is to be explained, and not refused.
    let literal = Link::of(text).is_some();
    let request = Request { symbology: Some(symbology), literal, partial: true, ..Request::default() };
    Ok(match request.symbol(text)? {
        Barcode::Linear(symbol) => Explanation::of_symbol(&symbol, region),
        Barcode::Matrix(symbol) => Explanation::of_matrix(&symbol, region),
    })
}

/// Reads a picture, and says so if it has no barcode.
fn read(path: &Path, decoding: &DecodingArgs) -> anyhow::Result<Shot> {
    ensure!(
        Extra::of(path) != Some(Extra::Video),
        "{} is a video; `guardbar scan` lists its codes",
        path_text(path)
    );
    let file =
        if path == Path::new("-") { ImageFile::read(io::stdin().lock()) } else { ImageFile::open(path) };
    let file = file.with_context(|| path_text(path))?;
    let shot = Shot::of_first_page(&file, &decoding.options()).with_context(|| path_text(path))?;
    if let pages @ 2.. = file.page_count() {
        warn(format_args!("this is the first of {pages} pages; `guardbar scan` reads them all"));
    }
    if shot.reading.detections.is_empty() {
        let hint = shot
            .reading
            .unread
            .first()
            .map(|unread| format!(", though one seems to be there. {}", unread.hint));
        warn(format_args!("no barcode was read in {}{}", path_text(path), hint.unwrap_or_default()));
    }
    Ok(shot)
}

fn print_text(explanations: &[Explanation]) -> io::Result<()> {
    let colour =
        io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    if let [first, second] = explanations
        && first.read.is_none()
    {
        print_line(format_args!(
            "These digits can be read in two ways: as {} and as {}.\n",
            first.read_as, second.read_as
        ))?;
    }
    let texts: Vec<String> = explanations.iter().map(|explanation| explanation.to_text(colour)).collect();
    if texts.is_empty() { Ok(()) } else { print_line(texts.join(&format!("\n\n{}\n\n", "─".repeat(78)))) }
}
