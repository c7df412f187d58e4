//! The field with a product's count.

use eframe::egui::{Align2, Key, TextEdit, Ui, Vec2};

use crate::store::Item;
use crate::window::dialog::select_all;

/// Beyond this a typed count is surely a slip, such as a barcode in the wrong field.
const MAX_COUNT: u32 = 99_999;

/// What is being typed over a count. It outlasts its field, which a scroll or another view may take away.
#[derive(Default)]
pub struct Typing(Option<Draft>);

struct Draft {
    key: String,
    text: String,
    /// The last pass in which its field had the focus.
    pass: u64,
}

impl Typing {
    pub fn is_going_on(&self) -> bool {
        self.0.is_some()
    }

    /// Shows the count of `item`. Scans that come meanwhile do not disturb the typing, and Escape drops it.
    /// The label is for screen readers.
    pub fn field(&mut self, ui: &mut Ui, item: &Item, size: Vec2, label: String) {
        let (id, key) = (ui.next_auto_id().with("count"), &item.code.key);
        let draft = self.0.as_ref().filter(|draft| draft.key == *key);
        let (has_draft, mut text) =
            (draft.is_some(), draft.map_or_else(|| item.count.to_string(), |draft| draft.text.clone()));
        // The field grows for any count, but not so far as to push the row apart.
        let is_too_long = text.len() > MAX_COUNT.to_string().len();
        let edit = TextEdit::singleline(&mut text).id(id).align(Align2::CENTER_CENTER).clip_text(is_too_long);
        let edit = edit.background_color(ui.visuals().widgets.inactive.weak_bg_fill);
        let field = ui.add(edit.desired_width(0.0).min_size(size));
        ui.ctx().accesskit_node_builder(id, |node| node.set_label(label));
        if has_draft && ui.input(|input| input.key_pressed(Key::Escape)) {
            self.0 = None;
        } else if field.changed() || has_draft && field.has_focus() {
            self.0 = Some(Draft { key: key.clone(), text, pass: ui.ctx().cumulative_pass_nr() });
        } else if field.has_focus() {
            select_all(&field, &text);
        }
    }

    /// The product's key and its new count, once its field has been left or has gone by this `pass`.
    pub fn finish(&mut self, pass: u64) -> Option<Result<(String, u32), String>> {
        let Draft { key, text, .. } = self.0.take_if(|draft| draft.pass < pass)?;
        let count = text.trim().parse().ok().filter(|&count| count <= MAX_COUNT);
        Some(
            count
                .map(|count| (key, count))
                .ok_or_else(|| format!("Not changed: a count is a whole number up to {MAX_COUNT}.")),
        )
    }
}
