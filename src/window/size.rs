//! The window's size: fitted to the screen at first, and then as the user left it.

use eframe::egui::{Context, Pos2, Vec2, ViewportBuilder, ViewportCommand, vec2};

use crate::store::Settings;

/// The size until the screen's is known. It fits a laptop of 1366 × 768.
pub const FIRST: Vec2 = vec2(1240.0, 648.0);
/// Fits an old projector.
pub const SMALLEST: Vec2 = vec2(900.0, 600.0);
/// On a large screen a new window need not cover everything else.
const LARGEST_AT_FIRST: Vec2 = vec2(1440.0, 900.0);
/// What a desktop keeps for the title bar and its own panels, which no system tells us.
const DESKTOP: Vec2 = vec2(64.0, 120.0);
/// A size is stored once it has held this long, in seconds, and not at each step of a drag.
const SETTLING_TIME: f64 = 0.5;

pub fn restore(viewport: ViewportBuilder, settings: &Settings) -> ViewportBuilder {
    let size = stored(settings).unwrap_or(FIRST);
    viewport.with_inner_size(size).with_min_inner_size(SMALLEST).with_maximized(settings.window_maximized)
}

fn stored(settings: &Settings) -> Option<Vec2> {
    settings.window_size.map(|size| Vec2::from(size.map(f32::from)).max(SMALLEST))
}

/// The user's own size, unless that was chosen on a larger screen.
fn fitted(stored: Option<Vec2>, screen: Vec2) -> Vec2 {
    let fits = |size: &Vec2| size.x <= screen.x && size.y < screen.y;
    stored.filter(fits).unwrap_or_else(|| stored.unwrap_or(LARGEST_AT_FIRST).min(screen - DESKTOP))
}

/// The corner that keeps a growing window's middle in place, unless that would take it off the screen: some
/// desktops open a window in the top left corner.
fn recentred(corner: Pos2, growth: Vec2) -> Pos2 {
    (corner - growth / 2.0).max(corner.min(Pos2::ZERO))
}

/// Sizes here are in the system's points, which the user's zoom does not change.
#[derive(Default)]
pub struct Size {
    /// The size that the window was opened at. The user did not choose it, so it is not stored.
    given: Option<Vec2>,
    /// The size and whether it is maximized, and since when.
    held: Option<((Vec2, bool), f64)>,
}

impl Size {
    /// Call it each frame.
    pub fn follow(&mut self, context: &Context, settings: &mut Settings) {
        let (window, now) = context.input(|input| (input.viewport().clone(), input.time));
        let zoom = context.zoom_factor();
        let (size, is_maximized) =
            ((context.viewport_rect().size() * zoom).round(), window.maximized == Some(true));
        let screen = window
            .monitor_size
            .map(|screen| screen * zoom)
            .filter(|screen| (*screen - DESKTOP).min_elem() > 0.0);
        if let (None, Some(screen)) = (self.given, screen) {
            let wanted = *self.given.insert(fitted(stored(settings), screen).round());
            context.send_viewport_cmd(ViewportCommand::MinInnerSize(SMALLEST.min(wanted) / zoom));
            if wanted != size && !settings.window_maximized {
                context.send_viewport_cmd(ViewportCommand::InnerSize(wanted / zoom));
                if let Some(frame) = window.outer_rect {
                    let corner = recentred(frame.min, (wanted - size) / zoom);
                    context.send_viewport_cmd(ViewportCommand::OuterPosition(corner));
                }
            }
            return;
        }
        if window.fullscreen == Some(true) || window.minimized == Some(true) {
            return;
        }
        let state = (size, is_maximized);
        self.held.take_if(|(held, _)| *held != state);
        let (_, since) = *self.held.get_or_insert((state, now));
        if now - since < SETTLING_TIME && !window.close_requested() {
            return context.request_repaint_after_secs(SETTLING_TIME as f32);
        }
        settings.window_maximized = is_maximized;
        if !is_maximized && self.given != Some(size) {
            (settings.window_size, self.given) =
                (Some([size.x as u16, size.y as u16]), self.given.and(Some(size)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_grows_about_its_middle_but_not_off_the_screen() {
        assert_eq!(recentred(Pos2::new(340.0, 20.0), vec2(200.0, 252.0)), Pos2::new(240.0, 0.0));
    }

    #[test]
    fn a_new_window_leaves_room_for_the_desktop_and_a_stored_size_is_kept_if_it_fits() {
        let (laptop, monitor) = (vec2(1366.0, 768.0), vec2(1920.0, 1080.0));
        for (stored, screen, wanted) in [
            (None, laptop, [1302.0, 648.0]),
            (None, vec2(1024.0, 768.0), [960.0, 648.0]),
            (None, laptop / 1.25, [1029.0, 494.0]),
            (None, monitor, [1440.0, 900.0]),
            (Some(vec2(1366.0, 700.0)), laptop, [1366.0, 700.0]),
            (Some(vec2(1000.0, 1000.0)), laptop, [1000.0, 648.0]),
        ] {
            assert_eq!(fitted(stored, screen).round(), wanted.into());
        }
    }
}
