//! Typing on Windows and macOS, which take characters as such, whatever the keyboard's layout.

use anyhow::bail;
use enigo::{Direction, Enigo, Key, Keyboard as _, NewConError};

use crate::store::Suffix;

pub struct Typist(Enigo);

impl Typist {
    pub fn open() -> anyhow::Result<Self> {
        match Enigo::new(&enigo::Settings::default()) {
            Ok(enigo) => Ok(Self(enigo)),
            Err(NewConError::NoPermission) => {
                bail!(
                    "this desktop does not permit it; allow Guardbar under Privacy & Security, Accessibility"
                )
            }
            Err(_) => bail!("there is no desktop that takes keystrokes; run Guardbar in a desktop session"),
        }
    }

    pub fn type_line(&mut self, text: &str, suffix: Suffix) -> anyhow::Result<()> {
        self.0.text(text)?;
        match suffix {
            Suffix::Enter => self.0.key(Key::Return, Direction::Click)?,
            Suffix::Tab => self.0.key(Key::Tab, Direction::Click)?,
            Suffix::None => {}
        }
        Ok(())
    }
}
