//! The look of the window: palette, spacing, type sizes and the small widgets that all views share.

use eframe::egui::{
    self, Button, Color32, Context, CornerRadius, FontId, Frame, InnerResponse, Response, RichText, Stroke,
    TextStyle, Theme, Ui, Visuals, vec2,
};

/// The space between related things.
pub const GAP: f32 = 8.0;
/// The space between groups, and around the content of a panel.
pub const MARGIN: f32 = 16.0;
/// The rounding of cards and pictures.
pub const RADIUS: u8 = 8;
/// Bars are drawn in these two in both themes, as they are printed.
pub const INK: Color32 = Color32::from_rgb(0x14, 0x17, 0x1c);
pub const PAPER: Color32 = Color32::WHITE;

/// The colours of one theme. Each text colour reaches a contrast of 4.5 on both grounds.
#[derive(Debug)]
pub struct Palette {
    /// The ground of the window.
    pub background: Color32,
    /// The ground of cards, bars and side panels.
    pub surface: Color32,
    /// The ground of buttons and wells.
    pub raised: Color32,
    pub border: Color32,
    pub text: Color32,
    pub muted: Color32,
    pub accent: Color32,
    pub good: Color32,
    pub warning: Color32,
    pub bad: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

pub const LIGHT: Palette = Palette {
    background: rgb(0xf3f5f7),
    surface: rgb(0xffffff),
    raised: rgb(0xe8ecf0),
    border: rgb(0xd3d9e0),
    text: rgb(0x14171c),
    muted: rgb(0x4d5763),
    accent: rgb(0x0b5cc4),
    good: rgb(0x0b7040),
    warning: rgb(0x8f5400),
    bad: rgb(0xbb2530),
};

/// Also the colours of whatever is drawn over a picture, in both themes.
pub const DARK: Palette = Palette {
    background: rgb(0x121519),
    surface: rgb(0x1b1f25),
    raised: rgb(0x2a3038),
    border: rgb(0x343b45),
    text: rgb(0xeef1f5),
    muted: rgb(0xa3adba),
    accent: rgb(0x74b3ff),
    good: rgb(0x4ddb92),
    warning: rgb(0xffc252),
    bad: rgb(0xff8585),
};

/// The palette that `ui` is drawn in.
pub fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

/// Gives both themes Guardbar's look.
pub fn install(context: &Context) {
    context.set_visuals_of(Theme::Light, visuals(Visuals::light(), &LIGHT));
    context.set_visuals_of(Theme::Dark, visuals(Visuals::dark(), &DARK));
    context.all_styles_mut(|style| {
        style.text_styles.extend([
            (TextStyle::Small, FontId::proportional(12.5)),
            (TextStyle::Body, FontId::proportional(15.0)),
            (TextStyle::Button, FontId::proportional(15.0)),
            (TextStyle::Monospace, FontId::monospace(14.0)),
            (TextStyle::Heading, FontId::proportional(22.0)),
        ]);
        style.spacing.item_spacing = vec2(GAP, GAP * 0.75);
        style.spacing.button_padding = vec2(10.0, 4.0);
        style.spacing.interact_size.y = 26.0;
        style.spacing.icon_width = 16.0;
        // Else nothing shows that there is more to scroll to.
        style.spacing.scroll.dormant_handle_opacity = 0.5;
        style.spacing.menu_margin = GAP.into();
        style.spacing.window_margin = MARGIN.into();
    });
}

fn visuals(mut visuals: Visuals, palette: &Palette) -> Visuals {
    let border = Stroke::new(1.0, palette.border);
    let tinted = |share| palette.raised.lerp_to_gamma(palette.accent, share);
    let widgets = &mut visuals.widgets;
    for (state, fill, outline) in [
        (&mut widgets.noninteractive, palette.surface, border),
        (&mut widgets.inactive, palette.raised, border),
        (&mut widgets.hovered, tinted(0.1), Stroke::new(1.0, palette.muted)),
        // Also the look of keyboard focus, which has to be plain to see.
        (&mut widgets.active, tinted(0.2), Stroke::new(2.0, palette.accent)),
        (&mut widgets.open, tinted(0.1), border),
    ] {
        (state.bg_fill, state.weak_bg_fill, state.bg_stroke) = (fill, fill, outline);
        state.fg_stroke = Stroke::new(1.5, palette.text);
        state.corner_radius = CornerRadius::same(5);
        state.expansion = 0.0;
    }
    visuals.selection.bg_fill = palette.surface.lerp_to_gamma(palette.accent, 0.22);
    visuals.selection.stroke = Stroke::new(1.5, palette.text);
    visuals.panel_fill = palette.background;
    visuals.window_fill = palette.surface;
    visuals.window_stroke = border;
    visuals.window_corner_radius = RADIUS.into();
    visuals.menu_corner_radius = RADIUS.into();
    visuals.extreme_bg_color = if visuals.dark_mode { palette.background } else { palette.surface };
    visuals.faint_bg_color = palette.surface.lerp_to_gamma(palette.raised, 0.4);
    visuals.weak_text_color = Some(palette.muted);
    visuals.hyperlink_color = palette.accent;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.bad;
    visuals.slider_trailing_fill = true;
    visuals
}

/// The frame of a side, top or bottom panel.
pub fn panel(ui: &Ui) -> Frame {
    Frame::new().fill(palette(ui).surface).inner_margin(MARGIN)
}

/// The frame of a view's central panel.
pub fn page(ui: &Ui) -> Frame {
    Frame::new().fill(palette(ui).background).inner_margin(MARGIN)
}

/// A bordered box as wide as the room allows.
pub fn card<R>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> R) -> InnerResponse<R> {
    panel(ui).stroke((1.0, palette(ui).border)).corner_radius(RADIUS).show(ui, |ui| {
        ui.set_width(ui.available_width());
        content(ui)
    })
}

/// How many characters of the monospace font fit in `width`.
pub fn monospace_characters(ui: &Ui, width: f32) -> usize {
    let font = TextStyle::Monospace.resolve(ui.style());
    (width / ui.fonts_mut(|fonts| fonts.glyph_width(&font, '0'))) as usize
}

/// Has the next scroll area keep its bar clear of what stands at the right edge.
pub fn room_for_scroll_bar(ui: &mut Ui) {
    ui.spacing_mut().scroll.floating_allocated_width = GAP;
}

/// The quiet title of a group.
pub fn section(ui: &mut Ui, title: &str) -> Response {
    ui.label(RichText::new(title).size(13.0).extra_letter_spacing(0.4).color(palette(ui).muted))
}

/// The one button of a view that most people want.
pub fn primary_button(ui: &mut Ui, label: &str) -> Response {
    filled_button(ui, label, palette(ui).accent)
}

pub fn filled_button(ui: &mut Ui, label: &str, fill: Color32) -> Response {
    ui.add(Button::new(RichText::new(label).color(palette(ui).surface)).fill(fill))
}

/// It puts `text` on the clipboard, and says so for a moment.
pub fn copy_button(ui: &mut Ui, label: &str, text: &str) {
    const COPIED_SECONDS: f64 = 1.5;
    let (id, now) = (ui.scope_id().with(text), ui.input(|input| input.time));
    let just_copied = ui.data(|data| data.get_temp::<f64>(id)).is_some_and(|until| now < until);
    if ui.button(if just_copied { "Copied" } else { label }).clicked() {
        ui.ctx().copy_text(text.into());
        ui.data_mut(|data| data.insert_temp(id, now + COPIED_SECONDS));
    }
    if just_copied {
        ui.ctx().request_repaint_after_secs(COPIED_SECONDS as f32 / 4.0);
    }
}

/// A word or two on a tinted ground, such as a symbology or a status.
pub fn badge(ui: &mut Ui, text: &str, colour: Color32) -> Response {
    let galley = ui.painter().layout_no_wrap(text.into(), FontId::proportional(13.0), colour);
    let padding = vec2(GAP, 3.0);
    let (rect, response) = ui.allocate_exact_size(galley.size() + 2.0 * padding, egui::Sense::hover());
    ui.painter().rect_filled(rect, rect.height() / 2.0, colour.gamma_multiply(0.13));
    ui.painter().galley(rect.min + padding, galley, colour);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Label, true, text));
    response
}

/// What fills a view that has nothing to show yet: a title, a sentence, and buttons one under another.
pub fn empty_state<R>(ui: &mut Ui, title: &str, advice: &str, actions: impl FnOnce(&mut Ui) -> R) -> R {
    /// About the height of the whole message, so that it sits near the middle.
    const HEIGHT: f32 = 200.0;
    /// Lines of about 70 characters.
    const WIDTH: f32 = 480.0;
    ui.vertical_centered(|ui| {
        ui.set_max_width(WIDTH.min(ui.available_width()));
        ui.add_space(((ui.available_height() - HEIGHT) / 2.0).max(0.0));
        ui.heading(title);
        ui.weak(advice);
        ui.add_space(GAP);
        actions(ui)
    })
    .inner
}

/// The message of an error with a capital, as the window shows it.
pub fn sentence(message: &str) -> String {
    let mut letters = message.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The contrast ratio of WCAG 2.
    fn contrast(one: Color32, other: Color32) -> f32 {
        let [one, other] = [one, other].map(|colour| {
            let linear = egui::Rgba::from(colour);
            0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
        });
        one.max(other) / one.min(other)
    }

    #[test]
    fn every_text_colour_is_legible_on_both_grounds() {
        for palette in [&LIGHT, &DARK] {
            let Palette { text, muted, accent, good, warning, bad, .. } = *palette;
            for colour in [text, muted, accent, good, warning, bad] {
                for ground in [palette.background, palette.surface] {
                    assert!(contrast(colour, ground) >= 4.5, "{colour:?} on {ground:?}");
                }
            }
        }
    }
}
