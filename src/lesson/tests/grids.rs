//! The lessons on 2D codes, over simulated pictures.

use guardbar_codes::Symbology;
use guardbar_vision::Point;
use image::imageops;

use super::reading::*;
use crate::lesson::experiments::{SAMPLES, Specimen, Spoiling};
use crate::lesson::figure::{Mark, Tone};
use crate::lesson::step::{Lesson, Secrecy, Step, Topic};
use crate::lesson::{Subject, tell, walk_through_page, words};

/// Texts that are packed in each of the usual ways, the last in several blocks.
const TEXTS: [&str; 5] = [
    "hello, class",
    "3141592653589793238462643383279502",
    "ROOM 12B",
    "Grüße <b>",
    "a longer text, which takes a larger code to hold it",
];

pub fn checked(subject: &Subject, symbology: Symbology) -> Lesson {
    let subject = Subject { spoilt_grid: Some(symbology), ..subject.clone() };
    let lesson = tell(&subject, &Secrecy::default(), None);
    check_any_lesson(&lesson);
    assert_eq!(lesson.verdict.is_read, subject.detection().is_some());
    let foreign: &[&str] = match symbology {
        Symbology::QrCode => &["bars", "guard", "runs", "matrix", "tiles"],
        _ => &["bars", "guard", "runs", "qr", "finder", "mask", "zigzag", "format"],
    };
    for step in &lesson.steps {
        let all = format!("{} {}", step.text(), step.figure.words()).to_lowercase();
        assert!(!tokens(&all).iter().any(|word| foreign.contains(word)), "{symbology}: {all}");
    }
    if subject.grid().is_some() {
        reached(&lesson, Topic::Finders).inspect(|step| finders_are_one_one_three_one_one(step));
        reached(&lesson, Topic::Bytes).inspect(|step| bits_make_their_bytes(step));
        reached(&lesson, Topic::Repair).inspect(|step| the_gauge_counts_the_repairs(step));
    }
    if let Some(found) = subject.detection() {
        cards_spell_the_beginning(reached(&lesson, Topic::Text).unwrap(), &found.text);
    }
    lesson
}

fn finders_are_one_one_three_one_one(step: &Step) {
    let texts = step.figure.chart.texts().filter(|text| text.tone == Tone::Accent);
    let sevenths: Vec<f32> = texts.filter_map(|text| text.text.parse().ok()).collect();
    assert_eq!(sevenths.len() == 15, !says(step, &words::finders_missing()));
    for (width, ideal) in sevenths.iter().zip([1.0, 1.0, 3.0, 1.0, 1.0].into_iter().cycle()) {
        assert!(
            (width - ideal).abs() < if says(step, &words::finders_rough()) { 1.5 } else { 0.46 },
            "{sevenths:?}"
        );
    }
}

fn bits_make_their_bytes(step: &Step) {
    let texts: Vec<&str> = step.figure.chart.texts().map(|text| text.text.as_str()).collect();
    let rows: Vec<_> = texts.windows(9).filter(|row| row[8].starts_with('=')).collect();
    assert_eq!(rows.len(), 6);
    for row in rows {
        assert_eq!(u8::from_str_radix(&row[..8].concat(), 2).ok(), row[8][1..].trim().parse().ok());
    }
}

fn the_gauge_counts_the_repairs(step: &Step) {
    let (chart, photo) = (&step.figure.chart, step.figure.picture.as_ref().unwrap());
    let (crossed, marked) = (
        blocks_in(chart, chart.bounds, Tone::GREEN),
        photo.marks.iter().filter(|mark| matches!(mark, Mark::Patch { .. })).count(),
    );
    let is_lost = says(step, &words::beyond_repair());
    assert_eq!(blocks_in(chart, chart.bounds, Tone::RED) > 0, is_lost);
    assert!(
        is_lost || says(step, &words::repair_not_trusted()) || crossed == value(step, "count").unwrap_or(0)
    );
    // A wrong byte has from one to eight wrong modules.
    assert!((crossed..=8 * crossed).contains(&marked), "{crossed} bytes, {marked} modules");
}

fn cards_spell_the_beginning(step: &Step, text: &str) {
    let texts: Vec<_> = step.figure.chart.texts().collect();
    let meanings =
        texts.windows(2).filter(|pair| pair[0].text.starts_with("= ") && pair[1].tone == Tone::Text);
    let meanings = meanings.map(|pair| if pair[1].text == "space" { " " } else { &pair[1].text });
    let spelt: String = meanings.take_while(|meaning| *meaning != words::part_of_letter().template).collect();
    assert!(!step.figure.words().contains('…'), "{text:?} is cut off");
    assert!(text.starts_with(&spelt), "{spelt:?} is not the beginning of {text:?}");
    assert!(!spelt.is_empty() || says(step, &words::data_matrix_packed()), "{text:?}");
}

/// The checked lesson on each text, after `spoiling`.
fn lessons(symbology: Symbology, is_mirrored: bool, mut spoiling: impl FnMut() -> Spoiling) -> [Lesson; 5] {
    TEXTS.map(|text| {
        println!("{symbology} {text}");
        let picture = Specimen::of_text(symbology, text).unwrap().spoilt(&spoiling());
        checked(&subject(if is_mirrored { imageops::flip_horizontal(&picture) } else { picture }), symbology)
    })
}

const KINDS: [Symbology; 2] = [Symbology::QrCode, Symbology::DataMatrix];

#[test]
fn it_is_true_on_sharp_blurred_turned_and_mirrored_codes() {
    let mut random = fastrand::Rng::with_seed(1);
    for symbology in KINDS {
        let turned =
            || Spoiling { rotation: 360.0 * random.f32(), blur: 0.3 * random.f32(), ..Spoiling::default() };
        let (sharp, mirrored) =
            (lessons(symbology, false, Spoiling::default), lessons(symbology, true, turned));
        for (lessons, is_mirrored) in [(sharp, false), (mirrored, true)] {
            for lesson in lessons {
                assert!(lesson.verdict.is_read);
                assert_eq!(
                    says(reached(&lesson, Topic::Grid).unwrap(), &words::grid_mirrored()),
                    is_mirrored
                );
            }
        }
    }
}

#[test]
fn a_clean_finder_is_measured_through_its_middle_as_one_one_three_one_one() {
    for rotation in [0.0, 30.0] {
        let specimen = Specimen::of_text(Symbology::QrCode, TEXTS[0]).unwrap();
        let subject = subject(specimen.spoilt(&Spoiling { rotation, ..Spoiling::default() }));
        let finders = &subject.grid().unwrap().finders;
        assert_eq!(finders.len(), 3);
        for finder in finders {
            let seventh = finder.from.distance(finder.to) / 7.0;
            assert!(finder.from.lerp(finder.to, 0.5).distance(finder.centre) < 0.1 * seventh, "{finder:?}");
            for (run, ideal) in finder.runs.iter().zip([1.0, 1.0, 3.0, 1.0, 1.0]) {
                assert!((run / seventh - ideal).abs() < 0.1, "{finder:?}");
            }
        }
    }
}

#[test]
fn it_is_true_on_scribbled_codes() {
    let mut random = fastrand::Rng::with_seed(2);
    for symbology in KINDS {
        let lessons = [2, 14].map(|points| {
            lessons(symbology, false, || {
                let point = |_| Point::new(230.0 + 190.0 * random.f32(), 230.0 + 190.0 * random.f32());
                Spoiling { scribbles: vec![(0..points).map(point).collect()], ..Spoiling::default() }
            })
        });
        let repairs = || lessons.iter().flatten().filter_map(|lesson| reached(lesson, Topic::Repair));
        assert!(repairs().any(|step| says(step, &words::repaired_here(0))), "{symbology}");
        assert!(lessons.iter().flatten().any(|lesson| !lesson.verdict.is_read), "{symbology}");
    }
}

#[test]
fn the_handout_has_every_step_and_keeps_the_text_text() {
    let subject =
        subject(Specimen::of_text(Symbology::QrCode, "<script>").unwrap().spoilt(&Spoiling::default()));
    let page = walk_through_page(&subject, None).unwrap();
    for title in [
        "2. Finders",
        "3. Grid",
        "4. Format",
        "5. Mask",
        "6. Bytes",
        "7. Repair",
        "8. Text",
        "&lt;script&gt;",
    ] {
        assert!(page.contains(title), "{title}");
    }
    assert!(!page.contains("<script"));
}

#[test]
fn a_line_that_is_dragged_over_a_2d_code_stays_a_line() {
    let subject = subject(Specimen::of_text(Symbology::QrCode, "hi").unwrap().spoilt(&Spoiling::default()));
    let own_line = Some([0.0, 1.0].map(|across| subject.bounds().at(across, 0.5)));
    assert!(subject.grid().is_some());
    assert!(tell(&Subject { own_line, ..subject }, &Secrecy::default(), None).line.is_some());
}

#[test]
fn the_name_of_a_site_is_not_passed_off_as_the_whole_text() {
    let specimen = Specimen::of_text(Symbology::QrCode, "https://example.com/a").unwrap();
    let lesson = checked(&subject(specimen.spoilt(&Spoiling::default())), Symbology::QrCode);
    assert_eq!(lesson.verdict.words, words::decoder_reads_link("example.com"));
}

#[test]
fn every_sample_is_read() {
    for sample in &SAMPLES {
        let picture = Specimen::of_text(sample.symbology, sample.text).unwrap().spoilt(&(sample.spoiling)());
        let subject = subject(picture);
        assert!(
            subject.detection().is_some_and(|found| found.text.starts_with(sample.text)),
            "{}",
            sample.name
        );
        check_any_lesson(&tell(&subject, &Secrecy::default(), None));
    }
}
