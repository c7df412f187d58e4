use std::time::Duration;

use eframe::egui::accesskit::Role;
use eframe::egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use guardbar_codes::Symbology;
use guardbar_codes::meaning::Regions;
use guardbar_vision::Scanner;
use guardbar_vision::simulate::Scene;

use super::*;
use crate::shop::lookup::tests::serve;
use crate::shop::packs::tests::detection;

const TEA: &str = "8710400045533";
const NUMBER_FIELD: &str = "Type a number that will not scan";

type Window = Harness<'static, ShopPanel>;

fn window_with(database: anyhow::Result<Database>, settings: Settings) -> Window {
    let panel =
        ShopPanel::with(&Context::default(), database, Settings { beep: false, flash: false, ..settings });
    let show = |ui: &mut Ui, panel: &mut ShopPanel| {
        panel.context = ui.ctx().clone();
        panel.show(ui);
        panel.overlay(ui.ctx());
    };
    Harness::builder()
        .with_size([800.0, 600.0])
        .with_step_dt(0.01)
        .with_max_steps(100)
        .build_ui_state(show, panel)
}

fn window() -> Window {
    window_with(Database::in_memory(), Settings::default())
}

fn scan(window: &mut Window, symbology: Symbology, text: &str) {
    let picture = Scene::default().render(&guardbar_codes::encode(symbology, text).unwrap());
    window.state_mut().accept(&Scanner::default().read(&picture)[0]);
    window.run();
}

fn click(window: &mut Window, label: &str) {
    window.get_by_label(label).click();
    window.run();
}

fn fill(window: &mut Window, label: &str, text: &str) {
    window.get_by_role_and_label(Role::TextInput, label).focus();
    window.run();
    window.key_press_modifiers(Modifiers::COMMAND, Key::A);
    window.get_by_role_and_label(Role::TextInput, label).type_text(text);
    window.run();
}

fn counts(window: &Window) -> Vec<(&str, u32)> {
    let lines = window.state().till.view().receipt.lines.iter();
    lines.map(|line| (line.item.code.text.as_str(), line.item.count)).collect()
}

fn present(window: &mut Window, symbology: Symbology, text: &str) {
    window.state_mut().accept(&detection(symbology, text));
    window.run();
}

#[test]
fn an_ean_and_a_2d_code_are_one_item_that_keeps_its_date_and_its_price() {
    let mut codes = [(Symbology::Ean13, TEA), (Symbology::DataMatrix, "\x1d0108710400045533172003313922499")];
    for _ in 0..2 {
        let mut window = window();
        present(&mut window, codes[0].0, codes[0].1);
        window.state_mut().accept(&detection(codes[1].0, codes[1].1));
        assert!(!window.state().reveal_newest, "the second code was announced");
        window.run();
        for label in ["1 item", "Total 4.99", "Expired 2020-03-31"] {
            window.get_by_label(label);
        }
        click(&mut window, "Undo");
        assert_eq!(counts(&window), []);
        codes.reverse();
    }
}

#[test]
fn a_row_has_the_earliest_date_of_the_packs_that_are_left() {
    let mut window = window();
    for date in ["760100", "200331"] {
        present(&mut window, Symbology::QrCode, &format!("https://example.com/01/0{TEA}?17={date}"));
    }
    window.get_by_label("Expired 2020-03-31");
    click(&mut window, &format!("One fewer of {TEA}"));
    window.get_by_label("Expires 2076-01-31");
    click(&mut window, "Undo");
    window.get_by_label("Expired 2020-03-31");
}

#[test]
fn a_2d_code_without_a_gtin_is_neither_listed_nor_typed_unless_asked() {
    let mut window = window();
    let command = detection(Symbology::QrCode, "reboot");
    window.state_mut().accept(&command);
    assert_eq!(counts(&window), []);
    window.state_mut().add(&command, &[]);
    assert_eq!(counts(&window), [("reboot", 1)]);

    let typed = |detection: &Detection, whole| number::passed_on(&number::scanned(detection), whole);
    assert_eq!((typed(&command, false), typed(&command, true)), (None, Some("reboot".into())));
    let disguised = detection(Symbology::QrCode, &format!("https://example.com/01/0{TEA}?;reboot"));
    assert_eq!(typed(&disguised, false).as_deref(), Some(TEA));
}

#[test]
fn a_label_that_is_not_understood_says_so_and_has_no_price() {
    let mut window = window();
    let tea =
        crate::store::Product { key: format!("0{TEA}"), number: TEA.into(), name: None, cents: Some(115) };
    window.state_mut().till.change(|database| database.put_product(&tea));
    present(&mut window, Symbology::Code128, "\x1d01087104000455337999A");
    window.get_by_label("Label not understood");
    window.get_by_label("1 item, 1 without a price");
}

#[test]
fn three_spellings_are_one_product_and_a_wrong_check_digit_is_refused() {
    let mut window = window();
    scan(&mut window, Symbology::UpcE, "04252614");
    scan(&mut window, Symbology::UpcA, "042100005264");
    fill(&mut window, NUMBER_FIELD, "0042100005265");
    click(&mut window, "Add");
    window.get_by_label_contains("the last is 4");
    fill(&mut window, NUMBER_FIELD, "0 042100 005264");
    window.key_press(Key::Enter);
    window.run();
    assert_eq!(counts(&window), [("04252614", 3)]);
}

#[test]
fn undo_takes_back_edits_and_scans_in_turn() {
    let mut window = window();
    scan(&mut window, Symbology::Ean13, TEA);
    scan(&mut window, Symbology::Ean8, "96385074");
    click(&mut window, &format!("One more of {TEA}"));
    click(&mut window, "List actions");
    click(&mut window, "Empty the list");
    window.get_by_label("0 items");
    for expected in [&[(TEA, 2), ("96385074", 1)][..], &[(TEA, 1), ("96385074", 1)], &[(TEA, 1)], &[]] {
        click(&mut window, "Undo");
        assert_eq!(counts(&window), expected);
    }
}

#[test]
fn a_price_from_the_editor_and_one_from_a_label_make_the_total() {
    let mut window = window();
    window.state_mut().set_region(Regions::built_in().get("nl"));
    for text in [TEA, "2261458000983", TEA] {
        scan(&mut window, Symbology::Ean13, text);
    }
    window.get_by_label("3 items, 2 without a price");
    click(&mut window, &format!("Actions for {TEA}"));
    click(&mut window, "Name and price…");
    fill(&mut window, "Name", "Green tea");
    fill(&mut window, "Price", "1,15");
    click(&mut window, "Save");
    window.get_by_label("Green tea");
    window.get_by_label("Total 3.28");
}

#[test]
fn lists_are_apart_and_their_names_unique() {
    let mut window = window();
    scan(&mut window, Symbology::Ean13, TEA);
    click(&mut window, "List actions");
    click(&mut window, "New list…");
    fill(&mut window, "Name", "SHOPPING");
    click(&mut window, "Create");
    window.get_by_label("There is already a list of that name.");
    fill(&mut window, "Name", "Pantry");
    click(&mut window, "Create");
    assert_eq!((window.state().settings.list.as_str(), counts(&window)), ("Pantry", vec![]));
    for label in ["List actions", "Delete the list…", "Delete"] {
        click(&mut window, label);
    }
    assert_eq!(counts(&window), [(TEA, 1)]);
}

#[test]
fn the_catalogue_takes_a_code_of_ones_own_which_can_then_be_typed() {
    let mut window = window();
    click(&mut window, "Catalogue");
    click(&mut window, "Add a product…");
    for (label, text) in [("Number", "4011"), ("Name", "Banana"), ("Price", "0.30")] {
        fill(&mut window, label, text);
    }
    click(&mut window, "Save");
    click(&mut window, "Close");
    fill(&mut window, NUMBER_FIELD, "4011");
    click(&mut window, "Add");
    window.get_by_label("Total 0.30");
}

#[test]
fn the_demo_leaves_the_real_list_alone() {
    let mut window = window();
    window.state_mut().set_practice(true);
    scan(&mut window, Symbology::Ean13, TEA);
    assert_eq!(counts(&window), [(TEA, 1)]);
    window.state_mut().set_practice(false);
    assert_eq!(counts(&window), []);
}

#[test]
fn scanning_goes_on_without_a_database() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "not a database, though long enough to have its header").unwrap();
    let mut window = window_with(Database::open_file(file.path()), Settings::default());
    scan(&mut window, Symbology::Ean13, TEA);
    window.get_by_label_contains("Not being saved");
    window.get_by_label_contains("it is damaged");
    assert_eq!(counts(&window), [(TEA, 1)]);
}

#[test]
fn a_failed_write_keeps_the_list_so_far_and_the_scan() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut window = window_with(Database::open_file(file.path()), Settings::default());
    scan(&mut window, Symbology::Ean13, TEA);
    let refuse = "CREATE TRIGGER refuse BEFORE INSERT ON scans BEGIN SELECT raise(FAIL, 'no room'); END";
    rusqlite::Connection::open(&file).unwrap().execute_batch(refuse).unwrap();
    scan(&mut window, Symbology::Ean13, TEA);
    window.get_by_label_contains("no room");
    assert_eq!(counts(&window), [(TEA, 2)]);
}

#[test]
fn a_name_is_looked_up_only_after_a_click_and_is_attributed() {
    let (settings, requests) = serve(200, r#"{"status": 1, "product": {"product_name": "Green tea"}}"#);
    let mut window = window_with(Database::in_memory(), settings);
    scan(&mut window, Symbology::Ean13, TEA);
    assert!(requests.try_recv().is_err());
    click(&mut window, "Look up names online");
    assert!(requests.recv().unwrap().contains(TEA));
    while window.state().till.view().receipt.not_asked().next().is_some() {
        assert_eq!(window.state().namer.setback(&format!("0{TEA}")), None);
        window.step();
    }
    window.run();
    window.get_by_label("Green tea");
    window.get_by_label_contains("Open Food Facts (ODbL)");
}

#[test]
fn a_refused_import_is_explained_and_can_be_settled() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("code;name;price\n{TEA};Green tea;1,250\n")).unwrap();
    let mut window = window();
    let mut catalog = catalog::CatalogView::default();
    catalog.import(file.path().into(), &mut window.state_mut().till);
    window.state_mut().dialog = Some(Dialog::Catalog(catalog));
    window.run();
    window.get_by_label_contains("row 2: the price \"1,250\" is ambiguous");
    click(&mut window, "Comma");
    click(&mut window, "Import again");
    window.get_by_label("Green tea");
    window.get_by_label("1.25");
}

#[test]
fn an_idle_list_asks_for_no_repaint_and_still_shows_what_another_program_adds() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shared.db");
    let mut window = window_with(Database::open_file(&path), Settings::default());
    window.run();
    let delays = window.output().viewport_output.values().map(|viewport| viewport.repaint_delay);
    assert_eq!(delays.min(), Some(Duration::MAX));

    Till::new(Database::open_file(&path), Settings::default().list).add_typed(TEA).unwrap();
    for _ in 0..3000 {
        window.step();
        if !counts(&window).is_empty() {
            break;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    assert_eq!(counts(&window), [(TEA, 1)]);
}
