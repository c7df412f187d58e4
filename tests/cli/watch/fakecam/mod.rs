//! An emulated V4L2 webcam, so that the real nokhwa path runs without hardware.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use image::GrayImage;
use image::codecs::jpeg::JpegEncoder;

use crate::support::{Run, Sandbox};

/// `fakecam.c`, compiled.
static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/watch/fakecam/fakecam.c");
    // Built aside and then renamed, in case another test process has the library loaded.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (built, library) =
        (folder.join(format!("fakecam-{}", std::process::id())), folder.join("fakecam.so"));
    let compiler =
        Command::new("cc").args(["-O1", "-shared", "-fPIC", "-o"]).args([&built, &source]).status();
    assert!(compiler.unwrap().success());
    fs::rename(built, &library).unwrap();
    library
});

pub struct FakeCamera {
    sandbox: Sandbox,
    environment: Vec<(String, String)>,
}

impl FakeCamera {
    /// A camera that loops over `pictures` in the encoding `fourcc`: YUYV, UYVY, GREY, NV12 or MJPG.
    pub fn new(fourcc: &str, pictures: &[GrayImage]) -> Self {
        let (sandbox, (width, height)) = (Sandbox::new(), pictures[0].dimensions());
        let frames = sandbox.path("*.frame").display().to_string();
        let camera = Self { sandbox, environment: Vec::new() };
        for (index, picture) in pictures.iter().enumerate() {
            camera.set_frame(index, &encode(picture, fourcc));
        }
        camera.with("FRAMES", &frames).with("FOURCC", fourcc).with("SIZE", &format!("{width}x{height}"))
    }

    /// Sets one of the variables that `fakecam.c` describes.
    pub fn with(mut self, name: &str, value: &str) -> Self {
        self.environment.push((format!("FAKECAM_{name}"), value.into()));
        self
    }

    pub fn set_frame(&self, index: usize, bytes: &[u8]) {
        self.sandbox.write(&format!("{index:04}.frame"), bytes);
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        let mut command = self.sandbox.command(arguments);
        command.envs(self.environment.clone()).env("LD_PRELOAD", &*LIBRARY).output().unwrap().into()
    }
}

fn encode(picture: &GrayImage, fourcc: &str) -> Vec<u8> {
    const NO_COLOUR: u8 = 128;
    match fourcc {
        "YUYV" | "UYVY" => {
            let mut bytes = vec![NO_COLOUR; 2 * picture.len()];
            let greys = bytes.iter_mut().skip(fourcc.find('Y').unwrap()).step_by(2);
            greys.zip(picture.iter()).for_each(|(byte, grey)| *byte = *grey);
            bytes
        }
        "GREY" => picture.to_vec(),
        "NV12" => [picture.to_vec(), vec![NO_COLOUR; picture.len() / 2]].concat(),
        _ => {
            let mut jpeg = Vec::new();
            let colour = image::DynamicImage::from(picture.clone()).into_rgb8();
            colour.write_with_encoder(JpegEncoder::new_with_quality(&mut jpeg, 80)).unwrap();
            // Many webcams leave out the standard Huffman tables.
            while let Some(at) = jpeg.windows(2).position(|pair| pair == [0xff, 0xc4]) {
                jpeg.drain(at..at + 2 + usize::from(u16::from_be_bytes([jpeg[at + 2], jpeg[at + 3]])));
            }
            jpeg
        }
    }
}
