//! A product's name: out of the service's reply, and into and out of the database.

use html_escape::{decode_html_entities, encode_text};
use serde_json::Value;

use crate::store::Database;
use crate::store::text::one_line;

/// Anybody can edit the names, and a list has one line for each.
const MAX_NAME_CHARACTERS: usize = 120;

/// The service sends its texts escaped for HTML, such as `10&quot;`.
fn plain(text: &str) -> String {
    one_line(&decode_html_entities(text))
}

/// Brand, name and quantity in one line.
pub fn of_product(product: &Value, language: &str) -> Option<String> {
    let field = |name: &str| product[name].as_str().map(plain).filter(|text| !text.is_empty());
    let mut name = field(&format!("product_name_{language}")).or_else(|| field("product_name"))?;
    let brands = field("brands").unwrap_or_default();
    let brand = brands.split(',').next().unwrap_or_default().trim();
    if !name.to_lowercase().contains(&brand.to_lowercase()) {
        name = format!("{brand} {name}");
    }
    if let Some(quantity) = field("quantity").filter(|quantity| !name.contains(quantity)) {
        name = format!("{name}, {quantity}");
    }
    Some(name.chars().take(MAX_NAME_CHARACTERS).collect())
}

/// What the service said: `Some(None)` if it lately had no name, `None` if it should be asked.
/// Version 0.1.0 stored names with their escapes, so all are unescaped here.
pub fn recall(database: &Database, gtin: &str) -> anyhow::Result<Option<Option<String>>> {
    Ok(database.looked_up(gtin)?.map(|name| name.as_deref().map(plain)))
}

/// Stores an answer. The rare name that [`recall`] would change is stored escaped.
pub fn remember(database: &mut Database, gtin: &str, name: Option<&str>) -> anyhow::Result<()> {
    let stored =
        name.map(|name| if decode_html_entities(name) == name { name.into() } else { encode_text(name) });
    database.put_looked_up(gtin, stored.as_deref())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_field_is_unescaped_once_and_stays_on_one_line() {
        let product = serde_json::json!({
            "product_name": "Tortillas 10&quot;&#10;&amp;lt; R&D", "brands": "M&amp;M&#39;s", "quantity": "&lt;1 kg",
        });
        assert_eq!(of_product(&product, "en").unwrap(), "M&M's Tortillas 10\" &lt; R&D, <1 kg");
    }

    #[test]
    fn a_name_stored_with_its_escapes_is_recalled_without() {
        let mut database = Database::in_memory().unwrap();
        database.put_looked_up("1", Some("Tortillas 10&quot;")).unwrap();
        assert_eq!(recall(&database, "1").unwrap(), Some(Some("Tortillas 10\"".into())));
    }

    #[test]
    fn a_name_is_recalled_as_it_was_remembered() {
        let mut database = Database::in_memory().unwrap();
        for name in [Some("M&M's 10\""), Some("&lt; & <"), Some("&amp;amp;"), None] {
            remember(&mut database, "1", name).unwrap();
            assert_eq!(recall(&database, "1").unwrap().unwrap().as_deref(), name);
        }
    }
}
