"""The Hilbert function of two channels of 512² pixels on 16 × 16 levels, in CPU seconds.

python scripts/bench/bifiltrations.py [PYTHON]

It is set beside one barcode of that size, and beside multipers if the interpreter PYTHON has it.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy.ndimage import gaussian_filter

import kenzopy as kz

SIDE, LEVELS = 512, 16

# It is given the numbers of the levels, so that both programs work on the same grid.
PEER = """
import sys, time, numpy as np, multipers
from multipers.filtrations import Cubical
grades = np.load(sys.argv[1])
start = time.process_time()
measures = multipers.signed_measure(Cubical(grades), degrees=[0, 1], invariant="hilbert")
tables = np.zeros((2, *[int(grades.max()) + 1] * 2), int)
for table, (points, weights) in zip(tables, measures):
    np.add.at(table, tuple(np.asarray(points).astype(int).T), weights)
np.save(sys.argv[1], tables.cumsum(1).cumsum(2))
print(multipers.__version__, time.process_time() - start)
"""


def channels() -> np.ndarray:
    """Two related 8-bit channels, with broad shapes and grain."""
    noise = np.random.default_rng(0).normal(size=(3, SIDE, SIDE))
    fields = 12 * gaussian_filter(noise, (0, 6, 6)) + 0.3 * gaussian_filter(noise, (0, 1, 1))
    return np.clip(128 + 45 * (fields[:2] + fields[2]), 0, 255).astype(np.uint8)


def best(work):
    seconds = []
    for _ in range(4):
        start, value = time.process_time(), work()
        seconds.append(time.process_time() - start)
    return value, min(seconds)


def main() -> None:
    first, second = pair = channels()

    def hilbert():
        both = kz.bifiltration(first, second, LEVELS, construction="vertex")
        return both.levels, [both.hilbert_function(n) for n in (1, 0)][::-1]

    (levels, tables), ours = best(hilbert)
    _, one = best(lambda: kz.image(first, filtration="sublevel", construction="vertex").barcode())
    print(f"Hilbert function in degrees 0 and 1: {ours:.3f} s, {ours / one:.1f} times one barcode")
    for python in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "grades.npy")
            np.save(path, np.stack(list(map(np.searchsorted, levels, pair)), -1).astype(float))
            output = subprocess.check_output([python, "-c", PEER, path], text=True)
            version, seconds = output.split()[-2:]
            verdict = "all entries agree" if (np.load(path) == tables).all() else "ENTRIES DIFFER"
        print(
            f"multipers {version}: {float(seconds):.1f} s, {float(seconds) / ours:.0f} times ours"
        )
        print(verdict)


if __name__ == "__main__":
    main()
