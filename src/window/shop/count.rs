//! The field with a product's count.

use eframe::egui::text::CCursorRange;
use eframe::egui::{Align2, Key, TextEdit, Ui, Vec2};

/// Beyond this a typed count is surely a slip, such as a barcode in the wrong field.
const MAX_COUNT: u32 = 99_999;

/// Shows `count`, and gives what was typed over it once the field is left. Scans that come meanwhile do not disturb
/// the typing, and Escape drops it. The label is for screen readers.
pub fn field(ui: &mut Ui, count: u32, size: Vec2, label: String) -> Option<Result<u32, String>> {
    let id = ui.next_auto_id().with("count");
    let draft = ui.data_mut(|data| data.remove_temp::<String>(id));
    let mut text = draft.clone().unwrap_or_else(|| count.to_string());
    // The field grows for any count, but not so far as to push the row apart.
    let is_too_long = text.len() > MAX_COUNT.to_string().len();
    let edit = TextEdit::singleline(&mut text).id(id).align(Align2::CENTER_CENTER).clip_text(is_too_long);
    let edit = edit.background_color(ui.visuals().widgets.inactive.weak_bg_fill);
    let field = ui.add(edit.desired_width(0.0).min_size(size));
    ui.ctx().accesskit_node_builder(id, |node| node.set_label(label));
    let is_typed = draft.is_some() || field.changed();
    if field.has_focus() && is_typed {
        ui.data_mut(|data| data.insert_temp(id, text.clone()));
    } else if let Some(mut state) = TextEdit::load_state(ui.ctx(), id).filter(|_| field.has_focus()) {
        state.cursor.set_char_range(Some(CCursorRange::select_all_str(&text)));
        state.store(ui.ctx(), id);
    }
    let is_entered = is_typed && field.lost_focus() && !ui.input(|input| input.key_pressed(Key::Escape));
    is_entered.then(|| {
        let typed = text.trim().parse().ok().filter(|&count| count <= MAX_COUNT);
        typed.ok_or_else(|| format!("Not changed: a count is a whole number up to {MAX_COUNT}."))
    })
}
