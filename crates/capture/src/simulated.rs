//! A made-up camera, to which an unsteady hand holds up one picture after another.

use image::{Rgb, RgbImage};

use crate::feed::{Event, Feed};
use crate::replay::{Playback, Player, VIDEO_FRAME};

const SIZE: (u32, u32) = (960, 540);
/// How long each picture takes from coming in to going out, in seconds.
const TURN: f32 = 7.0;
/// The share of a turn spent on coming in, and again on going out.
const SLIDE: f32 = 0.1;
/// Pixels of the picture for each pixel of the frame. The hand varies this by a tenth.
const REDUCTION: f32 = 1.25;

impl Feed {
    /// Films `pictures` in turn, without end: each slides in, sways and turns, and slides out.
    /// About 600 by 450 pixels suits them.
    pub fn simulated(name: &str, pictures: Vec<RgbImage>) -> Self {
        let name = name.to_owned();
        Self::spawn(move |outbox| {
            outbox.send(Event::Started { name, detail: format!("{}x{}", SIZE.0, SIZE.1) });
            let wall = wall();
            let mut player = Player::new(outbox, Playback::Loop);
            while !outbox.is_closed() && !pictures.is_empty() {
                let seconds = player.time.as_secs_f32();
                let mut frame = wall.clone();
                hold_up(&mut frame, &pictures[(seconds / TURN) as usize % pictures.len()], seconds);
                player.show(frame.into(), VIDEO_FRAME);
            }
        })
    }

    /// The name of [`simulated`](Self::simulated) in version 0.1.0.
    #[deprecated(note = "use `Feed::simulated`")]
    pub fn parade(name: &str, pictures: Vec<RgbImage>) -> Self {
        Self::simulated(name, pictures)
    }
}

/// A slate wall, lit from above.
fn wall() -> RgbImage {
    RgbImage::from_fn(SIZE.0, SIZE.1, |x, y| {
        let (across, down) = (x as f32 / SIZE.0 as f32 - 0.5, y as f32 / SIZE.1 as f32 - 0.2);
        let light = 1.0 - 0.55 * (across * across + down * down);
        Rgb([92.0, 104.0, 120.0].map(|channel: f32| (channel * light) as u8))
    })
}

fn hold_up(frame: &mut RgbImage, picture: &RgbImage, seconds: f32) {
    let phase = (seconds / TURN).fract();
    let away = (1.0 - phase / SLIDE).max(0.0).powi(2) - (1.0 - (1.0 - phase) / SLIDE).max(0.0).powi(2);
    // The periods of the sways share no factor, so that the movement never looks looped.
    let sway = |speed: f32| (seconds * speed).sin();
    let centre_x = SIZE.0 as f32 * (0.5 + 0.9 * away) + 50.0 * sway(0.7);
    let centre_y = SIZE.1 as f32 * 0.5 + 14.0 * sway(1.1);
    let (sin, cos) = (0.22 * sway(0.53) + 0.4 * away).sin_cos();
    let reduction = REDUCTION * (1.0 + 0.1 * sway(0.37));
    let perspective = 0.0003 * sway(0.83);
    for (x, y, pixel) in frame.enumerate_pixels_mut() {
        let (x, y) = (x as f32 - centre_x, y as f32 - centre_y);
        let (along, down) = (x * cos + y * sin, y * cos - x * sin);
        let scale = reduction / (1.0 + perspective * along);
        blend(
            pixel,
            picture,
            along * scale + picture.width() as f32 / 2.0,
            down * scale + picture.height() as f32 / 2.0,
        );
    }
}

/// Lays the picture's colour at `x`, `y` over `pixel`: bilinear, and fading out at the edge.
fn blend(pixel: &mut Rgb<u8>, picture: &RgbImage, x: f32, y: f32) {
    let cover =
        x.min(y).min(picture.width() as f32 - 1.0 - x).min(picture.height() as f32 - 1.0 - y).min(1.0);
    if cover <= 0.0 {
        return;
    }
    let (left, top) = (x as u32, y as u32);
    let corners = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(right, down)| picture[(left + right, top + down)]);
    let mix = |from: f32, to: f32, share: f32| from + (to - from) * share;
    let (across, down) = (x - left as f32, y - top as f32);
    for (channel, value) in pixel.0.iter_mut().enumerate() {
        let [a, b, c, d] = corners.map(|corner| f32::from(corner[channel]));
        *value = mix(f32::from(*value), mix(mix(a, b, across), mix(c, d, across), down), cover) as u8;
    }
}
