use std::path::Path;

use eframe::egui::accesskit::Role;
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use guardbar_codes::Symbology;

use super::*;
use crate::make::Spooler;
use crate::window::driving::wait_for;

fn view(folder: &Path) -> Harness<'static, MakeView> {
    let mut view = MakeView::new(folder.to_str());
    // A test must reach none of the machine's printers or viewers.
    let absent = vec![folder.join("no such program").display().to_string()];
    view.output.spooler =
        Spooler { list: absent.clone(), name_default: absent.clone(), print: absent.clone(), open: absent };
    Harness::builder()
        .with_size([1100.0, 800.0])
        .with_max_steps(20)
        .allow_missing_glyphs()
        .build_ui_state(|ui, view: &mut MakeView| view.show(ui), view)
}

/// This view must come to rest after a click, and `run` fails if it does not.
fn click(harness: &mut Harness<MakeView>, label: &str) {
    harness.get_by_label(label).click();
    harness.run();
}

fn type_in(harness: &mut Harness<MakeView>, role: Role, label: &str, text: &str) {
    harness.get_by_role_and_label(role, label).focus();
    harness.run();
    harness.get_by_role_and_label(role, label).type_text(text);
    harness.run();
}

#[test]
fn a_typed_number_is_previewed_and_saved_without_overwriting() {
    let folder = tempfile::tempdir().unwrap();
    let mut harness = view(folder.path());
    type_in(&mut harness, Role::MultilineTextInput, "Number or text", "871040004553");
    harness.get_by_label("Preview of EAN-13 8710400045533");
    click(&mut harness, "Save PNG");
    click(&mut harness, "Save PNG");
    harness.get_by_label_contains("ean13-8710400045533 (2).png");
    let saved = image::open(folder.path().join("ean13-8710400045533.png")).unwrap();
    assert_eq!(guardbar_vision::Scanner::default().read(&saved.into_luma8())[0].text, "8710400045533");
}

#[test]
fn saving_leaves_the_buttons_in_place_and_tells_of_the_folder() {
    let folder = tempfile::tempdir().unwrap();
    let mut harness = view(folder.path());
    let before = harness.get_by_label("Save SVG").rect();
    assert_eq!(harness.state_mut().take_used_folder(), None);
    click(&mut harness, "Save SVG");
    harness.run();
    assert_eq!(harness.get_by_label("Save SVG").rect(), before);
    assert_eq!(harness.state_mut().take_used_folder().as_deref(), folder.path().to_str());
}

#[test]
fn a_link_becomes_a_qr_code_whose_level_can_be_chosen() {
    let folder = tempfile::tempdir().unwrap();
    let mut harness = view(folder.path());
    type_in(&mut harness, Role::MultilineTextInput, "Number or text", "https://example.com");
    harness.get_by_label("Preview of QR Code https://example.com");
    harness.get_by_label_contains("16.3 × 16.3 mm");
    harness.get_by_role_and_label(Role::ComboBox, "Survives damage").click();
    harness.run();
    click(&mut harness, "30% (level H)");
    harness.get_by_label_contains("18.3 × 18.3 mm");
}

#[test]
fn a_pasted_card_keeps_its_lines_and_a_network_is_saved_without_its_password_in_the_name() {
    for (text, name) in
        [("BEGIN:VCARD\nFN:A B\nEND:VCARD", "qr-A-B.png"), ("WIFI:P:secret;S:Home;;", "qr-Home.png")]
    {
        let folder = tempfile::tempdir().unwrap();
        let mut harness = view(folder.path());
        type_in(&mut harness, Role::MultilineTextInput, "Number or text", "");
        harness.event(eframe::egui::Event::Paste(text.into()));
        harness.run();
        click(&mut harness, "Save PNG");
        let saved = image::open(folder.path().join(name)).unwrap();
        assert_eq!(guardbar_vision::Scanner::default().read(&saved.into_luma8())[0].text, text);
    }
}

#[test]
fn the_symbology_the_advice_and_the_options_follow_what_is_typed() {
    for (text, is_qr, advice, has_text_beneath) in [
        ("www.example.com", true, "https://", false),
        ("example.org/menu", true, "https://", false),
        ("https://example.com", true, "link", false),
        ("https://example.com/01/08710400045533", true, "link", true),
        ("871040004553", false, "check digit", true),
        ("PART.NO", false, "text", true),
        ("v1.25", false, "text", true),
    ] {
        let form = Form { text: text.into(), ..Form::default() };
        assert_eq!(form.symbology() == Some(Symbology::QrCode), is_qr, "{text}");
        assert!(form.advice().contains(advice), "{text}: {}", form.advice());
        assert_eq!(form.has_text_beneath(), has_text_beneath, "{text}");
    }
}

#[test]
fn a_wrong_check_digit_is_explained_and_cannot_be_saved() {
    let folder = tempfile::tempdir().unwrap();
    let mut harness = view(folder.path());
    type_in(&mut harness, Role::MultilineTextInput, "Number or text", "8710400045534");
    harness.get_by_label_contains("should be 3");
    click(&mut harness, "Save PDF");
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_list_fills_pages_that_can_be_turned_and_saved() {
    let folder = tempfile::tempdir().unwrap();
    let mut harness = view(folder.path());
    harness.state_mut().form.copies = 16;
    click(&mut harness, "Label sheet");
    type_in(&mut harness, Role::MultilineTextInput, "Numbers and captions", "1001, Çay\n1002, Şeker");
    harness.get_by_label_contains("32 labels on 2 pages");
    click(&mut harness, "Next page");
    harness.get_by_label("Page 2 of 2");
    click(&mut harness, "Save PDF");
    assert!(std::fs::read(folder.path().join("labels.pdf")).unwrap().starts_with(b"%PDF"));
}

#[test]
fn an_opened_list_can_be_read_back_from_the_field() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("goods.csv");
    std::fs::write(&path, "Name,Barcode\n\"Salt; fine, 1 kg\",96385074\n").unwrap();
    let mut form = Form { is_sheet: true, ..Form::default() };
    form.open_list(&path).unwrap();
    let table = crate::make::list::parse(&form.list, Default::default()).unwrap();
    assert_eq!(table.rows[0].cells, ["Salt; fine, 1 kg", "96385074"]);
}

#[test]
fn both_forms_open_with_an_example_that_is_made() {
    let folder = tempfile::tempdir().unwrap();
    let mut harness = view(folder.path());
    harness.get_by_label(&format!("Preview of EAN-13 {}", job::EXAMPLE));
    harness.get_by_label_contains("An example");
    click(&mut harness, "Label sheet");
    harness.get_by_label_contains("21 labels on 1 page");
    assert!(harness.query_by_label_contains("Note:").is_none());
}

#[test]
fn a_chinese_caption_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let mut harness = view(folder.path());
    type_in(&mut harness, Role::TextInput, "Caption, if any", "绿茶");
    click(&mut harness, "Save SVG");
    let svg = std::fs::read_to_string(folder.path().join(format!("ean13-{}.svg", job::EXAMPLE))).unwrap();
    assert!(svg.contains("aria-label=\"绿茶\" d=\"M"));
}

#[test]
fn a_refusal_names_no_flag_and_offers_the_choice() {
    let folder = tempfile::tempdir().unwrap();
    for (is_sheet, typed, choice, made) in [
        (false, "Çay ğ", "Make it a QR Code", "Preview of QR Code"),
        (false, "11111111", "Make it a Code 128", "Preview of Code 128"),
        (false, "(10)A7", "Another barcode has those fields", "Preview of GS1-128"),
        (false, "(7999)1", "Take it as plain text", "Preview of Code 128"),
        (true, "code;price\n1001;1,250", "Decimals follow a comma", "1 label on 1 page"),
    ] {
        let mut harness = view(folder.path());
        let form = &mut harness.state_mut().form;
        (form.is_sheet, form.text, form.list) = (is_sheet, typed.into(), typed.into());
        harness.run();
        assert!(harness.query_by_label_contains("--").is_none());
        click(&mut harness, choice);
        harness.get_by_label_contains(made);
    }
    let mut harness = view(folder.path());
    type_in(&mut harness, Role::TextInput, "Caption, if any", "\u{40000}");
    harness.get_by_label("Choose a font file…");
    assert!(harness.query_by_label_contains("--").is_none());
}

#[test]
fn without_a_printer_or_a_viewer_the_pdf_is_saved_and_named() {
    let folder = tempfile::tempdir().unwrap();
    let mut harness = view(folder.path());
    click(&mut harness, "Label sheet");
    harness.get_by_label("Print…").click();
    wait_for(&mut harness, "labels.pdf yourself, at 100%");
    assert!(folder.path().join("labels.pdf").exists());
}

#[cfg(unix)]
#[test]
fn a_sheet_goes_to_the_chosen_printer_at_true_size_or_to_the_viewer() {
    let folder = tempfile::tempdir().unwrap();
    let record = folder.path().join("record");
    let script = |text: &str| vec!["sh".into(), "-c".into(), text.into(), record.display().to_string()];
    let noting = r#"test "$2" != Jammed || { echo No paper. >&2; exit 1; }
                    for pdf; do :; done; { echo "$*"; head -c 4 "$pdf"; } >"$0""#;
    let mut harness = view(folder.path());
    harness.state_mut().output.spooler = Spooler {
        list: script("echo Jammed; echo Office"),
        name_default: script("echo system default destination: Office"),
        print: script(noting),
        open: script(noting),
    };
    assert_eq!(harness.state().output.spooler.printers(), ["Office", "Jammed"]);
    harness.state_mut().form.paper = crate::make::Paper::A4;
    click(&mut harness, "Label sheet");
    let mut print = |printer, verb, report| {
        harness.get_by_label("Print…").click();
        wait_for(&mut harness, "Through the PDF viewer");
        harness.get_by_role_and_label(Role::RadioButton, printer).click();
        harness.run();
        harness.get_by_label(verb).click();
        wait_for(&mut harness, report);
        std::fs::read_to_string(&record).unwrap_or_default()
    };
    assert_eq!(print("Jammed", "Send", "Jammed did not take the job: No paper."), "");
    let job = print("Office", "Send", "Sent to Office");
    assert!(
        job.starts_with("-d Office")
            && job.contains("print-scaling=none -o media=A4")
            && job.ends_with("%PDF")
    );
    let opened = print("Through the PDF viewer, to choose a tray or pages", "Open", "Print it there at 100%");
    assert_eq!(opened, format!("{}\n%PDF", folder.path().join("labels.pdf").display()));
}
