//! Tells a new pack from another code on the one just counted.
//!
//! A pack may show an EAN and a 2D code with the same GTIN. They are read in either order, together or
//! as the pack is turned, and are one item.

use std::time::Duration;

use guardbar_codes::meaning::Field;
use guardbar_codes::{Family, Symbology};
use guardbar_vision::Detection;

use crate::store::{Code, Database, ScanId, Source};

/// The time that a hand takes to turn a pack from one code to the other. After it, that is another pack.
const TURNING: Duration = Duration::from_millis(1500);
/// A code that was missed for this long has left. It is less than the tracker takes to call a code new,
/// even with the moment for which it holds a missed one.
const AWAY: Duration = Duration::from_millis(500);

/// What a code that was just presented means for the list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arrival {
    /// One more item.
    NewPack,
    /// A further code on a pack that was counted, by this scan if it was stored.
    SamePack(Option<ScanId>),
    /// A 2D code without a GTIN, such as a link to a recipe.
    NoProduct,
}

/// What a pack does to the count of its product.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Add,
    /// As when it leaves the pantry.
    TakeOff,
}

impl Mode {
    /// Puts a code in the history and counts it. `None` if the list had none to take off.
    pub fn count(
        self,
        database: &mut Database,
        list: &str,
        code: &Code,
        source: Source,
    ) -> anyhow::Result<Option<ScanId>> {
        match self {
            Self::Add => database.add_scan(list, code, source).map(Some),
            Self::TakeOff => database.take_off(list, code, source),
        }
    }
}

impl Arrival {
    /// Puts the code in the history, and gives its scan if that changed a count on the list.
    pub fn store(
        self,
        database: &mut Database,
        list: &str,
        code: &Code,
        mode: Mode,
    ) -> anyhow::Result<Option<ScanId>> {
        match (self, mode) {
            // A weighed pack is listed by its label, which its first code may not be.
            (Self::NewPack, _) | (Self::SamePack(None), Mode::TakeOff) => {
                mode.count(database, list, code, Source::Camera)
            }
            (Self::SamePack(Some(first)), _) => database.add_to_pack(first, code).map(|()| None),
            (Self::SamePack(None) | Self::NoProduct, _) => database.log_scan(code).map(|()| None),
        }
    }
}

#[derive(Debug, Default)]
pub struct Packs {
    /// The newest is last.
    recent: Vec<Pack>,
    now: Duration,
}

#[derive(Debug)]
struct Pack {
    gtin: String,
    scan: Option<ScanId>,
    codes: Vec<Seen>,
    last_seen: Duration,
}

/// One code on a pack.
#[derive(Debug)]
struct Seen {
    symbology: Symbology,
    text: String,
    fields: Vec<Field>,
    came: Duration,
    last_seen: Duration,
    has_left: bool,
}

impl Seen {
    fn is(&self, detection: &Detection) -> bool {
        self.symbology == detection.symbology && self.text == detection.text
    }

    /// Another weight, date or serial number is that of another pack.
    fn contradicts(&self, fields: &[Field]) -> bool {
        let differs = |own: &Field| fields.iter().any(|other| other.ai == own.ai && other.data != own.data);
        self.fields.iter().any(differs)
    }

    /// A pack has one linear code, and one 2D code of each symbology.
    fn has_the_place_of(&self, detection: &Detection) -> bool {
        let both = [self.symbology, detection.symbology];
        both[0] == both[1] || both.iter().all(|symbology| symbology.family() == Family::Linear)
    }
}

impl Pack {
    fn may_have(&self, detection: &Detection, fields: &[Field]) -> bool {
        if self.codes.iter().any(|code| code.contradicts(fields)) {
            return false;
        }
        let Some(own) = self.codes.iter().find(|code| code.has_the_place_of(detection)) else { return true };
        // A finger hid this code for a while, but the pack never left: the code beside it stayed in view.
        let stayed = |other: &Seen| !other.has_left && other.came <= own.last_seen;
        own.is(detection) && own.has_left && self.codes.iter().any(stayed)
    }
}

impl Packs {
    /// Takes in what a frame shows. Call it before [`Self::arrive`] for that frame.
    pub fn follow(&mut self, in_view: &[Detection], now: Duration) {
        self.now = now;
        for pack in &mut self.recent {
            for code in &mut pack.codes {
                if !in_view.iter().any(|detection| code.is(detection)) {
                    code.has_left |= now.abs_diff(code.last_seen) >= AWAY;
                    continue;
                }
                pack.last_seen = now;
                if !code.has_left {
                    code.last_seen = now;
                }
            }
        }
        self.recent.retain(|pack| now.abs_diff(pack.last_seen) < TURNING);
    }

    pub fn arrive(&mut self, detection: &Detection) -> Arrival {
        let Some(gtin) = detection.content().item_gtin() else {
            let is_linear = detection.symbology.family() == Family::Linear;
            return if is_linear { Arrival::NewPack } else { Arrival::NoProduct };
        };
        let (symbology, text, now) = (detection.symbology, detection.text.clone(), self.now);
        let fields = detection.content().fields().map(|fields| fields.known).unwrap_or_default();
        let seen = Seen { symbology, text, fields, came: now, last_seen: now, has_left: false };
        // A pack whose codes have all left is not the one in view once another like it has come.
        let is_gone = |pack: &Pack| pack.gtin == gtin && pack.codes.iter().all(|code| code.has_left);
        match self.recent.iter_mut().rfind(|pack| pack.gtin == gtin && pack.may_have(detection, &seen.fields))
        {
            Some(pack) => {
                pack.codes.retain(|code| !code.is(detection));
                pack.codes.push(seen);
                pack.last_seen = now;
                Arrival::SamePack(pack.scan)
            }
            None => {
                self.recent.retain(|pack| !is_gone(pack));
                self.recent.push(Pack { gtin, scan: None, codes: vec![seen], last_seen: now });
                Arrival::NewPack
            }
        }
    }

    /// Notes the scan that counted the pack of a code that just arrived, if one did.
    pub fn stored(&mut self, detection: &Detection, scan: Option<ScanId>) {
        let has_arrived = |pack: &&mut Pack| pack.codes.last().is_some_and(|code| code.is(detection));
        if let Some(pack) = self.recent.iter_mut().rfind(has_arrived) {
            pack.scan = scan.or(pack.scan);
        }
    }
}

#[cfg(test)]
pub mod tests {
    use guardbar_codes::encode;
    use guardbar_vision::Scanner;
    use guardbar_vision::simulate::Scene;

    use super::*;

    /// A read of any content, without a picture of it. A leading ASCII 29 marks GS1 fields.
    pub fn detection(symbology: Symbology, text: &str) -> Detection {
        let picture = Scene::default().render(&encode(Symbology::Ean8, "96385074").unwrap());
        let mut detection = Scanner::default().read(&picture).swap_remove(0);
        detection.gs1 = text.starts_with('\x1d');
        (detection.symbology, detection.text) = (symbology, text.trim_start_matches('\x1d').into());
        detection.bytes = (symbology.family() == Family::Matrix).then(|| detection.text.clone().into());
        detection
    }

    #[test]
    fn each_pack_counts_once_whichever_of_its_codes_are_seen() {
        let codes = [
            ('E', detection(Symbology::Ean13, "8710400045533")),
            ('G', detection(Symbology::Code128, "\x1d0108710400045533")),
            ('M', detection(Symbology::DataMatrix, "\x1d0108710400045533211")),
            ('N', detection(Symbology::DataMatrix, "\x1d0108710400045533212")),
            ('Q', detection(Symbology::QrCode, "https://example.com/01/08710400045533")),
            ('S', detection(Symbology::QrCode, "https://example.com/01/08710400045533/21/1")),
            ('O', detection(Symbology::QrCode, "https://example.com/01/00000096385074")),
            ('A', detection(Symbology::QrCode, "https://example.com/recipes")),
        ];
        // What is in view in each second. A code is presented if it was not there the second before.
        for (film, wanted) in [
            ("EM", 1),
            ("E EM", 1),
            ("M E", 1),
            ("E - Q", 2),
            ("EMQA", 1),
            ("EM M M EM", 1),
            ("EM - EM", 2),
            ("E - EM - ME", 3),
            ("MN EMN", 2),
            ("E - E M - N", 3),
            ("MS", 1),
            ("NS", 2),
            ("EG", 2),
            ("EO", 2),
        ] {
            let (mut packs, mut before, mut counted) = (Packs::default(), "", 0);
            for (second, view) in (0..).zip(film.split(' ')) {
                let find =
                    |letter| codes.iter().find(|(known, _)| *known == letter).map(|(_, code)| code.clone());
                let in_view: Vec<_> = view.chars().filter_map(find).collect();
                packs.follow(&in_view, Duration::from_secs(second));
                let presented = view.chars().filter(|&letter| !before.contains(letter)).filter_map(find);
                counted += presented.filter(|code| packs.arrive(code) == Arrival::NewPack).count();
                before = view;
            }
            assert_eq!(counted, wanted, "{film}");
        }
    }
}
