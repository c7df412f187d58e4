//! What nokhwa may be asked for on macOS. This is tested on every system.
//!
//! Given a size and a rate, nokhwa activates the *last* format of that size, with the range of rates of
//! the last format of that size *that has the rate*. If these are two formats, AVFoundation throws and
//! the process aborts. It then does the same again with the top rate of the active format. So each size
//! has one safe request: the top rate of its last format.
//!
//! A USB webcam often lists a size twice, at 30 frames a second and then at 5. To film in the first,
//! we start with the safe request and then change the format ourselves.

use crate::camera::modes::Mode;
use crate::frame::Encoding;

/// nokhwa takes a whole rate to mean a range whose top is nearer than this.
const RATE_TOLERANCE: f64 = 0.999;

/// One entry of a camera's list.
#[derive(Debug, Clone, Copy)]
pub struct Format {
    pub size: (u32, u32),
    pub top_rate: f64,
    /// For any kind of YUV, nokhwa has the system deliver YUYV. For JPEG, grey or RGB it asks for a kind of
    /// output that the system need not have, which throws too.
    pub is_yuv: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Offer {
    pub mode: Mode,
    /// What nokhwa is asked for.
    pub request: Mode,
    /// The place in the list of the format to change to once it films, if that is another.
    pub switch_to: Option<usize>,
}

/// An offer for each format that can be reached safely. Those that need no change of format come first.
pub fn offers(formats: &[Format]) -> Vec<Offer> {
    let safe: Vec<(usize, Mode)> =
        (0..formats.len()).filter_map(|place| Some((place, safe_request(formats, place)?))).collect();
    let offer = |(place, format): (usize, &Format)| {
        let same_size = safe.iter().find(|(other, _)| formats[*other].size == format.size);
        let &(start, request) = same_size.or(safe.first())?;
        let mode = Mode::new(format.size, format.top_rate, Encoding::Yuyv);
        (mode.rate > 0).then_some(Offer { mode, request, switch_to: (start != place).then_some(place) })
    };
    let mut offers: Vec<Offer> =
        formats.iter().enumerate().filter(|(_, format)| format.is_yuv).filter_map(offer).collect();
    offers.sort_by_key(|offer| offer.switch_to.is_some());
    offers
}

/// The request that makes nokhwa film in the format at `place`, if there is one.
fn safe_request(formats: &[Format], place: usize) -> Option<Mode> {
    let Format { size, top_rate, is_yuv } = formats[place];
    let is_last = formats[place + 1..].iter().all(|later| later.size != size);
    // The second time round nokhwa rounds down, so that is what has to match.
    let rate = top_rate.floor();
    let matches = rate >= 1.0 && top_rate - rate < RATE_TOLERANCE;
    (is_last && is_yuv && matches).then(|| Mode::new(size, rate, Encoding::Yuyv))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Size, the top of each range of rates, and whether it is YUV.
    type Row = ((u32, u32), &'static [f64], bool);

    const ALL_RATES: &[f64] = &[30.00003, 24.00004, 20.0, 15.00002, 10.0, 7.5, 5.0];
    /// Like a Logitech C920: each size decoded from MJPEG at full rate, and then raw, as fast as USB 2 allows.
    const LOGITECH: &[Row] = &[
        ((640, 480), ALL_RATES, true),
        ((640, 480), ALL_RATES, true),
        ((1280, 720), ALL_RATES, true),
        ((1280, 720), &[10.0, 7.5, 5.0], true),
        ((1920, 1080), ALL_RATES, true),
        ((1920, 1080), &[5.0], true),
        ((2304, 1536), &[2.0], true),
    ];
    /// Like the camera of a MacBook with Apple silicon.
    const MACBOOK: &[Row] = &[
        ((640, 480), &[30.0], true),
        ((1280, 720), &[30.0], true),
        ((1080, 1920), &[30.0], true),
        ((1920, 1080), &[30.0], true),
        ((1760, 1328), &[30.0], true),
        ((1552, 1552), &[30.0], true),
    ];
    const OLD_MACBOOK: &[Row] = &[((640, 480), &[29.97], true), ((1280, 720), &[29.97], true)];
    const JPEG_LAST: &[Row] =
        &[((640, 480), &[30.0], true), ((1920, 1080), &[30.0], true), ((1920, 1080), &[60.0], false)];
    const NEARLY_30: &[Row] =
        &[((640, 480), &[30.0], true), ((1280, 720), &[29.0], true), ((1280, 720), &[29.9997], true)];

    fn top(rates: &[f64]) -> f64 {
        rates.iter().copied().fold(0.0, f64::max)
    }

    fn plan(rows: &[Row]) -> Vec<Offer> {
        let formats = rows.iter().map(|&(size, rates, is_yuv)| Format { size, top_rate: top(rates), is_yuv });
        offers(&formats.collect::<Vec<_>>())
    }

    /// A model of nokhwa: whether it gets through opening the camera.
    fn nokhwa_survives(rows: &[Row], request: Mode) -> bool {
        let of_size = || (0..rows.len()).filter(|&place| rows[place].0 == (request.width, request.height));
        let Some(active) = of_size().next_back() else { return false };
        let pairs = |rate: f64| {
            of_size().rfind(|&place| rows[place].1.iter().any(|top| (rate - top).abs() < 0.999))
                == Some(active)
        };
        pairs(f64::from(request.rate)) && pairs(top(rows[active].1).trunc()) && rows[active].2
    }

    #[test]
    fn the_plain_request_for_1080p_at_30_would_abort_with_a_logitech() {
        let request = Mode::new((1920, 1080), 30.0, Encoding::Yuyv);
        assert!(!nokhwa_survives(LOGITECH, request) && nokhwa_survives(MACBOOK, request));
    }

    #[test]
    fn no_request_pairs_two_formats_in_whatever_order_they_are_listed() {
        let mut random = fastrand::Rng::with_seed(1);
        for camera in [LOGITECH, MACBOOK, OLD_MACBOOK, JPEG_LAST, NEARLY_30] {
            let mut rows = camera.to_vec();
            for _ in 0..100 {
                let offers = plan(&rows);
                assert_eq!(offers.len(), rows.iter().filter(|row| row.2).count(), "{rows:?}");
                assert!(offers.iter().all(|offer| nokhwa_survives(&rows, offer.request)), "{rows:?}");
                random.shuffle(&mut rows);
            }
        }
    }

    #[test]
    fn each_camera_films_at_1080p_if_it_can() {
        for (camera, films, asked, switch_to) in [
            (MACBOOK, "1920x1080 YUYV 30 fps", "1920x1080 YUYV 30 fps", None),
            (LOGITECH, "1920x1080 YUYV 30 fps", "1920x1080 YUYV 5 fps", Some(4)),
            (JPEG_LAST, "1920x1080 YUYV 30 fps", "640x480 YUYV 30 fps", Some(1)),
            (OLD_MACBOOK, "1280x720 YUYV 30 fps", "1280x720 YUYV 29 fps", None),
        ] {
            let best = plan(camera).into_iter().min_by_key(|offer| offer.mode.rank()).unwrap();
            assert_eq!((best.mode.to_string(), best.request.to_string()), (films.into(), asked.into()));
            assert_eq!(best.switch_to, switch_to);
        }
    }

    #[test]
    fn a_camera_with_no_safe_request_has_no_offers() {
        assert_eq!(plan(&JPEG_LAST[1..]), []);
    }
}
