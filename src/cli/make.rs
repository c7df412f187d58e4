//! `guardbar make`: one barcode, or sheets of labels.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use anyhow::Context;
use clap::value_parser;
use guardbar_codes::{Correction, Symbology};

use super::Outcome;
use crate::make::{
    self, Format, HEIGHTS, Label, Lettering, MAX_LABELS, MODULES, Paper, Request, Sheet, Style, list,
};
use crate::output::choice;
use crate::output::{Target, warn};
use crate::tables::Hints;

const SHEETS: &str = "Label sheets";

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  guardbar make 871040004553 -o tea.svg
  guardbar make 'Shelf 12' --symbology code128 -o shelf.png
  guardbar make '(01)08710400045533(17)270331' -o case.pdf
  guardbar make https://example.com --symbology qr -o link.svg
  guardbar make --list goods.csv --paper a4 -o labels.pdf")]
pub struct Args {
    /// The number or text. NUMBER+ADDON gives an add-on, and (01)… GS1 fields
    #[arg(required_unless_present = "list", conflicts_with = "list")]
    text: Option<String>,
    /// The file to write: .svg, .png or .pdf
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// ean13, ean8, upca, upce, code128, code39, code93, itf, codabar, qr or datamatrix [default: by the text's form]
    #[arg(short, long, value_name = "NAME")]
    symbology: Option<Symbology>,
    /// Words to print above the bars
    #[arg(long, value_name = "TEXT", conflicts_with = "list")]
    caption: Option<String>,
    /// The width of the narrowest bar or square [default: 0.33, for ITF-14 and 2D codes 0.495]
    #[arg(long, value_name = "MM", value_parser = |text: &str| within(text, MODULES))]
    module: Option<f32>,
    /// The height of the bars [default: the standard's]
    #[arg(long, value_name = "MM", value_parser = |text: &str| within(text, HEIGHTS))]
    height: Option<f32>,
    /// Round the module to whole dots of a printer; also the resolution of a PNG
    #[arg(long, value_parser = value_parser!(u16).range(72..=2400))]
    dpi: Option<u16>,
    /// Leave out the digits beneath the bars
    #[arg(long)]
    no_text: bool,
    /// A TrueType or OpenType font, to go before the built-in and the installed ones
    #[arg(long, value_name = "FILE")]
    font: Option<PathBuf>,
    /// Take brackets and links as plain text, and not as GS1 fields
    #[arg(long)]
    literal: bool,
    /// Allow GS1 fields without those that they need, because another barcode on the item has them
    #[arg(long)]
    partial: bool,
    /// QR Code: how much may be lost: L 7%, M 15%, Q 25% or H 30% [default: M]
    #[arg(long, value_name = "LEVEL", value_parser = correction)]
    qr_level: Option<Correction>,
    /// Data Matrix: wider than high
    #[arg(long)]
    rectangular: bool,
    /// Code 39: allow all of ASCII
    #[arg(long)]
    code39_full_ascii: bool,
    /// Code 39: add the mod-43 check character
    #[arg(long)]
    code39_check: bool,
    /// A CSV file or workbook of numbers and captions, or - for standard input
    #[arg(long, value_name = "FILE", help_heading = SHEETS)]
    list: Option<PathBuf>,
    #[command(flatten, next_help_heading = SHEETS)]
    hints: Hints,
    #[command(flatten)]
    sheet: SheetArgs,
}

/// Any of these asks for a sheet, also of a single text.
#[derive(Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = SHEETS)]
struct SheetArgs {
    /// The paper, with its usual labels [default: by the locale]
    #[arg(long, ignore_case = true)]
    paper: Option<Paper>,
    /// How many of each label [default: 1]
    #[arg(long, value_name = "N", value_parser = |text: &str| within(text, 1..=MAX_LABELS))]
    copies: Option<usize>,
    /// Leave the first N labels blank, on a sheet that is partly used
    #[arg(long, value_name = "N")]
    skip: Option<usize>,
    /// Draw the edges of the labels, for cutting plain paper
    #[arg(long)]
    outlines: bool,
    /// Other labels: how many across and down, such as 4x10
    #[arg(long, value_name = "NxN", requires = "label_size", value_parser = |text: &str| pair(text, 1..=50u16))]
    grid: Option<[u16; 2]>,
    /// Their width and height in mm, such as 48.5x25.4
    #[arg(long, value_name = "WxH", requires = "grid", value_parser = |text: &str| pair(text, 10.0..=297f32))]
    label_size: Option<[f32; 2]>,
    /// The mm between them, across and down [default: 0x0]
    #[arg(long, value_name = "WxH", requires = "grid", value_parser = |text: &str| pair(text, 0.0..=100f32))]
    gap: Option<[f32; 2]>,
}

impl SheetArgs {
    fn sheet(&self) -> Sheet {
        let mut sheet = Sheet::new(self.paper.unwrap_or_else(Paper::of_locale));
        (sheet.skip, sheet.outlines) = (self.skip.unwrap_or(0), self.outlines);
        if let Some((grid, label)) = self.grid.zip(self.label_size) {
            (sheet.grid, sheet.label, sheet.gap) = (grid, label, self.gap.unwrap_or_default());
        }
        sheet
    }
}

fn correction(level: &str) -> Result<Correction, &'static str> {
    match level.to_ascii_uppercase().as_str() {
        "L" => Ok(Correction::Low),
        "M" => Ok(Correction::Medium),
        "Q" => Ok(Correction::Quartile),
        "H" => Ok(Correction::High),
        _ => Err("give L, M, Q or H"),
    }
}

fn within<T: FromStr + PartialOrd + Display>(text: &str, range: RangeInclusive<T>) -> Result<T, String> {
    let number = text.trim().replace(',', ".").parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("give a number from {} to {}", range.start(), range.end()))
}

fn pair<T: FromStr + PartialOrd + Display + Clone>(
    text: &str,
    range: RangeInclusive<T>,
) -> Result<[T; 2], String> {
    let (across, down) = text.split_once(['x', 'X', '×']).ok_or("give two numbers with an x between them")?;
    Ok([within(across, range.clone())?, within(down, range)?])
}

impl Args {
    /// The flags that were given and belong to one symbology, with that.
    fn special_flags(&self) -> impl Iterator<Item = (&'static str, Symbology)> {
        let flags = [
            (self.code39_full_ascii, "--code39-full-ascii", Symbology::Code39),
            (self.code39_check, "--code39-check", Symbology::Code39),
            (self.qr_level.is_some(), "--qr-level", Symbology::QrCode),
            (self.rectangular, "--rectangular", Symbology::DataMatrix),
        ];
        flags.into_iter().filter_map(|(is_given, flag, symbology)| is_given.then_some((flag, symbology)))
    }

    fn request(&self) -> Request {
        let symbology = self.symbology.or(self.special_flags().next().map(|(_, implied)| implied));
        let mut request =
            Request { symbology, literal: self.literal, partial: self.partial, ..Request::default() };
        request.matrix.correction = self.qr_level.unwrap_or_default();
        request.matrix.rectangular = self.rectangular;
        (request.code39.full_ascii, request.code39.check) = (self.code39_full_ascii, self.code39_check);
        request
    }

    fn style(&self) -> anyhow::Result<Style> {
        let lettering = self.font.as_deref().map(Lettering::with_font).transpose()?.unwrap_or_default();
        Ok(Style {
            module: self.module,
            height: self.height,
            digits: !self.no_text,
            dpi: self.dpi,
            lettering,
        })
    }

    fn labels(&self) -> anyhow::Result<Vec<Label>> {
        let copies = self.sheet.copies.unwrap_or(1);
        let Some(path) = &self.list else {
            let text = self.text.as_deref().unwrap_or_default();
            let symbol = self.request().symbol(text)?;
            self.request().doubt(text).into_iter().for_each(warn);
            symbol.caution().into_iter().for_each(warn);
            let caption = self.caption.clone().unwrap_or_default();
            return Ok(vec![Label { symbol, caption, price: String::new() }; copies]);
        };
        let made = list::labels(&list::read(path, self.hints)?, self.request(), copies)
            .with_context(|| format!("cannot make labels of {}", path.display()))?;
        made.notes.iter().for_each(warn);
        Ok(made.labels)
    }
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    write(&args).map_err(|error| choice::with_flags(error, "; "))
}

fn write(args: &Args) -> anyhow::Result<Outcome> {
    Format::of(&args.output)?;
    let inputs: Vec<_> = args.list.iter().chain(&args.font).map(PathBuf::as_path).collect();
    let target = Target::new(&args.output, &inputs)?;
    for (flag, symbology) in args.special_flags().filter(|(_, own)| args.request().symbology != Some(*own)) {
        warn(format_args!("{flag} is only for {symbology}, and has no effect here"));
    }
    let (style, labels) = (args.style()?, args.labels()?);
    let (pages, made) = if args.list.is_none() && args.sheet == SheetArgs::default() {
        let drawing = labels[0].draw(&style)?;
        let made = drawing.describe();
        (vec![drawing], made)
    } else {
        let pages = args.sheet.sheet().pages(&labels, &style)?;
        let made = Sheet::describe(labels.len(), pages.len());
        (pages, made)
    };
    make::save(&pages, &target)?;
    warn(format_args!("wrote {}: {made}", args.output.display()));
    Ok(Outcome::Success)
}
