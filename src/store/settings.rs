//! The user's choices, in `settings.toml`.
//!
//! A key is never renamed or given a new meaning. Only keys that the user changed are written, and
//! unknown keys are kept, so that older and newer versions can share the file.

use std::path::{Path, PathBuf};

use anyhow::Context;
use serde::{Deserialize, Serialize};

use super::text::list_name;
use crate::output::data_folder::{SETTINGS, data_dir};
use crate::tables::read_text;

/// The colours of the window.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

/// The key that follows a typed code.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Suffix {
    #[default]
    Enter,
    Tab,
    None,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// The name of the camera last chosen.
    pub camera: Option<String>,
    pub mirror: bool,
    pub theme: Theme,
    pub show_scanlines: bool,
    /// The width and height that the user last gave the window, in the system's points.
    pub window_size: Option<[u16; 2]>,
    pub window_maximized: bool,
    /// Where the Make view last saved a file.
    pub make_folder: Option<String>,
    /// Whose shop labels to expect, such as `nl`. Unset, the locale decides.
    pub region: Option<String>,
    pub beep: bool,
    pub flash: bool,
    pub copy_scans: bool,
    pub type_scans: bool,
    /// Whether a 2D code is typed whole. If not, only its GTIN is: the rest could be a command.
    pub type_2d_text: bool,
    pub type_suffix: Suffix,
    /// The name of the list that scans go to.
    pub list: String,
    /// The sign shown beside totals.
    pub currency: String,
    pub look_up_names: bool,
    pub lookup_url: String,
    /// An address at which Open Food Facts can reach the user, for the User-Agent.
    pub lookup_contact: String,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            camera: None,
            mirror: true,
            theme: Theme::System,
            show_scanlines: true,
            window_size: None,
            window_maximized: false,
            make_folder: None,
            region: None,
            beep: true,
            flash: true,
            copy_scans: false,
            type_scans: false,
            type_2d_text: false,
            type_suffix: Suffix::Enter,
            list: "Shopping".into(),
            currency: String::new(),
            look_up_names: false,
            lookup_url: "https://world.openfoodfacts.org".into(),
            lookup_contact: String::new(),
        }
    }
}

impl Settings {
    /// The stored settings, or the defaults where there are none.
    pub fn load() -> anyhow::Result<Self> {
        Ok(read(&path()?)?.1)
    }

    /// The same, with the keys in the file that have no effect: misspelt, or from a newer version.
    #[cfg(feature = "desktop")]
    pub fn load_with_unknown_keys() -> anyhow::Result<(Self, Vec<String>)> {
        read_with_unknown_keys(&path()?)
    }

    /// Stores what `change` changes, and nothing else. A file that cannot be read is left alone.
    #[cfg(feature = "desktop")]
    pub fn update(change: impl FnOnce(&mut Self)) -> anyhow::Result<()> {
        let before = Self::load()?;
        let mut after = before.clone();
        change(&mut after);
        after.save_changes_since(&before)
    }

    /// Stores the values that differ from `before`, so that it undoes no change made elsewhere.
    #[cfg(feature = "desktop")]
    pub fn save_changes_since(&self, before: &Self) -> anyhow::Result<()> {
        if self == before { Ok(()) } else { save_changes(&path()?, before, self) }
    }
}

fn path() -> anyhow::Result<PathBuf> {
    Ok(data_dir()?.join(SETTINGS))
}

fn read(path: &Path) -> anyhow::Result<(toml::Table, Settings)> {
    let parse = || -> anyhow::Result<_> {
        let text = read_text(path)?;
        // The error's own text is a diagram of several lines.
        let on_one_line = |error: toml::de::Error| {
            let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
            anyhow::anyhow!("line {}: {}", before.split('\n').count(), error.message())
        };
        const QUOTING: &str = "a text needs quotation marks, and single ones if it has a backslash";
        let table =
            toml::from_str(&text).map_err(|error| anyhow::anyhow!("{} ({QUOTING})", on_one_line(error)))?;
        let mut settings: Settings = toml::from_str(&text).map_err(on_one_line)?;
        settings.list = list_name(&settings.list).unwrap_or_else(|_| Settings::default().list);
        Ok((table, settings))
    };
    parse()
        .with_context(|| format!("cannot read the settings in {}; mend or remove that file", path.display()))
}

#[cfg(feature = "desktop")]
fn read_with_unknown_keys(path: &Path) -> anyhow::Result<(Settings, Vec<String>)> {
    let (stored, settings) = read(path)?;
    let known = toml::Table::try_from(&settings)?;
    let unknown = stored.into_iter().map(|(key, _)| key).filter(|key| !known.contains_key(key));
    Ok((settings, unknown.collect()))
}

#[cfg(feature = "desktop")]
fn save_changes(path: &Path, before: &Settings, after: &Settings) -> anyhow::Result<()> {
    let (mut stored, _) = read(path)?;
    let (before, after) = (toml::Table::try_from(before)?, toml::Table::try_from(after)?);
    stored.retain(|key, _| after.contains_key(key) || !before.contains_key(key));
    stored.extend(after.into_iter().filter(|(key, value)| before.get(key) != Some(value)));
    let save = || {
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        crate::output::Target::own(path)?.write(stored.to_string())
    };
    save().context("cannot save the settings")
}

#[cfg(all(test, feature = "desktop"))]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn an_update_writes_only_its_changes_and_keeps_unknown_keys() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("settings.toml");
        fs::write(&path, "\u{feff}camera = 'Desk'\nfrom_the_future = 3\nbeep = false\n").unwrap();
        assert_eq!(read_with_unknown_keys(&path).unwrap().1, ["from_the_future"]);
        let before = read(&path).unwrap().1;
        save_changes(&path, &before, &Settings { camera: None, theme: Theme::Dark, ..before.clone() })
            .unwrap();
        let expected: toml::Table = "beep = false\nfrom_the_future = 3\ntheme = 'dark'".parse().unwrap();
        assert_eq!(read(&path).unwrap().0, expected);
    }

    #[test]
    fn the_file_may_be_saved_by_any_editor() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("settings.toml");
        for text in ["\u{feff}\r\ncurrency = '€'\r\n\r\nbeep = false", "currency = '€'\r\rbeep = false\r"]
        {
            let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<_>>();
            for bytes in [text.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
                fs::write(&path, bytes).unwrap();
                let expected = Settings { currency: "€".into(), beep: false, ..Settings::default() };
                assert_eq!(read(&path).unwrap().1, expected);
            }
        }
    }

    #[test]
    fn the_name_of_the_list_is_tidied_as_any_other_is() {
        let file = tempfile::NamedTempFile::new().unwrap();
        for (text, list) in [("list = ' Big  pantry '", "Big pantry"), ("list = ''", "Shopping")] {
            fs::write(&file, text).unwrap();
            assert_eq!(read(file.path()).unwrap().1.list, list);
        }
    }

    #[test]
    fn a_damaged_file_is_reported_and_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("settings.toml");
        fs::write(&path, "beep = maybe").unwrap();
        let error = save_changes(&path, &Settings::default(), &Settings::default()).unwrap_err();
        assert!(error.to_string().contains("mend or remove"));
        assert!(error.root_cause().to_string().contains("quotation marks"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "beep = maybe");
    }
}
