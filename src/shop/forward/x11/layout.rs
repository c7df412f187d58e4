//! Which keys give a character in the keyboard layout that is active.

use x11rb::connection::Connection;
use x11rb::protocol::xkb::{ConnectionExt as _, DeviceSpec, ID, KeySymMap, KeyType, MapPart, VMod};
use x11rb::protocol::xproto::{ConnectionExt as _, Keycode, ModMask};
use xkeysym::Keysym;

/// The bits of a key's `group_info` that count its groups, which is XKB's word for layouts.
const GROUP_COUNT: u8 = 0x0f;
/// Shift, Lock, Control and five more.
const MODIFIER_COUNT: usize = 8;

pub fn keyboard() -> DeviceSpec {
    ID::USE_CORE_KBD.into()
}

/// Modifier keys that are held together, and the state that they make.
#[derive(Clone, Default)]
struct Chord {
    keys: Vec<Keycode>,
    state: u16,
}

/// The keyboard as it is at one moment.
pub struct Layout {
    keys: Vec<(Keycode, KeySymMap)>,
    types: Vec<KeyType>,
    group: u8,
    /// Nothing, Shift, AltGr and both, as far as the keyboard has them.
    chords: Vec<Chord>,
    pub caps_lock: bool,
}

impl Layout {
    pub fn read(server: &impl Connection) -> anyhow::Result<Self> {
        let (whole, none) = (MapPart::KEY_TYPES | MapPart::KEY_SYMS, MapPart::from(0u16));
        // The zeros select among the parts that are asked for in part, and none is.
        let map = server
            .xkb_get_map(keyboard(), whole, none, 0, 0, 0, 0, 0, 0, 0, 0, VMod::from(0u16), 0, 0, 0, 0, 0, 0)?
            .reply()?;
        let state = server.xkb_get_state(keyboard())?.reply()?;
        let (locked, caps_lock) = (u16::from(state.locked_mods), u16::from(ModMask::LOCK));
        let mut layout = Self {
            keys: (map.first_key_sym..=Keycode::MAX).zip(map.map.syms_rtrn.unwrap_or_default()).collect(),
            types: map.map.types_rtrn.unwrap_or_default(),
            group: state.group.into(),
            chords: vec![Chord { keys: Vec::new(), state: locked & !caps_lock }],
            caps_lock: locked & caps_lock != 0,
        };
        let modifier_keys = server.get_modifier_mapping()?.reply()?.keycodes;
        for modifier in [Keysym::Shift_L, Keysym::ISO_Level3_Shift] {
            layout.add_modifier(modifier, &modifier_keys);
        }
        Ok(layout)
    }

    /// `modifier_keys` has one row of keys for each bit of the state.
    fn add_modifier(&mut self, modifier: Keysym, modifier_keys: &[Keycode]) {
        let gives_it = |code: &Keycode| {
            self.keys.iter().any(|(other, key)| other == code && self.symbol(key, 0) == Some(modifier))
        };
        // The last, since beside a US layout the AltGr key also stands in the earlier row of Alt.
        let Some(place) = modifier_keys.iter().rposition(gives_it) else { return };
        let bit = 1 << (place * MODIFIER_COUNT / modifier_keys.len());
        for mut chord in self.chords.clone() {
            chord.keys.push(modifier_keys[place]);
            chord.state |= bit;
            self.chords.push(chord);
        }
    }

    /// The keys to press for `symbol` with Caps Lock off, the modifiers first.
    pub fn keys_for(&self, symbol: Keysym) -> Option<Vec<Keycode>> {
        self.keys.iter().find_map(|(code, key)| {
            let chord = self.chords.iter().find(|chord| self.symbol(key, chord.state) == Some(symbol))?;
            Some([chord.keys.as_slice(), &[*code]].concat())
        })
    }

    /// The keycodes that mean nothing.
    pub fn spare_keys(&self) -> impl Iterator<Item = Keycode> {
        let is_spare = |key: &KeySymMap| key.syms.iter().all(|&symbol| symbol == Keysym::NoSymbol.raw());
        self.keys.iter().filter(move |(_, key)| is_spare(key)).map(|(code, _)| *code)
    }

    fn symbol(&self, key: &KeySymMap, state: u16) -> Option<Keysym> {
        // A key that is the same in all layouts, such as Enter, has one group only.
        let group = usize::from(self.group.checked_rem(key.group_info & GROUP_COUNT)?);
        let key_type = self.types.get(usize::from(*key.kt_index.get(group)?))?;
        let relevant = state & u16::from(key_type.mods_mask);
        let entry = key_type.map.iter().find(|entry| entry.active && u16::from(entry.mods_mask) == relevant);
        let level = entry.map_or(0, |entry| usize::from(entry.level));
        key.syms.get(group * usize::from(key.width) + level).copied().map(Keysym::new)
    }
}
