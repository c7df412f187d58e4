//! What `watch` does with a code besides printing it.

use std::time::Duration;

use guardbar_vision::Detection;

use super::beeper::Beeper;
use super::dates::Expiry;
use super::forward::{Clipboard, Keyboard};
use super::number;
use super::packs::{Arrival, Mode, Packs};
use crate::output::warn;
use crate::store::measure::Measure;
use crate::store::text::list_name;
use crate::store::{Code, Database, ListId, ScanId, Settings, Suffix};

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

/// The list that scans go to.
struct List {
    database: Database,
    name: String,
    id: Option<ListId>,
}

pub struct Recorder {
    list: Option<List>,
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
            (args.save || args.take_off || args.list.is_some()).then(|| List::open(args)).transpose()?;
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
        if let Some(list) = &mut self.list {
            let scan = list.store(arrival, &code, self.mode)?;
            is_absent = arrival == Arrival::NewPack && scan.is_none();
            if is_absent {
                warn(format_args!("{} is not on {}", number::listed(&code), list.name));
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

impl List {
    fn open(args: &WatchArgs) -> anyhow::Result<Self> {
        let name = args.list.clone().map_or_else(|| Settings::load().map(|settings| settings.list), Ok)?;
        let mut database = Database::open()?;
        if args.take_off && database.find_list(&name)?.is_none() {
            warn(format_args!(
                "there is no list {name:?} to take off; `guardbar history --lists` names those that there are"
            ));
        } else {
            database.ensure_list(&name)?;
        }
        Ok(Self { id: database.find_list(&name)?, database, name })
    }

    fn store(&mut self, arrival: Arrival, code: &Code, mode: Mode) -> anyhow::Result<Option<ScanId>> {
        // The window may have renamed it since the last scan.
        if let Some(name) = self.id.map(|id| self.database.name_of_list(id)).transpose()?.flatten() {
            self.name = name;
        }
        let scan = arrival.store(&mut self.database, &self.name, code, mode)?;
        self.id = self.database.find_list(&self.name)?;
        Ok(scan)
    }
}

fn open_keyboard(suffix: Option<Suffix>) -> anyhow::Result<(Keyboard, Suffix)> {
    let suffix = suffix.map_or_else(|| Settings::load().map(|settings| settings.type_suffix), Ok)?;
    let keyboard = Keyboard::open()?;
    if let Some(limitation) = Keyboard::limitation() {
        warn(limitation);
    }
    Ok((keyboard, suffix))
}

#[cfg(test)]
mod tests {
    use guardbar_codes::Symbology;

    use super::*;
    use crate::shop::packs::tests::detection;

    #[test]
    fn scans_follow_their_list_to_its_new_name() {
        let mut list = List { database: Database::in_memory().unwrap(), name: "Pantry".into(), id: None };
        let code = number::scanned(&detection(Symbology::Ean8, "96385074"));
        list.store(Arrival::NewPack, &code, Mode::Add).unwrap();
        list.database.rename_list("Pantry", "Stock").unwrap();
        list.store(Arrival::NewPack, &code, Mode::Add).unwrap();
        assert_eq!(list.database.list_names().unwrap(), ["Stock"]);
        assert_eq!(list.database.items("Stock").unwrap()[0].count, 2);
    }
}
