//! The fields of the Make view's form.

use eframe::egui::{
    ComboBox, DragValue, Grid, Id, Key, KeyboardShortcut, Label, Modifiers, Response, RichText, ScrollArea,
    Sides, Slider, TextEdit, TextStyle, Ui,
};
use guardbar_codes::{Correction, Symbology};

use super::job::{EXAMPLE, EXAMPLE_LIST, Form, Goods};
use crate::make::{MAX_LABELS, Paper, Sheet};
use crate::output::terminal_safe;
use crate::window::dialog::{field, select_all};
use crate::window::theme::{self, GAP, MARGIN};

pub fn single(ui: &mut Ui, form: &mut Form) {
    /// A longer text scrolls, and leaves room for the rest of the form.
    const MOST_HEIGHT: f32 = 96.0;
    let title = theme::section(ui, "Number or text");
    // A pasted text keeps its lines. Enter alone adds none, as a hand scanner ends each code with it.
    let edit = TextEdit::multiline(&mut form.text)
        .desired_rows(1)
        .return_key(KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter));
    let area = ScrollArea::vertical().id_salt("text").min_scrolled_height(0.0).max_height(MOST_HEIGHT);
    let text = area.show(ui, |ui| ui.add(edit.margin(GAP * 0.75).desired_width(f32::INFINITY))).inner;
    let text = text.labelled_by(title.id);
    if form.text == EXAMPLE {
        select_example(&text, EXAMPLE);
        note(ui, "An example. Type a number, a link or a text over it.");
    } else {
        note(ui, form.advice());
    }
    field(ui, "Caption, if any", TextEdit::singleline(&mut form.caption));
}

/// The rows, in all the height that is left.
pub fn list(ui: &mut Ui, form: &mut Form) {
    let title = theme::section(ui, "Numbers and captions");
    let is_example = form.list == EXAMPLE_LIST;
    note(
        ui,
        if is_example { "An example. Type or paste your own over it." } else { "A row for each product." },
    );
    let padding = GAP * 0.75;
    let rows = (ui.available_height() - 2.0 * GAP) / ui.text_style_height(&TextStyle::Monospace);
    ScrollArea::vertical().id_salt("list").min_scrolled_height(0.0).show(ui, |ui| {
        let edit = TextEdit::multiline(&mut form.list).font(TextStyle::Monospace).desired_rows(rows as usize);
        let list = ui.add(edit.margin(padding).desired_width(f32::INFINITY)).labelled_by(title.id);
        if form.list == EXAMPLE_LIST {
            select_example(&list, EXAMPLE_LIST);
        }
    });
}

/// Selects an example when the user enters its field, so that typing replaces it.
fn select_example(field: &Response, example: &str) {
    if field.gained_focus() || field.clicked() {
        select_all(field, example);
    }
}

fn note(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).small().weak());
}

/// The products with their counts, in all the height that is left.
pub fn goods(ui: &mut Ui, goods: &mut Goods) {
    theme::section(ui, &format!("From {}: how many of each", terminal_safe(&goods.title)));
    let area = ScrollArea::vertical().id_salt("goods").min_scrolled_height(0.0).auto_shrink(false);
    area.show_rows(ui, ui.spacing().interact_size.y, goods.labels.len(), |ui, visible| {
        for (label, count) in goods.labels[visible.clone()].iter().zip(&mut goods.counts[visible]) {
            let name =
                terminal_safe(if label.caption.is_empty() { label.symbol.text() } else { &label.caption });
            let words = |ui: &mut Ui| ui.add(Label::new(&*name).truncate()).id;
            let (words, field) = Sides::new().shrink_left().truncate().show(ui, words, |ui| {
                // Clear of the scroll bar.
                ui.add_space(GAP);
                ui.add(DragValue::new(count).range(0..=MAX_LABELS))
            });
            field.labelled_by(words);
        }
    });
}

pub fn options(ui: &mut Ui, form: &mut Form) {
    // Each product has its own symbology and count.
    let is_typed = form.shown_goods().is_none();
    Grid::new("options").num_columns(2).spacing([MARGIN, GAP]).show(ui, |ui| {
        if is_typed {
            row(ui, "Symbology", |ui| symbology(ui, &mut form.request.symbology));
        }
        // The range that GS1 allows for codes at a till.
        row(ui, "Size", |ui| ui.add(Slider::new(&mut form.percent, 80..=200).step_by(5.0).suffix("%")));
        if form.symbology() == Some(Symbology::QrCode) {
            row(ui, "Survives damage", |ui| correction(ui, &mut form.request.matrix.correction));
        }
        if form.is_sheet {
            row(ui, "Paper", |ui| paper(ui, &mut form.paper));
            if is_typed {
                row(ui, "Copies of each", |ui| {
                    ui.add(DragValue::new(&mut form.copies).range(1..=MAX_LABELS))
                });
            }
            let last = Sheet::new(form.paper).labels_a_page() - 1;
            row(ui, "Labels to skip", |ui| ui.add(DragValue::new(&mut form.skip).range(0..=last)));
        }
    });
    if form.has_text_beneath() {
        ui.checkbox(&mut form.digits, "Text beneath the code");
    }
    if let Some(goods) = form.goods.as_mut().filter(|_| !is_typed) {
        ui.checkbox(&mut goods.with_prices, "Prices");
    }
    if form.is_sheet {
        ui.checkbox(&mut form.outlines, "Outlines, for cutting plain paper");
    }
    if form.request.literal {
        ui.checkbox(&mut form.request.literal, "Plain text, not GS1 fields");
    } else if form.has_brackets() {
        ui.checkbox(&mut form.request.partial, "Partial: another barcode has more fields");
    }
    if form.symbology() == Some(Symbology::DataMatrix) {
        ui.checkbox(&mut form.request.matrix.rectangular, "Wider than high");
    }
    if form.symbology() == Some(Symbology::Code39) {
        ui.checkbox(&mut form.request.code39.full_ascii, "Full ASCII");
        ui.checkbox(&mut form.request.code39.check, "Check character");
    }
}

fn row(ui: &mut Ui, label: &str, widget: impl FnOnce(&mut Ui) -> Response) {
    let label: Id = ui.label(label).id;
    widget(ui).labelled_by(label);
    ui.end_row();
}

fn symbology(ui: &mut Ui, chosen: &mut Option<Symbology>) -> Response {
    let name = |choice: Option<Symbology>| choice.map_or("Automatic", Symbology::name);
    let choices =
        [None].into_iter().chain(Symbology::ALL.iter().copied().filter(|kind| kind.is_drawn()).map(Some));
    choose(ui, "symbology", chosen, choices, name)
}

fn correction(ui: &mut Ui, chosen: &mut Correction) -> Response {
    let levels = [Correction::Low, Correction::Medium, Correction::Quartile, Correction::High];
    choose(ui, "correction", chosen, levels, |level| match level {
        Correction::Low => "7% (level L)",
        Correction::Quartile => "25% (level Q)",
        Correction::High => "30% (level H)",
        _ => "15% (level M)",
    })
}

fn paper(ui: &mut Ui, chosen: &mut Paper) -> Response {
    choose(ui, "paper", chosen, [Paper::A4, Paper::Letter], |paper| match paper {
        Paper::A4 => "A4, 21 labels",
        Paper::Letter => "Letter, 30 labels",
    })
}

fn choose<T: Copy + PartialEq>(
    ui: &mut Ui,
    id: &str,
    chosen: &mut T,
    choices: impl IntoIterator<Item = T>,
    name: impl Fn(T) -> &'static str,
) -> Response {
    let menu = ComboBox::from_id_salt(id)
        .width(ui.available_width())
        .height(f32::INFINITY)
        .selected_text(name(*chosen));
    let shown = menu.show_ui(ui, |ui| {
        for choice in choices {
            ui.selectable_value(chosen, choice, name(choice));
        }
    });
    shown.response
}
