"""CPU seconds for the barcode over Z of large abstract complexes, once they are built."""

import time
from itertools import combinations
from math import dist
from random import Random

import numpy as np

import kenzopy as kz


def rips(count: int) -> kz.ChainComplex:
    """The triangles on random points of a cube, each at its diameter."""
    random = Random(0)
    points = [[random.random() for _ in range(3)] for _ in range(count)]
    simplices = (s for size in (1, 2, 3) for s in combinations(range(count), size))
    return kz.simplicial_complex(
        {s: max(dist(points[a], points[b]) for a in s for b in s) for s in simplices}
    )


def by_hand(complex: kz.ChainComplex) -> kz.ChainComplex:
    """The same cells as a user would give them, with no effective homology."""
    return kz.ChainComplex(
        complex.boundary, complex.basis, degrees=complex.degrees, filtration=complex.filtration
    )


if __name__ == "__main__":
    rips(52).barcode()  # loads the kernels
    noise = np.random.default_rng(0).integers(0, 50, (18, 18, 18))
    cubes = by_hand(kz.image(noise, filtration="sublevel"))
    for name, complex in (("Rips, 80 points", rips(80)), ("50,653 cubes", cubes)):
        start = time.process_time()
        barcode = complex.barcode()
        print(f"{name:16} {time.process_time() - start:6.2f} s  {barcode}")
