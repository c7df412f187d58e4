//! Video files, through ffmpeg.

use std::fs;
use std::process::Command;

use super::*;

/// A video at ten frames a second that shows milk, nothing, milk again and soup, two seconds each.
fn filmed(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    for (index, text) in [Some(MILK), None, Some(MILK), Some(SOUP)].into_iter().enumerate() {
        let mut frame = GrayImage::from_pixel(416, 240, image::Luma([120]));
        if let Some(text) = text {
            imageops::replace(
                &mut frame,
                &picture(if text == MILK { Symbology::Ean13 } else { Symbology::UpcA }, text),
                0,
                0,
            );
        }
        frame.save(sandbox.path(&format!("stills/{index}.png"))).unwrap();
    }
    let arguments =
        "-v error -framerate 0.5 -i stills/%d.png -r 10 -c:v mpeg4 -q:v 2 -movflags +faststart film.mp4";
    let status = Command::new("ffmpeg").args(arguments.split(' ')).current_dir(sandbox.path(".")).status();
    assert!(status.expect("this test needs ffmpeg; scripts/test installs it").success());
    fs::rename(sandbox.path("film.mp4"), sandbox.path(name)).unwrap();
    sandbox
}

#[test]
#[cfg_attr(windows, ignore = "needs ffmpeg")]
fn each_code_is_listed_once_each_time_that_it_appears() {
    let sandbox = filmed("in/film.mp4");
    let run = sandbox.run(&[
        "scan",
        "--format=jsonl",
        "in/film.mp4",
        "--report",
        "report.html",
        "--annotate",
        "marked",
    ]);
    let barcodes = run.json_lines()[0]["barcodes"].as_array().unwrap().clone();
    let seen =
        barcodes.iter().map(|code| (code["text"].as_str().unwrap(), code["time_s"].as_f64().unwrap() as u32));
    assert_eq!(seen.collect::<Vec<_>>(), [(MILK, 0), (MILK, 4), (SOUP, 6)], "{run:?}");
    assert!(sandbox.read("report.html").contains("UPC-A, 0:06"));
    let stills = barcodes.iter().map(|code| {
        image::open(sandbox.path(&format!("marked/film-{:.2}s.jpg", code["time_s"].as_f64().unwrap())))
            .unwrap()
    });
    // Without a code, a frame is an even grey.
    assert!(stills.map(DynamicImage::into_luma8).all(|still| (100..300).any(|x| still[(x, 120)][0] > 180)));

    assert_eq!(sandbox.run(&["scan", "in"]).status, Some(1));
    let table = sandbox.run(&["scan", "in", "--include", "video", "--format=csv"]).stdout;
    assert!(table.lines().next().unwrap().ends_with(",time_s") && table.contains(",read,,,,6"), "{table}");
}

#[cfg(feature = "desktop")]
#[test]
#[cfg_attr(windows, ignore = "needs ffmpeg")]
fn a_video_can_be_replayed_as_a_camera() {
    let run = filmed("film.mp4").run(&["watch", "--replay", "film.mp4", "--raw"]);
    assert_eq!((run.status, run.stdout), (Some(0), format!("{MILK}\n{MILK}\n{SOUP}\n")));
}

#[cfg(unix)]
#[test]
fn a_name_is_no_option_or_protocol_and_a_playlist_is_no_video() {
    let sandbox = filmed("film.mp4");
    for name in ["-y.mp4", "concat:a|b", "100%d.png"] {
        fs::copy(sandbox.path("film.mp4"), sandbox.path(name)).unwrap();
        assert_eq!(sandbox.run(&["scan", "--raw", "--", name]).stdout.lines().count(), 3, "{name}");
    }
    for playlist in
        ["ffconcat version 1.0\nfile film.mp4\n", "#EXTM3U\n#EXT-X-TARGETDURATION:8\n#EXTINF:8,\nfilm.mp4\n"]
    {
        sandbox.write("list.mp4", playlist);
        let run = sandbox.run(&["scan", "list.mp4"]);
        assert!(run.stdout.is_empty() && run.stderr.contains("not an image"), "{run:?}");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs ffmpeg")]
fn a_video_that_is_cut_short_gives_its_first_codes_and_an_error() {
    let sandbox = filmed("film.mp4");
    let whole = fs::read(sandbox.path("film.mp4")).unwrap();
    sandbox.write("film.mp4", &whole[..whole.len() / 2]);
    let run = sandbox.run(&["scan", "--raw", "film.mp4"]);
    assert!(
        run.status == Some(2) && run.stdout.starts_with(MILK) && run.stderr.contains("truncated"),
        "{run:?}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn without_ffmpeg_the_error_says_how_to_get_it() {
    let sandbox = filmed("film.mp4");
    let run = Run::from(
        sandbox.command(&["scan", "film.mp4"]).env("PATH", sandbox.path("stills")).output().unwrap(),
    );
    assert!(run.status == Some(2) && run.stderr.contains("apt install ffmpeg"), "{run:?}");
}
