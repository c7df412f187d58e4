//! The lesson, stepped through as a teacher would.

use eframe::egui::accesskit::{Role, Toggled};
use eframe::egui::{Event, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use guardbar_codes::{Symbology, encode};

use super::*;
use crate::lesson::experiments::{Specimen, Spoiling};
use crate::window::driving::click;

struct Room {
    view: LearnView,
    camera: Option<Arc<Shot>>,
}

type Class = Harness<'static, Room>;

fn class(sample: &str) -> Class {
    let room = Room { view: LearnView::new(Options::default()), camera: None };
    let mut class = Harness::builder()
        .with_size([1024.0, 768.0])
        .build_ui_state(|ui, room: &mut Room| room.view.show(ui, room.camera.as_ref(), None), room);
    theme::install(&class.ctx);
    click(&mut class, "Samples");
    click(&mut class, sample);
    class
}

fn press(class: &mut Class, key: Key) {
    class.key_press(key);
    class.run_steps(4);
}

#[track_caller]
fn shows(class: &Class, text: &str) {
    assert!(
        class.query_all_by_label_contains(text).next().is_some(),
        "{text:?} is not on show in {:#?}",
        class.root()
    );
}

/// Goes on one step for each entry, and looks for its texts.
#[track_caller]
fn walk(class: &mut Class, steps: &[&[&str]]) {
    for texts in steps {
        press(class, Key::ArrowRight);
        texts.iter().for_each(|text| shows(class, text));
    }
}

fn drag(class: &mut Class, path: &[Pos2]) {
    let button = |pos, pressed| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    let moves = path.iter().map(|&point| Event::PointerMoved(point));
    for event in [Event::PointerMoved(path[0]), button(path[0], true)]
        .into_iter()
        .chain(moves)
        .chain([button(path[path.len() - 1], false)])
    {
        class.event(event);
        class.run_steps(2);
    }
}

fn frame(number: &str) -> Option<Arc<Shot>> {
    let specimen = Specimen::of_symbol(&encode(Symbology::Ean13, number).unwrap()).unwrap();
    Some(Arc::new(Shot::inspect(specimen.spoilt(&Spoiling::default()), &Options::default())))
}

#[test]
fn a_sharp_code_goes_from_light_to_meaning_one_step_at_a_time() {
    let mut class = class("Sharp");
    shows(&class, "This line reads 8710400045533");
    walk(
        &mut class,
        &[
            &["2. Brightness", "threshold"],
            &["Runs on this line: 61, of which 59 are in the barcode and 2 beside it"],
            &["4.0 pixels on average"],
            &["From the left the first count is 5, so this is the start"],
            &["1-3-1-2 0111011 7 1-2-2-2 0110011 1", "Card 12: 3, widths 1-4-1-1"],
            &["LGLGGL stands for 8"],
            &["67 + 3 = 70, which ends in 0"],
            &["no line read anything else", "read 8710400045533"],
            &["Netherlands", "a till looks those up"],
        ],
    );
    press(&mut class, Key::PageUp);
    shows(&class, "9. Vote");
}

#[test]
fn the_list_shows_every_step_marks_the_current_one_and_leads_to_any() {
    for width in [1024.0, 1920.0] {
        let mut class = class("Sharp");
        class.set_size(vec2(width, 768.0));
        class.run_steps(4);
        click(&mut class, "8 Check");
        shows(&class, "8. Check");
        let entries = class.get_all_by_role(Role::Tab);
        let marks: Vec<bool> =
            entries.map(|entry| entry.accesskit_node().toggled() == Some(Toggled::True)).collect();
        assert_eq!(marks, (1..=10).map(|number| number == 8).collect::<Vec<_>>());
    }
}

#[test]
fn an_upside_down_code_shows_the_failed_try_and_is_then_turned_round() {
    let mut class = class("Upside down");
    click(&mut class, "4 Ruler");
    walk(
        &mut class,
        &[
            &[
                "so that try fails",
                "even This is the wrong end Second try: the strip turned round 5 black odd",
            ],
            &["Card 1: 6, widths 1-1-1-4"],
            &["LGLGGL stands for 8"],
        ],
    );
}

#[test]
fn a_blurred_code_shows_the_best_guess_and_its_runner_up() {
    let mut class = class("Blurred");
    shows(&class, "The best guess is 9799753293685");
    walk(
        &mut class,
        &[
            &[],
            &["cannot be trusted"],
            &["9799753293685 the photo second best"],
            &["widths in the best guess"],
            &[],
            &[],
            &["LGGLGL stands for 9"],
            &["145 + 5 = 150"],
            &["the lines alone were not enough"],
        ],
    );
}

#[test]
fn a_line_dragged_through_a_scribble_fails_while_the_vote_survives() {
    let mut class = class("Sharp");
    click(&mut class, "Experiments");
    click(&mut class, "Spoil the picture");
    click(&mut class, "Scribble");
    let picture = class.get_by_label("The picture").rect();
    let at = |across: f32, down: f32| picture.lerp_inside(vec2(across, down));
    drag(&mut class, &[at(0.34, 0.4), at(0.41, 0.4)]);
    click(&mut class, "Scribble");
    drag(&mut class, &[at(0.5, 0.5), at(0.5, 0.4)]);
    shows(&class, "This line fails");
    click(&mut class, "5 Direction");
    walk(
        &mut class,
        &[
            &["At the red mark", "×"],
            &["failed before it came this far"],
            &[],
            &["The winner got"],
            &["Netherlands"],
        ],
    );
    click(&mut class, "Reset line");
    shows(&class, "This line reads 8710400045533");
}

#[test]
fn hidden_digits_are_revealed_by_clicks_and_nothing_gives_them_away() {
    let mut class = class("Sharp");
    click(&mut class, "Hide digits");
    click(&mut class, "Experiments");
    for _ in 0..10 {
        for secret in ["10400", "LGLGGL", "67 + 3", "Change digit"] {
            assert!(class.query_all_by_label_contains(secret).next().is_none(), "{secret} is on show");
        }
        press(&mut class, Key::ArrowRight);
    }
    shows(&class, "First click every card in step 6, Digits");
    click(&mut class, "6 Digits");
    click(&mut class, "Card 1: hidden, widths 1-3-1-2");
    shows(&class, "Card 1: 7,");
    shows(&class, "Card 2: hidden");
}

#[test]
fn the_steps_are_told_again_only_when_the_picture_changes() {
    let mut class = class("Sharp");
    let told = |class: &Class| class.state().view.lesson.clone().unwrap();
    let first = told(&class);
    click(&mut class, "6 Digits");
    click(&mut class, "Card 1: 7, widths 1-3-1-2");
    assert!(Arc::ptr_eq(&first, &told(&class)));
    click(&mut class, "Samples");
    click(&mut class, "EAN-8");
    assert!(!Arc::ptr_eq(&first, &told(&class)));
}

#[test]
fn a_camera_that_wakes_up_does_not_take_an_opened_photo_away() {
    let mut class = class("Sharp");
    class.state_mut().view.open(frame("8710400015727").unwrap(), 0);
    class.run_steps(2);
    class.state_mut().camera = frame("3838800000756");
    class.run_steps(2);
    shows(&class, "This line reads 8710400015727");
}

#[test]
fn a_changed_digit_is_caught_by_the_real_decoder_and_one_swap_is_not() {
    let mut class = class("Sharp");
    click(&mut class, "Experiments");
    click(&mut class, "Change digit 13");
    shows(&class, "EAN-13 notices");
    shows(&class, "This line fails: the check is wrong");
    click(&mut class, "9 Vote");
    ["read it all, but the check failed", "Only some of them are drawn", "most lines read every character"]
        .into_iter()
        .for_each(|text| shows(&class, text));
    click(&mut class, "A swap that EAN-13 misses");
    ["EAN-13 misses it", "ISBN-10 notices", "This line reads 9780306401657"]
        .into_iter()
        .for_each(|text| shows(&class, text));
}

#[test]
fn a_mistake_and_all_that_is_said_of_it_fit_the_smallest_window() {
    /// The window's bar of tabs, which the test's room lacks.
    const BAR_HEIGHT: f32 = 48.0;
    let mut class = class("Sharp");
    class.set_size(crate::window::size::SMALLEST - vec2(0.0, BAR_HEIGHT));
    class.run_steps(4);
    click(&mut class, "Experiments");
    click(&mut class, "A swap that EAN-13 misses");
    let fold = class.get_by_label_contains("Figure: ").rect().bottom();
    for label in ["Swap digits 12 and 13", "A swap that EAN-13 misses", "EAN-13 misses it", "ISBN-10 notices"]
    {
        assert!(class.get_by_label_contains(label).rect().bottom() <= fold, "{label}");
    }
}

#[test]
fn a_sample_leaves_a_way_back_to_the_photo() {
    let mut class = class("Sharp");
    class.state_mut().view.open(frame("8710400015727").unwrap(), 0);
    class.run_steps(2);
    assert!(class.query_by_label("Your photo").is_none());
    for label in ["Samples", "QR Code", "Your photo"] {
        click(&mut class, label);
    }
    shows(&class, "This line reads 8710400015727");
}

#[test]
fn a_typed_number_becomes_the_picture() {
    let mut class = class("Sharp");
    click(&mut class, "Experiments");
    class.get_by_role(Role::TextInput).focus();
    class.run_steps(2);
    class.get_by_role(Role::TextInput).type_text("3 838800 000756");
    class.run_steps(2);
    press(&mut class, Key::Enter);
    shows(&class, "This line reads 3838800000756");
}

#[test]
fn space_freezes_the_camera_and_lets_it_go() {
    let mut class = class("Sharp");
    class.state_mut().camera = frame("8710400015727");
    class.run_steps(2);
    click(&mut class, "Go live");
    press(&mut class, Key::Space);
    class.state_mut().camera = frame("3838800000756");
    class.run_steps(2);
    shows(&class, "This line reads 8710400015727");
    press(&mut class, Key::Space);
    shows(&class, "This line reads 3838800000756");
}

#[test]
fn a_clean_qr_code_goes_from_its_finders_to_its_text() {
    let mut class = class("QR Code");
    shows(&class, "The decoder reads hello, class");
    walk(
        &mut class,
        &[
            &["2. Finders", "1:1:3:1:1", "C pixels sevenths"],
            &["3. Grid", "25 by 25 modules"],
            &["4. Format", "level H"],
            &["5. Mask", "With the mask lifted"],
            // Four bits say "bytes", and the next four begin the length.
            &["6. Bytes", "0 1 0 0 0 0 0 0 = 64", "16 message bytes 28 spare bytes"],
            &["7. Repair", "Bytes repaired: 0 It can repair up to 14"],
            &["8. Text", "= 4 stands for bytes", "= 12 12 of them", "= 104 h"],
            &["9. Meaning", "hello, class"],
        ],
    );
}

#[test]
fn scribbles_on_a_qr_code_are_repaired_until_they_are_too_many() {
    let mut class = class("QR Code");
    click(&mut class, "7 Repair");
    let picture = class.get_by_label("The picture").rect();
    let stroke = |class: &mut Class, down: f32| {
        drag(class, &[0.42, 0.82].map(|across| picture.lerp_inside(vec2(across, down))));
    };
    stroke(&mut class, 0.5);
    shows(&class, "outlined in green, and the message is whole");
    shows(&class, "The decoder reads hello, class");
    for down in [0.42, 0.46, 0.54, 0.58, 0.62, 0.76, 0.8] {
        stroke(&mut class, down);
    }
    drag(
        &mut class,
        &[vec2(0.18, 0.42), vec2(0.3, 0.58), vec2(0.3, 0.42), vec2(0.18, 0.58)]
            .map(|at| picture.lerp_inside(at)),
    );
    drag(
        &mut class,
        &[vec2(0.42, 0.18), vec2(0.58, 0.3), vec2(0.42, 0.3), vec2(0.58, 0.18)]
            .map(|at| picture.lerp_inside(at)),
    );
    shows(&class, "Too many wrong bytes");
    shows(&class, "This QR Code is too damaged to read");
    walk(&mut class, &[&["does not try to read a text"], &["nothing to look up"]]);
    click(&mut class, "Wipe clean");
    shows(&class, "The decoder reads hello, class");
}

#[test]
fn a_data_matrix_has_a_shorter_walk_of_its_own() {
    let mut class = class("Data Matrix");
    walk(
        &mut class,
        &[
            &["2. Grid", "like a capital L"],
            &["3. Bytes", "like tiles"],
            &["4. Repair"],
            &["5. Text", "= 77 L", "= 150 20"],
            &["6. Meaning", "Lab 2024"],
        ],
    );
}
