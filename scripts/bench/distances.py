"""Distances between grey barcodes, beside GUDHI's, in CPU seconds.

python scripts/bench/distances.py [FIRST SECOND]

Without two picture files it compares two noisy 8-bit pictures of ridges, as large as fingerprints.
"""

import sys
import time

import gudhi
import gudhi.hera
import numpy as np
import ot  # noqa: F401  (so that no import is timed)
from scipy.ndimage import gaussian_filter

import kenzopy as kz


def ridges(seed: int) -> np.ndarray:
    noise = np.random.default_rng(seed).normal(size=(2, 374, 388))
    waves = gaussian_filter(noise[0], 2.5) - gaussian_filter(noise[0], 3.5)
    grey = 128 + 50 * waves / waves.std() + 30 * gaussian_filter(noise[1], 1)
    return np.clip(grey, 0, 255).astype(np.uint8)


def timed(function, *arguments, **options):
    start = time.process_time()
    return function(*arguments, **options), time.process_time() - start


def main() -> None:
    sources = sys.argv[1:] or [ridges(0), ridges(1)]
    a, b = (kz.image(source, filtration="sublevel").barcode() for source in sources)
    for degree in (0, 1):
        diagrams = a.diagram(degree), b.diagram(degree)
        print(f"degree {degree}: {len(diagrams[0])} and {len(diagrams[1])} bars")
        for name, ours, peer in (
            ("bottleneck", kz.bottleneck_distance, gudhi.bottleneck_distance),
            ("Wasserstein", kz.wasserstein_distance, gudhi.hera.wasserstein_distance),
        ):
            (value, seconds), (theirs, their_seconds) = (
                timed(ours, a, b, degree),
                timed(peer, *diagrams),
            )
            print(
                f"  {name:11} {value:10.6g} in {seconds:.2f} s;"
                f" GUDHI {theirs:10.6g} in {their_seconds:.2f} s"
            )
    print("GUDHI's Wasserstein distance is Hera's, which is within 1%; ours is exact.")


if __name__ == "__main__":
    main()
