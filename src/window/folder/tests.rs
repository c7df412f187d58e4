//! The Folder view, driven as a user would.

use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use eframe::egui::accesskit::Role;
use eframe::egui::{Key, Ui, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use guardbar_codes::Symbology;
use guardbar_vision::Options;
use guardbar_vision::simulate::Scene;
use image::{GrayImage, Luma, imageops};

use super::command::Output;
use super::item::Item;
use super::open::OpenFolder;
use super::view::{Chosen, FolderView};
use crate::batch::Place;
use crate::explain::Shot;
use crate::store::Database;
use crate::window::driving::{click, wait_for};
use crate::window::theme;

const MILK: &str = "8710400045533";
const PEN: &str = "4006381333931";

/// The view, and the shot that it last handed to the Learn view.
type Window = Harness<'static, (FolderView, Option<Arc<Shot>>)>;

fn picture(text: &str) -> GrayImage {
    Scene::default().render(&guardbar_codes::encode(Symbology::Ean13, text).unwrap())
}

/// A folder with `photos` in it. The window's data and all that it writes go beside that.
fn photos() -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("photos");
    fs::create_dir(&folder).unwrap();
    for (name, text) in [("milk.png", MILK), ("pen.png", PEN)] {
        picture(text).save(folder.join(name)).unwrap();
    }
    GrayImage::new(40, 30).save(folder.join("wall.png")).unwrap();
    fs::write(folder.join("broken.jpg"), "").unwrap();
    fs::write(folder.join("notes.txt"), "milk").unwrap();
    root
}

fn window_with(root: &Path, path: &str) -> Window {
    let builder = Harness::builder().with_size([1240.0, 800.0]).with_context_setup(theme::install);
    let draw = |ui: &mut Ui, (view, learned): &mut (FolderView, Option<Arc<Shot>>)| {
        *learned = view.show(ui).or(learned.take());
    };
    let mut view = FolderView::new(Options::default());
    view.setup.data_folder = Some(root.join("data"));
    view.open(vec![root.join(path)]);
    builder.build_ui_state(draw, (view, None))
}

fn window_on(root: &Path) -> Window {
    let mut window = window_with(root, "photos");
    wait_for(&mut window, "Finished reading. Skipped");
    window
}

/// Answers a file dialog, and waits for the news.
fn write(window: &mut Window, output: Output, path: &Path, news: &str) {
    let context = window.ctx.clone();
    window.state_mut().0.take(&context, Chosen::Place(output, path.into()));
    window.step();
    wait_for(window, news);
}

fn type_number(window: &mut Window, number: &str) {
    window.get_by_role_and_label(Role::TextInput, "Or type its number").type_text(number);
    window.run_steps(2);
    window.key_press(Key::Enter);
    window.run_steps(3);
}

/// Drags between two points of the photo, each given as a share of its width and height.
fn drag(window: &mut Window, from: [f32; 2], to: [f32; 2]) {
    let photo = window.get_by_role_and_label(Role::Image, "Picture").rect();
    let [from, to] = [from, to].map(|[x, y]| photo.min + photo.size() * vec2(x, y));
    window.hover_at(from);
    window.step();
    window.drag_at(from);
    window.step();
    window.hover_at(to);
    window.step();
    window.drop_at(to);
    window.step();
}

fn tiles(window: &Window) -> usize {
    [".png: ", ".jpg: "].iter().map(|ending| window.query_all_by_label_contains(ending).count()).sum()
}

fn open_folder(window: &mut Window) -> &mut OpenFolder {
    window.state_mut().0.folder.as_mut().unwrap()
}

#[test]
fn filters_and_search_narrow_the_tiles_and_the_export() {
    let photos = photos();
    let mut window = window_on(photos.path());
    assert_eq!(tiles(&window), 4);
    for (filter, tile) in [("Unread 1", "wall.png: No code"), ("Failed 1", "broken.jpg: Failed")] {
        click(&mut window, filter);
        window.get_by_role_and_label(Role::Button, tile);
        assert_eq!(tiles(&window), 1);
    }
    click(&mut window, "All 4");
    click(&mut window, "Search");
    window.get_by_label("Search").type_text("4 006381");
    window.run_steps(3);
    window.get_by_label("pen.png: 4006381333931");
    assert_eq!(tiles(&window), 1);
    for count in ["All 1", "Read 1", "Unread 0", "Failed 0"] {
        window.get_by_label(count);
    }

    let path = photos.path().join("codes.csv");
    write(&mut window, Output::Results("csv"), &path, "Exported 1 of 4 files");
    let exported = fs::read_to_string(path).unwrap();
    assert_eq!(exported.lines().count(), 2);
    assert!(exported.contains("pen.png,EAN-13,4006381333931"), "{exported}");
}

#[test]
fn a_click_shows_the_photo_and_leads_on_to_learn() {
    let photos = photos();
    let mut window = window_on(photos.path());
    click(&mut window, "milk.png: 8710400045533");
    wait_for(&mut window, "Barcode 8710400045533");
    let outline_width = |window: &Window| window.get_by_label("Barcode 8710400045533").rect().width();
    let fitted = outline_width(&window);
    click(&mut window, "Zoom in");
    assert!(outline_width(&window) > 1.5 * fitted);

    window.key_press(Key::ArrowRight);
    wait_for(&mut window, "Barcode 4006381333931");
    click(&mut window, "Open in Learn");
    assert_eq!(window.state().1.as_ref().unwrap().reading.detections[0].text, "4006381333931");

    window.key_press(Key::Escape);
    window.run_steps(3);
    assert!(window.get_by_label("pen.png: 4006381333931").is_focused());
}

#[test]
fn a_failed_file_says_why() {
    let photos = photos();
    let mut window = window_on(photos.path());
    click(&mut window, "broken.jpg: Failed");
    wait_for(&mut window, "The file is empty; copy or download it again.");
    window.get_by_label("Cannot open this file");
}

#[test]
fn of_ten_thousand_files_only_those_on_screen_are_laid_out() {
    let photos = photos();
    let mut window = window_on(photos.path());
    let listing = &mut open_folder(&mut window).listing;
    let item = listing.item(1).clone();
    (4..10_000).for_each(|_| listing.add(item.clone()));
    window.run_steps(2);
    window.get_by_label("All 10000");
    assert!((12..60).contains(&tiles(&window)));
}

#[test]
fn the_arrow_keys_reach_rows_beyond_the_screen() {
    let photos = photos();
    let mut window = window_on(photos.path());
    let listing = &mut open_folder(&mut window).listing;
    let item = listing.item(1).clone();
    (4..200).for_each(|_| listing.add(item.clone()));
    window.get_by_label("broken.jpg: Failed").focus();
    window.run_steps(3);
    for (key, is_back_at_top) in [(Key::ArrowDown, false), (Key::ArrowUp, true)] {
        for _ in 0..10 {
            window.key_press(key);
            window.run_steps(4);
        }
        assert_eq!(
            window.query_by_label("broken.jpg: Failed").is_some_and(|tile| tile.is_focused()),
            is_back_at_top
        );
        assert_eq!(open_folder(&mut window).focused > Some(40), !is_back_at_top);
    }
}

#[test]
fn cancel_stops_the_reading() {
    let photos = photos();
    let mut window = window_on(photos.path());
    window.state_mut().0.open(vec![photos.path().join("photos"); 100_000]);
    window.step();
    click(&mut window, "Cancel");
    window.get_by_label_contains("Cancelled after");
    window.get_by_label("Read again");
}

#[test]
fn a_miss_shows_its_bars_and_why_they_failed() {
    let root = photos();
    let mut torn = picture(MILK);
    let (width, height) = torn.dimensions();
    imageops::replace(
        &mut torn,
        &GrayImage::from_pixel(24, height, Luma([20])),
        i64::from(width) / 2 - 70,
        0,
    );
    torn.save(root.path().join("photos/torn.png")).unwrap();
    let mut window = window_on(root.path());
    click(&mut window, "Fix 2 misses");
    wait_for(&mut window, "The best scanline took it for");
    let width = |window: &Window| window.get_by_role_and_label(Role::Image, "Picture").rect().width();
    let fitted = width(&window);
    window.get_all_by_label("Turn").next().unwrap().click();
    window.run_steps(3);
    assert_eq!(width(&window), fitted, "the button lies on the close-up, and must not zoom");
    window.get_all_by_label("Zoom to the bars").next().unwrap().click();
    window.run_steps(3);
    assert!(width(&window) > fitted);
}

#[test]
fn a_typed_number_is_verified_marked_and_there_again_after_closing() {
    let root = photos();
    GrayImage::new(50, 30).save(root.path().join("photos/floor.png")).unwrap();
    let mut window = window_on(root.path());
    click(&mut window, "Fix 2 misses");
    wait_for(&mut window, "No code was read");
    window.get_by_label("floor.png");
    window.key_press(Key::Enter);
    wait_for(&mut window, "wall.png");
    wait_for(&mut window, "No code was read");

    type_number(&mut window, "9638507");
    window.get_by_label_contains("A digit is missing");
    type_number(&mut window, "4");
    wait_for(&mut window, "No code was read");
    window.get_by_label("Kept 96385074 for wall.png");
    window.get_by_label("floor.png");
    type_number(&mut window, "96385075");
    window.get_by_label_contains("fails its check");
    drop(window);

    fs::rename(root.path().join("photos/wall.png"), root.path().join("photos/moved.png")).unwrap();
    GrayImage::new(30, 40).save(root.path().join("photos/wall.png")).unwrap();
    let mut window = window_on(root.path());
    window.get_by_label("wall.png: No code");
    for (name, marked) in [
        ("codes.csv", "moved.png,EAN-8,96385074,00000096385074,,1,,,typed,"),
        ("codes.jsonl", "\"typed\":true"),
    ] {
        write(&mut window, Output::Results(""), &root.path().join(name), name);
        assert_eq!(fs::read_to_string(root.path().join(name)).unwrap().matches(marked).count(), 1, "{name}");
    }
    click(&mut window, "moved.png: 96385074 typed");
    wait_for(&mut window, "Typed");
    click(&mut window, "Remove");
    window.get_by_label("No code was read");
    window_on(root.path()).get_by_label("moved.png: No code");
}

#[test]
fn a_number_that_cannot_be_saved_says_so() {
    let root = photos();
    fs::write(root.path().join("data"), "in the way").unwrap();
    let mut window = window_on(root.path());
    click(&mut window, "Fix 1 miss");
    wait_for(&mut window, "No code was read");
    type_number(&mut window, "96385074");
    window.get_by_label_contains("This is not being saved, so export");
}

#[test]
fn a_box_is_read_where_it_is_drawn_and_again_after_closing() {
    let root = photos();
    let code = picture(MILK);
    let mut photo = GrayImage::from_pixel(2 * code.width(), code.height(), code[(0, 0)]);
    imageops::replace(&mut photo, &code, code.width().into(), 0);
    photo.save(root.path().join("photos/shelf.png")).unwrap();
    // Any picture that the decoder misses today it may read tomorrow, so this miss is made up.
    let window_with_miss = || {
        let mut window = window_on(root.path());
        let listing = &mut open_folder(&mut window).listing;
        let (mut record, fixes) = (listing.record(3).clone(), listing.item(3).fixes().to_vec());
        record.codes.clear();
        listing.replace(3, Item::new(record, fixes));
        window.run_steps(2);
        window
    };
    let mut window = window_with_miss();
    click(&mut window, "shelf.png: No code");
    wait_for(&mut window, "Drag a box");
    drag(&mut window, [0.1, 0.3], [0.3, 0.7]);
    wait_for(&mut window, "Nothing could be read in that box.");
    window.get_by_label_contains("No scanline got past the first bars");
    drag(&mut window, [0.9, 0.7], [0.6, 0.3]);
    wait_for(&mut window, "Boxed");
    let outline = window.get_by_label(&format!("Barcode {MILK}")).rect().center();
    let photo = window.get_by_role_and_label(Role::Image, "Picture").rect();
    assert!(outline.distance(photo.min + photo.size() * vec2(0.75, 0.5)) < 0.05 * photo.width());
    window_with_miss().get_by_label(&format!("shelf.png: {MILK}"));
}

#[test]
fn a_box_round_a_known_code_and_a_new_one_names_the_new_one() {
    let root = photos();
    let (width, height) = picture(MILK).dimensions();
    let mut photo = GrayImage::new(2 * width, height);
    for (text, left) in [(MILK, 0), (PEN, width)] {
        imageops::replace(&mut photo, &picture(text), left.into(), 0);
    }
    photo.save(root.path().join("photos/shelf.png")).unwrap();
    let mut window = window_on(root.path());
    let listing = &mut open_folder(&mut window).listing;
    let mut record = listing.record(3).clone();
    let missed = record.codes.pop().unwrap().content.text;
    listing.replace(3, Item::new(record, Vec::new()));
    window.run_steps(2);
    window.get_by_label_contains("shelf.png: ").click();
    wait_for(&mut window, "Add a missed code");
    click(&mut window, "Add a missed code");
    drag(&mut window, [0.02, 0.05], [0.98, 0.95]);
    wait_for(&mut window, "Kept ");
    window.get_by_label(&format!("Kept {missed} for shelf.png"));
}

#[test]
fn a_fix_shows_at_once_on_every_copy_of_its_photo() {
    let root = photos();
    fs::copy(root.path().join("photos/wall.png"), root.path().join("photos/wall again.png")).unwrap();
    let mut window = window_on(root.path());
    click(&mut window, "Fix 2 misses");
    wait_for(&mut window, "No code here");
    click(&mut window, "No code here");
    wait_for(&mut window, "Noted that");
    assert_eq!(open_folder(&mut window).listing.misses(), 0);
}

#[test]
fn a_file_that_is_said_to_have_no_code_is_no_miss_until_that_is_taken_back() {
    let root = photos();
    GrayImage::new(50, 30).save(root.path().join("photos/floor.png")).unwrap();
    let mut window = window_on(root.path());
    click(&mut window, "Fix 2 misses");
    wait_for(&mut window, "No code here");
    click(&mut window, "No code here");
    wait_for(&mut window, "Noted that floor.png has no code");
    window.get_by_label("wall.png");
    assert!(window.query_by_label_contains("Next miss").is_none());

    let mut window = window_on(root.path());
    window.get_by_label("Fix 1 miss");
    click(&mut window, "floor.png: No code, confirmed");
    wait_for(&mut window, "Look again");
    click(&mut window, "Look again");
    window_on(root.path()).get_by_label("Fix 2 misses");
}

#[test]
fn renaming_does_what_its_preview_shows() {
    let root = photos();
    let copies = root.path().join("photos by code");
    let mut window = window_on(root.path());
    click(&mut window, "Rename…");
    wait_for(&mut window, &format!("{PEN}.png"));
    window.get_by_role_and_label(Role::TextInput, "Name").focus();
    window.step();
    window.get_by_role_and_label(Role::TextInput, "Name").type_text("-{nam");
    wait_for(&mut window, "The name cannot be used");
    window.get_by_role_and_label(Role::TextInput, "Name").type_text("e}");
    let name = format!("{PEN}.png-pen.png");
    wait_for(&mut window, &name);
    assert!(!copies.exists());
    click(&mut window, "Make 2 copies");
    wait_for(&mut window, "Wrote 2 renamed copies");
    assert!(fs::read(copies.join(name)).unwrap() == fs::read(root.path().join("photos/pen.png")).unwrap());
}

#[test]
fn a_file_that_has_changed_or_gone_gets_no_copy_under_its_old_code() {
    let root = photos();
    let (photos, copies) = (root.path().join("photos"), root.path().join("photos by code"));
    fs::copy(photos.join("milk.png"), photos.join("gone.png")).unwrap();
    let mut window = window_on(root.path());
    fs::remove_file(photos.join("gone.png")).unwrap();
    fs::copy(photos.join("wall.png"), photos.join("pen.png")).unwrap();
    click(&mut window, "Rename…");
    wait_for(&mut window, "Make 1 copy");
    click(&mut window, "Make 1 copy");
    wait_for(&mut window, "Left out 2 files that have changed or gone");
    assert_eq!(fs::read_dir(copies).unwrap().count(), 1);
    click(&mut window, "Rename…");
    wait_for(&mut window, &format!("Already there as {MILK}.png"));
    click(&mut window, "Cancel");
    window.get_by_label_contains("pen.png: ").click();
    wait_for(&mut window, "It has changed or gone since it was read");
}

#[test]
fn the_report_and_annotated_copies_are_written_and_replace_no_photo() {
    let root = photos();
    let mut window = window_on(root.path());
    write(&mut window, Output::Report, &root.path().join("report.html"), "Wrote a report on 4 files");
    assert!(fs::read_to_string(root.path().join("report.html")).unwrap().contains(MILK));
    write(&mut window, Output::Annotated, &root.path().join("marked"), "Wrote 3 annotated copies");
    assert!(root.path().join("marked/milk.png").exists());
    write(&mut window, Output::Report, &root.path().join("photos/milk.png"), "is a picture");
    write(&mut window, Output::Annotated, &root.path().join("photos"), "is being scanned");
}

#[test]
fn the_codes_of_a_folder_go_on_a_list() {
    let root = photos();
    picture(MILK).save(root.path().join("photos/more milk.png")).unwrap();
    let mut window = window_on(root.path());
    click(&mut window, "Add to list…");
    click(&mut window, "Add to a new list");
    wait_for(&mut window, "Added 3 items to the list “photos”");
    let items = Database::open_file(&root.path().join("data/guardbar.db")).unwrap().items("photos").unwrap();
    let counts: Vec<_> = items.iter().map(|item| (item.code.text.as_str(), item.count)).collect();
    assert_eq!(counts, [(MILK, 2), (PEN, 1)]);
    click(&mut window, "Add to list…");
    click(&mut window, "Add to a new list");
    wait_for(&mut window, "Added 3 items to the list “photos 2”");
}

#[test]
fn a_pdf_is_included_when_asked_for_and_shows_each_code_on_its_page() {
    use crate::make::{self, Label, Request, Style};
    let root = photos();
    let label = |text| Label {
        symbol: Request::default().symbol(text).unwrap(),
        caption: String::new(),
        price: String::new(),
    };
    let pages = [MILK, PEN].map(|text| label(text).draw(&Style::default()).unwrap());
    make::save(&pages, &crate::output::Target::new(&root.path().join("photos/labels.pdf"), &[]).unwrap())
        .unwrap();
    let mut window = window_on(root.path());
    window.get_by_label("All 4");
    window.get_by_label_contains("include PDFs or videos to read more");
    click(&mut window, "Include PDFs or videos");
    click(&mut window, "PDF files");
    wait_for(&mut window, "labels.pdf: 2 codes");
    wait_for(&mut window, "hidden, or not pictures");

    let mut window = window_with(root.path(), "photos/labels.pdf");
    wait_for(&mut window, &format!("Barcode {MILK}"));
    window.get_by_label_contains("page 2").click();
    wait_for(&mut window, &format!("Barcode {PEN}"));
    window.get_by_label("2 of 2");
}

#[test]
#[cfg_attr(windows, ignore = "needs ffmpeg")]
fn a_video_shows_each_code_at_its_time() {
    let root = photos();
    for (name, text) in [("0.png", MILK), ("1.png", PEN)] {
        picture(text).save(root.path().join(name)).unwrap();
    }
    let arguments = "-v error -framerate 0.5 -i %d.png -r 10 -c:v mpeg4 -q:v 2 film.mp4".split(' ');
    let status = std::process::Command::new("ffmpeg").args(arguments).current_dir(root.path()).status();
    assert!(status.expect("this test needs ffmpeg; scripts/test installs it").success());
    let mut window = window_with(root.path(), "film.mp4");
    wait_for(&mut window, &format!("Barcode {MILK}"));
    window.get_by_label_contains("0:02").click();
    wait_for(&mut window, &format!("Barcode {PEN}"));
    window.get_by_role_and_label(Role::Slider, "The video at 0:02");

    click(&mut window, "Later");
    wait_for(&mut window, "Nothing new in this frame");
    drag(&mut window, [0.05, 0.05], [0.95, 0.95]);
    wait_for(&mut window, "That code was read already");
    assert_eq!(open_folder(&mut window).listing.record(0).codes.len(), 2);
}

#[test]
#[cfg_attr(windows, ignore = "needs ffmpeg")]
fn a_number_can_be_typed_at_any_frame_of_a_video() {
    let root = photos();
    let arguments = "-v error -loop 1 -framerate 29.97 -i photos/wall.png -frames:v 33 -c:v mpeg4 film.mp4";
    let mut ffmpeg = std::process::Command::new("ffmpeg");
    assert!(ffmpeg.args(arguments.split(' ')).current_dir(root.path()).status().unwrap().success());
    let mut window = window_with(root.path(), "film.mp4");
    wait_for(&mut window, "No code was read");
    // The third step ends at the last frame, whose time is no whole number of milliseconds.
    for _ in 0..3 {
        click(&mut window, "Later");
        wait_for(&mut window, "No code was read");
    }
    type_number(&mut window, "96385074");
    window.get_by_label("Typed");
    let code = &open_folder(&mut window).listing.record(0).codes[0];
    assert_eq!(code.place, Place::Time(Duration::from_millis(1067)));

    window.get_by_role(Role::Slider).click();
    window.run_steps(3);
    wait_for(&mut window, "No code was read");
    window.get_by_role_and_label(Role::Slider, "The video at 0:00");
}
