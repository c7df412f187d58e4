//! Typing on X11, which takes keys and not characters.
//!
//! Each character is looked up in the layout that is active. One that the layout lacks is put on a
//! spare key for the while. Switching layouts would be simpler, but some desktops switch back at once.

mod layout;

use std::thread;
use std::time::{Duration, Instant};

use anyhow::Context;
use layout::{Layout, keyboard};
use x11rb::connection::Connection as _;
use x11rb::protocol::xkb::{ConnectionExt as _, Group};
use x11rb::protocol::xproto::{ConnectionExt as _, KEY_PRESS_EVENT, KEY_RELEASE_EVENT, Keycode, ModMask};
use x11rb::protocol::xtest::ConnectionExt as _;
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use xkeysym::Keysym;

use crate::store::Suffix;

/// A program asks what a key means when it gets round to the keystroke, so a spare key keeps its
/// character for at least this long.
const TIME_TO_READ: Duration = Duration::from_secs(1);

pub struct Typist {
    server: RustConnection,
    /// The spare keys that hold a character of ours.
    borrowed: Vec<(Keycode, Keysym)>,
    last_keystroke: Instant,
}

impl Typist {
    pub fn open() -> anyhow::Result<Self> {
        let cause = if std::env::var_os("WAYLAND_DISPLAY").is_some() {
            "Wayland does not permit it; log in with X11, or copy scans instead"
        } else {
            "there is no desktop that takes keystrokes; run Guardbar in a desktop session"
        };
        Self::connect(None).ok().context(cause)
    }

    fn connect(display: Option<&str>) -> anyhow::Result<Self> {
        let (server, _) = RustConnection::connect(display)?;
        server.xkb_use_extension(1, 0)?.reply()?;
        server.xtest_get_version(2, 1)?.reply()?;
        Ok(Self { server, borrowed: Vec::new(), last_keystroke: Instant::now() })
    }

    pub fn type_line(&mut self, text: &str, suffix: Suffix) -> anyhow::Result<()> {
        // The server has a layout for each keyboard and reports that of the last one used. Letting go
        // of a key that is not down makes that ours, and types nothing.
        self.send(KEY_RELEASE_EVENT, self.server.setup().min_keycode)?;
        self.release_modifiers()?;
        let mut layout = Layout::read(&self.server)?;
        let caps_lock = layout.caps_lock;
        let suffix = match suffix {
            Suffix::Enter => Some(Keysym::Return),
            Suffix::Tab => Some(Keysym::Tab),
            Suffix::None => None,
        };
        let symbols: Vec<Keysym> = text.chars().map(Keysym::from_char).chain(suffix).collect();
        self.borrow_ahead(&symbols, &mut layout)?;
        self.set_caps_lock(false)?;
        let typed = symbols.iter().try_for_each(|&symbol| self.type_symbol(symbol, &mut layout));
        self.set_caps_lock(caps_lock)?;
        self.server.sync()?;
        typed
    }

    /// A code may be read while the user holds Shift or Control. They are not pressed again, as the user may
    /// let go meanwhile, and they would then stick.
    fn release_modifiers(&self) -> anyhow::Result<()> {
        let down = self.server.query_keymap()?.reply()?.keys;
        let modifiers = self.server.get_modifier_mapping()?.reply()?.keycodes;
        let mut held = modifiers.into_iter().filter(|&key| down[usize::from(key / 8)] >> (key % 8) & 1 == 1);
        held.try_for_each(|key| self.send(KEY_RELEASE_EVENT, key))
    }

    fn type_symbol(&mut self, symbol: Keysym, layout: &mut Layout) -> anyhow::Result<()> {
        let keys = match layout.keys_for(symbol) {
            Some(keys) => keys,
            None => vec![self.borrow_key(symbol, layout)?],
        };
        keys.iter().try_for_each(|&key| self.send(KEY_PRESS_EVENT, key))?;
        keys.iter().rev().try_for_each(|&key| self.send(KEY_RELEASE_EVENT, key))?;
        self.last_keystroke = Instant::now();
        Ok(())
    }

    /// Xlib fetches the layout at a program's first keystroke, and only then asks to hear of changes. It
    /// never learns of one in between, so keys are borrowed before typing, as far as they reach.
    fn borrow_ahead(&mut self, symbols: &[Keysym], layout: &mut Layout) -> anyhow::Result<()> {
        for &symbol in symbols {
            if layout.keys_for(symbol).is_none() && layout.spare_keys().next().is_some() {
                self.borrow_key(symbol, layout)?;
            }
        }
        Ok(())
    }

    fn borrow_key(&mut self, symbol: Keysym, layout: &mut Layout) -> anyhow::Result<Keycode> {
        if layout.spare_keys().next().is_none() {
            self.give_keys_back()?;
            *layout = Layout::read(&self.server)?;
        }
        let key =
            layout.spare_keys().next().context("the keyboard has no key free for one of its characters")?;
        self.assign(key, symbol)?;
        self.borrowed.push((key, symbol));
        *layout = Layout::read(&self.server)?;
        Ok(key)
    }

    fn give_keys_back(&mut self) -> anyhow::Result<()> {
        if self.borrowed.is_empty() {
            return Ok(());
        }
        self.server.sync()?;
        thread::sleep(TIME_TO_READ.saturating_sub(self.last_keystroke.elapsed()));
        for (key, symbol) in std::mem::take(&mut self.borrowed) {
            // The user may have loaded another layout since.
            if self.server.get_keyboard_mapping(key, 1)?.reply()?.keysyms.first() == Some(&symbol.raw()) {
                self.assign(key, Keysym::NoSymbol)?;
            }
        }
        Ok(())
    }

    fn assign(&self, key: Keycode, symbol: Keysym) -> anyhow::Result<()> {
        // With and without Shift, or the server would make a lone capital letter the shifted one.
        Ok(self.server.change_keyboard_mapping(1, key, 2, &[symbol.raw(); 2])?.check()?)
    }

    fn set_caps_lock(&self, on: bool) -> anyhow::Result<()> {
        let none = ModMask::from(0u16);
        let locks = if on { ModMask::LOCK } else { none };
        self.server
            .xkb_latch_lock_state(keyboard(), ModMask::LOCK, locks, false, Group::M1, none, false, 0)?
            .check()?;
        Ok(())
    }

    fn send(&self, event: u8, key: Keycode) -> anyhow::Result<()> {
        Ok(self.server.xtest_fake_input(event, key, x11rb::CURRENT_TIME, x11rb::NONE, 0, 0, 0)?.check()?)
    }
}

impl Drop for Typist {
    fn drop(&mut self) {
        // If the server has gone, so have the keys.
        let _ = self.give_keys_back();
    }
}

#[cfg(test)]
mod tests;
