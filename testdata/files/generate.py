#!/usr/bin/env python3
"""Write one picture in the many forms that Rust's image crates cannot write themselves.

Every file must open as reference.png shows it. Needs Pillow, pillow-heif and ImageMagick.
"""

import os
import subprocess
from pathlib import Path

import pillow_heif
from PIL import Image, ImageDraw

ORIENTATION, FILL_ORDER, T4_OPTIONS = 274, 266, 292
STORED_AS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_90,
}
MAGICK_FORMS = {
    "progressive.jpg": "-type TrueColor -interlace Plane -sampling-factor 2x2",
    "progressive-440.jpg": "-type TrueColor -interlace Plane -sampling-factor 1x2",
    "ycck.jpg": "-colorspace CMYK",
    "palette-4-bit.tif": "-type Palette -depth 4 -compress Zip -define tiff:predictor=1 -define tiff:endian=msb",
    "planar.tif": "-type TrueColor -depth 8 -interlace Plane -compress Zip",
    "grey-alpha.tif": "-depth 8 -alpha on -compress Zip",
    "cmyk-16-bit.tif": "-colorspace CMYK -depth 16 -compress Zip",
    "12-bit.tif": "-depth 12 -compress Zip -define tiff:predictor=1",
    "half-float.tif": "-define quantum:format=floating-point -depth 16 -compress Zip",
    "double.tif": "-define quantum:format=floating-point -depth 64 -compress Zip",
    "bilevel.pbm": "",
    "4-bit.pgm": "-depth 4",
    "plain.pbm": "-compress None",
    "group4-reversed-strips.tif": "-compress Group4 -define tiff:fill-order=lsb -define tiff:rows-per-strip=16",
}


def reference() -> Image.Image:
    """Bars in the top left only, so that no turn or flip gives the same picture."""
    picture = Image.new("L", (150, 100), "white")
    for index in range(12):
        ImageDraw.Draw(picture).rectangle((8 + 8 * index, 8, 10 + 8 * index + index % 3, 47), "black")
    return picture


def drop_huffman_tables(path: Path) -> None:
    """Leave the standard's tables out of a JPEG, as a webcam does."""
    data = path.read_bytes()
    path.write_bytes(data[: data.index(b"\xff\xc4")] + data[data.index(b"\xff\xda") :])


def main() -> None:
    os.chdir(Path(__file__).parent)
    pillow_heif.register_heif_opener()
    grey = reference()
    colour, bilevel = grey.convert("RGB"), grey.convert("1")
    grey.save("reference.png")
    for name, options in MAGICK_FORMS.items():
        subprocess.run(["convert", "reference.png", "-strip", *options.split(), name], check=True)
    for orientation, transpose in STORED_AS.items():
        exif = Image.Exif()
        exif[ORIENTATION] = orientation
        for extension in ["jpg", "webp", "heic", "tif"]:
            stored = colour.transpose(transpose)
            stored.save(f"orientation-{orientation}.{extension}", exif=exif.tobytes(), compression="tiff_adobe_deflate")
    colour.save("tiled.heic", tile_size=64)
    colour.save("restarts.jpg", restart_marker_blocks=7)
    colour.convert("CMYK").save("cmyk.jpg")
    colour.convert("YCbCr").save("jpeg.tif", compression="jpeg")
    grey.convert("I").point(lambda level: 16 * level).convert("I;16").save("12-bits-in-16.png")
    no_hue = Image.new("L", grey.size, 128)
    Image.merge("LAB", (grey, no_hue, no_hue)).save("lab.tif", compression="tiff_adobe_deflate")
    grey.convert("F").save("float-0-to-255.tif", compression="tiff_adobe_deflate")
    grey.convert("I").save("32-bit.tif", compression="tiff_adobe_deflate")
    colour.save("no-huffman-tables.jpg")
    drop_huffman_tables(Path("no-huffman-tables.jpg"))
    bilevel.save("huffman.tif", compression="tiff_ccitt")
    bilevel.save("group3.tif", compression="group3")
    bilevel.save("group3-2d-reversed.tif", compression="group3", tiffinfo={T4_OPTIONS: 5, FILL_ORDER: 2})


if __name__ == "__main__":
    main()
