//! Product names from Open Food Facts and its sister sites.

mod names;
mod sites;
mod turns;

use std::sync::Arc;
use std::time::{Duration, Instant};

use jiff::Timestamp;
pub use names::{recall, remember};
use serde_json::Value;
use turns::Turns;
use ureq::Body;
use ureq::http::Response;
use ureq::tls::TlsConfig;

use crate::store::{Database, Settings};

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
/// One redirect leads to the right site. A second allows for a change of address.
const MAX_REDIRECTS: u32 = 2;
/// A longer wait for a turn than one question can cause means that the service asked for a pause.
const LONGEST_QUEUE: Duration = REQUEST_GAP.saturating_mul(1 + MAX_REDIRECTS);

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

/// When this process may ask again, after one that has just given this answer.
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
    turns: Turns,
}

impl Client {
    /// It shares its turns with all who use the same database.
    pub fn new(settings: &Settings, database: &Database) -> Self {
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
            // `sites` decides where the number may go.
            .max_redirects(0);
        if sites::is_this_machine(&base) {
            config = config.proxy(None);
        }
        let locale = sys_locale::get_locale().unwrap_or_default();
        let language: String = locale.chars().take_while(char::is_ascii_lowercase).collect();
        Self {
            agent: config.build().into(),
            turns: Turns::new(database.folder(), &base),
            base,
            language: if language.is_empty() { "en".into() } else { language },
        }
    }

    /// Takes the turn to [`ask`](Self::ask), or says how long it is until there is one.
    pub fn take_turn(&self) -> Result<(), Duration> {
        self.turns.take(Timestamp::now(), REQUEST_GAP)
    }

    /// Takes the turn when it comes, unless the service has asked for a pause.
    pub fn wait_for_turn(&self) -> Result<(), Setback> {
        while let Err(wait) = self.take_turn() {
            setback_of(wait).map_or(Ok(()), Err)?;
            std::thread::sleep(wait);
        }
        Ok(())
    }

    /// Asks for the name that goes with 14 digits, and waits for it. The caller has taken the turn, and
    /// keeps to [`next_turn`].
    pub fn ask(&self, gtin: &str) -> Answer {
        // The service keeps an EAN-8 as 8 digits, and a UPC as 13.
        let number = gtin.strip_prefix("000000").or(gtin.strip_prefix('0')).unwrap_or(gtin);
        let Self { base, language, .. } = self;
        let fields = format!("product_name_{language},product_name,brands,quantity");
        // Asked for all types, the service redirects to the sister site that has the product.
        let mut reply =
            self.get(format!("{base}/api/v3/product/{number}.json?product_type=all&fields={fields}"))?;
        match reply.status().as_u16() {
            200 | 404 => {
                let body = reply.body_mut().with_config().limit(MAX_REPLY_BYTES).read_to_vec();
                let json = body.ok().and_then(|body| serde_json::from_slice(&body).ok());
                name_in(&json.ok_or(Setback::Nonsense)?, gtin, language)
            }
            429 | 500..=599 => {
                let asked = header(&reply, "retry-after").and_then(|seconds| seconds.parse().ok());
                let pause = asked.map_or(PAUSE, Duration::from_secs).clamp(PAUSE, LONGEST_PAUSE);
                self.turns.postpone(Timestamp::now(), pause);
                Err(Setback::Busy(pause))
            }
            _ => Err(Setback::Nonsense),
        }
    }

    /// Follows the redirects that are allowed. Each request counts against the limit.
    fn get(&self, mut url: String) -> Result<Response<Body>, Setback> {
        for requests in 1..=1 + MAX_REDIRECTS {
            let reply = self.agent.get(&url).call().map_err(|_| Setback::Offline)?;
            self.turns.postpone(Timestamp::now(), REQUEST_GAP * requests);
            if !reply.status().is_redirection() {
                return Ok(reply);
            }
            url = header(&reply, "location")
                .and_then(|to| sites::redirect(&url, to))
                .ok_or(Setback::Nonsense)?;
        }
        Err(Setback::Nonsense)
    }
}

/// What to tell the user of a wait for a turn, if it is worth telling.
pub fn setback_of(wait: Duration) -> Option<Setback> {
    (wait > LONGEST_QUEUE).then_some(Setback::Busy(wait))
}

fn header<'a>(reply: &'a Response<Body>, name: &str) -> Option<&'a str> {
    reply.headers().get(name)?.to_str().ok()
}

fn name_in(reply: &Value, gtin: &str, language: &str) -> Answer {
    let (status, product) = (&reply["status"], &reply["product"]);
    // Version 3 of the API has words, such as `success_with_warnings`. A server of the user's own may
    // answer with the numbers of version 2.
    let is_found = status == 1 || status.as_str().is_some_and(|status| status.starts_with("success"));
    let is_other = reply["code"].as_str().is_some_and(|code| format!("{code:0>14}") != gtin);
    if is_found && product.is_object() && !is_other {
        Ok(names::of_product(product, language))
    } else if status == 0 || status == "failure" {
        Ok(None)
    } else {
        Err(Setback::Nonsense)
    }
}

#[cfg(test)]
pub mod tests;
