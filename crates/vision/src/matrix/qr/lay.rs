//! Lays a grid over a symbol whose finders are known.

use guardbar_codes::matrix::Grid;
use guardbar_codes::matrix::qr::{self, Version};

use super::corners::{Corners, middle, read_beside};
use crate::matrix::attempt::{Candidate, Decoded};
use crate::matrix::lattice::{Lattice, Tie};
use crate::pyramid::Pyramid;
use crate::{Point, Symbology};

/// A version is tried if its side is within this many modules of the measured one, and this share.
const SIDE_TOLERANCE: f32 = 2.5;
const SIDE_SHARE: f32 = 0.07;
const MAX_VERSIONS: usize = 3;
/// Chance patterns are mostly far apart, and a large grid is dear. So beyond this many modules, doubtful
/// finders need a printed version to back them.
const MAX_UNCONFIRMED_SIDE: f32 = 55.0;
/// Both ways round are decoded if their format bits fit within this many modules of each other.
const MIRROR_SLACK: f32 = 2.0;
/// The error of a finder's middle, in modules.
const CENTRE_ERROR: f32 = 0.05;

/// The versions that the symbol may have, the likeliest first.
pub(super) fn versions(corners: &Corners, pyramid: &Pyramid<'_>) -> Vec<Version> {
    let [columns, rows] = corners.apart();
    let sides = [columns + 7.0, rows + 7.0];
    // On a can, the modules at the finders are narrow, and the straight side tells the truth.
    let side = sides[0].min(sides[1]) * 0.7 + sides[0].max(sides[1]) * 0.3;
    let off = |version: &Version| (version.side() as f32 - side).abs();
    let mut versions: Vec<Version> =
        Version::all().filter(|version| off(version) < SIDE_TOLERANCE + SIDE_SHARE * side).collect();
    versions.sort_by(|a, b| off(a).total_cmp(&off(b)));
    let printed = corners.seen().filter(|(corner, _)| *corner > 0).find_map(|(corner, finder)| {
        let places = (0..18).map(|bit| Point::new((bit % 3 - 7) as f32, (bit / 3 - 3) as f32));
        let darkness = read_beside(
            finder,
            places.map(|place| if corner == 1 { place } else { Point::new(place.y, place.x) }),
            pyramid,
        );
        Version::printed(|outwards, along| darkness[along * 3 + outwards] > 0.5)
            .filter(|version| off(version) < 0.2 * side)
    });
    match printed {
        // Below version 7 there is data in its place, which now and then spells one.
        Some(printed) if versions.contains(&printed) => {
            versions.truncate(1);
            versions.insert(0, printed);
            versions.dedup();
        }
        Some(printed) => versions.insert(0, printed),
        None if side > MAX_UNCONFIRMED_SIDE && !corners.is_sure() => versions.clear(),
        None => {}
    }
    versions.truncate(MAX_VERSIONS);
    versions
}

pub(super) fn candidate(corners: &Corners, version: Version) -> Option<Candidate<'static>> {
    let side = version.side();
    let mut anchors = Vec::new();
    // Finders of an odd design seem too large or too small. On a can, only the straight side tells so.
    let [columns, rows] = corners.apart();
    let scale = columns.min(rows) / (side - 7) as f32;
    for (corner, finder) in corners.seen() {
        let tie = |offset: Point, error: f32| Tie {
            place: middle(corner, side) + offset,
            point: finder.point(offset * scale),
            error,
        };
        // Blur hides a finder's axes, and so does a shape that is not the standard's.
        let error =
            0.04 + 0.25 * finder.mean_blur().powi(2) + 30.0 * (0.95 - finder.likeness).max(0.0).powi(2);
        anchors.push(tie(Point::default(), CENTRE_ERROR));
        anchors.extend(
            [(-3.0, 0.0), (3.0, 0.0), (0.0, -3.0), (0.0, 3.0)].map(|(x, y)| tie(Point::new(x, y), error)),
        );
    }
    let mut fixed = version.fixed_modules();
    if let Some(missing) = corners.missing {
        let is_hidden = |x: usize, y: usize| {
            middle(missing, side).distance(Point::new(x as f32 + 0.5, y as f32 + 0.5)) < 6.0
        };
        fixed = Grid::from_fn(side, side, |x, y| fixed[(x, y)].filter(|_| !is_hidden(x, y)));
    }
    // The one module that a mirror would move.
    fixed[(8, side - 8)] = None;
    Some(Candidate {
        symbology: Symbology::QrCode,
        lattice: Lattice::through(side, side, &anchors)?,
        anchors,
        fixed,
        light_on_dark: corners.finders[0].light_on_dark,
        blur: corners.blur(),
        decode: &decode,
    })
}

/// The finders look the same in a mirror, so the format bits must tell which way round the grid is.
fn decode(darkness: &Grid<f32>) -> Option<Decoded> {
    let mirrored = darkness.transposed();
    let advantage = qr::format_errors(darkness) - qr::format_errors(&mirrored);
    let decode = |transposed: bool| {
        Some(Decoded { decoding: qr::decode(if transposed { &mirrored } else { darkness })?, transposed })
    };
    let is_read = |decoded: &Decoded| decoded.decoding.content.is_some();
    let likelier = decode(advantage > MIRROR_SLACK)?;
    if is_read(&likelier) || advantage.abs() > MIRROR_SLACK {
        return Some(likelier);
    }
    decode(true).filter(is_read).or(Some(likelier))
}
