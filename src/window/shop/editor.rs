//! Edits one entry of the catalogue.

use anyhow::{anyhow, ensure};
use eframe::egui::{TextEdit, Ui};

use super::dialog::{self, State};
use super::{Message, bad_news, show_message};
use crate::measure::Measure;
use crate::output::terminal_safe;
use crate::shop::receipt::Line;
use crate::shop::till::Till;
use crate::shop::{number, one_line};
use crate::store::Product;
use crate::tables::money::{Money, parse_price};

#[derive(Default)]
pub struct Editor {
    /// `None` for a new product, whose number is still to be typed.
    key: Option<String>,
    number: String,
    name: String,
    price: String,
    measure: Option<Measure>,
    message: Option<Message>,
}

impl Editor {
    pub fn of_product(product: &Product) -> Self {
        Self {
            key: Some(product.key.clone()),
            number: product.number.clone(),
            name: product.name.clone().unwrap_or_default(),
            price: product.cents.map(|cents| Money(cents).to_string()).unwrap_or_default(),
            ..Self::default()
        }
    }

    pub fn of_line(line: &Line) -> Self {
        Self { measure: line.measure, ..Self::of_product(&line.product) }
    }

    pub fn show(&mut self, ui: &mut Ui, till: &mut Till) -> State {
        let mut fields = Vec::new();
        if self.key.is_some() {
            ui.heading("Name and price");
            let scope = if self.measure.is_some() { "Every label of item" } else { "Number" };
            ui.weak(format!("{scope} {}", terminal_safe(&self.number)));
        } else {
            ui.heading("New product");
            fields.push(dialog::field(ui, "Number", TextEdit::singleline(&mut self.number)));
        }
        fields.push(dialog::field(ui, "Name", TextEdit::singleline(&mut self.name)));
        let price_label = match self.measure {
            None | Some(Measure::Other | Measure::Unclear) => Some("Price"),
            Some(Measure::Pounds(_)) => Some("Price per pound"),
            Some(Measure::Grams(_)) => Some("Price per kilogram"),
            Some(Measure::Pieces(_)) => Some("Price per piece"),
            Some(Measure::Price(_)) => None,
        };
        match price_label {
            Some(label) => fields.push(dialog::field(ui, label, TextEdit::singleline(&mut self.price))),
            None => _ = ui.weak("Its price is on each label."),
        }
        let entered = fields.iter().any(dialog::is_entered);
        dialog::focus_if_none(&fields[0]);
        show_message(ui, self.message.as_ref());
        dialog::confirm(ui, "Save", entered, || {
            self.message = self.save(till).err().map(bad_news);
            self.message.is_none()
        })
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
        let is_blank = name.is_none() && cents.is_none();
        ensure!(!is_blank || self.key.is_some(), "Give it a name or a price.");
        let product = Product { key, number, name, cents };
        till.change(|database| {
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
