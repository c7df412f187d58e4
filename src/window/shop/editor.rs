//! Edits one entry of the catalogue, in a dialog or in its row of the list.

use anyhow::{anyhow, ensure};
use eframe::egui::{Align2, Key, Label, Response, RichText, TextEdit, Ui};

use super::message::{Message, bad_news, show_message};
use crate::output::terminal_safe;
use crate::shop::number;
use crate::shop::receipt::Line;
use crate::shop::till::Till;
use crate::store::Product;
use crate::store::measure::Measure;
use crate::store::text::one_line;
use crate::tables::money::{Money, parse_price};
use crate::window::dialog::{self, State};
use crate::window::theme::{self, GAP};

/// In a row: the price's field, and the two buttons after it.
const PRICE_WIDTH: f32 = 64.0;
const BUTTONS_WIDTH: f32 = 128.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Name,
    Price,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Save,
    Cancel,
}

#[derive(Default)]
pub struct Editor {
    /// `None` for a new product, whose number is still to be typed.
    key: Option<String>,
    number: String,
    name: String,
    price: String,
    /// What the two held at first. One that is left alone must not undo a change from elsewhere.
    opened_with: [String; 2],
    measure: Option<Measure>,
    /// The field that is still to be given the focus, in a row.
    start: Option<Field>,
    pub message: Option<Message>,
}

impl Editor {
    pub fn of_product(product: &Product) -> Self {
        let name = product.name.clone().unwrap_or_default();
        let price = product.cents.map(|cents| Money(cents).to_string()).unwrap_or_default();
        Self {
            key: Some(product.key.clone()),
            number: product.number.clone(),
            opened_with: [name.clone(), price.clone()],
            name,
            price,
            ..Self::default()
        }
    }

    pub fn of_line(line: &Line) -> Self {
        Self { measure: line.measure, ..Self::of_product(&line.product) }
    }

    pub fn starting_at(self, field: Field) -> Self {
        Self { start: Some(field), ..self }
    }

    /// A GTIN goes without the zeros that pad it to 14 digits, as in its row.
    fn shown_number(&self) -> &str {
        let is_gtin = self.number.len() == 14 && self.number.bytes().all(|byte| byte.is_ascii_digit());
        if is_gtin { number::printed(&self.number) } else { &self.number }
    }

    /// `None` if each label has its own price.
    fn price_label(&self) -> Option<&'static str> {
        match self.measure {
            None | Some(Measure::Other | Measure::Unclear) => Some("Price"),
            Some(Measure::Pounds(_)) => Some("Price per pound"),
            Some(Measure::Grams(_)) => Some("Price per kilogram"),
            Some(Measure::Pieces(_)) => Some("Price per piece"),
            Some(Measure::Price(_)) => None,
        }
    }

    /// Two lines: what it is for, and the fields. Hand the answer to [`Self::finish`].
    pub fn show_in_row(&mut self, ui: &mut Ui) -> Option<Answer> {
        let price_label = self.price_label();
        let and_price = price_label.map(|label| format!(" and {}", label.to_lowercase())).unwrap_or_default();
        let title = format!("Name{and_price} of {}", terminal_safe(self.shown_number()));
        ui.add(Label::new(RichText::new(title).small().weak()).truncate());
        let shown = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = GAP / 2.0;
            let price_room = price_label.map_or(0.0, |_| PRICE_WIDTH + GAP / 2.0);
            let width = ui.available_width() - price_room - BUTTONS_WIDTH;
            let name = row_field(ui, "Name", &mut self.name, width);
            let price = price_label.map(|_| row_field(ui, "Price", &mut self.price, PRICE_WIDTH));
            match (self.start.take(), &price) {
                (Some(Field::Price), Some(price)) => price.request_focus(),
                (Some(_), _) => name.request_focus(),
                (None, _) => {}
            }
            let left = [Some(name), price].iter().flatten().any(Response::lost_focus);
            let left_by = |ui: &Ui, key| left && ui.input(|input| input.key_pressed(key));
            let save = theme::primary_button(ui, "Save").clicked() || left_by(ui, Key::Enter);
            let cancel = ui.button("Cancel").clicked() || left_by(ui, Key::Escape);
            save.then_some(Answer::Save).or(cancel.then_some(Answer::Cancel))
        });
        shown.inner
    }

    pub fn finish(&mut self, answer: Answer, till: &mut Till) -> State {
        self.message = if answer == Answer::Save { self.save(till).err().map(bad_news) } else { None };
        // In a row, only the price can be at fault.
        self.start = Some(Field::Price);
        if self.message.is_none() { State::Done } else { State::Open }
    }

    pub fn show(&mut self, ui: &mut Ui, till: &mut Till) -> State {
        let mut fields = Vec::new();
        if self.key.is_some() {
            ui.heading("Name and price");
            let scope = if self.measure.is_some() { "Every label of item" } else { "Number" };
            ui.weak(format!("{scope} {}", terminal_safe(self.shown_number())));
        } else {
            ui.heading("New product");
            fields.push(dialog::field(ui, "Number", TextEdit::singleline(&mut self.number)));
        }
        fields.push(dialog::field(ui, "Name", TextEdit::singleline(&mut self.name)));
        match self.price_label() {
            Some(label) => fields.push(dialog::field(ui, label, TextEdit::singleline(&mut self.price))),
            None => _ = ui.weak("Its price is on each label."),
        }
        let entered = fields.iter().any(dialog::is_entered);
        dialog::focus_if_none(&fields[0]);
        show_message(ui, self.message.as_ref());
        dialog::confirm(ui, "Save", entered, || self.finish(Answer::Save, till) == State::Done)
    }

    fn save(&self, till: &mut Till) -> anyhow::Result<()> {
        let (key, number) = match &self.key {
            Some(key) => (key.clone(), self.number.clone()),
            None => self.new_number(till)?,
        };
        let price = Some(self.price.trim()).filter(|price| !price.is_empty());
        let price = price.map(|price| parse_price(price, None)).transpose();
        let cents = price.map_err(|error| anyhow!("This price {error}."))?.map(|(money, _)| money.0);
        let name = Some(one_line(&self.name)).filter(|name| !name.is_empty());
        let (name, cents) = match till.catalog().product(&key).ok().flatten() {
            Some(stored) => (
                if self.name == self.opened_with[0] { stored.name } else { name },
                if self.price == self.opened_with[1] { stored.cents } else { cents },
            ),
            None => (name, cents),
        };
        let is_blank = name.is_none() && cents.is_none();
        ensure!(!is_blank || self.key.is_some(), "Give it a name or a price.");
        let product = Product { key, number, name, cents };
        till.change(move |database| {
            if is_blank { database.delete_product(&product.key) } else { database.put_product(&product) }
        });
        Ok(())
    }

    fn new_number(&self, till: &Till) -> anyhow::Result<(String, String)> {
        let code = number::written(&self.number).map_err(|error| anyhow!("This number {error}."))?;
        ensure!(!code.key.is_empty(), "Type the number under its bars, or a code of your own.");
        ensure!(till.catalog().product(&code.key)?.is_none(), "This number is already in the catalogue.");
        Ok((code.key, code.text))
    }
}

fn row_field(ui: &mut Ui, label: &'static str, text: &mut String, width: f32) -> Response {
    let field = TextEdit::singleline(text).hint_text(label).align(Align2::LEFT_CENTER);
    let field = ui.add_sized([width, ui.spacing().interact_size.y], field);
    ui.ctx().accesskit_node_builder(field.id, |node| node.set_label(label));
    field
}
