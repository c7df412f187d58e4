//! The fields of the Make view's form.

use eframe::egui::{ComboBox, DragValue, Grid, Id, Response, ScrollArea, Slider, TextEdit, TextStyle, Ui};
use guardbar_codes::{Correction, Symbology};

use super::job::Form;
use crate::make::{MAX_LABELS, Paper, Sheet};
use crate::window::theme::{self, GAP, MARGIN};

const LIST_ROWS: usize = 7;
const LIST_HEIGHT: f32 = 150.0;

/// A text field under its title, as wide as the panel.
pub fn field(ui: &mut Ui, title: &str, edit: TextEdit) -> Response {
    let title = theme::section(ui, title);
    ui.add(edit.desired_width(f32::INFINITY).margin(GAP * 0.75)).labelled_by(title.id)
}

pub fn single(ui: &mut Ui, form: &mut Form) {
    field(ui, "Number or text", TextEdit::singleline(&mut form.text).hint_text("871040004553"));
    field(ui, "Caption", TextEdit::singleline(&mut form.caption).hint_text("Optional"));
}

pub fn list(ui: &mut Ui, form: &mut Form) {
    let title = theme::section(ui, "Numbers and captions");
    ScrollArea::vertical().id_salt("list").max_height(LIST_HEIGHT).show(ui, |ui| {
        let edit = TextEdit::multiline(&mut form.list).font(TextStyle::Monospace).desired_rows(LIST_ROWS);
        let edit = edit.hint_text("200000000001, Honey\n200000000002, Plum jam").margin(GAP * 0.75);
        ui.add(edit.desired_width(f32::INFINITY)).labelled_by(title.id);
    });
}

pub fn options(ui: &mut Ui, form: &mut Form) {
    Grid::new("options").num_columns(2).spacing([MARGIN, GAP]).show(ui, |ui| {
        row(ui, "Symbology", |ui| symbology(ui, &mut form.request.symbology));
        // The range that GS1 allows for codes at a till.
        row(ui, "Size", |ui| ui.add(Slider::new(&mut form.percent, 80..=200).step_by(5.0).suffix("%")));
        if form.symbology() == Some(Symbology::QrCode) {
            row(ui, "Survives damage", |ui| correction(ui, &mut form.request.matrix.correction));
        }
        if form.is_sheet {
            row(ui, "Paper", |ui| paper(ui, &mut form.paper));
            row(ui, "Copies of each", |ui| ui.add(DragValue::new(&mut form.copies).range(1..=MAX_LABELS)));
            let last = Sheet::new(form.paper).labels_a_page() - 1;
            row(ui, "Labels to skip", |ui| ui.add(DragValue::new(&mut form.skip).range(0..=last)));
        }
    });
    ui.checkbox(&mut form.digits, "Text beneath the code");
    if form.is_sheet {
        ui.checkbox(&mut form.outlines, "Outlines, for cutting plain paper");
    }
    if form.has_brackets() {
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
