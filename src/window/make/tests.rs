use eframe::egui::accesskit::Role;
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;

fn view(folder: &Path) -> Harness<'static, MakeView> {
    let view = MakeView { folder: folder.display().to_string(), ..MakeView::default() };
    Harness::builder()
        .with_size([1100.0, 800.0])
        .build_ui_state(|ui, view: &mut MakeView| view.show(ui), view)
}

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
    type_in(&mut harness, Role::TextInput, "Number or text", "871040004553");
    harness.get_by_label("Preview of EAN-13 8710400045533");
    click(&mut harness, "Save PNG");
    click(&mut harness, "Save PNG");
    harness.get_by_label_contains("ean13-8710400045533 (2).png");
    let saved = image::open(folder.path().join("ean13-8710400045533.png")).unwrap();
    assert_eq!(guardbar_vision::Scanner::default().read(&saved.into_luma8())[0].text, "8710400045533");
}

#[test]
fn a_link_becomes_a_qr_code_whose_level_can_be_chosen() {
    let folder = tempfile::tempdir().unwrap();
    let mut harness = view(folder.path());
    type_in(&mut harness, Role::TextInput, "Number or text", "https://example.com");
    harness.get_by_label("Preview of QR Code https://example.com");
    harness.get_by_label_contains("16.3 × 16.3 mm");
    harness.get_by_role_and_label(Role::ComboBox, "Survives damage").click();
    harness.run();
    click(&mut harness, "30% (level H)");
    harness.get_by_label_contains("18.3 × 18.3 mm");
}

#[test]
fn a_wrong_check_digit_is_explained_and_cannot_be_saved() {
    let folder = tempfile::tempdir().unwrap();
    let mut harness = view(folder.path());
    type_in(&mut harness, Role::TextInput, "Number or text", "8710400045534");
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
    let table = crate::make::list::parse(&form.list).unwrap();
    assert_eq!(table.rows[0].cells, ["Salt; fine, 1 kg", "96385074"]);
}
