//! Web addresses in codes. Anyone can print one, so what counts is where a browser would really go.

use serde::Serialize;
use url::{Host, Url};

/// An http or https address.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Link {
    /// The site as a browser takes it: ASCII, with a port if that is not the usual one.
    pub host: String,
    /// The address that is opened: escaped, and without a user's name or password.
    pub url: String,
    /// Where the text could deceive, each as a sentence.
    pub cautions: Vec<&'static str>,
}

impl Link {
    /// `None` for any other scheme, and for a text that is more than an address.
    pub fn of(text: &str) -> Option<Self> {
        let text = text.trim_end();
        let (scheme, rest) = text.split_once("://")?;
        let is_web = ["http", "https"].iter().any(|web| scheme.eq_ignore_ascii_case(web));
        // A browser would drop line breaks, and so join what looks like two lines into another name.
        if !is_web || text.contains(|character: char| character.is_whitespace() || character.is_control()) {
            return None;
        }
        let mut url = Url::parse(text).ok()?;
        let name = url.host_str()?.to_owned();
        let has_user = !url.username().is_empty() || url.password().is_some();
        let is_foreign = name.split('.').any(|label| label.starts_with("xn--"));
        let is_disguised = !rest.to_ascii_lowercase().starts_with(&name) || rest.contains('\\');
        let cautions = [
            (has_user, "What stands before the @ is not the site."),
            (is_foreign, "The site's name has letters beyond a to z, which can imitate another name."),
            (
                is_disguised && !has_user && !is_foreign,
                "The text spells the site's name in a misleading way.",
            ),
            (
                !matches!(url.host(), Some(Host::Domain(_))),
                "It goes to a machine's number, not to a named site.",
            ),
        ];
        url.set_username("").and(url.set_password(None)).ok()?;
        Some(Self {
            host: url.port().map_or_else(|| name.clone(), |port| format!("{name}:{port}")),
            url: url.into(),
            cautions: cautions
                .into_iter()
                .filter_map(|(applies, caution)| applies.then_some(caution))
                .collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Link;

    #[test]
    fn the_host_is_the_one_that_a_browser_would_visit() {
        for (text, host, is_suspect) in [
            ("HTTPS://EXAMPLE.COM/01/1\n", "example.com", false),
            ("http://example.com:8080/a@b", "example.com:8080", false),
            ("https://example.com/\u{202e}gpj.exe", "example.com", false),
            ("https://bank.example@evil.test/", "evil.test", true),
            ("https://bank.example:443@evil.test/", "evil.test", true),
            ("https://evil.test\\@bank.example/", "evil.test", true),
            ("https://\u{435}xample.com/", "xn--xample-2of.com", true),
            ("https://bank.example\u{3002}evil.test/", "bank.example.evil.test", true),
            ("https://ev%69l.test/", "evil.test", true),
            ("http://0xc0000201/", "192.0.2.1", true),
        ] {
            let link = Link::of(text).unwrap();
            assert_eq!((link.host.as_str(), !link.cautions.is_empty()), (host, is_suspect), "{text}");
            assert!(link.url.is_ascii() && link.url.split('/').nth(2) == Some(host), "{link:?}");
        }
    }

    #[test]
    fn nothing_but_a_web_address_is_a_link() {
        for text in [
            "javascript://example.com/%0aalert(1)",
            "file:///etc/passwd",
            "example.com",
            " https://example.com",
            "https://bank.example\n.evil.test",
            "https://example.com/ --flag",
            "https://\u{202e}elpmaxe.test/",
            "https://",
        ] {
            assert_eq!(Link::of(text), None, "{text}");
        }
    }
}
