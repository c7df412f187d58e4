#!/usr/bin/env python3
"""Run Guardbar, zxing-cpp and ZBar side by side over folders of labelled pictures.

Each folder has a truth.jsonl with a line a picture: {"file", "barcodes", "also"}. Each of
`barcodes` ({"symbology", "text"}) must be read, each of `also` may be, and all else is wrong.
Times are of decoding alone, on one thread, with grey pixels in memory. All readers look for the
same symbologies, as far as they know them.

The peers need `pip install zxing-cpp pyzbar pillow pillow-heif` and the libzbar library; --alter needs
the two Pillow packages.
"""

import argparse
import io
import json
import os
import random
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PIL.Image import Image

PROJECT = Path(__file__).resolve().parent.parent
NINE = "EAN13 EAN8 UPCA UPCE Code128 Code39 Code93 ITF Codabar"
SCALES = {"smaller": 0.75, "larger": 1.5, "half": 0.5, "triple": 3}
ALTERATIONS = ("rotated", "blurred", "recompressed", "blocky", "sharpened", "dim", "bright", "two-tone", *SCALES)

Code = tuple[str, str]
Answer = tuple[list[Code], float]
Reader = Callable[[list[Path]], Iterator[Answer]]


@dataclass
class Score:
    labelled: int = 0
    read: int = 0
    milliseconds: float = 0.0
    wrong: list[str] = field(default_factory=list)


def spelling(symbology: str, text: str) -> str:
    """One spelling for each value, so that the readers' conventions do not count as errors."""
    kind = symbology.upper().replace("-", "")
    if kind == "UPCE" and len(text) == 8:
        body, last = text[1:6], text[6]
        keep = {"0": 2, "1": 2, "2": 2, "3": 3, "4": 4}.get(last, 5)
        head, tail = body[:keep] + (last if keep == 2 else ""), body[keep:] or last
        text = text[0] + head + tail.zfill(10 - len(head)) + text[7]
    if kind.startswith(("EAN", "UPC", "ISBN")):
        return text.zfill(14)
    return text.strip("ABCD") if kind == "CODABAR" else text.replace("\x1d", "")


def guardbar(binary: Path, nine_only: bool = False) -> Reader:
    only = ["--only", NINE.lower().replace(" ", ",")] if nine_only else []

    def read(paths: list[Path]) -> Iterator[Answer]:
        command = [binary.resolve(), "scan", "--format", "jsonl", "--jobs", "1", *only, *paths]
        output = subprocess.run(command, capture_output=True, check=False).stdout
        for row in map(json.loads, output.splitlines()):
            yield [(code["symbology"], code["text"]) for code in row["barcodes"]], row["decode_ms"] or 0.0

    return read


def grey(path: Path) -> "Image":
    from PIL import Image, ImageOps
    from pillow_heif import register_heif_opener

    register_heif_opener()
    return ImageOps.exif_transpose(Image.open(path)).convert("RGBA").convert("L")


def timed(decode: Callable[["Image"], list[Code]]) -> Reader:
    def read(paths: list[Path]) -> Iterator[Answer]:
        decode(grey(paths[0]))  # Keeps loading the library out of the first time.
        for picture in map(grey, paths):
            start = time.perf_counter()
            codes = decode(picture)
            yield codes, 1000 * (time.perf_counter() - start)

    return read


def zxing_cpp(nine_only: bool, picture: "Image") -> list[Code]:
    import zxingcpp

    names = NINE if nine_only else f"{NINE} DataBar QRCode DataMatrix"
    formats = [getattr(zxingcpp.BarcodeFormat, name) for name in names.split()]
    found = zxingcpp.read_barcodes(picture, formats, text_mode=zxingcpp.TextMode.Plain)
    return [(code.format.name, code.text) for code in found]


def zbar(nine_only: bool, picture: "Image") -> list[Code]:
    from pyzbar import pyzbar

    names = "EAN13 EAN8 I25 CODABAR CODE39 CODE93 CODE128" + ("" if nine_only else " DATABAR DATABAR_EXP QRCODE")
    found = pyzbar.decode(picture, [pyzbar.ZBarSymbol[name] for name in names.split()])
    return [(code.type, code.data.decode("utf-8" if code.type == "QRCODE" else "latin-1", "replace")) for code in found]


def through_jpeg(picture: "Image", quality: int) -> "Image":
    from PIL import Image

    picture.save(jpeg := io.BytesIO(), "JPEG", quality=quality)
    return Image.open(jpeg)


def altered(path: Path, alteration: str) -> "Image":
    from PIL import Image, ImageEnhance, ImageFilter

    picture, chance = grey(path), random.Random(path.name)
    match alteration:
        case "rotated":
            return picture.rotate(chance.uniform(0, 360), Image.Resampling.BICUBIC, expand=True, fillcolor=128)
        case "blurred":
            return picture.filter(ImageFilter.GaussianBlur(1))
        case "recompressed":
            return through_jpeg(picture, 35)
        case "blocky":
            return through_jpeg(picture, 12)
        case "sharpened":
            flat = ImageEnhance.Contrast(picture).enhance(0.6)
            return through_jpeg(flat.filter(ImageFilter.SHARPEN).filter(ImageFilter.SHARPEN), 60)
        case "dim":
            levels = bytes(max(0, round(chance.gauss(level / 4, 4))) for level in picture.tobytes())
            return through_jpeg(Image.frombytes("L", picture.size, levels), 70)
        case "bright":
            return ImageEnhance.Brightness(picture).enhance(1.8)
        case "two-tone":
            return picture.convert("1", dither=Image.Dither.NONE).convert("L")
        case _:
            scale = SCALES[alteration]
            return picture.resize((int(picture.width * scale), int(picture.height * scale)), Image.Resampling.LANCZOS)


def score(folder: Path, reader: Reader, alteration: str | None = None) -> Score:
    truths = [json.loads(line) for line in (folder / "truth.jsonl").read_text().splitlines()]
    rows = (Path(__file__).with_name("unlabelled.tsv")).read_text().splitlines()
    unlabelled = {tuple(row.split("\t")) for row in rows}
    result = Score()
    with tempfile.TemporaryDirectory() as scratch:
        paths = [folder / truth["file"] for truth in truths]
        if alteration:
            copies = [Path(scratch, f"{index}.bmp") for index in range(len(paths))]
            for path, copy in zip(paths, copies, strict=True):
                altered(path, alteration).save(copy)
            paths = copies
        for truth, (codes, milliseconds) in zip(truths, reader(paths), strict=True):
            wanted, also = ({spelling(code["symbology"], code["text"]) for code in truth.get(key, [])} for key in ("barcodes", "also"))
            found = {spelling(*code) for code in codes}
            result.labelled += len(wanted)
            result.read += len(wanted & found)
            result.milliseconds += milliseconds
            result.wrong += [f"{truth['file']}: {text!r}" for text in found - wanted - also if (truth["file"], text) not in unlabelled]
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--binary", type=Path, help="Guardbar's binary; by default a release build is made")
    parser.add_argument("--readers", default="guardbar,zxing-cpp,zbar", help="which to run (default: %(default)s)")
    parser.add_argument("--alter", choices=ALTERATIONS, help="change every picture first")
    parser.add_argument("--nine", action="store_true", help="leave out DataBar, QR Code and Data Matrix")
    args = parser.parse_args()
    if not args.binary:
        subprocess.run(["cargo", "build", "--release", "--bin", "guardbar"], cwd=PROJECT, check=True)
    binary = args.binary or PROJECT / os.environ.get("CARGO_TARGET_DIR", "target") / "release/guardbar"
    readers = {
        "guardbar": guardbar(binary, args.nine),
        "zxing-cpp": timed(partial(zxing_cpp, args.nine)),
        "zbar": timed(partial(zbar, args.nine)),
    }
    totals = dict.fromkeys(args.readers.split(","), 0.0)
    print(f"{'folder':20}{'reader':12}{'codes':>6}{'read':>6}{'wrong':>6}{'ms':>9}")
    for folder in args.folders:
        for name in totals:
            result = score(folder, readers[name], args.alter)
            totals[name] += result.milliseconds
            print(f"{folder.name:20}{name:12}{result.labelled:6}{result.read:6}{len(result.wrong):6}{result.milliseconds:9.1f}")
            if name == "guardbar":
                print(*(f"    wrong: {line}\n" for line in result.wrong), sep="", end="")
    print("total ms:", ", ".join(f"{name} {total:.0f}" for name, total in totals.items()))


if __name__ == "__main__":
    main()
