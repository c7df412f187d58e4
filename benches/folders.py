#!/usr/bin/env python3
"""Measure `guardbar scan` on folders, as a whole process: time, threads and memory.

It builds Guardbar, generates its inputs in a temporary folder, and exits with 1 if a target is
missed. Needs Linux or macOS, Pillow and NumPy, and a machine that is otherwise idle.
"""

import argparse
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
CODE = "8710400045533"
PHOTO_SIZE, SMALL_SIZE = (4032, 3024), (640, 480)
DISTINCT_PICTURES = 8
FILES_PER_FOLDER = 1000
EXIF_ORIENTATION, TURNED_RIGHT = 274, 6


@dataclass
class Cost:
    seconds: float
    megabytes: float


def draw_photo(label: Path, size: tuple[int, int], seed: int, with_code: bool, path: Path) -> None:
    """A cluttered, noisy scene that compresses like a phone's photo. Every second one has EXIF rotation."""
    import numpy
    from PIL import Image, ImageDraw, ImageFilter

    random = numpy.random.default_rng(seed)
    width, height = size
    scene = Image.fromarray(random.integers(40, 220, (6, 8, 3), dtype="u1")).resize(size, Image.Resampling.BICUBIC)
    draw = ImageDraw.Draw(scene)
    for _ in range(40):
        x, y, side = random.random(3) * (width, height, width / 6)
        colour = tuple(int(level) for level in random.integers(0, 256, 3))
        draw.rectangle((x, y, x + side, y + side / 2), colour)
        draw.text((x, y), "Best before 500 g", "black", font_size=height / 60)
    if with_code:
        code = Image.open(label).convert("RGBA")
        code_width = max(width // 4, 320)
        code = code.resize((code_width, code.height * code_width // code.width), Image.Resampling.LANCZOS)
        code = code.rotate(random.uniform(-30, 30), Image.Resampling.BICUBIC, expand=True)
        scene.paste(code, ((width - code.width) // 2, (height - code.height) // 2), code)
    pixels = numpy.asarray(scene.filter(ImageFilter.GaussianBlur(0.7))) * 0.85
    pixels += 20 + random.normal(0, 3.5, (height, width, 1))
    exif = Image.Exif()
    exif[EXIF_ORIENTATION] = TURNED_RIGHT if seed % 2 else 1
    Image.fromarray(pixels.clip(0, 255).astype("u1")).save(path, quality=92, exif=exif)


def fill_folder(folder: Path, label: Path, size: tuple[int, int], count: int, with_code: bool) -> None:
    """Draws a few pictures, and links to them under `count` names."""
    paths = [folder / f"{index // FILES_PER_FOLDER:02}" / f"{index:05}.jpg" for index in range(count)]
    for index, path in enumerate(paths):
        path.parent.mkdir(parents=True, exist_ok=True)
        if index < DISTINCT_PICTURES:
            draw_photo(label, size, index, with_code, path)
        else:
            path.hardlink_to(paths[index % DISTINCT_PICTURES])


def generate(work: Path, guardbar: Path, photos: int, files: int) -> None:
    label = work / "label.png"
    subprocess.run([guardbar, "make", CODE, "-o", label], check=True, capture_output=True)
    folders = [
        (work / "photos", label, PHOTO_SIZE, photos, True),
        (work / "no-codes", label, PHOTO_SIZE, photos, False),
        (work / "few", label, SMALL_SIZE, files // 10, True),
        (work / "many", label, SMALL_SIZE, files, True),
    ]
    # In other processes: a child's peak memory counts that of its parent, so this one stays small.
    with multiprocessing.Pool() as pool:
        pool.starmap(fill_folder, folders)


def run_once(command: list[str | Path]) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        sys.exit(f"{command[0]} ended with status {process.returncode}")
    return Cost(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def measure(commands: dict[str, list[str | Path]], rounds: int) -> dict[str, Cost]:
    """The least time and the most memory of each command. They take turns, so that drift hits all alike."""
    runs = [{name: run_once(command) for name, command in commands.items()} for _ in range(rounds)]
    return {
        name: Cost(min(run[name].seconds for run in runs), max(run[name].megabytes for run in runs))
        for name in commands
    }


def judge(costs: dict[str, Cost]) -> bool:
    """Prints each figure beside its target, and tells whether all targets are met."""
    seconds = {name: cost.seconds for name, cost in costs.items()}
    one_thread = seconds["12 MP, 1 thread"]
    no_codes = seconds["12 MP, no codes, 1 thread"] / seconds["12 MP, no codes, only decoded to grey"]
    figures = [
        ("12 MP: scan / decoding to grey", one_thread / seconds["12 MP, only decoded to grey"], "<=", 1.3),
        ("12 MP: scan / decoding to colour", one_thread / seconds["12 MP, only decoded to colour"], "<=", 1.3),
        ("12 MP, no codes: scan / decoding to grey", no_codes, "<=", 2),
        ("12 MP: speed of two threads / one", one_thread / seconds["12 MP, 2 threads"], ">=", 1.8),
        ("12 MP: megabytes on two threads", costs["12 MP, 2 threads"].megabytes, "<=", 400),
        ("12 MP, no codes: megabytes on two threads", costs["12 MP, no codes, 2 threads"].megabytes, "<=", 400),
        ("Ten times the files: time", seconds["many small files"] / seconds["a tenth as many"], "<=", 11),
        ("Ten times the files: memory", costs["many small files"].megabytes / costs["a tenth as many"].megabytes, "<=", 1.2),
    ]
    verdicts = []
    for name, value, relation, target in figures:
        verdicts.append(value <= target if relation == "<=" else value >= target)
        print(f"{name:44}{value:8.2f}   {relation} {target:<5} {'met' if verdicts[-1] else 'MISSED'}")
    return all(verdicts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--photos", type=int, default=48, help="how many 12 MP photos")
    parser.add_argument("--files", type=int, default=10_000, help="how many small files")
    parser.add_argument("--rounds", type=int, default=3, help="how often each command runs")
    parser.add_argument("--built", type=Path, help="use the programs in this folder, such as target/release")
    args = parser.parse_args()
    if not args.built:
        build = "cargo build --release --bin guardbar --example open_pictures"
        subprocess.run(build.split(), cwd=PROJECT, check=True)
    built = args.built or PROJECT / os.environ.get("CARGO_TARGET_DIR", "target") / "release"
    guardbar, open_pictures = built / "guardbar", built / "examples" / "open_pictures"

    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        generate(work, guardbar, args.photos, args.files)
        photos = sorted((work / "photos").rglob("*.jpg"))
        read = subprocess.run([guardbar, "scan", "--quiet", "--raw", *photos], capture_output=True, text=True)
        megabytes = sum(photo.stat().st_size for photo in photos) / len(photos) / 1e6
        print(f"{len(photos)} photos of {megabytes:.1f} MB, {read.stdout.count(CODE)} read; {args.files} small files\n")

        def scan(folder: str, jobs: int) -> list[str | Path]:
            return [guardbar, "scan", "--quiet", "--format", "jsonl", "--jobs", str(jobs), work / folder]

        commands = {
            "12 MP, only decoded to grey": [open_pictures, "grey", *photos],
            "12 MP, only decoded to colour": [open_pictures, "colour", *photos],
            "12 MP, 1 thread": scan("photos", 1),
            "12 MP, 2 threads": scan("photos", 2),
            "12 MP, no codes, only decoded to grey": [open_pictures, "grey", *(work / "no-codes").rglob("*.jpg")],
            "12 MP, no codes, 1 thread": scan("no-codes", 1),
            "12 MP, no codes, 2 threads": scan("no-codes", 2),
            "many small files": scan("many", 2),
            "a tenth as many": scan("few", 2),
        }
        costs = measure(commands, args.rounds)
    for name, cost in costs.items():
        print(f"{name:44}{cost.seconds:8.2f} s{cost.megabytes:6.0f} MB")
    print()
    sys.exit(0 if judge(costs) else 1)


if __name__ == "__main__":
    main()
