//! Looks up missing names in the background: one at a time, and only while the window asks for it.

use std::collections::HashSet;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::lookup::{self, Answer, Client, Setback};
use super::till::Till;
use crate::store::Settings;

/// How often to see whether the answer is in.
const CHECK_EVERY: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Namer {
    asking: Option<(String, JoinHandle<Answer>)>,
    next_turn: Option<Instant>,
    /// GTINs that got a senseless answer. They wait for the next run, and hold up no others.
    given_up: HashSet<String>,
    setback: Option<Setback>,
}

impl Namer {
    /// Stores an answer that has come, and sends the next question if it is time. It never waits,
    /// and says how soon to call it again if there is more to do.
    pub fn step(&mut self, till: &mut Till, settings: &Settings) -> Option<Duration> {
        if let Some((gtin, thread)) = self.asking.take_if(|(_, thread)| thread.is_finished()) {
            let answer = thread.join().unwrap_or(Err(Setback::Nonsense));
            self.next_turn = Some(lookup::next_turn(&answer));
            self.setback = answer.as_ref().err().copied();
            match answer {
                Ok(name) => till.write(|database| lookup::remember(database, &gtin, name.as_deref())),
                Err(Setback::Nonsense) => _ = self.given_up.insert(gtin),
                Err(Setback::Offline | Setback::Busy(_)) => {}
            }
        }
        if self.asking.is_some() {
            return Some(CHECK_EVERY);
        }
        // The demo's numbers are made up.
        if !settings.look_up_names || till.is_showing_demo() {
            return None;
        }
        let gtin = till.view().receipt.not_asked().find(|gtin| !self.given_up.contains(*gtin))?.to_owned();
        if let Some(wait) = self.next_turn.and_then(|turn| turn.checked_duration_since(Instant::now())) {
            return Some(wait);
        }
        let client = Client::new(settings, till.catalog());
        if let Err(wait) = client.take_turn() {
            (self.next_turn, self.setback) = (Some(Instant::now() + wait), lookup::setback_of(wait));
            return Some(wait);
        }
        self.asking = Some((gtin.clone(), std::thread::spawn(move || client.ask(&gtin))));
        Some(CHECK_EVERY)
    }

    /// Why the name of this GTIN is not coming for now.
    pub fn setback(&self, gtin: &str) -> Option<Setback> {
        if self.given_up.contains(gtin) {
            Some(Setback::Nonsense)
        } else {
            self.setback.filter(|&setback| setback != Setback::Nonsense)
        }
    }
}
