//! Where a product's number may be sent.

use ureq::http::Uri;

/// Food, cosmetics, pet food and all other goods. One project runs them, under one licence.
const SISTER_SITES: [&str; 4] =
    ["openfoodfacts.org", "openbeautyfacts.org", "openpetfoodfacts.org", "openproductsfacts.org"];

/// The address to go on to, if a redirect stays on the same server or leads from one sister site to another.
pub fn redirect(from: &str, location: &str) -> Option<String> {
    let from: Uri = from.parse().ok()?;
    let to: Uri = if location.starts_with('/') && !location.starts_with("//") {
        format!("{}://{}{location}", from.scheme()?, from.authority()?).parse().ok()?
    } else {
        location.parse().ok()?
    };
    let is_same_server = (to.scheme(), to.authority()) == (from.scheme(), from.authority());
    (is_same_server || is_sister_site(&from) && is_sister_site(&to)).then(|| to.to_string())
}

/// Encrypted, and with nothing but a host name: no user and no port.
fn is_sister_site(url: &Uri) -> bool {
    let Some(host) = url.authority().map(|authority| authority.as_str().to_ascii_lowercase()) else {
        return false;
    };
    let is_at =
        |site: &&str| host.strip_suffix(site).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'));
    url.scheme_str() == Some("https") && !host.contains(['@', ':']) && SISTER_SITES.iter().any(is_at)
}

pub fn is_this_machine(url: &str) -> bool {
    url.parse::<Uri>().is_ok_and(|url| matches!(url.host(), Some("localhost" | "127.0.0.1" | "[::1]")))
}

#[cfg(test)]
mod tests {
    use super::*;

    const FOOD: &str = "https://world.openfoodfacts.org/api/v3/product/1";

    #[test]
    fn the_service_may_redirect_to_its_sister_sites() {
        for site in ["world.openbeautyfacts.org", "fr.openpetfoodfacts.org", "openproductsfacts.org"] {
            let location = format!("https://{site}/api/v3/product/1?fields=brands");
            assert_eq!(redirect(FOOD, &location), Some(location));
        }
        assert_eq!(
            redirect(FOOD, "/other?a=b").as_deref(),
            Some("https://world.openfoodfacts.org/other?a=b")
        );
    }

    #[test]
    fn and_nowhere_else() {
        for location in [
            "https://example.org/",
            "//example.org/",
            "http://world.openbeautyfacts.org/",
            "https://world.openbeautyfacts.org:8443/",
            "https://world.openbeautyfacts.org.example.org/",
            "https://notopenbeautyfacts.org/",
            "https://world.openbeautyfacts.org@example.org/",
            "https://example.org/.openbeautyfacts.org",
            "world.openbeautyfacts.org",
            "",
        ] {
            assert_eq!(redirect(FOOD, location), None, "{location}");
        }
    }

    #[test]
    fn a_server_of_the_users_own_keeps_the_number_to_itself() {
        assert_eq!(redirect("https://names.example.org/1", FOOD), None);
    }
}
