//! The settings that belong to the window itself. Each is saved as soon as it changes.

use eframe::egui::{Label, RichText, ThemePreference, Ui};

use super::theme;
use crate::explain::{self, NO_REGION, Region, Regions};
use crate::output::data_folder::SETTINGS;
use crate::output::{shortened, terminal_safe};
use crate::store::{Settings, Theme};

/// A longer list of unknown keys would push the settings out of sight.
const MAX_KEYS_LENGTH: usize = 80;

pub struct Preferences {
    pub settings: Settings,
    /// Whose shop labels to expect.
    pub region: Option<Region>,
    /// Why the settings could not be read or saved.
    pub problem: Option<String>,
    unknown_keys: Vec<String>,
    regions: Regions,
    /// The settings as last applied.
    applied: Settings,
    /// Tests, and a settings file that cannot be read, keep changes for this run only.
    persistent: bool,
}

impl Default for Preferences {
    fn default() -> Self {
        let (settings, regions) = (Settings::default(), Regions::built_in());
        Self {
            applied: settings.clone(),
            settings,
            region: None,
            problem: None,
            unknown_keys: Vec::new(),
            regions,
            persistent: false,
        }
    }
}

impl Preferences {
    /// The stored settings, with a `region` from the command line in place of the stored one.
    pub fn load(region: Option<&str>) -> Self {
        let mut preferences = Self::default();
        if let Some((settings, unknown_keys)) = preferences.noting(Settings::load_with_unknown_keys()) {
            preferences =
                Self { applied: settings.clone(), settings, unknown_keys, persistent: true, ..preferences };
        }
        preferences.regions = preferences.noting(explain::regions()).unwrap_or_else(Regions::built_in);
        preferences.region = preferences.noting(explain::region(region)).flatten();
        preferences
    }

    fn noting<T>(&mut self, result: anyhow::Result<T>) -> Option<T> {
        result.inspect_err(|error| self.problem = Some(format!("{error:#}"))).ok()
    }

    /// The camera that was last chosen, if it is plugged in.
    pub fn usual_camera(&self) -> Option<String> {
        let is_there =
            |name: &String| guardbar_capture::cameras().into_iter().flatten().any(|it| it.name == *name);
        self.settings.camera.clone().filter(is_there)
    }

    pub fn theme(&self) -> ThemePreference {
        match self.settings.theme {
            Theme::System => ThemePreference::System,
            Theme::Light => ThemePreference::Light,
            Theme::Dark => ThemePreference::Dark,
        }
    }

    /// Saves what has changed, and says whether anything had.
    pub fn save_changes(&mut self) -> bool {
        if self.settings == self.applied {
            return false;
        }
        let new = self.settings.clone();
        let old = std::mem::replace(&mut self.applied, new.clone());
        if self.persistent {
            self.noting(Settings::update(|stored| {
                (stored.camera, stored.region) = (new.camera, new.region);
                (stored.mirror, stored.show_scanlines, stored.theme) =
                    (new.mirror, new.show_scanlines, new.theme);
                (stored.window_size, stored.window_maximized) = (new.window_size, new.window_maximized);
                stored.make_folder = new.make_folder;
            }));
        }
        if self.settings.region != old.region {
            self.region = self.noting(explain::region(self.settings.region.as_deref())).flatten();
        }
        true
    }

    pub fn show(&mut self, ui: &mut Ui) {
        if !self.unknown_keys.is_empty() {
            let keys = shortened(terminal_safe(&self.unknown_keys.join(", ")).into_owned(), MAX_KEYS_LENGTH);
            let warning = format!("Ignored in {SETTINGS}: {keys}. Check the spelling, or update Guardbar.");
            ui.add(Label::new(RichText::new(warning).color(theme::palette(ui).warning)).wrap());
            ui.add_space(theme::GAP);
        }
        theme::section(ui, "Appearance");
        ui.horizontal(|ui| {
            for (choice, name) in
                [(Theme::System, "As the system"), (Theme::Light, "Light"), (Theme::Dark, "Dark")]
            {
                ui.radio_value(&mut self.settings.theme, choice, name);
            }
        });
        ui.add_space(theme::GAP);
        theme::section(ui, "Read shop labels as in")
            .on_hover_text("Weighed goods carry a price or a weight, in a layout that differs by country.");
        ui.horizontal_wrapped(|ui| {
            let current = self.region.as_ref().map(Region::name);
            let choices = self.regions.iter().map(|(id, region)| (id, Some(region.name())));
            for (id, name) in choices.chain([(NO_REGION, None)]) {
                if ui.radio(current == name, name.unwrap_or("No country")).clicked() {
                    // The stored region may be this one already, under another from the command line.
                    (self.settings.region, self.applied.region) = (Some(id.into()), None);
                }
            }
        });
    }
}
