#!/usr/bin/env python3
"""Write the licences of the crates that are built into Guardbar, which ask to go with every copy.

    packaging/notices.py FILE [TARGET]

TARGET is a Rust target; without it, this machine's.
"""

import argparse
import json
import re
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).resolve().parent.parent
LICENCE_NAME = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
# These folders hold nothing that is built in.
LEFT_OUT = {"tests", "test", "examples", "benches", "testdata"}
SOURCE_SUFFIXES = {".rs", ".py", ".sh", ".toml", ".json"}

Package = dict[str, Any]


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=PROJECT, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def built_in(target: str) -> list[Package]:
    """The crates of others in the binary. Macros and build scripts leave nothing there."""
    tree = output_of(
        "cargo", "tree", "--locked", "-p", "guardbar", "-e", "normal,no-proc-macro", "--target", target, "--prefix", "none"
    )
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(output_of("cargo", "metadata", "--locked", "--format-version", "1", "--filter-platform", target))
    return [
        package
        for package in metadata["packages"]
        if package["source"] and (package["name"], f"v{package['version']}") in linked
    ]


def licence_texts(package: Package) -> list[str]:
    folder = Path(package["manifest_path"]).parent

    def is_licence(path: Path) -> bool:
        folders = path.relative_to(folder).parts[:-1]
        # A font's licence lies beside it, under any name.
        is_named = LICENCE_NAME.search(path.name) or ("fonts" in folders and path.suffix == ".txt")
        return bool(is_named) and path.is_file() and path.suffix not in SOURCE_SUFFIXES and LEFT_OUT.isdisjoint(folders)

    paths = filter(is_licence, sorted(folder.rglob("*")))
    return [path.read_text(encoding="utf-8", errors="replace").strip() for path in paths]


def notices(packages: list[Package]) -> str:
    # The first sentence is one that the licence of jpeg-encoder asks for.
    lines = ["This software is based in part on the work of the Independent JPEG Group.", ""]
    lines += ["Guardbar contains these crates. The licence texts that come with them follow.", ""]
    users: defaultdict[str, list[str]] = defaultdict(list)
    for package in packages:
        name = f"{package['name']} {package['version']}"
        facts = [package["license"], ", ".join(package["authors"]), package["repository"]]
        lines.append(f"{name}: {'; '.join(filter(None, facts))}")
        for text in dict.fromkeys(licence_texts(package)):
            users[text].append(name)
    for text, names in users.items():
        lines += ["", "=" * 80, ", ".join(names), "", text]
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("target", nargs="?")
    arguments = parser.parse_args()
    target = arguments.target or output_of("rustc", "--print", "host-tuple").strip()
    arguments.file.write_text(notices(built_in(target)), encoding="utf-8")


if __name__ == "__main__":
    main()
