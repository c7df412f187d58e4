//! What is said about bars that are not read.

use std::time::Duration;

use guardbar_vision::{Hint, Point, Tracker};

use super::*;

/// A symbol that no picture can make valid, so that only its looks decide the hint.
fn misprint() -> Symbol {
    let mut symbol = ean13(TEA);
    symbol.parts[13].widths = guardbar_codes::ean::L_WIDTHS[6].to_vec();
    symbol
}

#[test]
fn the_hint_names_what_is_wrong_with_the_picture() {
    let usual = Scene { noise: 1.0, ..Scene::default() };
    for (scene, hint) in [
        (usual.clone(), Hint::Flatten),
        (Scene { blur: 1.4, ..usual.clone() }, Hint::Farther),
        (Scene { blur: 2.3, pixels_per_module: 4.0, ..usual.clone() }, Hint::Farther),
        (Scene { blur: 2.8, pixels_per_module: 4.0, ..usual.clone() }, Hint::Farther),
        (Scene { pixels_per_module: 0.9, blur: 0.7, ..usual.clone() }, Hint::Closer),
        (Scene { ink: 8.0, paper: 45.0, background: 30.0, ..usual.clone() }, Hint::MoreLight),
        (Scene { glare: 1.0, ..usual.clone() }, Hint::Glare),
        (Scene { centre: Some(Point::new(560.0, 240.0)), ..usual }, Hint::ShowWhole),
    ] {
        let reading = Scanner::default().inspect(&scene.render(&misprint()));
        assert_eq!(reading.unread.iter().map(|unread| unread.hint).collect::<Vec<_>>(), [hint], "{scene:?}");
    }
}

#[test]
fn smeared_bars_on_the_move_ask_to_be_held_still() {
    let mut tracker = Tracker::default();
    let frame = |number: u32| {
        let scene = Scene {
            motion: 5.0,
            centre: Some(Point::new(200.0 + 20.0 * number as f32, 240.0)),
            ..Scene::default()
        };
        tracker
            .update(&scene.render(&misprint()), Duration::from_millis(33) * number)
            .reading
            .unread
            .first()
            .map(|unread| unread.hint)
    };
    assert_eq!((0..8).map(frame).collect::<Vec<_>>()[7], Some(Hint::HoldStill));
}

#[test]
fn a_symbol_that_is_read_gets_no_hint() {
    assert!(Scanner::default().inspect(&Scene::default().render(&ean13(TEA))).unread.is_empty());
}
