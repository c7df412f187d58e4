//! Product names from Open Food Facts.

use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::Value;
use ureq::tls::TlsConfig;

use crate::store::Settings;

/// The licence asks for this wherever the names are shown.
pub const ATTRIBUTION: &str = "Open Food Facts (ODbL)";

/// The service allows 15 reads a minute from one address. This makes 12.
const REQUEST_GAP: Duration = Duration::from_secs(5);
/// How long to leave the service alone when it is busy or out of reach: its limit is by the minute.
const PAUSE: Duration = Duration::from_secs(60);
/// A `Retry-After` beyond this is not believed.
const LONGEST_PAUSE: Duration = Duration::from_secs(24 * 60 * 60);
const TIMEOUT: Duration = Duration::from_secs(15);
/// The few fields that we ask for take a few hundred bytes.
const MAX_REPLY_BYTES: u64 = 256 * 1024;
/// Anybody can edit the names, and a list has one line for each.
const MAX_NAME_CHARACTERS: usize = 120;

/// Why there is no answer. It displays as a sentence.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Setback {
    #[error("Open Food Facts cannot be reached.")]
    Offline,
    #[error("Open Food Facts is busy.")]
    Busy(Duration),
    #[error("Open Food Facts gave an answer that makes no sense.")]
    Nonsense,
}

/// The name, or `None` if the service has none for this number.
pub type Answer = Result<Option<String>, Setback>;

/// When the next request may go, after one that has just given this answer.
pub fn next_turn(answer: &Answer) -> Instant {
    Instant::now()
        + match answer {
            Ok(_) | Err(Setback::Nonsense) => REQUEST_GAP,
            Err(Setback::Offline) => PAUSE,
            Err(Setback::Busy(pause)) => *pause,
        }
}

/// Whether a GTIN means the same in every shop. Others are never sent.
pub fn is_public(gtin: &str) -> bool {
    const RESTRICTED: [&str; 6] = ["02", "002", "004", "0000000", "0000002", "9"];
    !RESTRICTED.iter().any(|prefix| gtin.starts_with(prefix))
}

#[derive(Debug, Clone)]
pub struct Client {
    agent: ureq::Agent,
    base: String,
    language: String,
}

impl Client {
    pub fn new(settings: &Settings) -> Self {
        let base = settings.lookup_url.trim().trim_end_matches('/').to_owned();
        let contact: String = settings.lookup_contact.chars().filter(char::is_ascii_graphic).collect();
        let contact = if contact.is_empty() { "desktop barcode scanner" } else { &contact };
        #[allow(
            deprecated,
            reason = "ring has no post-quantum key exchange, which a product number can do without"
        )]
        let ciphers = Arc::new(rustls::crypto::ring::default_provider());
        let mut config = ureq::Agent::config_builder()
            .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(ciphers).build())
            .user_agent(format!("Guardbar/{} ({contact})", env!("CARGO_PKG_VERSION")))
            .timeout_global(Some(TIMEOUT))
            .http_status_as_error(false)
            // The number goes to the address that the user chose, and to no other.
            .max_redirects(0);
        if is_this_machine(&base) {
            config = config.proxy(None);
        }
        let locale = sys_locale::get_locale().unwrap_or_default();
        let language: String = locale.chars().take_while(char::is_ascii_lowercase).collect();
        Self {
            agent: config.build().into(),
            base,
            language: if language.is_empty() { "en".into() } else { language },
        }
    }

    /// Asks for the name that goes with 14 digits, and waits for it. The caller keeps to [`next_turn`].
    pub fn ask(&self, gtin: &str) -> Answer {
        // The service keeps an EAN-8 as 8 digits, and a UPC as 13.
        let number = gtin.strip_prefix("000000").or(gtin.strip_prefix('0')).unwrap_or(gtin);
        let Self { base, language, .. } = self;
        let fields = format!("product_name_{language},product_name,brands,quantity");
        let url = format!("{base}/api/v2/product/{number}.json?fields={fields}");
        let mut reply = self.agent.get(url).call().map_err(|_| Setback::Offline)?;
        match reply.status().as_u16() {
            200 | 404 => {
                let body = reply.body_mut().with_config().limit(MAX_REPLY_BYTES).read_to_vec();
                let json = body.ok().and_then(|body| serde_json::from_slice(&body).ok());
                name_in(&json.ok_or(Setback::Nonsense)?, gtin, language)
            }
            429 | 500..=599 => {
                let asked =
                    reply.headers().get("retry-after").and_then(|value| value.to_str().ok()?.parse().ok());
                Err(Setback::Busy(asked.map_or(PAUSE, Duration::from_secs).clamp(PAUSE, LONGEST_PAUSE)))
            }
            _ => Err(Setback::Nonsense),
        }
    }
}

fn is_this_machine(url: &str) -> bool {
    url.parse::<ureq::http::Uri>()
        .is_ok_and(|url| matches!(url.host(), Some("localhost" | "127.0.0.1" | "[::1]")))
}

/// Brand, name and quantity in one line.
fn name_in(reply: &Value, gtin: &str, language: &str) -> Answer {
    let product = &reply["product"];
    let is_other = reply["code"].as_str().is_some_and(|code| format!("{code:0>14}") != gtin);
    match reply["status"].as_i64() {
        Some(0) => return Ok(None),
        Some(1) if product.is_object() && !is_other => {}
        _ => return Err(Setback::Nonsense),
    }
    let field = |name: &str| product[name].as_str().map(super::one_line).filter(|text| !text.is_empty());
    let Some(mut name) = field(&format!("product_name_{language}")).or_else(|| field("product_name")) else {
        return Ok(None);
    };
    let brands = field("brands").unwrap_or_default();
    let brand = brands.split(',').next().unwrap_or_default().trim();
    if !name.to_lowercase().contains(&brand.to_lowercase()) {
        name = format!("{brand} {name}");
    }
    if let Some(quantity) = field("quantity").filter(|quantity| !name.contains(quantity)) {
        name = format!("{name}, {quantity}");
    }
    Ok(Some(name.chars().take(MAX_NAME_CHARACTERS).collect()))
}

#[cfg(test)]
pub mod tests {
    use std::sync::mpsc;

    use super::*;

    const GTIN: &str = "00042100005264";

    /// Settings that point at a loopback server, which gives one reply and reports the request.
    pub fn serve(status: u16, body: &str) -> (Settings, mpsc::Receiver<String>) {
        let server = tiny_http::Server::http("127.0.0.1:0").unwrap();
        let settings =
            Settings { lookup_url: format!("http://{}/", server.server_addr()), ..Settings::default() };
        let reply = tiny_http::Response::from_string(body).with_status_code(status);
        let reply = reply.with_header("Retry-After: 90".parse::<tiny_http::Header>().unwrap());
        let (sender, requests) = mpsc::channel();
        std::thread::spawn(move || {
            let request = server.recv().unwrap();
            let agent = request.headers().iter().find(|header| header.field.equiv("User-Agent")).unwrap();
            sender.send(format!("{} {}", request.url(), agent.value)).ok();
            request.respond(reply).ok();
        });
        (settings, requests)
    }

    #[test]
    fn asks_by_the_long_number_and_says_who_is_asking() {
        let body = r#"{"code": "0042100005264", "status": 1,
            "product": {"product_name": "Oat\u001b\n flakes", "brands": "Mill, Big Co", "quantity": "500 g"}}"#;
        let (settings, requests) = serve(200, body);
        assert_eq!(Client::new(&settings).ask(GTIN), Ok(Some("Mill Oat flakes, 500 g".into())));
        let request = requests.recv().unwrap();
        assert!(request.starts_with("/api/v2/product/0042100005264.json?fields="), "{request}");
        assert!(request.contains(" Guardbar/"), "{request}");
    }

    #[test]
    fn every_other_reply_is_a_calm_outcome() {
        let busy = Err(Setback::Busy(Duration::from_secs(90)));
        let endless = format!(r#"{{"status": 0, "padding": "{}"}}"#, "x".repeat(MAX_REPLY_BYTES as usize));
        for (status, body, expected) in [
            (404, r#"{"status": 0}"#, Ok(None)),
            (200, r#"{"status": 0, "status_verbose": "no code or invalid code"}"#, Ok(None)),
            (200, r#"{"status": 1, "product": {"product_name": 7}}"#, Ok(None)),
            (429, "<html>", busy.clone()),
            (503, "<html>", busy),
            (200, "<html>Sign in to this network", Err(Setback::Nonsense)),
            (404, "<html>", Err(Setback::Nonsense)),
            (302, "", Err(Setback::Nonsense)),
            (200, "[]", Err(Setback::Nonsense)),
            (
                200,
                r#"{"status": 1, "code": "1", "product": {"product_name": "Tea"}}"#,
                Err(Setback::Nonsense),
            ),
            (200, &endless, Err(Setback::Nonsense)),
        ] {
            assert_eq!(Client::new(&serve(status, body).0).ask(GTIN), expected, "{status} {body:.60}");
        }
    }

    #[test]
    fn a_server_that_hangs_up_is_offline() {
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let lookup_url = format!("http://{}", listener.local_addr().unwrap());
        std::thread::spawn(move || drop(listener.accept()));
        assert_eq!(
            Client::new(&Settings { lookup_url, ..Settings::default() }).ask(GTIN),
            Err(Setback::Offline)
        );
    }

    #[test]
    fn in_store_numbers_are_not_public() {
        assert!(is_public(GTIN) && is_public("08710400045533") && is_public("00000096385074"));
        assert!(!is_public("02261458000983") && !is_public("00212345901234") && !is_public("00000020123451"));
    }
}
