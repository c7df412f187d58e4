//! Makes a scan known: to the user by a beep and a flash, and to other programs.

use eframe::egui::{Context, Id, LayerId, Order, StrokeKind};

use crate::shop::beeper::Beeper;
use crate::shop::forward::{Clipboard, Keyboard, printable};
use crate::shop::number;
use crate::store::{Code, Settings};
use crate::window::theme;

const FLASH_SECONDS: f64 = 0.35;
/// A wide frame and a faint wash: caught from the corner of an eye, yet no strobe.
const FLASH_FRAME_WIDTH: f32 = 14.0;
const FLASH_WASH: f32 = 0.15;

#[derive(Default)]
pub struct Announcer {
    pub beeper: Beeper,
    clipboard: Option<Clipboard>,
    keyboard: Option<Keyboard>,
    flash_start: Option<f64>,
}

impl Announcer {
    pub fn signal(&mut self, context: &Context, settings: &Settings) {
        if settings.beep {
            self.beeper.beep();
        }
        if settings.flash {
            self.flash_start = Some(context.input(|input| input.time));
            context.request_repaint();
        }
    }

    pub fn forward(&mut self, context: &Context, code: &Code, settings: &Settings) -> anyhow::Result<()> {
        let passed_on = number::passed_on(code, settings.type_2d_text);
        if settings.copy_scans {
            self.copy(context, passed_on.as_ref().unwrap_or(&code.text))?;
        }
        // Typed into this window, a barcode would press its buttons. Only the raw input is kept up
        // to date while the window is hidden.
        if let Some(text) =
            passed_on.filter(|_| settings.type_scans && !context.input(|input| input.raw.focused))
        {
            self.keyboard()?.type_line(&text, settings.type_suffix)?;
        }
        Ok(())
    }

    /// The window's own clipboard is the second choice: on Wayland it works only with the focus.
    fn copy(&mut self, context: &Context, text: &str) -> anyhow::Result<()> {
        self.clipboard = self.clipboard.take().or_else(|| Clipboard::open().ok());
        match &mut self.clipboard {
            Some(clipboard) => clipboard.copy(text)?,
            None => context.copy_text(printable(text)),
        }
        Ok(())
    }

    /// Opens the keyboard on first use, which is when a desktop may ask for permission.
    pub fn keyboard(&mut self) -> anyhow::Result<&mut Keyboard> {
        let keyboard = self.keyboard.take().map_or_else(Keyboard::open, Ok)?;
        Ok(self.keyboard.insert(keyboard))
    }

    pub fn paint_flash(&mut self, context: &Context) {
        let now = context.input(|input| input.time);
        self.flash_start.take_if(|start| now - *start >= FLASH_SECONDS);
        let Some(start) = self.flash_start else { return };
        let colour = theme::DARK.good.gamma_multiply((1.0 - (now - start) / FLASH_SECONDS) as f32);
        context.layer_painter(LayerId::new(Order::Foreground, Id::unique("flash"))).rect(
            context.content_rect(),
            0.0,
            colour.gamma_multiply(FLASH_WASH),
            (FLASH_FRAME_WIDTH, colour),
            StrokeKind::Inside,
        );
        context.request_repaint();
    }
}
