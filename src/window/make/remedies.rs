//! The choices that the view offers when its form cannot be made.

use guardbar_codes::Symbology;

use super::job::Form;
use crate::output::choice::{self, Choice};
use crate::window::dialog::DECIMAL_SIGNS;

pub enum Remedy {
    /// The form with one thing changed.
    Change(Box<Form>),
    ChooseFont,
}

/// Each with the label of its button. A change of symbology or size is offered only if it works.
pub fn of(form: &Form, error: &anyhow::Error) -> Vec<(&'static str, Remedy)> {
    let changed = |change: &dyn Fn(&mut Form)| {
        let mut form = form.clone();
        change(&mut form);
        form
    };
    let works = |(_, other): &(&str, Form)| other != form && matches!(other.job(), Some(Ok(_)));
    let mut changes = Vec::new();
    if choice::of(error).contains(&Choice::DecimalSign) {
        changes
            .extend(DECIMAL_SIGNS.map(|(sign, label)| (label, changed(&|form| form.decimal = Some(sign)))));
    }
    let tried = [
        ("Another barcode has those fields", changed(&|form| form.request.partial = form.has_brackets())),
        ("Use the size that fits", changed(&|form| form.percent = 100)),
    ];
    changes.extend(tried.into_iter().filter(works));
    if changes.is_empty() {
        changes.extend(
            Some(("Take it as plain text", changed(&|form| form.request.literal = true))).filter(works),
        );
    }
    // In a list, one row's fault is no reason to change the others.
    if !form.is_sheet && changes.is_empty() {
        let kinds = [("Make it a Code 128", Symbology::Code128), ("Make it a QR Code", Symbology::QrCode)];
        let kinds = kinds.map(|(label, kind)| (label, changed(&|form| form.request.symbology = Some(kind))));
        changes.extend(kinds.into_iter().find(works));
    }
    let font =
        choice::of(error).contains(&Choice::Font).then_some(("Choose a font file…", Remedy::ChooseFont));
    changes.into_iter().map(|(label, form)| (label, Remedy::Change(Box::new(form)))).chain(font).collect()
}
