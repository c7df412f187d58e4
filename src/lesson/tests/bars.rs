//! The lesson on bars, over simulated pictures and lines laid anywhere.

use guardbar_codes::{Symbology, encode};
use guardbar_vision::Point;
use guardbar_vision::simulate::{Lens, Scene, degrade};
use image::{DynamicImage, GrayImage, Luma, imageops};

use super::reading::*;
use crate::lesson::figure::{Area, Mark, Tone, View};
use crate::lesson::step::{Lesson, Secrecy, Step, Topic};
use crate::lesson::{Subject, tell, words};

/// Each kind with how its texts begin and end, and the count of random digits between.
const KINDS: [(Symbology, &str, usize, &str); 10] = [
    (Symbology::Ean13, "8", 11, ""),
    (Symbology::Ean13, "4", 11, ""),
    (Symbology::UpcA, "", 11, ""),
    (Symbology::Ean8, "", 7, ""),
    (Symbology::UpcE, "012345", 0, "6"),
    (Symbology::Code128, "No ", 2, ""),
    (Symbology::Code39, "A", 3, ""),
    (Symbology::Code93, "B", 4, ""),
    (Symbology::Itf, "", 13, ""),
    (Symbology::Codabar, "A", 5, "B"),
];
const SIZE: (u32, u32) = (480, 220);

/// Tells and checks the lesson on each kind of barcode, on the decoder's line and on a few others.
/// Gives the lessons on the decoder's line.
fn lessons(seed: u64, picture: impl Fn(Scene, &[bool], &mut fastrand::Rng) -> GrayImage) -> Vec<Lesson> {
    let mut random = fastrand::Rng::with_seed(seed);
    let lessons = KINDS.map(|(symbology, start, digits, end)| {
        let digits: String = (0..digits).map(|_| random.digit(10)).collect();
        let symbol = encode(symbology, &format!("{start}{digits}{end}")).unwrap();
        let scene = Scene {
            size: SIZE,
            pixels_per_module: 2.8 + 0.4 * random.f32(),
            bar_height: 40.0,
            angle: 10.0 * random.f32() - 5.0,
            tilt: 20.0 * random.f32(),
            blur: 0.2,
            noise: 2.0,
            seed: random.u64(..),
            ..Scene::default()
        };
        println!("{symbology} {}", symbol.text);
        let subject = subject(DynamicImage::from(picture(scene, &symbol.modules(), &mut random)).into_rgb8());
        for _ in 0..4 {
            let mut line = [0.2 * random.f32() - 0.1, 1.1 - 0.6 * random.f32().powi(3)]
                .map(|across| subject.bounds().at(across, 0.2 + 0.6 * random.f32()));
            random.shuffle(&mut line);
            checked(&Subject { own_line: Some(line), ..subject.clone() });
        }
        checked(&subject)
    });
    lessons.into()
}

fn checked(subject: &Subject) -> Lesson {
    let lesson = tell(subject, &Secrecy::default(), None);
    check_any_lesson(&lesson);
    type Property = fn(&Step, &Lesson);
    let checks: [(Topic, Property); 9] = [
        (Topic::Runs, runs_are_as_many_as_said),
        (Topic::Comparing, the_best_guess_is_the_closer),
        (Topic::Ruler, the_module_is_the_mean_of_the_thin_runs),
        (Topic::Direction, the_strip_is_turned_as_said),
        (Topic::Digits, cards_agree_with_the_runs_above_them),
        (Topic::Characters, cards_agree_with_the_runs_above_them),
        (Topic::HiddenDigit, the_rows_are_those_on_show),
        (Topic::Check, the_sum_adds_up),
        (Topic::Vote, the_tally_counts_the_lines_on_show),
    ];
    for (topic, check) in checks {
        reached(&lesson, topic).inspect(|step| check(step, &lesson));
    }
    if subject.own_line.is_none() {
        assert_eq!(lesson.verdict.is_read, subject.detection().is_some(), "{}", lesson.verdict.words);
    }
    if let Some(found) = subject.detection() {
        let secret = tell(subject, &Secrecy { revealed: Some(Default::default()) }, None);
        let gives_away = |step: &Step| (step.text() + &step.figure.words()).contains(&found.text);
        assert!(secret.is_secret && !secret.steps.iter().any(gives_away));
    }
    lesson
}

fn runs_are_as_many_as_said(step: &Step, _: &Lesson) {
    let chart = &step.figure.chart;
    let dark = blocks_in(chart, chart.row(100.0..260.0), Tone::INK);
    let heading = &texts_in(chart, chart.row(465.0..500.0))[0].text;
    let said: usize = tokens(heading).iter().find_map(|token| token.parse().ok()).unwrap();
    // Dark and light take turns. A count inside the barcode leaves out those in its margins.
    assert!(
        said <= 2 * dark + 1 && (heading.contains("inside") || said + 1 >= 2 * dark),
        "{heading}: {dark}"
    );
}

fn the_best_guess_is_the_closer(step: &Step, _: &Lesson) {
    assert!(value::<f32>(step, "best").unwrap() <= value(step, "second").unwrap(), "{}", step.text());
}

fn the_module_is_the_mean_of_the_thin_runs(step: &Step, _: &Lesson) {
    let chart = &step.figure.chart;
    let guards = chart.texts().filter(|text| text.text.ends_with("pixels")).count();
    let labels = texts_in(chart, chart.bounds.part(0.0..1.0 / guards as f32, 0.0..1.0));
    let thin: Vec<f32> = labels
        .iter()
        .filter(|text| text.tone == Tone::Accent)
        .map(|text| text.text.parse().unwrap())
        .collect();
    let mean = thin.iter().sum::<f32>() / thin.len() as f32;
    let is_uneven = thin.iter().any(|wide| thin.iter().any(|narrow| *wide > 1.6 * narrow));
    assert!(!is_uneven || says(step, &words::guards_uneven()), "{thin:?}");
    assert!((mean - value::<f32>(step, "pixels").unwrap()).abs() < 0.051, "{thin:?}: {}", step.text());
}

fn heading(view: &View) -> Point {
    view.source(1.0, 0.5) - view.source(0.0, 0.5)
}

fn the_strip_is_turned_as_said(step: &Step, lesson: &Lesson) {
    let strip = |topic| reached(lesson, topic).map(|step| heading(views(&step.figure.chart)[0]));
    let is_like_first = |other: Point| other.distance(strip(Topic::Runs).unwrap()) < 1.0;
    let chart = &step.figure.chart;
    assert_eq!(
        views(chart).iter().map(|view| is_like_first(heading(view))).collect::<Vec<_>>(),
        [true, false]
    );
    if let Some(later) = strip(Topic::Digits).or(strip(Topic::Characters)) {
        assert_eq!(is_like_first(later), !step.text().contains("show the strip turned"));
    }
    for label in chart.texts().filter(|text| ["odd", "even"].contains(&text.text.as_str())) {
        let card = Area { top: label.area.top - 85.0, bottom: label.area.top, ..label.area };
        let count: usize = tokens(&texts_in(chart, card)[0].text)[0].parse().unwrap();
        assert_eq!((count, count % 2 == 1), (blocks_in(chart, card, Tone::INK), label.text == "odd"));
    }
    if let Some(wrong) = value::<usize>(step, "wrong") {
        let first_try = texts_in(chart, chart.row(100.0..250.0));
        assert!(
            wrong % 2 == 0
                && first_try.iter().find_map(|text| tokens(&text.text)[0].parse().ok()) == Some(wrong)
        );
    }
}

fn cards_agree_with_the_runs_above_them(step: &Step, lesson: &Lesson) {
    let chart = &step.figure.chart;
    let cards = chart.targets.iter().filter(|target| target.name.is_some());
    let mut last_left = f32::MIN;
    for card in cards {
        let mut places = chart.targets.iter().filter(|target| target.character == card.character);
        let above = places.find(|target| target.area.top == 0.0).unwrap().area;
        assert!(std::mem::replace(&mut last_left, above.left) < above.left, "cards go from left to right");
        let widths = &chart.texts().find(|text| holds(card.area, text.area)).unwrap().text;
        let modules: Vec<f32> = widths.split('-').map(|width| width.parse().unwrap()).collect();
        if reached(lesson, Topic::Comparing).is_some() {
            assert_eq!(blocks_in(chart, Area { top: 65.0, ..above }, Tone::INK), 2);
            continue;
        }
        let labels = texts_in(chart, Area { top: 65.0, ..above });
        let pixels: Vec<f32> = labels.iter().map(|text| text.text.parse().unwrap()).collect();
        assert_eq!(pixels.len(), modules.len(), "{pixels:?} over {widths}");
        // Ink spread widens a bar by what it takes from the next space, so pairs are compared.
        let module = pixels.iter().sum::<f32>() / modules.iter().sum::<f32>();
        for (pixel_pair, module_pair) in pixels.windows(2).zip(modules.windows(2)) {
            let off = pixel_pair.iter().sum::<f32>() / module - module_pair.iter().sum::<f32>();
            assert!(off.abs() < 1.0 + 1.0 / module, "{pixels:?} over {widths}");
        }
    }
}

fn the_rows_are_those_on_show(step: &Step, _: &Lesson) {
    let letters = texts_in(&step.figure.chart, step.figure.chart.row(160.0..230.0));
    let first_six: String = letters.iter().take(6).map(|text| text.text.as_str()).collect();
    assert_eq!(Some(first_six), value(step, "rows"));
}

fn the_sum_adds_up(step: &Step, lesson: &Lesson) {
    if says(step, &words::no_check("")) {
        return;
    }
    let texts: Vec<&str> = step.figure.chart.texts().map(|text| text.text.as_str()).collect();
    let mut sum = 0;
    for [digit, weight, product] in texts.array_windows().filter(|[_, weight, _]| weight.starts_with('×')) {
        let [digit, weight, product] =
            [digit, weight, product].map(|text| text.replace('×', "").parse::<usize>().unwrap());
        assert_eq!(digit * weight, product);
        sum += product;
    }
    assert_eq!(tokens(texts[texts.len() - 1])[0], sum.to_string());
    assert_eq!(
        says(step, &words::check_holds()),
        !lesson.verdict.words.template.contains("fails"),
        "{texts:?}"
    );
}

fn the_tally_counts_the_lines_on_show(step: &Step, _: &Lesson) {
    let chart = &step.figure.chart;
    let drawn = |wanted: Tone| {
        let is_it = |mark: &&Mark| matches!(mark, Mark::Curve { points, tone, .. } if *tone == wanted && points[0].x < 550.0);
        chart.marks.iter().filter(is_it).count()
    };
    let [green, red, amber, grey] = [Tone::GREEN, Tone::RED, Tone::AMBER, Tone::GREY].map(drawn);
    let counts = chart.texts().filter(|text| text.area.left > 900.0 && text.area.right == 1000.0);
    let counts: Vec<usize> = counts.filter_map(|text| text.text.parse().ok()).collect();
    let (total, on_show) = (counts.iter().sum::<usize>(), green + red + amber + grey);
    assert!(step.figure.words().contains(&words::lines_in_all(total).to_string()));
    let is_thinned = says(step, &words::vote_thinned());
    assert!(on_show <= 45 && (on_show < total) == is_thinned, "{on_show} of {total}");
    if let Some(agreeing) = value::<usize>(step, "agreeing") {
        let others = value::<usize>(step, "others").unwrap_or(0);
        assert_eq!((agreeing, others > 0), (counts[0], red > 0));
        assert!(is_thinned || (agreeing, others) == (green, red));
    }
}

fn count(lessons: &[Lesson], is_it: impl Fn(&Step) -> bool) -> usize {
    lessons.iter().filter(|lesson| lesson.steps.iter().any(&is_it)).count()
}

fn is_turned(step: &Step) -> bool {
    step.text().contains("so that try fails")
}

#[test]
fn it_is_true_on_sharp_pictures() {
    let lessons = lessons(1, |scene, modules, _| scene.render_modules(modules));
    assert!(lessons.iter().all(|lesson| lesson.verdict.is_read));
    assert_eq!(count(&lessons, is_turned), 0);
}

#[test]
fn it_is_true_on_blurred_pictures() {
    let lessons = lessons(2, |scene, modules, random| {
        let angle = scene.angle + if random.bool() { 180.0 } else { 0.0 };
        Scene { blur: 0.8 + 0.4 * random.f32(), angle, ..scene }.render_modules(modules)
    });
    assert!(count(&lessons, |step| step.topic == Topic::Comparing) > 0);
}

#[test]
fn it_is_true_upside_down() {
    let lessons = lessons(3, |scene, modules, _| imageops::rotate180(&scene.render_modules(modules)));
    assert_eq!(count(&lessons, is_turned), KINDS.len());
}

#[test]
fn it_is_true_in_a_mirror() {
    let lessons = lessons(4, |scene, modules, _| imageops::flip_horizontal(&scene.render_modules(modules)));
    assert_eq!(count(&lessons, is_turned), KINDS.len());
}

#[test]
fn it_is_true_light_on_dark() {
    let lessons =
        lessons(5, |scene, modules, _| Scene { ink: 215.0, paper: 35.0, ..scene }.render_modules(modules));
    assert_eq!(count(&lessons, |step| says(step, &words::light_on_dark())), KINDS.len());
}

#[test]
fn it_is_true_on_scribbled_pictures() {
    let lessons = [6, 7].map(|seed| {
        lessons(seed, |scene, modules, random| {
            let mut picture = scene.render_modules(modules);
            let [top, bottom] = [(); 2].map(|()| 150.0 + 180.0 * random.f32());
            for y in 0..SIZE.1 {
                let x = (top + (bottom - top) * y as f32 / SIZE.1 as f32) as u32;
                (x..x + 9).for_each(|x| picture.put_pixel(x, y, Luma([30])));
            }
            if random.bool() { imageops::rotate180(&picture) } else { picture }
        })
    });
    assert!(count(&lessons.concat(), |step| says(step, &words::not_reached())) > 0);
}

/// The modules of each form of DataBar in hexadecimal, as zint prints them.
const DATABARS: [&str; 3] = [
    "41414F8178ACF275780C415D",
    "509A8F76AB159CB21D40",
    "483A6FF0B90B1A106BF0EA0CF3B438FC296384231AFF3B2C1D",
];

#[test]
fn a_databar_has_a_shorter_walk_in_its_own_words() {
    for (hexadecimal, angle) in DATABARS.into_iter().flat_map(|form| [(form, 3.0), (form, 183.0)]) {
        let nibbles = hexadecimal.chars().map(|digit| digit.to_digit(16).unwrap());
        let modules: Vec<bool> =
            nibbles.flat_map(|nibble| [8, 4, 2, 1].map(|bit| nibble & bit != 0)).collect();
        let scene = Scene { size: (720, 220), bar_height: 30.0, angle, blur: 0.2, ..Scene::default() };
        let lesson = checked(&subject(DynamicImage::from(scene.render_modules(&modules)).into_rgb8()));
        let topics: Vec<Topic> = lesson.steps.iter().map(|step| step.topic).collect();
        assert_eq!(topics[3..], [Topic::Characters, Topic::Vote, Topic::Meaning]);
        assert!(lesson.verdict.words.to_string().contains("reads ("), "{}", lesson.verdict.words);
        assert_eq!(says(&lesson.steps[3], &words::databar_turned()), angle > 90.0);
        for text in lesson.steps.iter().map(Step::text) {
            assert!(!["guard", "EAN", "margin", "table"].iter().any(|word| text.contains(word)), "{text}");
        }
    }
}

#[test]
fn it_finds_no_barcode_where_there_is_none() {
    let blank = lessons(8, |scene, _, random| {
        let lens = Lens { noise: 40.0 * random.f32(), seed: scene.seed, ..Lens::default() };
        degrade(&GrayImage::from_pixel(SIZE.0, SIZE.1, Luma([150])), &lens)
    });
    let stripes = lessons(9, |scene, _, random| {
        scene.render_modules(&(0..110).map(|_| random.bool()).collect::<Vec<_>>())
    });
    for lesson in blank.iter().chain(&stripes) {
        assert_eq!(lesson.verdict.words, words::none_found());
        assert_eq!(lesson.steps.last().unwrap().topic, Topic::NoBarcode);
    }
}

#[test]
fn neither_a_tiny_picture_nor_a_line_outside_it_breaks_the_lesson() {
    for (width, height) in [(1, 1), (3, 400), (400, 2), (60, 60)] {
        let subject = subject(image::RgbImage::new(width, height));
        for own_line in
            [None, Some([Point::new(-50.0, -9.0), Point::new(-5.0, -9.0)]), Some([Point::default(); 2])]
        {
            let subject = Subject { own_line, ..subject.clone() };
            assert!(!checked(&subject).verdict.is_read);
            crate::lesson::walk_through_page(&subject, None).unwrap();
        }
    }
}
