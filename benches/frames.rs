//! Times live frames and growing pictures, and writes folders of frames for `peers.py` to compare on.
//!
//! `cargo bench -p guardbar-benches --bench frames`

use std::path::Path;
use std::time::{Duration, Instant};

use guardbar_benches::{cluttered_frame, frame_with_grid, label_of, stripes};
use guardbar_vision::{Scanner, Symbology, Tracker};
use image::GrayImage;

const FRAME_TIME: Duration = Duration::from_millis(33);

fn main() -> std::io::Result<()> {
    live("one thread", Tracker::default());
    live("two threads", Tracker::default().on_two_threads());
    growth("stripes", stripes);
    growth("chequers", |width, height| {
        GrayImage::from_fn(width, height, |x, y| [[40, 210][(x / 4 + y / 4) as usize % 2]].into())
    });
    let tile = cluttered_frame(1, 4, Some(0.8));
    growth("clutter", |width, height| {
        GrayImage::from_fn(width, height, |x, y| tile[(x % tile.width(), y % tile.height())])
    });
    save("one-code", Some(Symbology::Ean13), |seed| cluttered_frame(seed, 0, Some(0.0)))?;
    for (name, symbology) in [("one-qr", Symbology::QrCode), ("one-datamatrix", Symbology::DataMatrix)] {
        save(name, Some(symbology), |seed| frame_with_grid(seed, symbology))?;
    }
    save("no-code", None, |seed| cluttered_frame(seed, 0, None))
}

/// Sixty scenes of clutter with a label that is sharp, blurred, beyond reading or absent; ten frames each.
fn live(name: &str, mut tracker: Tracker) {
    let mut times = Vec::new();
    for scene in 0..60 {
        let frame =
            cluttered_frame(8 * scene, 8, [Some(0.3), Some(1.2), Some(1.9), None][scene as usize % 4]);
        for _ in 0..10 {
            let start = Instant::now();
            tracker.inspect(&frame, FRAME_TIME * times.len() as u32);
            times.push(start.elapsed());
        }
    }
    times.sort();
    let [median, slow] = [50, 99].map(|percent| times[times.len() * percent / 100]);
    println!(
        "live 720p with the trace, {name}: median {median:.1?}, 99th percentile {slow:.1?}, slowest {:.1?}",
        times[times.len() - 1]
    );
}

fn growth(name: &str, picture: impl Fn(u32, u32) -> GrayImage) {
    let mut scanner = Scanner::default();
    let [small, large] = [(1280, 720), (2560, 3600)].map(|(width, height)| {
        let picture = picture(width, height);
        let time = |_| {
            let start = Instant::now();
            scanner.read(&picture);
            start.elapsed()
        };
        (0..9).map(time).min().unwrap_or_default()
    });
    println!(
        "{name}: {small:.1?}; ten times the pixels {large:.1?}, {:.1} times as long",
        large.div_duration_f32(small)
    );
}

/// Twenty frames, with their truth.jsonl.
fn save(name: &str, symbology: Option<Symbology>, frame: impl Fn(u64) -> GrayImage) -> std::io::Result<()> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder)?;
    let mut truth = String::new();
    for seed in 0..20 {
        let name = format!("{seed}.png");
        frame(seed).save(folder.join(&name)).map_err(std::io::Error::other)?;
        let code =
            symbology.map(|kind| format!(r#"{{"symbology": "{kind}", "text": "{}"}}"#, label_of(seed).text));
        truth += &format!("{{\"file\": \"{name}\", \"barcodes\": [{}]}}\n", code.unwrap_or_default());
    }
    println!("wrote {}", folder.display());
    std::fs::write(folder.join("truth.jsonl"), truth)
}
