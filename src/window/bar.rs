//! The bar along the top: tabs, the camera picker and the settings.

use eframe::egui::containers::menu::{MenuButton, MenuConfig};
use eframe::egui::{
    Align, Button, ComboBox, Context, Key, KeyboardShortcut, Layout, Margin, Modifiers, Panel,
    PopupCloseBehavior, RichText, ScrollArea, Sides, Ui, WidgetInfo, accesskit::Role, vec2,
};
use guardbar_capture::Device;

use super::command::{Command, Tab};
use super::dropping::drop_or_paste;
use super::preferences::Preferences;
use super::shop::ShopPanel;
use super::stage::Stage;
use super::theme;
use crate::live::{Source, Subject};

const TABS: [(Tab, &str, Key); 4] = [
    (Tab::Scan, "Scan", Key::Num1),
    (Tab::Learn, "Learn", Key::Num2),
    (Tab::Folder, "Folder", Key::Num3),
    (Tab::Make, "Make", Key::Num4),
];
const HEIGHT: f32 = 48.0;
const PICKER_WIDTH: f32 = 190.0;
const SETTINGS_WIDTH: f32 = 380.0;

#[derive(Default)]
pub struct Bar {
    /// The cameras as they were when the picker opened; `None` while it is closed.
    cameras: Option<Vec<Device>>,
}

pub fn shortcut(context: &Context) -> Option<Command> {
    let pressed = |key| context.input_mut(|input| input.consume_key(Modifiers::COMMAND, key));
    let switch = TABS.iter().find(|(_, _, key)| pressed(*key)).map(|&(tab, ..)| Command::Switch(tab));
    switch.or_else(|| pressed(Key::O).then_some(Command::AskForImages))
}

fn shortcut_text(ui: &Ui, key: Key) -> String {
    ui.ctx().format_shortcut(&KeyboardShortcut::new(Modifiers::COMMAND, key))
}

impl Bar {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        stage: &Stage,
        preferences: &mut Preferences,
        shop: &mut ShopPanel,
    ) -> Option<Command> {
        let frame = theme::panel(ui).inner_margin(Margin::symmetric(theme::MARGIN as i8, 0));
        let bar = Panel::top("bar").frame(frame).exact_size(HEIGHT).show(ui, |ui| {
            ui.horizontal_centered(|ui| {
                let mut command = tabs(ui, tab);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    settings_menu(ui, preferences, shop);
                    let hint =
                        format!("{}. You can also {} an image.", shortcut_text(ui, Key::O), drop_or_paste());
                    if ui.button("Open…").on_hover_text(hint).clicked() {
                        command = Some(Command::AskForImages);
                    }
                    if matches!(tab, Tab::Scan | Tab::Learn)
                        && let Some(source) = self.picker(ui, stage.subject(), preferences)
                    {
                        command = Some(Command::Look(Subject::Moving(source)));
                    }
                });
                command
            })
        });
        problem(ui, &mut preferences.problem);
        bar.inner.inner
    }

    fn picker(&mut self, ui: &mut Ui, subject: &Subject, preferences: &mut Preferences) -> Option<Source> {
        let current = match subject {
            Subject::Moving(Source::Camera(Some(index))) if index.parse::<u32>().is_ok() => {
                &format!("Camera {index}")
            }
            Subject::Moving(Source::Camera(wanted)) => wanted.as_deref().unwrap_or("Any camera"),
            Subject::Moving(Source::Replay { .. }) => "Replay",
            Subject::Moving(Source::Demo) => "Demo",
            Subject::File(_) | Subject::Pasted(_) => "Picture",
        };
        let combo = ComboBox::from_id_salt("source").selected_text(current).width(PICKER_WIDTH).truncate();
        let picker = ui.allocate_ui(vec2(PICKER_WIDTH, ui.spacing().interact_size.y), |ui| {
            combo.show_ui(ui, |ui| {
                let cameras =
                    self.cameras.get_or_insert_with(|| guardbar_capture::cameras().unwrap_or_default());
                let clicked = choices(cameras).filter(|(name, source)| {
                    ui.selectable_label(*subject == Subject::Moving(source.clone()), name).clicked()
                });
                clicked.fold(None, |_, (_, source)| Some(source))
            })
        });
        let picker = picker.inner;
        picker.response.widget_info(|| WidgetInfo {
            current_text_value: Some(current.into()),
            ..WidgetInfo::labeled(Role::ComboBox, true, "Camera")
        });
        if picker.inner.is_none() {
            self.cameras = None;
        }
        let source = picker.inner.flatten()?;
        if let Source::Camera(wanted) = &source {
            preferences.settings.camera.clone_from(wanted);
        }
        (*subject != Subject::Moving(source.clone())).then_some(source)
    }
}

/// A camera goes by its name, which outlasts replugging, unless another has the same.
fn choices(cameras: &[Device]) -> impl Iterator<Item = (String, Source)> {
    let cameras = cameras.iter().map(|Device { index, name, .. }| {
        if cameras.iter().filter(|other| other.name == *name).count() > 1 {
            (format!("{name} ({index})"), Source::Camera(Some(index.to_string())))
        } else {
            (name.clone(), Source::Camera(Some(name.clone())))
        }
    });
    [("Any camera".into(), Source::Camera(None))]
        .into_iter()
        .chain(cameras)
        .chain([("Demo".into(), Source::Demo)])
}

fn tabs(ui: &mut Ui, current: Tab) -> Option<Command> {
    let palette = theme::palette(ui);
    let mut command = None;
    for (tab, name, key) in TABS {
        let text =
            RichText::new(name).size(17.0).color(if tab == current { palette.text } else { palette.muted });
        let button = ui.add(Button::new(text).frame_when_inactive(false).min_size(vec2(0.0, 32.0)));
        button.widget_info(|| WidgetInfo::selected(Role::Tab, true, tab == current, name));
        if tab == current {
            let bottom = ui.clip_rect().bottom() - 2.5;
            ui.painter().hline(button.rect.x_range(), bottom, (3.0, palette.accent));
        }
        if button.on_hover_text(shortcut_text(ui, key)).clicked() {
            command = Some(Command::Switch(tab));
        }
    }
    command
}

fn settings_menu(ui: &mut Ui, preferences: &mut Preferences, shop: &mut ShopPanel) {
    // A menu's own style would take the frames off the fields inside it.
    let config =
        MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside).style(|_: &mut _| {});
    MenuButton::new("Settings").config(config).ui(ui, |ui| {
        ui.set_width(SETTINGS_WIDTH);
        let room = ui.ctx().content_rect().height() - 2.0 * HEIGHT;
        ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(ui, |ui| {
            eframe::egui::Frame::new().inner_margin(theme::GAP).show(ui, |ui| {
                ui.vertical(|ui| {
                    preferences.show(ui);
                    ui.add_space(theme::GAP);
                    shop.settings(ui);
                });
            });
        });
    });
}

/// A strip under the bar that stays until it is dismissed.
fn problem(ui: &mut Ui, problem: &mut Option<String>) {
    let Some(text) = problem.as_deref().map(theme::sentence) else { return };
    Panel::top("problem").frame(theme::panel(ui)).show(ui, |ui| {
        let say = |ui: &mut Ui| ui.colored_label(theme::palette(ui).bad, text);
        if Sides::new().shrink_left().wrap().show(ui, say, |ui| ui.button("Dismiss")).1.clicked() {
            *problem = None;
        }
    });
}
