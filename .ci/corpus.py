"""Fail on a wrong read in the labelled photos, or on fewer reads than docs/figures.md gives."""

import os
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(PROJECT / "benches"))
import peers  # noqa: E402

READS = {
    "fixed-focus": 112,
    "blurry-small": 36,
    "retail": 349,
    "groceries": 69,
    "industrial": 112,
    "labels": 27,
    "reported": 41,
    "negatives": 0,
    "ordinary-files": 50,
    "databar": 251,
    "qr": 178,
    "qr-photos": 145,
    "datamatrix": 59,
    "datamatrix-photos": 44,
}


def main() -> int:
    reader = peers.guardbar(Path(os.environ.get("CARGO_TARGET_DIR", PROJECT / "target"), "debug/guardbar"))
    failed = False
    for name, least in READS.items():
        score = peers.score(PROJECT.parent / "shared/corpus" / name, reader)
        print(f"{name}: {score.read} of {score.labelled} read, {least} needed; wrong: {score.wrong or 'none'}")
        failed |= score.read < least or bool(score.wrong)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
