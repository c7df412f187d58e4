//! The whole window, driven as a user would.

use eframe::egui::accesskit::Role;
use eframe::egui::{Color32, ColorImage, Event, Key, Modifiers, OutputCommand};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use guardbar_codes::Symbology;
use guardbar_vision::simulate::Scene;
use image::GrayImage;

use super::*;
use crate::window::driving::{click, wait_for};

const TEA: &str = "8710400045533";
const DROPS: &str = "8699760610127";

fn picture(text: &str) -> GrayImage {
    Scene::default().render(&guardbar_codes::encode(Symbology::Ean13, text).unwrap())
}

fn window(launch: Launch) -> Harness<'static, App> {
    // A machine that runs the tests may well have a camera, and it is not ours to switch on.
    let source = launch.source.clone().or(Some(Source::Camera(Some("no such camera".into()))));
    Harness::builder().with_size(size::FIRST).build_eframe(|creation| {
        let context = &creation.egui_ctx;
        App::new(
            context,
            Launch { source, ..launch },
            Preferences::default(),
            shop::ShopPanel::in_memory(context),
        )
    })
}

#[test]
fn without_a_camera_it_says_so_and_its_demo_is_really_read() {
    let mut window = window(Launch::default());
    wait_for(&mut window, "There is no camera");
    window.get_by_role_and_label(Role::Button, "Play the demo").click();
    wait_for(&mut window, "Barcode 952123450017");
    wait_for(&mut window, "Sets LGGLGL stand for 9.");
}

#[test]
fn a_clicked_code_is_broken_down_and_copied() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("two.png");
    let mut both = GrayImage::new(640, 960);
    image::imageops::replace(&mut both, &picture(TEA), 0, 0);
    image::imageops::replace(&mut both, &picture(DROPS), 0, 480);
    both.save(&path).unwrap();
    let mut window = window(Launch { paths: vec![path], ..Launch::default() });
    wait_for(&mut window, "67 + 3 = 70");
    window.get_by_role_and_label(Role::Button, &format!("Barcode {DROPS}")).click();
    wait_for(&mut window, "113 + 7 = 120");
    window.get_by_role_and_label(Role::Button, "Copy").click();
    window.step();
    assert_eq!(window.output().platform_output.commands, [OutputCommand::CopyText(DROPS.into())]);
}

#[test]
fn a_pasted_picture_with_a_transparent_ground_is_read() {
    let pixels = picture(TEA).iter().map(|&grey| Color32::from_black_alpha(u8::MAX - grey)).collect();
    let mut window = window(Launch::default());
    window.event(Event::PasteImage(Arc::new(ColorImage::new([640, 480], pixels))));
    wait_for(&mut window, &format!("Barcode {TEA}"));
}

#[test]
fn a_file_that_is_no_image_is_named_even_from_the_lesson() {
    let file = tempfile::NamedTempFile::with_suffix("-broken.jpg").unwrap();
    let mut window = window(Launch { paths: vec![file.path().into()], learn: true, ..Launch::default() });
    wait_for(&mut window, "-broken.jpg: ");
    window.get_by_role_and_label(Role::Button, "Use the camera");
}

/// A TIFF with two black pages of one pixel.
fn two_pages() -> Vec<u8> {
    // Width, height, bits, black as zero, and the place and length of the pixels.
    const TAGS: [(u32, u32); 6] = [(256, 1), (257, 1), (258, 8), (262, 1), (273, 3), (279, 1)];
    const LONG: u32 = 4 << 16;
    let mut bytes = b"II*\0\x08\0\0\0".to_vec();
    for is_last in [false, true] {
        bytes.extend((TAGS.len() as u16).to_le_bytes());
        bytes.extend(TAGS.iter().flat_map(|&(tag, value)| [tag | LONG, 1, value]).flat_map(u32::to_le_bytes));
        bytes.extend(if is_last { 0 } else { bytes.len() as u32 + 4 }.to_le_bytes());
    }
    bytes
}

#[test]
fn a_file_of_several_pages_opens_in_the_folder_view_unless_a_lesson_is_asked_for() {
    let file = tempfile::NamedTempFile::with_suffix(".tif").unwrap();
    std::fs::write(&file, two_pages()).unwrap();
    let launch = |learn| Launch { paths: vec![file.path().into()], learn, ..Launch::default() };
    assert_eq!(window(launch(false)).state().tab, Tab::Folder);
    let mut window = window(launch(true));
    assert_eq!(window.state().tab, Tab::Learn);
    window.key_press_modifiers(Modifiers::COMMAND, Key::Num1);
    wait_for(&mut window, "page 1 of 2");
}

#[test]
fn the_lesson_keeps_its_step_and_its_experiment_across_the_views() {
    let mut window = window(Launch { learn: true, ..Launch::default() });
    window.event(Event::PasteImage(Arc::new(ColorImage::from_gray([640, 480], &picture(DROPS)))));
    wait_for(&mut window, &format!("This line reads {DROPS}"));
    for button in ["Experiments", "Change digit 13", "8 Check"] {
        window.get_by_label(button).click();
        window.run_steps(4);
    }
    for view in [Key::Num1, Key::Num2] {
        window.key_press_modifiers(Modifiers::COMMAND, view);
        window.run_steps(4);
    }
    window.get_by_label("8. Check");
    window.get_by_label_contains("EAN-13 notices");
}

#[test]
fn a_replay_is_read_and_rests_in_the_views_that_do_not_use_it() {
    let folder = tempfile::tempdir().unwrap();
    picture(TEA).save(folder.path().join("tea.png")).unwrap();
    let source = Some(Source::Replay { folder: folder.path().into(), hold: None });
    let mut window = window(Launch { source, ..Launch::default() });
    wait_for(&mut window, &format!("Barcode {TEA}"));
    window.key_press_modifiers(Modifiers::COMMAND, Key::Num4);
    window.run_steps(2);
    assert_eq!(window.state().tab, Tab::Make);
    assert!(window.state().stage.shot().is_none());
    window.get_by_role_and_label(Role::Tab, "Scan").click();
    wait_for(&mut window, &format!("Barcode {TEA}"));
}

#[test]
fn the_theme_is_chosen_in_the_settings() {
    let mut window = window(Launch::default());
    window.get_by_role_and_label(Role::Button, "Settings").click();
    window.run_steps(3);
    window.get_by_role_and_label(Role::RadioButton, "Light").click();
    window.run_steps(2);
    assert_eq!(window.ctx.theme(), eframe::egui::Theme::Light);
}

#[test]
fn bars_that_cannot_be_read_get_a_hint() {
    let cut_off = Scene { centre: Some(guardbar_vision::Point::new(70.0, 240.0)), ..Scene::default() };
    let picture = cut_off.render(&guardbar_codes::encode(Symbology::Ean13, TEA).unwrap());
    let mut window = window(Launch::default());
    window.event(Event::PasteImage(Arc::new(ColorImage::from_gray([640, 480], &picture))));
    wait_for(&mut window, "Bring the whole barcode into view");
    window.get_by_label("No barcode was read");
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl eframe::egui::DroppedFile for Dropped {
    fn path(&self) -> &std::path::Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn a_dropped_image_is_read_and_a_dropped_folder_opens_the_folder_view() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tea.png");
    picture(TEA).save(&path).unwrap();
    let mut window = window(Launch::default());
    window.input_mut().dropped_files.push(Arc::new(Dropped(path)));
    wait_for(&mut window, &format!("Barcode {TEA}"));
    window.input_mut().dropped_files.push(Arc::new(Dropped(folder.path().into())));
    window.step();
    assert_eq!(window.state().tab, Tab::Folder);
}

fn type_in(window: &mut Harness<'_, App>, label: &str, text: &str) {
    window.get_by_role_and_label(Role::TextInput, label).focus();
    window.run_steps(2);
    window.get_by_role_and_label(Role::TextInput, label).type_text(text);
    window.run_steps(2);
}

fn type_number(window: &mut Harness<'_, App>, number: &str) {
    type_in(window, "Type a number that will not scan", number);
    click(window, "Add");
}

#[test]
fn labels_come_straight_from_a_list_and_from_the_catalogue() {
    let mut window = window(Launch::default());
    for number in [TEA, TEA, DROPS] {
        type_number(&mut window, number);
    }
    click(&mut window, "List actions");
    click(&mut window, "Make labels");
    window.get_by_label_contains("From Shopping");
    window.get_by_label_contains("3 labels on 1 page");

    window.key_press_modifiers(Modifiers::COMMAND, Key::Num1);
    window.run_steps(2);
    click(&mut window, "Catalogue");
    click(&mut window, "Add a product…");
    type_in(&mut window, "Number", "4011");
    type_in(&mut window, "Name", "Banana");
    click(&mut window, "Save");
    click(&mut window, "Make labels");
    window.get_by_label_contains("From Catalogue");
    window.get_by_label_contains("1 label on 1 page");
}

#[test]
fn at_the_smallest_size_nothing_needed_is_below_the_fold() {
    let mut window = window(Launch::default());
    window.set_size(size::SMALLEST);
    window.event(Event::PasteImage(Arc::new(ColorImage::from_gray([640, 480], &picture(TEA)))));
    wait_for(&mut window, "67 + 3 = 70");
    type_number(&mut window, DROPS);
    let assert_seen = |window: &Harness<'_, App>, labels: &[&str]| {
        let whole = eframe::egui::Rect::from_min_size(Default::default(), size::SMALLEST);
        for label in labels {
            assert!(whole.contains_rect(window.get_by_label_contains(label).rect()), "{label}");
        }
    };
    assert_seen(&window, &["67 + 3 = 70", "By the widths", "1 item", "Add price", "Look up names online"]);
    for dialog in ["Catalogue", "History"] {
        click(&mut window, dialog);
        assert_seen(&window, &["Close"]);
        click(&mut window, "Close");
    }
    click(&mut window, "Make");
    assert_seen(&window, &["Print…", "Save PDF", "Text beneath the code"]);
    click(&mut window, "Label sheet");
    assert_seen(&window, &["Print…", "Open a spreadsheet…", "Outlines"]);
}

#[test]
fn a_size_that_has_held_for_a_moment_is_remembered() {
    let mut window = window(Launch::default());
    window.set_size([1000.0, 700.0].into());
    window.run_steps(6);
    let settings = &window.state().preferences.settings;
    assert_eq!(size::restore(ViewportBuilder::default(), settings).inner_size, Some([1000.0, 700.0].into()));
}

#[test]
fn a_qr_code_that_cannot_be_read_gets_a_hint_and_one_that_can_joins_the_list_only_on_request() {
    let grid =
        guardbar_codes::encode_matrix(Symbology::QrCode, "https://example.com/recipes").unwrap().grid();
    let paste = |window: &mut Harness<'_, App>, picture: GrayImage| {
        window.event(Event::PasteImage(Arc::new(ColorImage::from_gray([640, 480], &picture))));
    };
    let mut window = window(Launch::default());
    let mut spoilt = grid.clone();
    for module in (9..20).flat_map(|column| (9..29).map(move |row| (column, row))) {
        spoilt[module] ^= true;
    }
    paste(&mut window, Scene::default().render_grid(&spoilt));
    wait_for(&mut window, "No barcode was read");
    let hint = window.state().stage.shot().unwrap().reading.unread[0].hint.to_string();
    window.get_by_label(&hint);

    paste(&mut window, Scene::default().render_grid(&grid));
    wait_for(&mut window, "Open example.com");
    window.get_by_label("0 items");
    click(&mut window, "Add to list");
    window.get_by_label("1 item, 1 without a price");
}
