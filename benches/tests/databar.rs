//! GS1 DataBar through the decoder's public face, on pictures of zint's symbols.

use std::time::Duration;

use fastrand::Rng;
use guardbar_benches::databar::{Camera, Layout, Print, hostile, parted, score};
use guardbar_vision::simulate::Lens;
use guardbar_vision::{Detection, Options, Point, Reason, Scanner, Symbology, Tracker, Vote};
use image::GrayImage;

const ITEM: &str = "[01]00012345678905";

fn symbols(seed: u64) -> impl Iterator<Item = (Layout, Print)> {
    let mut random = Rng::with_seed(seed);
    Layout::ALL.into_iter().map(move |layout| {
        let maker = random.u32(..);
        (layout, Print::random(&mut random, layout, maker))
    })
}

fn contents(reads: &[Detection]) -> Vec<(Symbology, String)> {
    let mut contents: Vec<_> = reads.iter().map(|read| (read.symbology, read.text.clone())).collect();
    contents.sort();
    contents
}

/// Demands that each symbol of `print` is read once, and nothing else.
#[track_caller]
fn read_all(print: &Print, camera: &Camera) -> Vec<Detection> {
    let reads = Scanner::default().read(&camera.photograph(print).0);
    let mut wanted = print.contents.clone();
    wanted.sort();
    assert_eq!(contents(&reads), wanted, "{} by {} modules, {camera:?}", print.width(), print.height());
    reads
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn every_form_is_read_at_every_angle_with_its_outline() {
    for (layout, print) in symbols(1) {
        for (angle, mirrored) in
            (0..360).step_by(41).chain([90, 180]).zip([false, false, true].into_iter().cycle())
        {
            let camera = Camera { angle: angle as f32, mirrored, ..Camera::default() };
            let read = &read_all(&print, &camera)[0];
            assert!(
                read.gs1 && read.gtin().is_some() && read.votes >= 2 && read.confidence >= 0.5,
                "{read:?}"
            );
            let turn = (read.angle - camera.angle - if mirrored { 180.0 } else { 0.0 }).rem_euclid(360.0);
            assert!(turn.min(360.0 - turn) < 2.5, "{layout:?} at {angle}°: {}", read.angle);
            let mut corners = camera.photograph(&print).1;
            if mirrored {
                corners.reverse();
            }
            for (found, truth) in read.corners.iter().zip(corners) {
                assert!(
                    found.distance(truth) < 3.0 * camera.pixels_per_module,
                    "{layout:?} at {angle}°: {:?} for {corners:?}",
                    read.corners
                );
            }
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn every_form_is_read_in_hard_views() {
    let usual = Camera { angle: 17.0, ..Camera::default() };
    let views = [
        Camera { ink: 220.0, paper: 30.0, ..usual.clone() },
        Camera { ink: 220.0, paper: 30.0, mirrored: true, ..usual.clone() },
        Camera { tilt: 40.0, ..usual.clone() },
        Camera { tilt: 40.0, tilt_axis: 90.0, ..usual.clone() },
        Camera { tilt: 40.0, tilt_axis: 45.0, ..usual.clone() },
        Camera { curvature: 80.0, ..usual.clone() },
        Camera { ink_spread: 0.4, ..usual.clone() },
        Camera { ink_spread: -0.35, ..usual.clone() },
        Camera { pixels_per_module: 1.6, ..usual.clone() },
        Camera { lens: Lens { blur: 1.6, noise: 3.0, ..Lens::default() }, ..usual.clone() },
    ];
    let mut missed = Vec::new();
    for (layout, print) in symbols(2) {
        let is_missed = |camera: &&Camera| {
            contents(&Scanner::default().read(&camera.photograph(&print).0)) != print.contents
        };
        missed.extend(views.iter().filter(is_missed).map(|camera| format!("{layout:?} by {camera:?}")));
    }
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_long_row_whose_bars_lean_and_fan_out_is_read() {
    let print = Print::new(Layout::Expanded, "[01]00012345678905[10]4817263");
    let (width, height) = (print.width() as f32, print.height() as f32);
    let picture = GrayImage::from_fn(1600, 300, |x, y| {
        let (x, y) = ((x as f32 - 800.0) / 4.0, (y as f32 - 150.0) / 4.0);
        let column = (x - 0.6 * y) / (1.0 + 0.25 * y / height) + width / 2.0;
        let [column, line] = [column, y + height / 2.0].map(|place| place.floor() as isize as usize);
        let is_ink = print.lines.get(line).and_then(|line| line.get(column)) == Some(&true);
        [if is_ink { 0 } else { 255 }].into()
    });
    assert_eq!(contents(&Scanner::default().read(&picture)), print.contents);
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn most_symbols_are_read_through_a_blur_of_three_quarters_of_a_module() {
    let soft = |seed: u64| {
        let print = Print::random(&mut Rng::with_seed(seed), Layout::ALL[seed as usize % 9], seed as u32);
        let lens = Lens { blur: 2.25, noise: 3.0, seed, ..Lens::default() };
        (print, Camera { angle: 23.0 * seed as f32, lens, ..Camera::default() })
    };
    let score = score(0..27, soft);
    assert_eq!(score.wrong, [""; 0]);
    assert!(score.read >= 20, "only {} of 27 were read", score.read);
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn rows_that_are_never_both_light_are_joined_by_their_separator_only() {
    let symbol = Print::new(Layout::ExpandedStacked(2), "[01]00012345678905[10]ABC123");
    read_all(&symbol, &Camera::default());
    read_all(&parted(&symbol, 3), &Camera::default());
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn expanded_symbols_are_read_at_every_length_and_width() {
    let camera = Camera { pixels_per_module: 2.0, ..Camera::default() };
    for (index, length) in (1..=67).step_by(3).enumerate() {
        let fields = format!("[91]{}", &"3141592653".repeat(7)[..length]);
        for layout in [1 + index % 2, 3 + index % 2, 5 + index % 6]
            .map(Layout::ExpandedStacked)
            .into_iter()
            .chain([Layout::Expanded])
        {
            read_all(&Print::new(layout, &fields), &camera);
        }
    }
}

/// With no paper around it, the negative of a symbol has guards as good as its own.
#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_crop_to_the_very_bars_is_read() {
    let mut random = Rng::with_seed(3);
    let omnidirectional = (0..160).map(|maker| Print::random(&mut random, Layout::Truncated, maker));
    for print in symbols(3).map(|(_, print)| print).chain(omnidirectional) {
        for scale in [1, 2] {
            let grey = |x: u32, y: u32| {
                [if print.lines[(y / scale) as usize][(x / scale) as usize] { 0 } else { 255 }].into()
            };
            let picture =
                GrayImage::from_fn(print.width() as u32 * scale, print.height() as u32 * scale, grey);
            assert_eq!(
                contents(&Scanner::default().read(&picture)),
                print.contents,
                "at {scale} pixels a module"
            );
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn each_symbol_of_a_sheet_is_read_though_they_touch() {
    let mut random = Rng::with_seed(4);
    for layout in
        [Layout::Truncated, Layout::Stacked, Layout::StackedOmnidirectional, Layout::ExpandedStacked(2)]
    {
        let mut sheet = Print::default();
        for place in 0..8 {
            let symbol = Print::random(&mut random, layout, 8_710_401);
            sheet.add(&symbol, place % 2 * (symbol.width() + 1), place / 2 * symbol.height());
        }
        for angle in [0.0, 200.0] {
            read_all(&sheet, &Camera { angle, ..Camera::default() });
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn two_copies_are_two_reads() {
    for (_, symbol) in symbols(5) {
        let mut sheet = symbol.clone();
        sheet.add(&symbol, 0, symbol.height() + if symbol.separators.is_empty() { 10 } else { 0 });
        read_all(&sheet, &Camera::default());
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn parts_of_different_symbols_are_not_joined_though_their_check_sum_is_right() {
    for (_, symbol) in (6..8).flat_map(symbols) {
        for (gap, angle) in [(0, 0.0), (0, 12.0), (1, 190.0), (3, 80.0)] {
            read_all(&parted(&symbol, gap), &Camera { angle, ..Camera::default() });
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn only_the_wanted_forms_are_read() {
    let mut options = Options::default();
    options.symbologies = vec![Symbology::DataBarLimited, Symbology::Ean13];
    for (layout, print) in symbols(9) {
        let reads = Scanner::new(options.clone()).read(&Camera::default().photograph(&print).0);
        assert_eq!(reads.len(), usize::from(layout == Layout::Limited), "{layout:?}");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn the_trace_has_the_parts_of_each_row_as_they_are_printed() {
    for (layout, print) in symbols(10) {
        for angle in [0.0, 180.0] {
            let reading =
                Scanner::default().inspect(&Camera { angle, ..Camera::default() }.photograph(&print).0);
            let lines = &reading.trace.symbols[0].lines;
            let mut rows: Vec<Vec<bool>> = Vec::new();
            for line in lines.iter().filter(|line| line.vote == Vote::Agrees) {
                let attempt = line.best_attempt().unwrap();
                assert_eq!(line.text(), Some(&print.contents[0].1[..]));
                assert!(
                    attempt.parts.array_windows().all(|[part, next]| part.end == next.start),
                    "{layout:?}"
                );
                let parts = attempt
                    .parts
                    .iter()
                    .flat_map(|part| guardbar_codes::modules(&part.pattern, part.starts_with_bar));
                let mut modules: Vec<bool> = parts.collect();
                let [first, last] = [&attempt.parts[0], &attempt.parts[attempt.parts.len() - 1]]
                    .map(|part| line.point(part.start));
                if (last.x < first.x) == (angle == 0.0) {
                    modules.reverse();
                }
                rows.push(modules);
            }
            rows.dedup();
            let bars = |line: &Vec<bool>| {
                line[line.iter().position(|&ink| ink).unwrap()..=line.iter().rposition(|&ink| ink).unwrap()]
                    .to_vec()
            };
            let printed = (0..print.height()).filter(|line| !print.separators.contains(line));
            let mut printed: Vec<_> = printed.map(|line| bars(&print.lines[line])).collect();
            printed.dedup();
            assert_eq!(rows, printed, "{layout:?} at {angle}°");
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_single_line_reads_a_symbol_or_says_that_it_saw_one_row() {
    let trace = |layout: Layout| {
        let (picture, corners) = Camera::default().photograph(&Print::new(layout, ITEM));
        let y = corners[0].y + 20.0;
        Scanner::default().trace_line(&picture, Point::new(0.0, y), Point::new(picture.width() as f32, y))
    };
    let whole = trace(Layout::Omnidirectional);
    assert_eq!(whole.text(), Some("0100012345678905"));
    let labels: Vec<_> = whole
        .best_attempt()
        .unwrap()
        .parts
        .iter()
        .map(|part| part.label.split(' ').next().unwrap())
        .collect();
    assert_eq!(labels, ["start", "0", "finder", "272", "652", "finder", "302", "end"]);
    let row = trace(Layout::StackedOmnidirectional);
    assert_eq!(row.best_attempt().unwrap().outcome.as_ref().unwrap_err().reason, Reason::LineEnds);
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_symbol_in_a_video_is_presented_once() {
    for (layout, print) in symbols(11) {
        let (mut tracker, mut presented) = (Tracker::default(), Vec::new());
        for frame in 0..6 {
            let lens = Lens { blur: 1.0, noise: 3.0, seed: frame.into(), ..Lens::default() };
            let picture =
                Camera { angle: 2.0 * frame as f32, lens, ..Camera::default() }.photograph(&print).0;
            let update = tracker.update(&picture, Duration::from_millis(33) * frame);
            assert_eq!(contents(&update.reading.detections), print.contents, "{layout:?} in frame {frame}");
            presented.extend(update.presented);
        }
        assert_eq!(contents(&presented), print.contents);
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn hostile_pictures_give_no_wrong_read() {
    let score = score(0..200, hostile);
    assert_eq!(score.wrong, [""; 0]);
    // Reading nothing would pass too, and so would pictures that are all easy.
    assert!((60..160).contains(&score.read), "{} of 200 were read", score.read);
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_character_that_is_changed_over_a_low_band_makes_no_second_symbol() {
    let (print, camera) = hostile(254_001_308);
    read_all(&print, &camera);
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_blank_gap_that_is_seen_askew_is_no_separator() {
    for seed in [617_003_994, 618_007_142] {
        assert_eq!(score(seed..seed + 1, hostile).wrong, [""; 0]);
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_tall_row_is_read_under_the_glints_of_a_film() {
    let print = Print::new(Layout::Expanded, "[01]90012345678908[3103]001750");
    let mut picture = Camera::default().photograph(&print).0;
    for (x, y, grey) in picture.enumerate_pixels_mut() {
        if (y as f32 + 0.3 * x as f32) % 31.0 < 4.0 {
            grey[0] = u8::MAX;
        }
    }
    assert_eq!(contents(&Scanner::default().read(&picture)), print.contents);
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_row_that_was_scaled_without_smoothing_is_read() {
    const MARGIN: f32 = 20.0;
    let is_one_row =
        |layout: &Layout| matches!(layout, Layout::Omnidirectional | Layout::Limited | Layout::Expanded);
    for (layout, print) in symbols(1).filter(|(layout, _)| is_one_row(layout)) {
        for scale in [1.27, 1.43, 1.63, 1.82, 2.05] {
            let width = (print.width() as f32 * scale + 2.0 * MARGIN) as u32;
            let picture = GrayImage::from_fn(width, 50, |x, _| {
                let module = usize::try_from(((x as f32 + 0.5 - MARGIN) / scale).floor() as isize).ok();
                [if module.and_then(|module| print.lines[0].get(module)) == Some(&true) { 0 } else { 255 }]
                    .into()
            });
            assert_eq!(contents(&Scanner::default().read(&picture)), print.contents, "{layout:?} by {scale}");
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_tight_crop_is_read_on_a_dark_ground() {
    for layout in [Layout::Omnidirectional, Layout::StackedOmnidirectional] {
        let print = Print::new(layout, ITEM);
        let picture = GrayImage::from_fn(400, 300, |x, y| {
            let [column, line] = [x, y].map(|pixel| (pixel as usize / 3).wrapping_sub(15));
            [255 * u8::from(print.lines.get(line).and_then(|line| line.get(column)) == Some(&false))].into()
        });
        assert_eq!(contents(&Scanner::default().read(&picture)), print.contents, "{layout:?}");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn stacked_rows_are_joined_when_seen_from_the_side() {
    for layout in [Layout::StackedOmnidirectional, Layout::ExpandedStacked(2)] {
        let print = Print::random(&mut Rng::with_seed(12), layout, 8_710_401);
        for tilt_axis in [0.0, 10.0, 20.0] {
            read_all(&print, &Camera { tilt: 60.0, tilt_axis, pixels_per_module: 4.5, ..Camera::default() });
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn the_edge_of_a_shadow_parts_no_rows_and_joins_none() {
    let shadowed = |print: &Print, slope: f32| {
        let mut picture = Camera::default().photograph(print).0;
        let (middle, level) = (picture.width() as f32 / 2.0, picture.height() as f32 / 2.0);
        for (x, y, grey) in picture.enumerate_pixels_mut() {
            let depth = y as f32 - level - slope * (x as f32 - middle);
            grey[0] = (f32::from(grey[0]) * (0.65 - 0.35 * (depth / 4.0).tanh())) as u8;
        }
        contents(&Scanner::default().read(&picture))
    };
    for (seed, slope) in [(13, 0.0), (14, 0.6), (15, -1.5)] {
        let print = Print::random(&mut Rng::with_seed(seed), Layout::StackedOmnidirectional, 8_710_401);
        assert_eq!(shadowed(&print, slope), print.contents, "at a slope of {slope}");
        let mut two = parted(&print, 3);
        assert_eq!(shadowed(&two, slope), [], "paper between two, at a slope of {slope}");
        two.cover(0..two.width(), 33..36, true);
        assert_eq!(shadowed(&two, slope), [], "a rule between two, at a slope of {slope}");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn rows_are_joined_though_a_scratch_keeps_lines_from_their_separator() {
    let scratched = |mut print: Print| {
        print.cover(22..23, 24..33, true);
        print.cover(24..25, 24..33, false);
        print.cover(26..27, 24..33, true);
        print
    };
    for seed in 16..20 {
        let print = Print::random(&mut Rng::with_seed(seed), Layout::StackedOmnidirectional, 8_710_401);
        for gap in [0, 3, 12] {
            read_all(&scratched(parted(&print, gap)), &Camera::default());
        }
        read_all(&scratched(print), &Camera::default());
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_long_row_is_read_round_a_bend_but_not_across_a_step() {
    let print = Print::new(Layout::Expanded, "[01]00012345678905[10]4817263");
    let (width, height) = (print.width() as f32, print.height() as f32);
    let read = |rise: fn(f32) -> f32| {
        Scanner::default().read(&GrayImage::from_fn(900, 400, |x, y| {
            let (x, y) = ((x as f32 - 450.0) / 3.0, (y as f32 - 150.0) / 3.0);
            let [column, line] =
                [x + width / 2.0, y - rise(x) + height / 2.0].map(|place| place.floor() as isize as usize);
            let is_ink = print.lines.get(line).and_then(|line| line.get(column)) == Some(&true);
            [if is_ink { 0 } else { 255 }].into()
        }))
    };
    let bends: [fn(f32) -> f32; 2] = [|x| x * x / 400.0, |x| 0.28 * (x + 30.0).abs()];
    for rise in bends {
        let reads = read(rise);
        assert_eq!(contents(&reads), print.contents);
        let [top_left, top_right, ..] = reads[0].corners;
        assert!((top_right.x - top_left.x - 3.0 * width).abs() < 0.1 * 3.0 * width, "{:?}", reads[0].corners);
    }
    assert_eq!(contents(&read(|x| if x < -17.0 { 0.0 } else { 30.0 })), []);
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn tall_rows_are_read_though_their_print_is_worn() {
    let mut random = Rng::with_seed(20);
    for layout in [Layout::StackedOmnidirectional, Layout::Expanded, Layout::ExpandedStacked(2)] {
        let mut print = Print::random(&mut random, layout, 8_710_401);
        print.lines.iter_mut().flatten().for_each(|ink| *ink &= random.f32() > 0.15);
        read_all(&print, &Camera { angle: 8.0, ..Camera::default() });
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn most_rows_are_read_though_creases_leave_no_line_across_them_true() {
    let is_read = |seed: &u64| {
        let print = Print::random(&mut Rng::with_seed(*seed), Layout::Expanded, 8_710_401);
        let flat = Camera::default().photograph(&print).0;
        let creased = GrayImage::from_fn(flat.width(), flat.height(), |x, y| {
            let (x, y) = (x as f32, y as f32);
            let shift = 2.4 * (x / 7.0).sin() * (y / 6.0 + x / 60.0).sin();
            image::imageops::interpolate_bilinear(&flat, x + shift, y).unwrap_or([215].into())
        });
        let read = contents(&Scanner::default().read(&creased));
        assert!(read.is_empty() || read == print.contents, "{read:?}");
        !read.is_empty()
    };
    let read = (0..8).filter(is_read).count();
    assert!(read >= 6, "only {read} of 8 were read");
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn specks_of_a_separator_join_thinly_printed_rows_and_blank_paper_does_not() {
    let read = |print: &Print| {
        let full = Camera { pixels_per_module: 8.0, ..Camera::default() }.photograph(print).0;
        // The ink loses five eighths of a module, in width and in height.
        let thin = GrayImage::from_fn(full.width() - 5, full.height() - 5, |x, y| {
            [(0..36).map(|near| full.get_pixel(x + near % 6, y + near / 6)[0]).max().unwrap()].into()
        });
        contents(&Scanner::default().read(&image::imageops::blur(&thin, 2.0)))
    };
    for (seed, layout) in (21..27).zip(
        [Layout::Stacked, Layout::StackedOmnidirectional, Layout::ExpandedStacked(2)].into_iter().cycle(),
    ) {
        let print = Print::random(&mut Rng::with_seed(seed), layout, 8_710_401);
        assert_eq!(read(&print), print.contents, "{layout:?}");
        assert_eq!(read(&parted(&print, 2)), [], "{layout:?}");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn most_low_rows_are_read_though_soft_and_badly_inked() {
    let badly_inked = |seed: u64| {
        let print = Print::random(&mut Rng::with_seed(seed), Layout::Stacked, seed as u32);
        let lens = Lens { blur: 0.9, noise: 2.0, seed, ..Lens::default() };
        let ink_spread = if seed.is_multiple_of(2) { 0.5 } else { -0.5 };
        (print, Camera { angle: 23.0 * seed as f32, ink_spread, lens, ..Camera::default() })
    };
    let score = score(0..30, badly_inked);
    assert_eq!(score.wrong, [""; 0]);
    assert!(score.read >= 28, "only {} of 30 were read", score.read);
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn rough_characters_as_wide_as_those_of_an_expanded_symbol_make_no_omnidirectional_one() {
    const MODULE: f32 = 12.0;
    let print = Print::new(Layout::Omnidirectional, "[01]52216718395601");
    // Each edge is off by `roughness` modules, in a way that is no ink spread.
    let read = |stretch: f32, roughness: f32| {
        let (mut row, mut place) = (vec![230; 10 * MODULE as usize], 10.0);
        for (index, run) in print.lines[0].chunk_by(|a, b| a == b).enumerate() {
            let is_in_a_character = matches!(index, 2..10 | 15..31 | 36..44);
            place += run.len() as f32 * if is_in_a_character { stretch } else { 1.0 };
            let off = if matches!(index, 2..=8 | 15..=21 | 23..=29 | 36..=42) { roughness } else { 0.0 };
            let edge = place + if index % 4 < 2 { off } else { -off };
            row.resize((edge * MODULE).round() as usize, if run[0] { 30 } else { 230 });
        }
        let grey = |x: u32| row.get(x as usize).copied().unwrap_or(230);
        contents(&Scanner::default().read(&GrayImage::from_fn(1500, 300, |x, _| [grey(x)].into())))
    };
    let stretch = 17.0 / 15.5;
    assert_eq!(read(1.0, 0.19), print.contents);
    assert_eq!(read(stretch, 0.0), print.contents);
    assert_eq!(read(stretch, 0.19), []);
}
