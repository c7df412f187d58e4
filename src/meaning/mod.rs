//! What a scanned code means, for the user's region. The knowledge itself is in `guardbar-codes`.

pub mod bars;
mod blocks;
pub mod explanation;
mod text;

use anyhow::Context;
use guardbar_codes::meaning::Code;
pub use guardbar_codes::meaning::{Meaning, Region, Regions};
use guardbar_vision::Detection;

use crate::data_folder::{LAYOUTS, data_dir};
use crate::locale::country;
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
    // Settings that cannot be read are reported by the commands that depend on them.
    let chosen = asked.map(str::to_owned).or_else(|| Settings::load().ok()?.region);
    match chosen {
        None => Ok(sys_locale::get_locale().and_then(|locale| regions.get(country(&locale)?).cloned())),
        Some(id) if id.eq_ignore_ascii_case(NO_REGION) => Ok(None),
        Some(id) => regions.get(&id).cloned().map(Some).with_context(|| {
            let ids: Vec<&str> = regions.iter().map(|(id, _)| id).collect();
            format!("{id:?} is not a region; choose from {} or {NO_REGION}", ids.join(", "))
        }),
    }
}

pub fn of(detection: &Detection, region: Option<&Region>) -> Meaning {
    let mut code = Code::new(detection.symbology, &detection.text);
    (code.addon, code.gs1) = (detection.addon.as_deref(), detection.gs1);
    Meaning::of(code, region)
}

/// The `meaning` member of a barcode in JSON.
pub fn json(detection: &Detection, region: Option<&Region>) -> serde_json::Value {
    serde_json::json!(of(detection, region))
}

/// What a meaning states, as labels and values for people. `shown` is the number that they already see.
pub fn statements(meaning: &Meaning, shown: &str) -> Vec<(String, String)> {
    let fields =
        meaning.fields.iter().map(|field| (format!("({}) {}", field.ai, field.name), field.value.clone()));
    let issuer = meaning.issuer.map(|issuer| ("GS1 prefix".to_owned(), issuer.to_owned()));
    let other_spellings = meaning.spellings.iter().filter(|spelling| spelling.value != shown);
    let facts =
        meaning.facts.iter().chain(other_spellings).map(|fact| (fact.label.to_owned(), fact.value.clone()));
    fields.chain(issuer).chain(facts).collect()
}
