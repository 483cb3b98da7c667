"""Volumes in blocks: from disk, on threads, and what the boxes hand on.

    python scripts/bench/volumes.py [disk] [threads] [sizes] [files] [--side N] [--before COMMAND]

With no table named, all are measured. `--before` names another `kenzopy`, such as an earlier
release, which `disk` and `files` then time in the same run. The volume is a smooth random field
with a little noise, in bytes, and has a bar for every 70 voxels. It takes side³ bytes on disk.
"""

import argparse
import os
import pickle
import shlex
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from typing import Any

import numpy as np
from images import best_times, diagrams, eight_bits, header, noise, row
from scipy.ndimage import gaussian_filter

from kenzopy.images.blocks import parts

OURS = [sys.executable, "-m", "kenzopy_repl"]
TILE = 256

# A child's peak starts from its parent's, so a small process stands between.
MEASURE = """
import os, subprocess, sys
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
sys.exit(bool(status))
"""


def scan(side: int) -> np.ndarray:
    """Periodic, so that copies of it fit together."""
    random, shape = np.random.default_rng(0), (side,) * 3
    values = gaussian_filter(random.standard_normal(shape, np.float32), 2, mode="wrap")
    return eight_bits(values / values.std() + 0.07 * random.standard_normal(shape, np.float32))


def write_volume(path: str, side: int) -> None:
    tile, places = scan(TILE), np.arange(side) % TILE
    with open(path, "wb") as file:
        described = {"descr": "|u1", "fortran_order": False, "shape": (side,) * 3}
        np.lib.format.write_array_header_1_0(file, described)
        for place in places:
            file.write(tile[place][places][:, places].tobytes())


def whole_process(command: list[str]) -> tuple[float, float, float]:
    """Wall seconds, processor seconds and peak megabytes."""
    start = time.perf_counter()
    seconds, peak = subprocess.check_output([sys.executable, "-c", MEASURE, *command]).split()
    return time.perf_counter() - start, float(seconds), float(peak)


def commands(options: argparse.Namespace) -> dict[str, list[str]]:
    return {"kenzopy": OURS} | ({"before": shlex.split(options.before)} if options.before else {})


def disk(options: argparse.Namespace) -> None:
    header(f"{options.side}³ bytes to CSV", "Wall, s", "CPU, s", "Peak, MB", "Bars")
    with tempfile.TemporaryDirectory() as folder:
        small, volume, output = (f"{folder}/{name}" for name in ("a.npy", "b.npy", "bars.csv"))
        write_volume(small, 160)
        write_volume(volume, options.side)
        for name, command in commands(options).items():
            whole_process([*command, "barcode", small])  # so that nothing is compiled later
            figures = whole_process([*command, "barcode", volume, "-o", output])
            with open(output, "rb") as file:
                lines = sum(piece.count(b"\n") for piece in iter(lambda: file.read(1 << 24), b""))
            os.remove(output)
            row(name, *figures, f"{lines - 1:,}")


def threads(options: argparse.Namespace) -> None:
    count = os.cpu_count() or 1
    header("Input", "1 thread, ms", f"{count} threads, ms", "Speed-up")
    for name, pixels in {"scan 256³ uint8": scan(256), "noise 192³": noise(192, 192, 192)}.items():
        jobs = [lambda a=pixels, n=n: diagrams(a, threads=n) for n in (1, count)]
        one, many = best_times(jobs, 3, time.perf_counter)
        row(name, one, many, f"{one / many:.2f}x")


def sizes(options: argparse.Namespace) -> None:
    """Every axis is periodic, so each box has all six walls, as one inside a large volume has."""
    header("Input", "Side of a box", "Remainder, kB", "Bytes a wall square", "CPU a box, ms")
    results, measured, last = parts.Part.results, defaultdict(list), [0.0]

    def noting(part: Any) -> Any:
        found, remainder = results(part)
        seconds = time.process_time() - last[0]
        if part._box.walls:
            side = part._box.highs[0] - part._box.lows[0]
            measured[side].append((len(pickle.dumps(remainder)), seconds))
        last[0] = time.process_time()
        return found, remainder

    parts.Part.results = noting  # type: ignore[method-assign]
    inputs = {"scan uint8": np.tile(scan(TILE), (2, 2, 2)), "noise float32": noise(256, 256, 256)}
    for name, pixels in inputs.items():
        measured.clear()
        diagrams(pixels.astype("f4") if "noise" in name else pixels, periodic=True)
        for side, boxes in sorted(measured.items()):
            size, seconds = np.median(boxes, axis=0).tolist()
            row(name, str(side), size / 1000, size / (6 * side**2), 1000 * seconds)
    parts.Part.results = results  # type: ignore[method-assign]


def files(options: argparse.Namespace) -> None:
    header("3,000 files of 8 x 8", "Wall, s", "CPU, s", "Peak, MB")
    with tempfile.TemporaryDirectory() as folder:
        names = [f"{folder}/{k}.npy" for k in range(3000)]
        for name, pixels in zip(names, np.random.default_rng(0).integers(0, 256, (3000, 8, 8))):
            np.save(name, pixels.astype(np.uint8))
        for name, command in commands(options).items():
            row(name, *min(whole_process([*command, "barcode", "--csv", *names]) for _ in range(2)))


def main() -> None:
    tables = {table.__name__: table for table in (disk, threads, sizes, files)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("tables", nargs="*", default=list(tables))
    parser.add_argument("--side", type=int, default=512)
    parser.add_argument("--before", metavar="COMMAND")
    options = parser.parse_args()
    if unknown := set(options.tables) - set(tables):
        parser.error(f"no such table: {', '.join(sorted(unknown))}")
    for name in options.tables:
        tables[name](options)


if __name__ == "__main__":
    main()
