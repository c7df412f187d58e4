use std::path::Path;
use std::time::Duration;

use eframe::egui::accesskit::Role;
use eframe::egui::{Event, Key, Modifiers, ViewportEvent, ViewportId};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use guardbar_codes::Symbology;
use guardbar_codes::meaning::Regions;
use guardbar_vision::Scanner;
use guardbar_vision::simulate::Scene;

use super::*;
use crate::shop::lookup::tests::serve;
use crate::shop::packs::tests::detection;
use crate::window::driving::wait_for;
use crate::window::shop::catalog::CatalogView;

const TEA: &str = "8710400045533";
const NUMBER_FIELD: &str = "Type a number that will not scan";

type Window = Harness<'static, ShopPanel>;

fn window_with(open: impl Fn() -> anyhow::Result<Database> + 'static, settings: Settings) -> Window {
    let panel = ShopPanel::with(
        &Context::default(),
        Ledger::new(move |_| open()),
        Settings { beep: false, flash: false, ..settings },
    );
    let show = |ui: &mut Ui, panel: &mut ShopPanel| {
        panel.context = ui.ctx().clone();
        panel.guard_closing(ui.ctx());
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
    window_with(Database::in_memory, Settings::default())
}

fn opener(file: &Path) -> impl Fn() -> anyhow::Result<Database> + use<> {
    let file = file.to_owned();
    move || Database::open_file(&file)
}

fn window_on(file: &Path) -> Window {
    window_with(opener(file), Settings::default())
}

/// That of another window.
fn till_on(file: &Path) -> Till {
    let open = opener(file);
    Till::new(Ledger::new(move |_| open()), Settings::default().list)
}

/// Says whether the window then closes.
fn ask_to_close(window: &mut Window) -> bool {
    window.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
    window.step();
    let closes = !was_told(window, &ViewportCommand::CancelClose);
    window.run();
    closes
}

fn was_told(window: &Window, command: &ViewportCommand) -> bool {
    window.output().viewport_output[&ViewportId::ROOT].commands.contains(command)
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
        assert!(!window.state().list.reveal_newest, "the second code was announced");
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
fn a_pack_with_two_codes_is_added_once_in_the_history_and_named_under_its_printed_number() {
    let mut window = window();
    present(&mut window, Symbology::DataMatrix, "\x1d010871040004553317200331");
    present(&mut window, Symbology::Ean13, TEA);
    click(&mut window, &format!("Add name of {TEA}"));
    window.get_by_label(&format!("Name and price of {TEA}"));
    click(&mut window, "History");
    window.get_by_label("Added to Shopping");
    window.get_by_label("Same pack, other code");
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
fn the_history_has_room_for_the_name_of_a_site() {
    let mut window = window();
    present(&mut window, Symbology::QrCode, "https://library.example.evil.test/login");
    click(&mut window, "History");
    window.get_by_label("library.example.evil.test");
}

#[test]
fn a_label_that_is_not_understood_says_so_and_has_no_price() {
    let mut window = window();
    let tea =
        crate::store::Product { key: format!("0{TEA}"), number: TEA.into(), name: None, cents: Some(115) };
    window.state_mut().till.change(move |database| database.put_product(&tea));
    present(&mut window, Symbology::Code128, "\x1d01087104000455337999A");
    window.get_by_label("Label not understood");
    window.get_by_label(TEA);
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
    for (expected, news) in [
        (&[(TEA, 2), ("96385074", 1)][..], "2 products are back"),
        (&[(TEA, 1), ("96385074", 1)], "8710400045533 is back at 1"),
        (&[(TEA, 1)], "96385074 is off this list"),
        (&[], "8710400045533 is off this list"),
    ] {
        click(&mut window, "Undo");
        window.get_by_label(&format!("Undone: {news}"));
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
fn a_typed_count_is_kept_through_scans_and_clicks_and_a_slip_is_refused() {
    let (mut window, field) = (window(), format!("Count of {TEA}"));
    let type_and_press = |window: &mut Window, text: &str, key: Key| {
        fill(window, &field, text);
        window.key_press(key);
        window.run();
    };
    present(&mut window, Symbology::Ean13, TEA);
    fill(&mut window, &field, "40");
    click(&mut window, &format!("One more of {TEA}"));
    assert_eq!(counts(&window), [(TEA, 41)]);
    fill(&mut window, &field, "48");
    for scanned in [TEA, "96385074"] {
        window.state_mut().till.count_typed(scanned).unwrap();
        window.run();
    }
    window.key_press(Key::Enter);
    window.run();
    click(&mut window, "One fewer of 96385074");
    assert_eq!(counts(&window), [(TEA, 48)]);
    type_and_press(&mut window, "55", Key::Escape);
    for slip in [TEA, "-3", "2.5", "1,200"] {
        type_and_press(&mut window, slip, Key::Enter);
        window.get_by_label_contains("a count is a whole number");
    }
    assert_eq!(counts(&window), [(TEA, 48)]);
}

#[test]
fn the_editor_keeps_a_price_that_came_while_it_was_open() {
    let mut window = window();
    present(&mut window, Symbology::Ean13, TEA);
    click(&mut window, &format!("Actions for {TEA}"));
    click(&mut window, "Name and price…");
    let product =
        crate::store::Product { key: format!("0{TEA}"), number: TEA.into(), name: None, cents: Some(333) };
    window.state_mut().till.change(move |database| database.put_product(&product));
    fill(&mut window, "Name", "Green tea");
    click(&mut window, "Save");
    window.get_by_label("Green tea");
    window.get_by_label("Total 3.33");
}

#[test]
fn on_a_long_list_tab_reaches_every_count_and_scrolling_loses_none() {
    let mut window = window();
    let numbers = Vec::from_iter(
        (10..40).map(|item| guardbar_codes::encode(Symbology::Ean8, &format!("96385{item}")).unwrap().text),
    );
    numbers.iter().for_each(|number| _ = window.state_mut().till.count_typed(number).unwrap());
    window.run();
    fill(&mut window, &format!("Count of {}", numbers[29]), "77");
    for _ in 0..5 {
        window.get_all_by_label_contains("Count of").nth(3).unwrap().scroll_down();
        window.run();
    }
    assert_eq!(counts(&window)[29].1, 77);
    window.get_all_by_label_contains("Count of").nth(3).unwrap().focus();
    let last = format!("Count of {}", numbers[0]);
    assert!((0..200).any(|_| {
        window.key_press(Key::Tab);
        window.run();
        window.query_by_label(&last).is_some_and(|count| count.is_focused())
    }));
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
    window.get_by_label("The demo's list is not saved.");
    click(&mut window, "History");
    window.get_by_label("The demo keeps no history.");
    window.state_mut().set_practice(false);
    assert_eq!(counts(&window), []);
}

#[test]
fn scanning_goes_on_without_a_database() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "not a database, though long enough to have its header").unwrap();
    let mut window = window_on(file.path());
    scan(&mut window, Symbology::Ean13, TEA);
    window.get_by_label_contains("Not being saved");
    window.get_by_label_contains("it is damaged");
    assert_eq!(counts(&window), [(TEA, 1)]);
}

#[test]
fn a_failed_write_keeps_the_list_so_far_and_the_scan() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut window = window_on(file.path());
    scan(&mut window, Symbology::Ean13, TEA);
    let refuse = "CREATE TRIGGER refuse BEFORE INSERT ON scans BEGIN SELECT raise(FAIL, 'no room'); END";
    rusqlite::Connection::open(&file).unwrap().execute_batch(refuse).unwrap();
    scan(&mut window, Symbology::Ean13, TEA);
    window.get_by_label_contains("no room");
    assert_eq!(counts(&window), [(TEA, 2)]);

    assert!(!ask_to_close(&mut window));
    window.get_by_label("Close and lose 1 change?");
    click(&mut window, "Cancel");
    window.get_by_label("It still cannot be saved");
    rusqlite::Connection::open(&file).unwrap().execute_batch("DROP TRIGGER refuse").unwrap();
    click(&mut window, "Try again");
    assert!(window.query_by_label("Not being saved").is_none());
    assert_eq!(till_on(file.path()).view().receipt.lines[0].item.count, 2);
}

#[test]
fn closing_saves_what_waited_and_a_count_that_is_being_typed() {
    // Windows may keep the name of a removed file for as long as it is open.
    let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    std::fs::write(&file, "not a database, though long enough to have its header").unwrap();
    let mut window = window_on(&file);
    assert!(ask_to_close(&mut window), "there is nothing to lose");
    present(&mut window, Symbology::Ean13, TEA);
    fill(&mut window, &format!("Count of {TEA}"), "40");
    std::fs::remove_file(&file).unwrap();
    assert!(ask_to_close(&mut window));
    assert_eq!(till_on(&file).view().receipt.lines[0].item.count, 40);
}

#[test]
fn stored_items_that_cannot_be_shown_cannot_be_removed() {
    let file = tempfile::NamedTempFile::new().unwrap();
    till_on(file.path()).count_typed(TEA).unwrap();
    let backup = std::fs::read(&file).unwrap();
    std::fs::write(&file, &backup[1..]).unwrap();
    let mut window = window_on(file.path());
    window.get_by_label_contains("Your stored lists are not shown");
    present(&mut window, Symbology::Ean13, TEA);
    for action in ["Empty the list", "Rename…", "Delete the list…"] {
        click(&mut window, "List actions");
        click(&mut window, action);
        assert!(window.state().dialogs.open.is_none() && counts(&window) == [(TEA, 1)], "{action}");
        press(&mut window, Key::Escape);
    }
    window.state_mut().till.add_to_count(Some(&format!("0{TEA}")), crate::window::shop::toolbar::ALL);
    assert_eq!(counts(&window), []);
    std::fs::write(&file, backup).unwrap();
    click(&mut window, "Try again");
    assert_eq!(counts(&window), [(TEA, 1)]);
}

#[test]
fn scans_that_waited_follow_a_list_that_was_renamed_meanwhile() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut window = window_on(file.path());
    present(&mut window, Symbology::Ean13, TEA);
    let run = |sql: &str| rusqlite::Connection::open(&file).unwrap().execute_batch(sql).unwrap();
    run("CREATE TRIGGER refuse BEFORE INSERT ON scans BEGIN SELECT raise(FAIL, 'no room'); END");
    window.state_mut().till.count_typed(TEA).unwrap();
    present_anew(&mut window, Symbology::Ean13, TEA);
    run("DROP TRIGGER refuse");
    till_on(file.path()).rename_list("Stock").unwrap();
    click(&mut window, "Try again");
    assert_eq!(window.state().till.view().list_names, ["Stock"]);
    assert_eq!(counts(&window), [(TEA, 3)]);
}

#[test]
fn the_user_may_export_and_close_without_saving() {
    let mut window = window_with(|| anyhow::bail!("it is gone"), Settings::default());
    present(&mut window, Symbology::Ean13, TEA);
    assert!(!ask_to_close(&mut window));
    window.get_by_label("Export “Shopping”…");
    assert!(window.query_by_label_contains("no other list").is_none());
    window.state_mut().till.new_list("Party").unwrap();
    let (context, (user, choice)) = (window.ctx.clone(), std::sync::mpsc::channel());
    window.state_mut().dialogs.file.ask(&context, async move { choice.recv().ok() });
    wait_for(&mut window, "no other list");
    click(&mut window, "Close anyway");
    assert!(!window.state().dialogs.may_close, "it closed under an open file dialog");
    user.send(files::Chosen::Exported(Ok("Saved list.csv".into()))).unwrap();
    wait_for(&mut window, "Saved list.csv");
    assert!(matches!(window.state().dialogs.open, Some(Dialog::Closing(Some(_)))));
    click(&mut window, "Close anyway");
    assert!(ask_to_close(&mut window));
}

#[test]
fn the_keyboard_begins_at_cancel_and_still_reaches_the_button_that_loses_changes() {
    let mut window = window_with(|| anyhow::bail!("it is gone"), Settings::default());
    present(&mut window, Symbology::Ean13, TEA);
    assert!(!ask_to_close(&mut window));
    press(&mut window, Key::Enter);
    assert!(window.state().dialogs.open.is_none() && !ask_to_close(&mut window));
    for key in [Key::Tab, Key::Tab, Key::Enter] {
        press(&mut window, key);
    }
    assert!(window.state().dialogs.may_close);
}

#[test]
fn scans_follow_a_list_that_another_window_has_renamed() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut window = window_on(file.path());
    till_on(file.path()).rename_list("Stock").unwrap();
    present(&mut window, Symbology::Ean13, TEA);
    assert_eq!(window.state().till.view().list_names, ["Stock"]);
    assert_eq!(counts(&window), [(TEA, 1)]);
}

#[test]
fn a_name_is_looked_up_only_after_a_click_and_is_attributed() {
    let (settings, requests) = serve(200, r#"{"status": 1, "product": {"product_name": "Green tea"}}"#);
    let mut window = window_with(Database::in_memory, settings);
    scan(&mut window, Symbology::Ean13, TEA);
    scan(&mut window, Symbology::Ean8, "96385074");
    window.get_by_label("Look up names online");
    click(&mut window, "Undo");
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
    std::fs::write(&file, format!("code;name;price\n{TEA};Green tea;1,250\n11111111;Loose tea;2\n")).unwrap();
    let mut window = window();
    let mut catalog = CatalogView::default();
    catalog.import(file.path().into(), &mut window.state_mut().till);
    window.state_mut().dialogs.open = Some(Dialog::Catalog(catalog));
    window.run();
    window.get_by_label_contains("row 2: the price \"1,250\" is ambiguous");
    assert!(window.query_by_label_contains("--").is_none());
    click(&mut window, "Decimals follow a comma");
    assert!(window.query_by_label_contains("Decimals follow").is_none());
    click(&mut window, "These numbers are my own codes");
    window.get_by_label("Loose tea");
    window.get_by_label("Green tea");
    window.get_by_label("1.25");
}

#[test]
fn an_isbn_may_be_typed_as_it_is_printed() {
    let folder = tempfile::tempdir().unwrap();
    let mut till = till_on(&folder.path().join("books.db"));
    for typed in ["ISBN 978-0-306-40615-7", "isbn 0-306-40615-2"] {
        assert_eq!(till.count_typed(typed).unwrap().0.text, "9780306406157");
    }
    assert!(till.count_typed("ISBN 978-0-306-40615-8").is_err());
}

#[test]
fn an_idle_list_asks_for_no_repaint_and_still_shows_what_another_program_adds() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shared.db");
    let mut window = window_on(&path);
    window.run();
    let delays = window.output().viewport_output.values().map(|viewport| viewport.repaint_delay);
    assert_eq!(delays.min(), Some(Duration::MAX));

    till_on(&path).count_typed(TEA).unwrap();
    for _ in 0..3000 {
        window.step();
        if !counts(&window).is_empty() {
            break;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    assert_eq!(counts(&window), [(TEA, 1)]);
}

fn press(window: &mut Window, key: Key) {
    window.key_press(key);
    window.run();
}

/// Types into whatever has the focus.
fn type_on(window: &mut Window, text: &str) {
    window.event(eframe::egui::Event::Text(text.into()));
    window.run();
}

#[test]
fn a_row_is_named_and_priced_in_place_while_scans_go_on() {
    let mut window = window();
    scan(&mut window, Symbology::Ean13, TEA);
    click(&mut window, &format!("Add name of {TEA}"));
    type_on(&mut window, "Green ");
    scan(&mut window, Symbology::Ean8, "96385074");
    type_on(&mut window, "tea");
    press(&mut window, Key::Enter);
    assert!(window.query_by_label(&format!("Add name of {TEA}")).is_none());

    click(&mut window, "Add price of Green tea");
    type_on(&mut window, "1.150");
    press(&mut window, Key::Enter);
    window.get_by_label_contains("This price is ambiguous");
    press(&mut window, Key::Backspace);
    press(&mut window, Key::Enter);
    window.get_by_label("Total 1.15");

    click(&mut window, "Add price of 96385074");
    type_on(&mut window, "9");
    press(&mut window, Key::Escape);
    window.get_by_label("Add price of 96385074");
}

/// Shows a pack to the camera, long after the last one has left.
fn present_anew(window: &mut Window, symbology: Symbology, text: &str) {
    window.state_mut().packs = Packs::default();
    present(window, symbology, text);
}

#[test]
fn in_a_pantry_a_scan_takes_one_off_and_undo_puts_it_back() {
    let mut window = window();
    (0..2).for_each(|_| present_anew(&mut window, Symbology::Ean13, TEA));
    click(&mut window, "takes one off");
    present_anew(&mut window, Symbology::Ean13, TEA);
    // The pack's other code takes off no second one.
    present(&mut window, Symbology::QrCode, &format!("https://example.com/01/0{TEA}"));
    window.get_by_label(&format!("Took off {TEA}: 1 left"));
    fill(&mut window, NUMBER_FIELD, TEA);
    click(&mut window, "Take off");
    window.get_by_label_contains("that was the last");
    present_anew(&mut window, Symbology::Ean13, TEA);
    window.get_by_label(&format!("{TEA} is not on this list"));
    for count in [1, 2] {
        click(&mut window, "Undo");
        assert_eq!(counts(&window), [(TEA, count)]);
    }
    window.state_mut().till.new_list("Another").unwrap();
    present_anew(&mut window, Symbology::Ean13, TEA);
    assert_eq!(counts(&window), [(TEA, 1)]);
}

#[test]
fn the_pack_that_is_taken_off_takes_its_own_date_and_its_own_price_along() {
    let mut window = window();
    let pack = |fields| format!("\x1d010{TEA}{fields}");
    for fields in ["17200331", "17760100", "3922499"] {
        present_anew(&mut window, Symbology::DataMatrix, &pack(fields));
    }
    click(&mut window, "takes one off");
    present_anew(&mut window, Symbology::DataMatrix, &pack("17200331"));
    window.get_by_label("Expires 2076-01-31");
    present_anew(&mut window, Symbology::DataMatrix, &pack("17760100"));
    // A priced pack is found by its label, though its EAN is seen first.
    present_anew(&mut window, Symbology::Ean13, TEA);
    present(&mut window, Symbology::DataMatrix, &pack("3922499"));
    assert_eq!(counts(&window), []);
}

#[test]
fn the_history_is_searched_by_name_number_and_list() {
    let mut window = window();
    let tea = crate::store::Product {
        key: format!("0{TEA}"),
        number: TEA.into(),
        name: Some("Çay".into()),
        cents: None,
    };
    window.state_mut().till.change(move |database| database.put_product(&tea));
    scan(&mut window, Symbology::UpcE, "04252614");
    window.state_mut().till.new_list("Pantry").unwrap();
    present_anew(&mut window, Symbology::Ean13, TEA);
    click(&mut window, "takes one off");
    present_anew(&mut window, Symbology::Ean13, TEA);
    click(&mut window, "Undo");
    click(&mut window, "History");
    window.get_by_label("3 scans");
    for (words, tally, row) in [
        ("ÇAY", "2 of 3 scans", "Added to Pantry"),
        ("pantry off", "1 of 3 scans", "Taken off Pantry, undone"),
        ("042100005264", "1 of 3 scans", "Added to Shopping"),
        ("%", "0 of 3 scans", "Nothing matches."),
    ] {
        fill(&mut window, "Search by name, number, list or date", words);
        window.get_by_label(tally);
        window.get_by_label(row);
    }
}

#[test]
fn no_typed_number_is_lost_when_saving_fails_or_several_come_in_one_frame() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut window = window_on(file.path());
    fill(&mut window, NUMBER_FIELD, "");
    let refuse = "CREATE TRIGGER refuse BEFORE INSERT ON scans BEGIN SELECT raise(FAIL, 'no room'); END";
    rusqlite::Connection::open(&file).unwrap().execute_batch(refuse).unwrap();
    for (times, total) in [(1, 1), (1, 2), (3, 5)] {
        for _ in 0..times {
            let enter = |pressed| Event::Key {
                key: Key::Enter,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers: Modifiers::NONE,
            };
            window.input_mut().events.extend([Event::Text(TEA.into()), enter(true), enter(false)]);
        }
        window.run();
        assert_eq!(counts(&window), [(TEA, total)]);
    }
}
