#!/usr/bin/env python3
"""Check that `guardbar scan` reads a long PDF and a long video whole, in the memory of short ones.

It generates its inputs in a temporary folder, and exits with 1 if a code is missed or memory grows.
Needs Linux or macOS, ffmpeg and Pillow.
"""

import argparse
import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

A4_AT_200_DPI = (1654, 2339)
FRAME_SIZE, FRAME_RATE = (480, 320), 5
SECONDS_A_PRODUCT = 5
DISTINCT_CODES = 10
MOST_GROWTH = 1.25


def make_labels(guardbar: str, folder: Path) -> list[Path]:
    labels = [folder / f"label{index}.png" for index in range(DISTINCT_CODES)]
    for index, label in enumerate(labels):
        number = f"871{(index + 1) * 48271369:09}"
        subprocess.run([guardbar, "make", number, "--dpi", "230", "-o", label], check=True, capture_output=True)
    return labels


def write_scanned(labels: list[Path], pages: int, path: Path) -> None:
    """Grey A4 pages with a scanner's noise, about 0.7 MB each."""
    from PIL import Image, ImageChops

    noise = Image.effect_noise(A4_AT_200_DPI, 8)
    distinct = []
    for label in labels:
        page = Image.new("L", A4_AT_200_DPI, 255)
        page.paste(Image.open(label).convert("L"), (1100, 200))
        distinct.append(ImageChops.add(page.point(lambda level: 30 + level * 3 // 4), noise, offset=-128))
    first, *rest = [distinct[index % len(distinct)] for index in range(pages)]
    first.save(path, save_all=True, append_images=rest, resolution=200)


def write_video(labels: list[Path], products: int, path: Path) -> None:
    """Each product shows for four seconds and is gone for one."""
    from PIL import Image

    command = f"ffmpeg -v error -f rawvideo -pix_fmt gray -s {FRAME_SIZE[0]}x{FRAME_SIZE[1]} -framerate 1 -i -"
    with subprocess.Popen([*command.split(), "-r", str(FRAME_RATE), "-q:v", "3", path], stdin=subprocess.PIPE) as ffmpeg:
        assert ffmpeg.stdin
        for second in range(products * SECONDS_A_PRODUCT):
            frame = Image.new("L", FRAME_SIZE, 140)
            product, moment = divmod(second, SECONDS_A_PRODUCT)
            if moment:
                frame.paste(Image.open(labels[product % len(labels)]).convert("L"), (40 + 8 * moment, 30))
            ffmpeg.stdin.write(frame.tobytes())


def measure(guardbar: str, path: Path) -> tuple[int, float]:
    """Prints a line, and gives the number of codes and the peak memory of Guardbar or its ffmpeg in MB."""
    start = time.perf_counter()
    process = subprocess.Popen([guardbar, "scan", "-q", "--format", "jsonl", path], stdout=subprocess.PIPE)
    assert process.stdout
    codes = len(json.loads(process.stdout.read())["barcodes"])
    megabytes = os.wait4(process.pid, 0)[2].ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    size, seconds = path.stat().st_size / 1e6, time.perf_counter() - start
    print(f"{path.name:16} {size:6.1f} MB on disk {codes:4} codes {megabytes:5.0f} MB in memory {seconds:6.1f} s")
    return codes, megabytes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("guardbar", help="the binary, such as target/release/guardbar")
    guardbar, is_met = parser.parse_args().guardbar, True
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        labels = make_labels(guardbar, folder)
        for write, ending, counts in [(write_scanned, "pages.pdf", (10, 100)), (write_video, "products.mp4", (12, 120))]:
            peaks = []
            for count in counts:
                path = folder / f"{count}-{ending}"
                # In a process of its own, since a child's peak memory starts at its parent's.
                writer = multiprocessing.Process(target=write, args=(labels, count, path))
                writer.start()
                writer.join()
                codes, megabytes = measure(guardbar, path)
                is_met &= codes == count
                peaks.append(megabytes)
            is_met &= peaks[1] <= MOST_GROWTH * peaks[0]
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
