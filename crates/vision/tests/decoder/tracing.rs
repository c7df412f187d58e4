//! The trace tells what the decoder really did.

use guardbar_vision::{Point, Reason, Vote};

use super::*;

#[test]
fn asking_for_the_trace_changes_no_read() {
    for blur in [0.0, 0.6, 1.2] {
        let picture = Scene { blur, noise: 3.0, angle: 20.0, ..Scene::default() }.render(&ean13(TEA));
        let mut scanner = Scanner::default();
        assert_eq!(scanner.inspect(&picture).detections, scanner.read(&picture));
    }
}

#[test]
fn an_upside_down_line_fails_on_parity_and_then_turns() {
    let reading = Scanner::default().inspect(&Scene { angle: 180.0, ..Scene::default() }.render(&ean13(TEA)));
    let lines = &reading.trace.symbols[0].lines;
    assert_eq!(
        lines.iter().filter(|line| line.vote == Vote::Agrees).count() as u32,
        reading.detections[0].votes
    );
    let [forwards, backwards] = &lines[lines.len() / 2].attempts[..] else {
        panic!("two tries were expected")
    };
    assert_eq!(forwards.outcome.as_ref().unwrap_err().reason, Reason::Reversed);
    assert_eq!(backwards.outcome.as_deref(), Ok(TEA));
    assert_eq!(backwards.parts.iter().filter_map(|part| part.set).collect::<String>(), "LGLGGLRRRRRR");
}

#[test]
fn a_single_line_says_where_it_fails() {
    let mut picture = Scene::default().render(&ean13(TEA));
    // The ninth digit with bars spans modules 64 to 71.
    picture
        .enumerate_pixels_mut()
        .filter(|(x, ..)| (372..388).contains(x))
        .for_each(|(.., pixel)| *pixel = [35].into());
    let line = Scanner::default().trace_line(&picture, Point::new(100.0, 240.0), Point::new(540.0, 240.0));
    let failure = line.attempts[0].outcome.as_ref().unwrap_err();
    assert_eq!(failure.reason, Reason::Width);
    assert!((line.point(failure.start).x - 369.5).abs() < 1.0, "{failure:?}");
}

#[test]
fn a_fit_shows_its_blur_and_its_runner_up() {
    let reading =
        Scanner::default().inspect(&Scene { blur: 1.2, noise: 2.0, ..Scene::default() }.render(&ean13(TEA)));
    let fit = reading.trace.symbols[0].fit.as_ref().unwrap();
    assert!((fit.blur - 1.2).abs() < 0.15, "{}", fit.blur);
    assert!(
        fit.best.text == TEA && fit.runner_up.text != TEA && fit.runner_up.residual > 1.4 * fit.best.residual
    );
    assert!(
        fit.best.curve.iter().zip(&fit.measured).all(|(fitted, measured)| (fitted - measured).abs() < 6.0)
    );
}

#[test]
fn an_addon_is_no_unread_symbol_and_its_lines_are_no_votes() {
    let book = ean13("9780306406157+51995");
    let scene = Scene { size: (900, 480), pixels_per_module: 5.0, ..Scene::default() };
    let reading = Scanner::default().inspect(&scene.render(&book));
    assert_eq!(reading.detections[0].addon.as_deref(), Some("51995"));
    assert_eq!(reading.unread, []);
    assert!(reading.trace.symbols[0].lines.iter().all(|line| line.vote == Vote::Agrees));
}
