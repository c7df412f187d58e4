//! One product on the list.

use eframe::egui::{
    Align, Button, Id, Label, Layout, Rect, Response, RichText, Sense, Sides, Ui, UiBuilder, WidgetInfo,
    accesskit::Role, containers::menu::MenuButton, vec2,
};

use super::count::Typing;
use super::editor::Field;
use crate::explain;
use crate::output::terminal_safe;
use crate::shop::lookup::Setback;
use crate::shop::naming::Namer;
use crate::shop::number;
use crate::shop::receipt::{Line, Name};
use crate::store::Code;
use crate::store::measure::Measure;
use crate::window::theme::{self, GAP};

/// Two lines of text, with room around them.
pub const HEIGHT: f32 = 52.0;
const BUTTON_SIZE: f32 = 24.0;
const COUNT_WIDTH: f32 = 34.0;
/// Enough for 9999.99.
const PRICE_WIDTH: f32 = 60.0;
/// About what a row has room for.
const MAX_TEXT_CHARACTERS: usize = 22;

#[derive(Debug, Clone, Copy)]
pub enum Action {
    Add(i64),
    Remove,
    Edit,
    /// Adds what is missing, in the row itself.
    Fill(Field),
    Copy,
    Label,
}

/// What looks up the missing names, if that is on.
pub type Naming<'a> = Option<&'a Namer>;

fn allocate(ui: &mut Ui) -> Rect {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
    ui.painter().hline(rect.x_range(), rect.top(), (1.0, theme::palette(ui).raised));
    rect
}

/// Ids follow the product, so that the focus does not pass to another when a scan reorders the rows.
fn part(ui: &mut Ui, line: &Line, name: &str, rect: Rect, layout: Layout) -> Ui {
    let id = Id::unique((name, &line.item.code.key));
    let mut part = ui.new_child(UiBuilder::new().scope_id(id).max_rect(rect).layout(layout));
    part.spacing_mut().item_spacing = vec2(2.0, 2.0);
    part
}

/// The room of a product's row, for its editor.
pub fn whole(ui: &mut Ui, line: &Line) -> Ui {
    let rect = allocate(ui).shrink2(vec2(1.0, GAP / 2.0));
    part(ui, line, "editor", rect, Layout::top_down(Align::Min))
}

pub fn show(ui: &mut Ui, line: &Line, naming: Naming<'_>, typing: &mut Typing) -> Option<Action> {
    let rect = allocate(ui);
    let controls_width = 3.0 * BUTTON_SIZE + COUNT_WIDTH + PRICE_WIDTH + 2.0 * GAP;
    let (words, controls) =
        rect.shrink2(vec2(0.0, GAP + 1.0)).split_left_right_at_x(rect.right() - controls_width);
    let from_words =
        describe(&mut part(ui, line, "words", words, Layout::top_down(Align::Min)), line, naming);
    control(&mut part(ui, line, "controls", controls, Layout::left_to_right(Align::Center)), line, typing)
        .or(from_words)
}

/// The name of a product, or `otherwise`. A name that is not the user's own is in italics.
pub fn title(ui: &Ui, name: &Name, otherwise: &str) -> RichText {
    let text = RichText::new(terminal_safe(name.text().unwrap_or(otherwise)));
    match name {
        Name::Own(_) => text,
        Name::LookedUp(_) => text.italics(),
        _ => text.color(theme::palette(ui).muted),
    }
}

pub fn shown_number(code: &Code) -> String {
    number_of_length(code, MAX_TEXT_CHARACTERS)
}

/// As [`shown_number`], with the text of a 2D code cut to about `most` characters.
pub fn number_of_length(code: &Code, most: usize) -> String {
    match (code.gtin(), code.content()) {
        // The other fields are those of one pack, and the row has them in words.
        (Some(gtin), _) if code.gs1 => number::printed(&gtin).into(),
        (None, Some(content)) if content.bytes.is_some() => explain::gist(&content, most),
        _ => terminal_safe(&number::listed(code)).into_owned(),
    }
}

/// A warning, or else the date of its packs. Either goes before all other details.
fn dated(ui: &Ui, line: &Line) -> Option<RichText> {
    let warning = line.warning().map(|warning| RichText::new(warning).color(theme::palette(ui).bad));
    let measure = line.measure.map(|measure| format!(" · {measure}")).unwrap_or_default();
    warning.or(line.expiry.map(|expiry| RichText::new(format!("{expiry}{measure}")).weak()))
}

fn describe(ui: &mut Ui, line: &Line, naming: Naming<'_>) -> Option<Action> {
    let number = shown_number(&line.item.code);
    let title = Label::new(title(ui, &line.name, &number).color(theme::palette(ui).text)).truncate();
    let is_nameless = line.name.text().is_none();
    ui.spacing_mut().interact_size.y = 0.0;
    let is_asked = if let Some(date) = dated(ui, line) {
        // A date needs the whole second line, so the offer moves up.
        let name_it = |ui: &mut Ui| is_nameless && offer(ui, "Name it", &format!("Add name of {number}"));
        let (_, is_asked) = Sides::new().shrink_left().truncate().show(ui, |ui| ui.add(title), name_it);
        ui.add(Label::new(date.small()).truncate());
        is_asked
    } else {
        ui.add(title);
        let second_line = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = GAP * 0.75;
            let is_asked = is_nameless && offer(ui, "Add name", &format!("Add name of {number}"));
            ui.add(Label::new(RichText::new(details(line, &number, naming)).weak().small()).truncate());
            is_asked
        });
        second_line.inner
    };
    is_asked.then_some(Action::Fill(Field::Name))
}

fn details(line: &Line, number: &str, naming: Naming<'_>) -> String {
    let status = match (&line.name, naming) {
        (Name::NotAsked(gtin), Some(namer)) => match namer.setback(gtin) {
            None => "Looking it up…",
            Some(Setback::Offline) => "Offline; will retry",
            Some(Setback::Busy(_)) => "Busy; will retry",
            Some(Setback::Nonsense) => "No answer online",
        },
        (Name::NotFound, _) => "Not found online",
        (Name::Own(_) | Name::LookedUp(_), _) => number,
        _ => line.item.code.symbology.as_deref().unwrap_or_default(),
    };
    let each = line.price().filter(|_| line.item.count > 1).map(|price| format!("{price} each"));
    match (line.measure, each) {
        (Some(measure), _) => measure.to_string(),
        (None, Some(each)) if status.is_empty() => each,
        (None, Some(each)) => format!("{each} · {status}"),
        (None, None) => status.into(),
    }
}

/// A link that fills a gap. The label is for screen readers. Returns whether it was clicked.
fn offer(ui: &mut Ui, text: &str, label: &str) -> bool {
    let link = ui.link(RichText::new(text).small());
    link.widget_info(|| WidgetInfo::labeled(Role::Link, true, label));
    link.clicked()
}

fn control(ui: &mut Ui, line: &Line, typing: &mut Typing) -> Option<Action> {
    let number = shown_number(&line.item.code);
    let name = line.name.text().unwrap_or(&number);
    let mut action = None;
    ui.add_space(GAP / 2.0);
    ui.scope(|ui| {
        ui.spacing_mut().button_padding = vec2(2.0, 2.0);
        ui.spacing_mut().interact_size.y = BUTTON_SIZE;
        if small_button(ui, "−", format!("One fewer of {name}")).clicked() {
            action = Some(Action::Add(-1));
        }
        typing.field(ui, &line.item, vec2(COUNT_WIDTH, BUTTON_SIZE), format!("Count of {name}"));
        if small_button(ui, "+", format!("One more of {name}")).clicked() {
            action = Some(Action::Add(1));
        }
    });
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        menu(ui, &format!("Actions for {name}"), |ui| {
            for (label, choice) in [
                ("Name and price…", Action::Edit),
                ("Copy the number", Action::Copy),
                ("Make labels", Action::Label),
                ("Remove", Action::Remove),
            ] {
                if ui.button(label).clicked() {
                    action = Some(choice);
                }
            }
        });
        ui.add_space(GAP / 2.0);
        match line.total() {
            Some(total) => _ = ui.add(Label::new(total.to_string()).truncate()),
            // No price in the catalogue would help such a label.
            None if line.measure.is_some_and(Measure::defies_pricing) => {
                _ = ui.label(RichText::new("no price").small().weak())
            }
            None if offer(ui, "Add price", &format!("Add price of {name}")) => {
                action = Some(Action::Fill(Field::Price))
            }
            None => {}
        }
    });
    action
}

fn small_button(ui: &mut Ui, sign: &str, label: String) -> Response {
    let response =
        ui.add(Button::new(sign).frame_when_inactive(false).min_size(vec2(BUTTON_SIZE, BUTTON_SIZE)));
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &label));
    response
}

/// A menu behind three dots. The label is for screen readers.
pub fn menu(ui: &mut Ui, label: &str, content: impl FnOnce(&mut Ui)) {
    const DOT_RADIUS: f32 = 1.5;
    const DOT_GAP: f32 = 5.0;
    let button = Button::new("").frame_when_inactive(false).min_size(vec2(BUTTON_SIZE, BUTTON_SIZE));
    let (response, _) = MenuButton::from_button(button).ui(ui, content);
    for step in [-1.0, 0.0, 1.0] {
        let centre = response.rect.center() + vec2(0.0, step * DOT_GAP);
        ui.painter().circle_filled(centre, DOT_RADIUS, theme::palette(ui).text);
    }
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, label));
}
