//! `guardbar history`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Context;
use base64::prelude::{BASE64_STANDARD, Engine};
use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::{Outcome, results};
use crate::explain::json::one_line_cell;
use crate::output::{self, Cell, Format, Table};
use crate::shop::lookup::{self, ATTRIBUTION, Client, Setback};
use crate::shop::receipt::Receipt;
use crate::shop::{export, number};
use crate::store::text::list_name;
use crate::store::{Database, ListId, Scan, ScanFilter, Settings};

const SCAN_COLUMNS: &[&str] =
    &["time", "symbology", "text", "gtin", "addon", "list", "source", "undone", "part", "bytes", "taken_off"];
/// Plain text has the shape of `scan`'s, with the time in place of the file.
const TEXT_COLUMNS: usize = 3;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Only this list
    #[arg(long, value_name = "NAME", value_parser = list_name)]
    list: Option<String>,
    /// Only scans from this time on, such as 2026-03-01 or 2026-03-01T14:30
    #[arg(long, value_name = "TIME", value_parser = moment, conflicts_with_all = ["totals", "lists"])]
    since: Option<Timestamp>,
    /// Print a list with its counts, names and prices: that of --list, or the one the window has open
    #[arg(long)]
    totals: bool,
    /// First ask Open Food Facts for the names that are missing, five seconds apart
    #[arg(long, requires = "totals")]
    look_up: bool,
    /// Whose shop labels these are: nl, de, tr, us, none, or one of your own [default: as in the settings]
    #[arg(long, value_name = "COUNTRY", requires = "totals")]
    region: Option<String>,
    /// Print the names of the lists, and how many items each has
    #[arg(long, conflicts_with_all = ["totals", "list"])]
    lists: bool,
    /// The form of the results [default: from the extension of --output, or text]
    #[arg(long)]
    format: Option<Format>,
    /// Print the text of each scan alone
    #[arg(long, conflicts_with_all = ["format", "output", "totals", "lists"])]
    raw: bool,
    /// Write to this file; - is standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Args {
    fn file(&self) -> Option<&Path> {
        results::file(self.output.as_deref())
    }
}

/// A time with its offset, or else a date or time on the user's clock.
fn moment(text: &str) -> Result<Timestamp, &'static str> {
    let local = || TimeZone::system().to_timestamp(text.parse()?);
    text.parse().or_else(|_| local()).map_err(|_| "write it as 2026-03-01T14:30")
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let mut database = Database::open_to_read()?;
    let format = results::format(args.format, args.file());
    let list = args.list.as_deref().map(|name| find_list(&database, name)).transpose()?;
    let rows = if args.totals {
        print_totals(&mut database, &args, format)?
    } else if args.lists {
        print_lists(&database, &args, format)?
    } else {
        print_scans(&database, ScanFilter { list, since: args.since }, &args, format)?
    };
    if rows == 0 {
        output::warn(match args.since {
            Some(_) => "nothing to show since then; give an earlier time",
            None => "nothing to show; scan in the window, or with `guardbar watch --save`",
        });
        return Ok(Outcome::Nothing);
    }
    Ok(Outcome::Success)
}

fn find_list(database: &Database, name: &str) -> anyhow::Result<ListId> {
    let list = database.find_list(name)?;
    list.with_context(|| format!("there is no list {name:?}; `guardbar history --lists` names them"))
}

fn print_scans(
    database: &Database,
    filter: ScanFilter,
    args: &Args,
    format: Format,
) -> anyhow::Result<usize> {
    let columns = if format == Format::Text { &SCAN_COLUMNS[..TEXT_COLUMNS] } else { SCAN_COLUMNS };
    let mut table = Table::create(format, args.file(), columns)?;
    let (zone, to_terminal, mut rows) = (TimeZone::system(), std::io::stdout().is_terminal(), 0);
    database.each_scan(filter, |scan| {
        rows += 1;
        if args.raw {
            Ok(output::print_line(output::raw_text(&scan.code.text, to_terminal))?)
        } else {
            table.row(&scan_row(scan, &zone, format == Format::Jsonl)[..columns.len()])
        }
    })?;
    table.finish()?;
    Ok(rows)
}

fn scan_row(scan: Scan, zone: &TimeZone, is_exact: bool) -> [Cell; SCAN_COLUMNS.len()] {
    let gtin = scan.code.gtin();
    [
        format!("{:.3}", scan.time.display_with_offset(zone.to_offset(scan.time))).into(),
        scan.code.symbology.into(),
        if scan.code.bytes.is_some() && !is_exact {
            one_line_cell(&scan.code.text)
        } else {
            scan.code.text.into()
        },
        gtin.into(),
        scan.code.addon.into(),
        scan.list.into(),
        scan.source.into(),
        Cell::Flag(scan.undone),
        scan.code.part.into(),
        scan.code.bytes.map(|bytes| BASE64_STANDARD.encode(bytes)).into(),
        Cell::Flag(scan.taken_off),
    ]
}

fn print_lists(database: &Database, args: &Args, format: Format) -> anyhow::Result<usize> {
    let names = database.list_names()?;
    let mut table = Table::create(format, args.file(), &["name", "count"])?;
    for name in &names {
        let count: f64 = database.items(name)?.iter().fold(0.0, |sum, item| sum + f64::from(item.count));
        table.row(&[name.as_str().into(), count.into()])?;
    }
    table.finish()?;
    Ok(names.len())
}

fn print_totals(database: &mut Database, args: &Args, format: Format) -> anyhow::Result<usize> {
    let settings = Settings::load()?;
    let list = args.list.as_deref().unwrap_or(&settings.list);
    let region = crate::explain::region(args.region.as_deref())?;
    let read = |database: &Database| Receipt::new(database.items(list)?, database, region.as_ref());
    if args.look_up {
        look_up_names(&read(database)?, database, &settings)?;
    }
    let receipt = read(database)?;
    export::list(&receipt, format, args.file())?;
    for (line, warning) in receipt.lines.iter().filter_map(|line| Some((line, line.warning()?))) {
        let number = number::listed(&line.item.code);
        output::warn(format!("{}: {warning}", line.name.text().unwrap_or(&number)));
    }
    if !receipt.lines.is_empty() {
        let total = receipt.total().map(|total| format!(". Total {}", total.with_sign(&settings.currency)));
        output::warn(format!("{list}: {}{}", receipt.tally(), total.unwrap_or_default()));
    }
    Ok(receipt.lines.len())
}

/// A setback costs names only, so it is no error.
fn look_up_names(receipt: &Receipt, database: &mut Database, settings: &Settings) -> anyhow::Result<()> {
    let (client, mut turn) = (Client::new(settings, database), Instant::now());
    for gtin in receipt.not_asked() {
        std::thread::sleep(turn.saturating_duration_since(Instant::now()));
        let answer = client.wait_for_turn().and_then(|()| client.ask(gtin));
        turn = lookup::next_turn(&answer);
        match answer {
            Ok(name) => {
                lookup::remember(database, gtin, name.as_deref())?;
                output::warn(format!("{gtin}: {}, by {ATTRIBUTION}", name.as_deref().unwrap_or("not known")));
            }
            Err(setback @ Setback::Nonsense) => output::warn(format!("{gtin}: {setback}")),
            Err(setback) => {
                output::warn(format!("{setback} Try again later."));
                break;
            }
        }
    }
    Ok(())
}
