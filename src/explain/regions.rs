//! Whose shop labels the user expects.

use std::sync::Once;

use anyhow::Context;
use guardbar_codes::meaning::{Region, Regions};

use crate::locale::country;
use crate::output::data_folder::{LAYOUTS, SETTINGS, data_dir};
use crate::output::warn;
use crate::store::Settings;
use crate::tables::read_text;

/// The id that asks for no region, whatever the locale says.
pub const NO_REGION: &str = "none";

/// The built-in regions, with the user's own layouts added.
pub fn regions() -> anyhow::Result<Regions> {
    let mut regions = Regions::built_in();
    let Ok(path) = data_dir().map(|folder| folder.join(LAYOUTS)) else { return Ok(regions) };
    read_text(&path)
        .and_then(|text| Ok(regions.add(&text)?))
        .with_context(|| format!("cannot use the layouts in {}; mend or remove that file", path.display()))?;
    Ok(regions)
}

/// The region `asked` for; else the one in the settings; else that of the locale, if it has layouts.
pub fn region(asked: Option<&str>) -> anyhow::Result<Option<Region>> {
    let regions = regions()?;
    let chosen = asked.map(str::to_owned).or_else(|| Settings::load().inspect_err(warn_once).ok()?.region);
    match chosen {
        None => Ok(sys_locale::get_locale().and_then(|locale| regions.get(country(&locale)?).cloned())),
        Some(id) if id.eq_ignore_ascii_case(NO_REGION) => Ok(None),
        Some(id) => regions.get(&id).cloned().map(Some).with_context(|| {
            let ids: Vec<&str> = regions.iter().map(|(id, _)| id).collect();
            let source = if asked.is_some() { String::new() } else { format!(" in {SETTINGS}") };
            format!("{id:?}{source} is not a region; choose from {} or {NO_REGION}", ids.join(", "))
        }),
    }
}

/// Broken settings stop no scan, but a label's price may now be read by another country's layout.
fn warn_once(error: &anyhow::Error) {
    static WARNED: Once = Once::new();
    WARNED.call_once(|| {
        warn(format_args!("{error:#}. Until it is mended, shop labels are read as in the locale's country"))
    });
}
