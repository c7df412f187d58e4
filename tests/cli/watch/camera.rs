//! `watch` and `cameras` on the emulated webcam.

use guardbar_codes::Symbology;
use guardbar_vision::Point;
use guardbar_vision::simulate::Scene;
use image::{GrayImage, Luma};

use super::fakecam::FakeCamera;
use super::{DROPS, TEA};

const SIZE: (u32, u32) = (400, 240);

/// Frames of a product in a trembling hand, with sensor noise.
fn held(text: &str, frames: u64) -> Vec<GrayImage> {
    let symbol = guardbar_codes::encode(Symbology::Ean13, text).unwrap();
    let frame = |seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut tremor = |reach: f32| (2.0 * random.f32() - 1.0) * reach;
        let centre = Some(Point::new(200.0 + tremor(5.0), 120.0 + tremor(5.0)));
        Scene { size: SIZE, centre, angle: tremor(1.5), blur: 0.3, noise: 4.0, seed, ..Scene::default() }
            .render(&symbol)
    };
    (0..frames).map(frame).collect()
}

fn blank(frames: usize) -> Vec<GrayImage> {
    vec![GrayImage::from_pixel(SIZE.0, SIZE.1, Luma([140])); frames]
}

fn assert_reads_tea(camera: &FakeCamera) {
    let run = camera.run(&["watch", "--count", "1", "--timeout", "60"]);
    assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""), "{run:?}");
    assert!(run.stdout.ends_with(&format!("\tEAN-13\t{TEA}\n")), "{run:?}");
}

#[test]
fn each_encoding_is_read_after_a_corrupt_first_frame() {
    for fourcc in ["YUYV", "NV12", "MJPG"] {
        let camera = FakeCamera::new(fourcc, &held(TEA, 4));
        camera.set_frame(0, &[0xff, 0xd8, 0xff, 1, 2, 3]);
        assert_reads_tea(&camera);
    }
}

#[test]
fn a_grey_camera_films() {
    assert_reads_tea(&FakeCamera::new("GREY", &held(TEA, 4)));
}

#[test]
fn a_uyvy_camera_films() {
    assert_reads_tea(&FakeCamera::new("UYVY", &held(TEA, 4)));
}

#[test]
fn a_camera_at_29_97_frames_a_second_films_and_is_listed() {
    for fourcc in ["YUYV", "MJPG"] {
        let camera = FakeCamera::new(fourcc, &held(TEA, 4)).with("NTSC", "1");
        assert_reads_tea(&camera);
        assert!(camera.run(&["cameras"]).stdout.contains(" 30 fps (best"));
    }
}

#[test]
fn a_camera_left_in_h264_films() {
    assert_reads_tea(&FakeCamera::new("YUYV", &held(TEA, 4)).with("LEFT_IN", "H264"));
}

#[test]
fn one_failed_read_is_survived() {
    // The product comes only after the failure. nokhwa films the one encoding, and not the other.
    let scenes = [blank(8), held(TEA, 8)].concat();
    for (fourcc, after) in [("YUYV", "5"), ("GREY", "5"), ("YUYV", "0")] {
        assert_reads_tea(&FakeCamera::new(fourcc, &scenes).with("HICCUP", after));
    }
}

#[test]
fn rows_with_any_padding_are_read() {
    let camera = FakeCamera::new("GREY", &blank(1)).with("PADDING", "20");
    let rows: Vec<_> = held(TEA, 1)[0].chunks(SIZE.0 as usize).map(|row| [row, &[0; 20]].concat()).collect();
    camera.set_frame(0, &rows.concat());
    assert_reads_tea(&camera);
}

#[test]
fn each_showing_of_a_product_is_printed_once() {
    let scenes = [held(TEA, 40), blank(40), held(TEA, 40), held(DROPS, 40), blank(40)].concat();
    let run = FakeCamera::new("YUYV", &scenes).with("UNPLUG", "200").run(&["watch", "--raw"]);
    assert_eq!(run.stdout.lines().collect::<Vec<_>>(), [TEA, TEA, DROPS]);
}

#[test]
fn each_trouble_is_named_with_its_remedy() {
    for (variable, value, words) in [
        ("UNPLUG", "5", "the camera was unplugged. Plug it back in"),
        ("STALL", "5", "the camera has stalled"),
        ("BUSY", "1", "the camera is busy. Close the program"),
        ("DENIED", "1", "no permission to use the camera. Join the video group"),
    ] {
        let run = FakeCamera::new("YUYV", &blank(1)).with(variable, value).run(&["watch", "--timeout", "60"]);
        assert_eq!(run.status, Some(2), "{run:?}");
        assert!(run.stderr.contains(words), "{run:?}");
    }
}

#[test]
fn a_driver_that_fails_every_request_has_stalled() {
    for fourcc in ["YUYV", "GREY"] {
        let run = FakeCamera::new(fourcc, &blank(1)).with("BROKEN", "5").run(&["watch", "--timeout", "60"]);
        assert!(run.status == Some(2) && run.stderr.contains("the camera has stalled"), "{run:?}");
    }
}

#[test]
fn nothing_but_corrupt_frames_is_an_error() {
    let camera = FakeCamera::new("MJPG", &blank(1));
    camera.set_frame(0, b"not a JPEG");
    let run = camera.run(&["watch", "--timeout", "60"]);
    assert_eq!(run.status, Some(2));
    assert!(run.stderr.contains("corrupt pictures"), "{run:?}");
}

#[test]
fn an_empty_scene_times_out_with_status_1() {
    let run = FakeCamera::new("NV12", &blank(1)).run(&["watch", "--camera", "0", "--timeout", "2"]);
    assert_eq!((run.status, run.stdout.as_str(), run.stderr.as_str()), (Some(1), "", ""));
}

#[test]
fn cameras_lists_the_formats() {
    let run = FakeCamera::new("MJPG", &blank(1)).run(&["cameras"]);
    assert_eq!(run.status, Some(0));
    assert!(run.stdout.starts_with("0\t") && run.stdout.contains("\t400x240 MJPEG 30 fps (best"), "{run:?}");
}

#[test]
fn a_camera_that_cannot_be_used_is_listed_with_the_reason() {
    for (variable, value, status, words) in [
        ("FOURCC", "H264", 1, "no usable picture format. Choose a camera"),
        ("DRIVER", "isys", 1, "libcamerify"),
        ("DENIED", "1", 0, "no permission"),
    ] {
        let camera = FakeCamera::new("YUYV", &blank(1)).with(variable, value);
        let run = camera.run(&["cameras"]);
        let line = run.stdout.lines().find(|line| line.starts_with("0\t")).unwrap();
        assert!(line.contains("\tcannot be used: ") && line.contains(words), "{run:?}");
        assert_eq!(run.status, Some(status), "{run:?}");
        assert!(camera.run(&["watch", "--camera", "0", "--timeout", "60"]).stderr.contains(words));
    }
}

#[test]
fn a_node_for_metadata_is_no_camera() {
    let run = FakeCamera::new("YUYV", &blank(1)).with("METADATA", "1").run(&["cameras"]);
    assert_eq!((run.status, run.stdout.as_str()), (Some(1), ""));
    assert!(run.stderr.contains("no camera was found"), "{run:?}");
}
