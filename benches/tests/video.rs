//! A faint label in a video of crisp print, which holds more than one frame has time for.

use std::time::Duration;

use guardbar_benches::page_of_print;
use guardbar_codes::{Symbology, encode_matrix};
use guardbar_vision::Tracker;
use guardbar_vision::simulate::Scene;
use image::imageops;

const TEXT: &str = "0463156920";

#[test]
fn a_data_matrix_is_found_within_eight_frames_whatever_their_size() {
    let scene =
        Scene { size: (60, 60), ink: 165.0, background: 215.0, blur: 0.2, angle: 4.0, ..Scene::default() };
    let label = scene.render_grid(&encode_matrix(Symbology::DataMatrix, TEXT).unwrap().grid());
    for (width, height) in [(1280, 720), (1920, 1080)] {
        for seed in 0..8_u32 {
            let mut page = page_of_print(seed.into(), width, height);
            imageops::replace(&mut page, &label, (100 + 131 * seed).into(), (550 - 67 * seed).into());
            let mut tracker = Tracker::default();
            let mut reads =
                (0..8).flat_map(|frame| tracker.update(&page, Duration::from_millis(33) * frame).presented);
            assert_eq!(
                reads.next().map(|read| read.text).as_deref(),
                Some(TEXT),
                "page {seed}, {height} high"
            );
        }
    }
}
