//! `guardbar watch`, and what the window says before it opens.

#[cfg(target_os = "linux")]
mod camera;
#[cfg(target_os = "linux")]
mod fakecam;

use guardbar_codes::Symbology;

use crate::support::Sandbox;

const TEA: &str = "8710400045533";
const DROPS: &str = "8699760610127";

fn two_photos() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.barcode("shelf/2.png", Symbology::Ean13, TEA);
    sandbox.barcode("shelf/10.png", Symbology::Ean13, DROPS);
    sandbox
}

#[test]
fn a_replay_prints_each_code_once_in_each_format() {
    let sandbox = two_photos();
    let text = sandbox.run(&["watch", "--replay", "shelf"]);
    assert_eq!(
        (text.status, text.stdout),
        (Some(0), format!("shelf\tEAN-13\t{TEA}\nshelf\tEAN-13\t{DROPS}\n"))
    );
    assert_eq!(
        sandbox.run(&["watch", "--replay", "shelf", "--raw", "--count", "1"]).stdout,
        format!("{TEA}\n")
    );

    let csv = sandbox.run(&["watch", "--replay", "shelf", "--format", "csv"]).stdout;
    assert_eq!(
        (csv.lines().next(), csv.lines().count()),
        (Some("time,frame,symbology,text,gtin,addon,part,bytes"), 3)
    );

    let objects = sandbox.run(&["watch", "--replay", "shelf", "--format", "jsonl"]).json_lines();
    assert_eq!((&objects[1]["text"], &objects[1]["frame"]), (&DROPS.into(), &16.into()));
    assert!(objects[1]["time"].as_str().unwrap().parse::<jiff::Timestamp>().is_ok());
}

#[test]
fn a_damaged_picture_gives_status_2_and_stops_no_other() {
    let sandbox = two_photos();
    sandbox.write("shelf/3.png", b"\x89PNG\r\n\x1a\n and no more");
    let run = sandbox.run(&["watch", "--replay", "shelf", "--raw"]);
    assert_eq!((run.status, run.stdout.lines().count()), (Some(2), 2));
    assert!(run.stderr.contains("3.png"), "{run:?}");
}

#[test]
fn mistakes_give_status_2_and_say_what_is_wrong() {
    let sandbox = two_photos();
    for (arguments, words) in [
        (&["watch", "--camera", "\x1b[31mnone"][..], "there is no camera"),
        (&["watch", "--replay", "missing"], "cannot replay missing"),
        (&["watch", "--timeout", "1e99"], "a number of seconds"),
        (&["--replay", "missing"], "cannot replay missing"),
        (&["sacn"], "sacn is neither a command"),
        (&["--learn", "shelf"], "--learn takes one image"),
    ] {
        let run = sandbox.run(arguments);
        assert_eq!(run.status, Some(2), "{run:?}");
        assert!(run.stderr.contains(words) && !run.stderr.contains('\x1b'), "{run:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_the_other_commands_are_named() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&[]);
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    let run = crate::support::Run::from(command.output().unwrap());
    assert_eq!(run.status, Some(2));
    assert!(run.stderr.contains("no display") && run.stderr.contains("scan, watch"), "{run:?}");
}

#[test]
fn completions_and_manual_pages_cover_the_commands() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run(&["completions", "bash"]).stdout.contains("--replay"));
    assert_eq!(sandbox.run(&["manual", "man"]).status, Some(0));
    assert!(sandbox.read("man/guardbar-watch.1").contains("timeout"));
}
