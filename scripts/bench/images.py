"""Barcodes of pictures over Z, beside GUDHI and Cubical Ripser.

    python scripts/bench/images.py [speed] [memory] [scaling] [cycles] [startup] [threads]

With no table named, all are measured. The peers come with the "bench" extra. The camera picture
is that of scikit-image; give another 8-bit photograph with --camera FILE.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np
from scipy.ndimage import gaussian_filter

import kenzopy as kz
from kenzopy.images.readers import read_pixels

Pictures = dict[str, np.ndarray]

SECONDS_A_ROW = 4

MEMORY_PROBE = """
import sys, numpy as np, kenzopy as kz
def status(name):
    return next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith(name))
def diagrams(pixels):
    bars = kz.image(pixels, filtration="sublevel").barcode()
    return [bars.diagram(n) for n in range(pixels.ndim)]
pixels = np.load(sys.argv[1])
diagrams(pixels[(slice(20 if pixels.ndim == 3 else 100),) * pixels.ndim])
before = status("VmRSS")
diagrams(pixels)
print((status("VmHWM") - before) * 1024 / pixels.size)
"""

STARTUP_PROBE = """
import sys, numpy as np, kenzopy as kz
noise = np.random.default_rng(0).random((200, 200) if sys.argv[1] == "2D" else (32, 32, 32))
for kind in ["u1", "f4", "f8"] if sys.argv[1] == "all" else ["u1"]:
    picture = kz.image((255 * noise).astype(kind), filtration="sublevel")
    bars = picture.barcode()
if sys.argv[1] == "all":
    [bars.longest(1, n)[0].cycle() for n in range(3)], picture.critical_counts()
"""


def blurred(shape: tuple[int, ...], sigma: float) -> np.ndarray:
    values = gaussian_filter(np.random.default_rng(0).standard_normal(shape), sigma)
    return values / values.std()


def eight_bits(values: np.ndarray) -> np.ndarray:
    return np.round(255 * (values - values.min()) / np.ptp(values)).astype(np.uint8)


def smooth_with_noise(side: int) -> np.ndarray:
    noise = np.random.default_rng(1).standard_normal((side, side))
    return eight_bits(blurred((side, side), 16) + 0.1 * noise)


def smooth_volume(side: int) -> np.ndarray:
    return eight_bits(blurred((side,) * 3, 2))


def noise(*shape: int) -> np.ndarray:
    return np.random.default_rng(0).random(shape)


def sweep(side: int) -> np.ndarray:
    bands = np.arange(side)[:, None] * 10 // side + 1
    return np.where(blurred((side, side), 3) > 0, bands, 11).astype(np.uint8)


def inputs(camera: str | None) -> Pictures:
    if camera is None:
        from skimage import data

        photograph = data.camera()
    else:
        photograph = read_pixels(camera).values
    return {
        "camera 512² uint8" if camera is None else Path(camera).name: photograph,
        "smooth + noise 2048² uint8": smooth_with_noise(2048),
        "noise 1024² float64": noise(1024, 1024),
        "10-step sweep 1024² uint8": sweep(1024),
        "smooth 64³ uint8": smooth_volume(64),
        "smooth 128³ uint8": smooth_volume(128),
        "noise 64³ float64": noise(64, 64, 64),
    }


def diagrams(pixels: np.ndarray, **options: Any) -> list[np.ndarray]:
    bars = kz.image(pixels, filtration="sublevel", **options).barcode()
    return [bars.diagram(degree) for degree in range(pixels.ndim)]


def gudhi_diagrams(pixels: np.ndarray) -> list[np.ndarray]:
    from gudhi.sklearn.cubical_persistence import CubicalPersistence

    return list(CubicalPersistence([0, 1]).fit_transform([pixels])[0])


def cripser_diagrams(pixels: np.ndarray, on_vertices: bool = False) -> list[np.ndarray]:
    import cripser

    rows = (cripser.computePH if on_vertices else cripser.computePH_T)(pixels, maxdim=2)
    return [rows[rows[:, 0] == degree, 1:3] for degree in range(3)]


def best_times(
    jobs: Iterable[Callable[[], Any]], rounds: int, clock: Callable[[], float] = time.process_time
) -> list[float]:
    """The least milliseconds of each job, with the jobs taking turns. Slow ones get two turns."""
    jobs = list(jobs)
    best, deadline = [float("inf")] * len(jobs), clock() + SECONDS_A_ROW
    for turn in range(rounds):
        if turn >= 2 and clock() > deadline:
            break
        for index, job in enumerate(jobs):
            start = clock()
            job()
            best[index] = min(best[index], 1000 * (clock() - start))
    return best


def row(*cells: Any) -> None:
    print(
        "|", " | ".join(f"{c:,.1f}" if isinstance(c, float) else c for c in cells), "|", flush=True
    )


def header(*names: str) -> None:
    print()
    row(*names)
    row("---", *["---:"] * (len(names) - 1))


def speed(pictures: Pictures, rounds: int) -> None:
    header("Input", "kenzopy, ms", "Peer, ms", "Speed-up", "Pixels as vertices, ms", "Over squares")
    plane_ratios = []
    for name, pixels in pictures.items():
        if pixels.ndim == 2:
            peers = [lambda pixels=pixels: gudhi_diagrams(pixels)]
        else:
            floats = pixels.astype(float)
            peers = [lambda a=floats, v=v: cripser_diagrams(a, v) for v in (False, True)]
        # The peers work over a field, so only the degrees without torsion must agree.
        for degree, (ours, theirs) in enumerate(zip(diagrams(pixels), peers[0]())):
            if degree in (0, pixels.ndim - 1) and len(ours) != len(theirs):
                sys.exit(f"{name}: {len(ours)} bars in degree {degree}; the peer has {len(theirs)}")
        jobs = [lambda a=pixels, c=c: diagrams(a, construction=c) for c in ("top", "vertex")]
        squares, vertices, *others = best_times(jobs + peers, rounds)
        ratio = min(others) / squares
        row(name, squares, min(others), f"{ratio:.2f}x", vertices, f"{vertices / squares:.2f}x")
        plane_ratios += [ratio] * (pixels.ndim == 2)
    if plane_ratios:
        print(f"\nGeometric mean of the 2D speed-ups: {geometric_mean(plane_ratios):.2f}x")


def python(program: str, *arguments: str, **environment: str) -> str:
    command = [sys.executable, "-c", program, *arguments]
    return subprocess.check_output(command, env=os.environ | environment, text=True)


def memory(pictures: Pictures, rounds: int) -> None:
    header("Input", "Bytes per pixel")
    with tempfile.TemporaryDirectory() as folder:
        for name, pixels in pictures.items():
            diagrams(pixels)  # so that the probe compiles nothing
            np.save(path := f"{folder}/pixels.npy", pixels)
            row(name, float(python(MEMORY_PROBE, path)))


def scaling(pictures: Pictures, rounds: int) -> None:
    header("Input", "Small, ms", "Ten times the pixels, ms", "Ratio")
    pairs: dict[str, tuple[Callable[[int], np.ndarray], int, int]] = {
        "smooth + noise 648², 2048²": (smooth_with_noise, 648, 2048),
        "noise 648², 2048²": (lambda side: noise(side, side), 648, 2048),
        "noise 2048², 6476²": (lambda side: noise(side, side), 2048, 6476),
        "sweep 1024², 3238²": (sweep, 1024, 3238),
        "smooth 64³, 138³": (smooth_volume, 64, 138),
        "smooth 119³, 256³": (smooth_volume, 119, 256),
        "noise 30³, 64³": (lambda side: noise(side, side, side), 30, 64),
        "noise 64³, 138³": (lambda side: noise(side, side, side), 64, 138),
        "noise 128³, 276³": (lambda side: noise(side, side, side), 128, 276),
    }
    for name, (make, *sides) in pairs.items():
        small, large = best_times([lambda a=a: diagrams(a) for a in map(make, sides)], rounds)
        row(name, small, large, f"{large / small:.1f}x")


def cycles(pictures: Pictures, rounds: int) -> None:
    header("Input", "Barcode, ms", "100 cycles, ms", "Ratio", "Cells in the cycles")
    pixels = smooth_volume(128)
    (alone,) = best_times([lambda: diagrams(pixels)], rounds)
    fresh = [kz.image(pixels, filtration="sublevel").barcode() for _ in range(rounds)]
    sizes: list[int] = []

    def longest_cycles() -> None:
        sizes.append(sum(len(bar.cycle()) for bar in fresh.pop().longest(100)))

    (more,) = best_times([longest_cycles], rounds)
    row("smooth 128³ uint8", alone, more, f"{more / alone:.1f}x", f"{sizes[0]:,}")


def startup(pictures: Pictures, rounds: int) -> None:
    def processor_seconds() -> float:
        return os.times().children_user + os.times().children_system

    header("Whole process", "First run, s", "Later runs, s")
    names = {"2D": "a 2D barcode", "3D": "a 3D barcode", "all": "every kernel, every key type"}
    for kind, name in names.items():
        with tempfile.TemporaryDirectory() as cache:
            job = [lambda k=kind, c=cache: python(STARTUP_PROBE, k, NUMBA_CACHE_DIR=c)]
            times = [best_times(job, count, processor_seconds)[0] for count in (1, rounds)]
        row(name, *(milliseconds / 1000 for milliseconds in times))


def threads(pictures: Pictures, rounds: int) -> None:
    count = os.cpu_count() or 1
    header("Input", "1 thread, ms", f"{count} threads, ms", "Speed-up")
    for name, pixels in pictures.items():
        if pixels.size >= 1 << 20:
            jobs = [lambda a=pixels, n=n: diagrams(a, threads=n) for n in (1, count)]
            one, many = best_times(jobs, 3 * rounds, time.perf_counter)
            row(name, one, many, f"{one / many:.2f}x")


def main() -> None:
    tables = {table.__name__: table for table in (speed, memory, scaling, cycles, startup, threads)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("tables", nargs="*", default=list(tables))
    parser.add_argument("--camera", metavar="FILE")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--dimension", type=int, help="only the inputs with this many axes")
    arguments = parser.parse_args()
    if unknown := set(arguments.tables) - set(tables):
        parser.error(f"no such table: {', '.join(sorted(unknown))}")
    pictures = inputs(arguments.camera)
    pictures = {name: a for name, a in pictures.items() if arguments.dimension in (None, a.ndim)}
    for name in arguments.tables:
        tables[name](pictures, arguments.rounds)


if __name__ == "__main__":
    main()
