//! What `watch` does with a code besides printing it.

use std::time::Duration;

use guardbar_vision::Detection;

use super::beeper::Beeper;
use super::dates::Expiry;
use super::forward::{Clipboard, Keyboard};
use super::number;
use super::packs::{Arrival, Mode, Packs};
use super::text::list_name;
use crate::output::warn;
use crate::store::measure::Measure;
use crate::store::{Database, Settings, Suffix};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "With each code")]
pub struct WatchArgs {
    /// Store it in the history, and on the list that the window has open
    #[arg(long)]
    save: bool,
    /// Store it on this list, which is made if need be
    #[arg(long, value_name = "NAME", value_parser = list_name)]
    list: Option<String>,
    /// Take one off the list instead of adding it, as when a pack leaves the pantry
    #[arg(long)]
    take_off: bool,
    /// Also put 2D codes without a GTIN on the list, and not only in the history
    #[arg(long)]
    list_2d_text: bool,
    /// Type it into the program that has the focus, as a USB scanner does
    #[arg(long = "type")]
    type_it: bool,
    /// Type the whole text of a 2D code, and not only its GTIN. Anyone can put a command in such a text
    #[arg(long, requires = "type_it")]
    type_2d_text: bool,
    /// The key to press after typing it [default: as in the settings, at first enter]
    #[arg(long, value_name = "KEY", requires = "type_it")]
    suffix: Option<Suffix>,
    /// Copy it to the clipboard
    #[arg(long)]
    copy: bool,
    /// Beep
    #[arg(long)]
    beep: bool,
}

pub struct Recorder {
    list: Option<(Database, String)>,
    beeper: Option<Beeper>,
    clipboard: Option<Clipboard>,
    keyboard: Option<(Keyboard, Suffix)>,
    packs: Packs,
    mode: Mode,
    list_2d_text: bool,
    type_2d_text: bool,
}

impl Recorder {
    /// Opens all that was asked for, so that what cannot work fails before the first scan.
    pub fn start(args: &WatchArgs) -> anyhow::Result<Self> {
        let keyboard = args.type_it.then(|| open_keyboard(args.suffix)).transpose()?;
        let clipboard = args.copy.then(Clipboard::open).transpose()?;
        let list =
            (args.save || args.take_off || args.list.is_some()).then(|| open_list(args)).transpose()?;
        Ok(Self {
            list,
            beeper: args.beep.then(Beeper::default),
            clipboard,
            keyboard,
            packs: Packs::default(),
            mode: if args.take_off { Mode::TakeOff } else { Mode::Add },
            list_2d_text: args.list_2d_text,
            type_2d_text: args.type_2d_text,
        })
    }

    /// Call this with each frame, before recording the codes that it presents.
    pub fn follow(&mut self, in_view: &[Detection], time: Duration) {
        self.packs.follow(in_view, time);
    }

    /// Stores the code, and only then announces it. Call this before printing it.
    pub fn record(&mut self, detection: &Detection) -> anyhow::Result<()> {
        let code = number::scanned(detection);
        let arrival = match self.packs.arrive(detection) {
            Arrival::NoProduct if self.list_2d_text => Arrival::NewPack,
            arrival => arrival,
        };
        let mut is_absent = false;
        if let Some((database, list)) = &mut self.list {
            let scan = arrival.store(database, list, &code, self.mode)?;
            is_absent = arrival == Arrival::NewPack && scan.is_none();
            if is_absent {
                warn(format_args!("{} is not on {list}", number::listed(&code)));
            }
            self.packs.stored(detection, scan);
            warn_of_label(detection);
        }
        if matches!(arrival, Arrival::SamePack(_)) {
            return Ok(());
        }
        let passed_on = number::passed_on(&code, self.type_2d_text);
        // At a till a beep means "counted" or "typed", so a code that is left out gets none.
        let is_left_out = arrival == Arrival::NoProduct
            && if self.keyboard.is_some() { passed_on.is_none() } else { self.list.is_some() };
        if let Some(beeper) = self.beeper.as_mut().filter(|_| !is_left_out && !is_absent) {
            beeper.beep();
        }
        if let Some(clipboard) = &mut self.clipboard {
            clipboard.copy(passed_on.as_ref().unwrap_or(&code.text))?;
        }
        match (&mut self.keyboard, passed_on) {
            (Some((keyboard, suffix)), Some(text)) => keyboard.type_line(&text, *suffix)?,
            (Some(_), None) => warn("a 2D code without a GTIN was not typed; --type-2d-text allows that"),
            (None, _) => {}
        }
        Ok(())
    }
}

fn warn_of_label(detection: &Detection) {
    let content = detection.content();
    let Some((fields, gtin)) = content.fields().zip(content.item_gtin()) else { return };
    if let Some(expiry) = Expiry::of(&fields).filter(|expiry| expiry.has_passed()) {
        warn(format_args!("{gtin}: {expiry}"));
    }
    if let Some(measure) = Measure::of_fields(&fields).filter(|measure| measure.defies_pricing()) {
        warn(format_args!("{gtin}: {measure}, so it has no price"));
    }
}

fn open_list(args: &WatchArgs) -> anyhow::Result<(Database, String)> {
    let name = args.list.clone().map_or_else(|| Settings::load().map(|settings| settings.list), Ok)?;
    let mut database = Database::open()?;
    if args.take_off && database.find_list(&name)?.is_none() {
        warn(format_args!(
            "the list {name:?} is new, and has nothing to take off; `guardbar history --lists` names the others"
        ));
    }
    database.ensure_list(&name)?;
    Ok((database, name))
}

fn open_keyboard(suffix: Option<Suffix>) -> anyhow::Result<(Keyboard, Suffix)> {
    let suffix = suffix.map_or_else(|| Settings::load().map(|settings| settings.type_suffix), Ok)?;
    let keyboard = Keyboard::open()?;
    if let Some(limitation) = Keyboard::limitation() {
        warn(limitation);
    }
    Ok((keyboard, suffix))
}
