//! What the system says of where the user is. Every layer asks, so it belongs to none.

/// The country in a locale such as `nl-BE`. A language alone says nothing about shops.
pub fn country(locale: &str) -> Option<&str> {
    locale.split(['-', '_', '.', '@']).skip(1).find(|tag| tag.len() == 2)
}

#[cfg(test)]
mod tests {
    use super::country;

    #[test]
    fn the_country_counts_and_not_the_language() {
        assert_eq!(country("nl-BE"), Some("BE"));
        assert_eq!(country("tr_TR.UTF-8"), Some("TR"));
        assert_eq!(country("zh-Hant-TW"), Some("TW"));
        assert_eq!(country("de"), None);
    }
}
