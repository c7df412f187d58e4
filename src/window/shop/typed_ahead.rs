//! Numbers that a keyboard scanner has typed while the window was busy.

use eframe::egui::{Context, Event, Key, Plugin, RawInput};

/// A text field drops all that follows Enter in one frame. So this keeps such input for the next.
#[derive(Default)]
pub struct TypedAhead(Vec<Event>);

impl Plugin for TypedAhead {
    fn debug_name(&self) -> &'static str {
        "typed ahead"
    }

    fn input_hook(&mut self, context: &Context, input: &mut RawInput) {
        input.events.splice(..0, self.0.drain(..));
        let is_enter = |event: &Event| matches!(event, Event::Key { key: Key::Enter, pressed: true, .. });
        if let Some(enter) = input.events.iter().position(is_enter)
            && input.events[enter..].iter().any(|event| matches!(event, Event::Text(_)))
        {
            self.0 = input.events.split_off(enter + 1);
            context.request_repaint();
        }
    }
}
