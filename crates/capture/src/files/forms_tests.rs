//! One picture, saved in every form that the tools of libjpeg-turbo and libtiff can write.

use std::fs;
use std::path::Path;
use std::process::Command;

use image::{DynamicImage, GrayImage, Rgb, RgbImage, imageops};

use super::{ImageFile, Tones};

/// In grey levels: above what JPEG changes, and far below a row or a tile out of place.
const MAX_MEAN_ERROR: f64 = 4.0;

/// Stripes that differ from row to row, in a size that fills no block or tile.
fn picture() -> RgbImage {
    RgbImage::from_fn(171, 109, |x, y| {
        let level = if (x / 5 + y / 13) % 3 == 0 { 40 } else { 200 };
        Rgb([level + (x / 4) as u8, level, level + (y / 4) as u8])
    })
}

/// Runs a tool in `folder`, and says whether it could write that form.
fn tool(folder: &Path, line: &str) -> bool {
    let mut words = line.split_whitespace();
    let program = words.next().unwrap();
    let output = Command::new(program).args(words).current_dir(folder).output();
    output.unwrap_or_else(|_| panic!("this test needs {program}; scripts/test installs it")).status.success()
}

/// What is wrong with the way in which a file opens, if anything.
fn fault(path: &Path, expected: &GrayImage) -> Option<String> {
    [Tones::Grey, Tones::Colour].into_iter().find_map(|tones| {
        let shown = match ImageFile::open(path).and_then(|file| file.page(0, tones)) {
            Ok(page) => page.upright().into_luma8(),
            Err(error) => return Some(error.to_string()),
        };
        let error: f64 =
            shown.iter().zip(expected.iter()).map(|(one, &other)| f64::from(one.abs_diff(other))).sum();
        let error = error / expected.len() as f64;
        (shown.dimensions() != expected.dimensions() || error > MAX_MEAN_ERROR)
            .then(|| format!("off by {error:.0} in {tones:?}"))
    })
}

#[test]
#[cfg_attr(windows, ignore = "needs libjpeg-turbo's tools")]
fn every_form_of_jpeg_shows_the_same_picture() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    picture().save(folder.join("in.bmp")).unwrap();
    for (name, scans) in [
        ("each", "0; 1; 2;"),
        ("luma-apart", "0; 1 2;"),
        ("backwards", "2; 1; 0;"),
        ("each-twice", "0: 0 0 0 0; 1: 0 0 0 0; 2: 0 0 0 0; 0: 1 63 0 0; 1: 1 63 0 0; 2: 1 63 0 0;"),
    ] {
        fs::write(folder.join(name), scans).unwrap();
    }
    let samplings =
        "1x1 2x1 1x2 2x2 4x1 1x4 4x2 2x4 3x1 1x3 3x2 2x2,2x1,1x1 2x2,1x2,1x2 1x1,2x2,2x2 2x1,2x1,2x1";
    let forms = [
        "-optimize",
        "-restart 1",
        "-progressive",
        "-progressive -restart 3B",
        "-scans each",
        "-scans each -restart 1",
        "-scans luma-apart",
        "-scans backwards",
        "-scans each-twice",
        "-scans each-twice -restart 1",
        "-rgb",
        "-rgb -progressive",
        "-grayscale",
        "-grayscale -restart 1",
        "-grayscale -progressive",
    ];
    let (mut faults, grey) = (Vec::new(), imageops::grayscale(&picture()));
    for sampling in samplings.split(' ') {
        // Coarse sampling of the brightness itself blurs the picture, so libjpeg's own decoding is the measure.
        let blurs_luma = |form: &str| sampling.starts_with("1x1,") || form.contains("-rgb");
        for form in forms {
            assert!(tool(
                folder,
                &format!("cjpeg -quality 95 {form} -sample {sampling} -outfile out.jpg in.bmp")
            ));
            let by_libjpeg = blurs_luma(form).then(|| {
                assert!(tool(folder, "djpeg -bmp -outfile out.bmp out.jpg"));
                image::open(folder.join("out.bmp")).unwrap().into_luma8()
            });
            let fault = fault(&folder.join("out.jpg"), by_libjpeg.as_ref().unwrap_or(&grey));
            faults.extend(fault.map(|fault| format!("{sampling} {form}: {fault}")));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");

    assert!(tool(folder, "cjpeg -arithmetic -outfile out.jpg in.bmp"));
    assert!(
        fault(&folder.join("out.jpg"), &grey)
            .unwrap()
            .contains("arithmetic coding is not supported; `jpegtran")
    );
}

#[test]
#[cfg_attr(windows, ignore = "needs libtiff's tools")]
fn every_form_of_tiff_shows_the_same_picture() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let (colour, grey) = (DynamicImage::from(picture()), imageops::grayscale(&picture()));
    let mut bilevel = grey.clone();
    bilevel.iter_mut().for_each(|level| *level = if *level > 128 { 255 } else { 0 });
    let sources: [(&str, DynamicImage); 5] = [
        ("rgb", colour.clone()),
        ("rgba", colour.to_rgba8().into()),
        ("grey", grey.clone().into()),
        ("deep", colour.to_rgb16().into()),
        ("deep-grey", colour.to_luma16().into()),
    ];
    sources.iter().for_each(|(name, source)| source.save(folder.join(format!("{name}.tif"))).unwrap());
    let packed = bilevel.chunks(bilevel.width() as usize).flat_map(|row| row.chunks(8)).map(|pixels| {
        pixels.iter().zip((0..8).rev()).map(|(&level, place)| u8::from(level == 0) << place).sum::<u8>()
    });
    fs::write(folder.join("bilevel.pbm"), [b"P4\n171 109\n".to_vec(), packed.collect()].concat()).unwrap();
    assert!(tool(folder, "ppm2tiff -c none bilevel.pbm bilevel.tif"));

    let mut faults = Vec::new();
    for (source, compressions) in [
        ("rgb", "none lzw lzw:2 zip zip:2 packbits jpeg:95 jpeg:r:95"),
        ("rgba", "none lzw:2 zip"),
        ("grey", "none lzw lzw:2 zip packbits jpeg:95"),
        ("deep", "none lzw:2 zip"),
        ("deep-grey", "none lzw:2 zip:2"),
        ("bilevel", "none lzw packbits g3:1d g3:2d:fill g4"),
    ] {
        for compression in compressions.split(' ') {
            for layout in
                ["", "-f lsb2msb", "-t -w 64 -l 48", "-p separate", "-p separate -t -w 32 -l 32", "-B -8"]
            {
                // tiffcp parts only 8-bit samples into planes, and cannot subsample what it has parted.
                let is_8_bit = !source.starts_with("deep") && source != "bilevel";
                if layout.contains("separate") && (!is_8_bit || (source, compression) == ("rgb", "jpeg:95")) {
                    continue;
                }
                let form = format!("-c {compression} -r 32 {layout} {source}.tif");
                assert!(tool(folder, &format!("tiffcp {form} out.tif")), "{form}");
                let fault =
                    fault(&folder.join("out.tif"), if source == "bilevel" { &bilevel } else { &grey });
                faults.extend(fault.map(|fault| format!("{form}: {fault}")));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
