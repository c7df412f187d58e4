//! The state behind the window's list, without any drawing.

use anyhow::{Context, bail, ensure};
use guardbar_codes::meaning::Region;

use super::ledger::{Ledger, in_memory};
use super::number;
use super::packs::{Arrival, Mode};
use super::receipt::{Line, Receipt};
use crate::store::text::list_name;
use crate::store::{Code, Database, Item, ListId, ScanId, Settings, Source};

pub const DEMO_LIST: &str = "Demo list";

pub struct Till {
    ledger: Ledger,
    /// Holds the list of the built-in demo, which is nobody's shopping.
    demo: Database,
    showing_demo: bool,
    list: String,
    /// It goes back to adding when another list is opened, and is not kept: a till must not start by subtracting.
    pub mode: Mode,
    region: Option<Region>,
    view: View,
}

/// What the window shows, as last read from the database.
#[derive(Default)]
pub struct View {
    pub receipt: Receipt,
    pub list_names: Vec<String>,
    pub can_undo: bool,
    /// Goes up whenever anything may have changed.
    pub revision: u64,
    outside_changes: i64,
    /// The list that real scans go to.
    list: Option<ListId>,
}

impl Till {
    pub fn new(ledger: Ledger, list: String) -> Self {
        let (demo, view) = (in_memory(), View::default());
        let mut till = Self { ledger, demo, showing_demo: false, list, mode: Mode::Add, region: None, view };
        // Also shows at once, not at the first scan, whether the file can be written.
        till.open_list(&till.list.clone());
        till
    }

    pub fn view(&self) -> &View {
        &self.view
    }

    pub fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    /// As [`Ledger::save_waiting`].
    pub fn save_waiting(&mut self) {
        self.ledger.save_waiting();
        self.list = self.ledger.name_in(self.catalog(), &self.list);
        self.ensure_list();
    }

    /// The name of the list that real scans go to.
    pub fn list(&self) -> &str {
        &self.list
    }

    /// Whether the list that is shown is all that there is of it. If not, it must not be emptied, renamed or deleted.
    pub fn shows_whole_list(&self) -> bool {
        self.showing_demo || self.ledger.unsaved().is_none()
    }

    pub fn is_showing_demo(&self) -> bool {
        self.showing_demo
    }

    pub fn catalog(&self) -> &Database {
        self.ledger.database()
    }

    pub fn region(&self) -> Option<&Region> {
        self.region.as_ref()
    }

    /// The name of the list that is shown.
    pub fn shown_list(&self) -> &str {
        if self.showing_demo { DEMO_LIST } else { &self.list }
    }

    pub fn set_region(&mut self, region: Option<&Region>) {
        if self.region.as_ref() != region {
            self.region = region.cloned();
            self.refresh();
        }
    }

    /// The name and price of a code, whether or not it is on the list.
    pub fn line(&self, code: Code) -> Option<Line> {
        let item = Item { scanned: vec![code.clone()], code, count: 1 };
        Line::new(item, self.catalog(), self.region.as_ref()).ok()
    }

    /// Stores a scan, and gives its id if it changed a count. The demo's scans go to the demo's list.
    pub fn add_scan(&mut self, code: &Code, arrival: Arrival, mode: Mode, is_demo: bool) -> Option<ScanId> {
        let counted = if is_demo {
            // The demo's list is in memory, where a write does not fail.
            arrival.store(&mut self.demo, DEMO_LIST, code, mode).ok().flatten()
        } else {
            self.showing_demo = false;
            self.follow_renaming();
            self.ledger.store_scan(arrival, &self.list, code, mode)
        };
        self.refresh();
        counted
    }

    /// Counts a number that would not scan, and says whether that changed the list. It must pass its check,
    /// or be a code from the catalogue.
    pub fn count_typed(&mut self, text: &str) -> anyhow::Result<(Code, bool)> {
        // This also finds out whether the catalogue can be read.
        self.follow_renaming();
        let text =
            &*crate::tables::numbers::plain(text).map_err(|error| anyhow::anyhow!("This number {error}."))?;
        let titled =
            number::titled(text).filter(|_| self.catalog().product(text).is_ok_and(|own| own.is_none()));
        let text = titled.as_deref().unwrap_or(text);
        let digits = text.chars().filter(char::is_ascii_digit).count();
        let code = match number::written(text) {
            _ if self.catalog().product(text)?.is_some_and(|product| product.key.len() != 14) => {
                number::own(text)
            }
            // A person drops no leading zeros, so a short number lacks some other digit.
            Ok(code) if code.symbology.is_some() && code.text.len() == digits => code,
            Ok(code) if self.catalog().product(&code.key)?.is_some() => code,
            Err(error) if digits != 11 => bail!("This number {error}."),
            _ => bail!("Type all 8, 12 or 13 digits under the bars, or a code from your catalogue."),
        };
        let (mode, typed) = (self.mode, code.clone());
        let counted =
            self.change_list(move |database, list| mode.count(database, list, &typed, Source::Typed));
        Ok((code, counted.flatten().is_some()))
    }

    /// Changes the count of one product or, with no key, of all.
    pub fn add_to_count(&mut self, key: Option<&str>, added: i64) {
        // The stored list may have more of it than is shown, and those stay.
        let shown = self.view.receipt.lines.iter().find(|line| Some(&*line.item.code.key) == key);
        let least = shown.filter(|_| !self.shows_whole_list()).map(|line| -i64::from(line.item.count));
        let (key, added) = (key.map(String::from), least.map_or(added, |least| added.max(least)));
        self.change_list(move |database, list| database.add_to_count(list, key.as_deref(), added));
    }

    pub fn undo(&mut self) {
        self.change_list(Database::undo);
    }

    pub fn show_demo(&mut self, showing: bool) {
        (self.showing_demo, self.mode) = (showing, Mode::Add);
        self.refresh();
    }

    pub fn open_list(&mut self, name: &str) {
        (self.list, self.showing_demo, self.mode) = (name.into(), false, Mode::Add);
        self.ensure_list();
    }

    pub fn new_list(&mut self, name: &str) -> anyhow::Result<()> {
        let name = self.free_name(name, None)?;
        self.open_list(&name);
        Ok(())
    }

    pub fn rename_list(&mut self, name: &str) -> anyhow::Result<()> {
        let name = self.free_name(name, Some(&self.list))?;
        let old = std::mem::replace(&mut self.list, name.clone());
        self.change(move |database| database.rename_list(&old, &name));
        Ok(())
    }

    /// Deletes the open list, and opens another.
    pub fn delete_list(&mut self) {
        self.change_list(Database::delete_list);
        let next = self.view.list_names.first().cloned();
        self.open_list(&next.unwrap_or_else(|| Settings::default().list));
    }

    fn free_name(&self, name: &str, own: Option<&str>) -> anyhow::Result<String> {
        let name = list_name(name).ok().context("Give the list a name.")?;
        let is_own = own.is_some_and(|own| own.eq_ignore_ascii_case(&name));
        ensure!(
            is_own || self.catalog().find_list(&name)?.is_none(),
            "There is already a list of that name."
        );
        Ok(name)
    }

    /// Picks up what `watch --save`, an import or another window has written.
    pub fn notice_outside_changes(&mut self) {
        if self.catalog().outside_changes().is_ok_and(|changes| changes != self.view.outside_changes) {
            self.follow_renaming();
            self.refresh();
        }
    }

    /// As [`Ledger::change`].
    pub fn change<T>(&mut self, change: impl Fn(&mut Database) -> anyhow::Result<T> + 'static) -> Option<T> {
        let result = self.ledger.change(&self.list, move |database, _| change(database));
        self.refresh();
        result
    }

    /// As [`Ledger::write`], for what can be had again.
    pub fn write(&mut self, write: impl Fn(&mut Database) -> anyhow::Result<()>) {
        self.ledger.write(write);
        self.refresh();
    }

    fn change_list<T>(
        &mut self,
        change: impl Fn(&mut Database, &str) -> anyhow::Result<T> + 'static,
    ) -> Option<T> {
        let result = if self.showing_demo {
            change(&mut self.demo, DEMO_LIST).ok()
        } else {
            self.follow_renaming();
            self.ledger.change(&self.list, change)
        };
        self.refresh();
        result
    }

    fn ensure_list(&mut self) {
        let list = self.list.clone();
        self.write(|database| database.ensure_list(&list));
    }

    /// Another window may have given the open list a new name.
    fn follow_renaming(&mut self) {
        match self.view.list.map(|list| self.catalog().name_of_list(list)) {
            Some(Ok(Some(name))) => self.list = name,
            Some(Err(error)) => {
                self.ledger.fall_back(&self.catalog().cannot_read(error));
                self.ensure_list();
            }
            _ => {}
        }
    }

    fn refresh(&mut self) {
        let view = self.read().or_else(|error| {
            self.ledger.fall_back(&self.catalog().cannot_read(error));
            self.read()
        });
        self.view = view.unwrap_or_default();
    }

    fn read(&self) -> anyhow::Result<View> {
        let (database, list) =
            if self.showing_demo { (&self.demo, DEMO_LIST) } else { (self.catalog(), &*self.list) };
        Ok(View {
            // First, so that a write during the rest is noticed next time.
            outside_changes: self.catalog().outside_changes()?,
            receipt: Receipt::new(database.items(list)?, self.catalog(), self.region.as_ref())?,
            list_names: self.catalog().list_names()?,
            list: self.catalog().find_list(&self.list)?,
            can_undo: database.can_undo(list)?,
            revision: self.view.revision + 1,
        })
    }
}
