//! One product on the list.

use eframe::egui::{
    Align, Button, DragValue, Id, Label, Layout, Rect, Response, RichText, Sense, Ui, UiBuilder, WidgetInfo,
    accesskit::Role, containers::menu::MenuButton, vec2,
};

use crate::meaning;
use crate::output::terminal_safe;
use crate::shop::lookup::Setback;
use crate::shop::naming::Namer;
use crate::shop::number;
use crate::shop::receipt::{Line, Name};
use crate::window::theme::{self, GAP};

/// Two lines of text, with room around them.
pub const HEIGHT: f32 = 52.0;
const BUTTON_SIZE: f32 = 24.0;
const COUNT_WIDTH: f32 = 34.0;
/// Enough for 9999.99.
const PRICE_WIDTH: f32 = 60.0;
/// Beyond this a typed count is surely a slip, such as a barcode in the wrong field.
const MAX_COUNT: u32 = 99_999;
/// About what a row has room for.
const MAX_TEXT_CHARACTERS: usize = 22;

#[derive(Debug, Clone, Copy)]
pub enum Action {
    Add(i64),
    Remove,
    Edit,
    Copy,
    LookUp,
}

/// Whether missing names are being looked up.
#[derive(Clone, Copy)]
pub enum Naming<'a> {
    Never,
    Off,
    On(&'a Namer),
}

impl<'a> From<Option<&'a Namer>> for Naming<'a> {
    fn from(namer: Option<&'a Namer>) -> Self {
        namer.map_or(Self::Off, Self::On)
    }
}

pub fn show(ui: &mut Ui, line: &Line, naming: Naming<'_>) -> Option<Action> {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
    ui.painter().hline(rect.x_range(), rect.top(), (1.0, theme::palette(ui).raised));
    let controls_width = 3.0 * BUTTON_SIZE + COUNT_WIDTH + PRICE_WIDTH + 2.0 * GAP;
    let (words, controls) =
        rect.shrink2(vec2(0.0, GAP + 1.0)).split_left_right_at_x(rect.right() - controls_width);
    // Ids follow the product, so that the focus does not pass to another when a scan reorders the rows.
    let mut part = |name: &str, rect: Rect, layout| {
        let id = Id::unique((name, &line.item.code.key));
        let mut part = ui.new_child(UiBuilder::new().scope_id(id).max_rect(rect).layout(layout));
        part.spacing_mut().item_spacing = vec2(2.0, 2.0);
        part
    };
    let from_words = describe(&mut part("words", words, Layout::top_down(Align::Min)), line, naming);
    control(&mut part("controls", controls, Layout::left_to_right(Align::Center)), line).or(from_words)
}

/// The name of a product, or `otherwise`. A name that is not the user's own is in italics.
pub fn title(ui: &Ui, line: &Line, otherwise: &str) -> RichText {
    let text = RichText::new(terminal_safe(line.name.text().unwrap_or(otherwise)));
    match line.name {
        Name::Own(_) => text,
        Name::LookedUp(_) => text.italics(),
        _ => text.color(theme::palette(ui).muted),
    }
}

fn shown_number(line: &Line) -> String {
    let code = &line.item.code;
    match code.content().filter(|content| content.bytes.is_some() && code.gtin().is_none()) {
        Some(content) => meaning::gist(&content, MAX_TEXT_CHARACTERS),
        None => terminal_safe(&number::listed(code)).into_owned(),
    }
}

/// A warning, or else the date of its packs. Either goes before all other details.
fn dated(ui: &Ui, line: &Line) -> Option<RichText> {
    let warning = line.warning().map(|warning| RichText::new(warning).color(theme::palette(ui).bad));
    let measure = line.measure.map(|measure| format!(" · {measure}")).unwrap_or_default();
    warning.or(line.expiry.map(|expiry| RichText::new(format!("{expiry}{measure}")).weak()))
}

fn describe(ui: &mut Ui, line: &Line, naming: Naming<'_>) -> Option<Action> {
    let number = shown_number(line);
    ui.add(Label::new(title(ui, line, &number).color(theme::palette(ui).text)).truncate());
    if let Some(dated) = dated(ui, line) {
        ui.add(Label::new(dated.small()).truncate());
        return None;
    }
    let status = match (&line.name, naming) {
        (Name::NotAsked(_), Naming::Off) if line.measure.is_none() => {
            let link = ui.link(RichText::new("Look up names online").small());
            let what = "Sends the numbers that have no name to Open Food Facts, from now on. \
                        You can turn it off in the settings.";
            return link.on_hover_text(what).clicked().then_some(Action::LookUp);
        }
        (Name::NotAsked(gtin), Naming::On(namer)) => match namer.setback(gtin) {
            None => "Looking up its name…",
            Some(Setback::Offline) => "Offline; will try again",
            Some(Setback::Busy(_)) => "Service busy; will try again",
            Some(Setback::Nonsense) => "The look-up gave no answer",
        },
        (Name::NotFound, _) => "Not in Open Food Facts",
        (Name::Own(_) | Name::LookedUp(_), _) => &number,
        _ => line.item.code.symbology.as_deref().unwrap_or("No name"),
    };
    let each = line.price().filter(|_| line.item.count > 1).map(|price| format!("{price} each"));
    let details = match (line.measure, each) {
        (Some(measure), _) => measure.to_string(),
        (None, Some(each)) => format!("{each} · {status}"),
        (None, None) => status.into(),
    };
    ui.add(Label::new(RichText::new(details).small().weak()).truncate());
    None
}

fn control(ui: &mut Ui, line: &Line) -> Option<Action> {
    let number = shown_number(line);
    let name = line.name.text().unwrap_or(&number);
    let mut action = None;
    ui.add_space(GAP / 2.0);
    ui.scope(|ui| {
        ui.spacing_mut().button_padding = vec2(2.0, 2.0);
        ui.spacing_mut().interact_size = vec2(COUNT_WIDTH, BUTTON_SIZE);
        if small_button(ui, "−", format!("One fewer of {name}")).clicked() {
            action = Some(Action::Add(-1));
        }
        let mut count = line.item.count;
        let field = DragValue::new(&mut count).speed(0.0).range(0..=MAX_COUNT).clamp_existing_to_range(false);
        let field = ui.add(field.update_while_editing(false));
        ui.ctx().accesskit_node_builder(field.id, |node| node.set_label(format!("Count of {name}")));
        if count != line.item.count {
            action = Some(Action::Add(i64::from(count) - i64::from(line.item.count)));
        }
        if small_button(ui, "+", format!("One more of {name}")).clicked() {
            action = Some(Action::Add(1));
        }
    });
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        menu(ui, &format!("Actions for {name}"), |ui| {
            for (label, choice) in [
                ("Name and price…", Action::Edit),
                ("Copy the number", Action::Copy),
                ("Remove", Action::Remove),
            ] {
                if ui.button(label).clicked() {
                    action = Some(choice);
                }
            }
        });
        ui.add_space(GAP / 2.0);
        let total =
            line.total().map_or(RichText::new("no price").small().weak(), |total| total.to_string().into());
        ui.add(Label::new(total).truncate());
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
