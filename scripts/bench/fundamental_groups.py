"""CPU seconds for fundamental groups, covers and loops of pictures and triangulations.

    python scripts/bench/fundamental_groups.py

Building the space is included. Each time is the better of two, so that kernels are compiled.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import kenzopy as kz
from kenzopy.memory import forget_constructions

sys.path.insert(0, str(Path(__file__).parents[2] / "tests"))
from sample_spaces import groups, k3_surface, outside_torus_knot


def colourings(p: int, size: int) -> int:
    group = kz.fundamental_group(kz.image(outside_torus_knot(p, 3, size)))
    return group.count_homomorphisms(kz.symmetric_group(3))


def cyclic_cover(sheets: int) -> kz.AbelianGroup:
    picture = kz.image(outside_torus_knot(2, 3, 64))
    first, loops = picture.homology(1), kz.fundamental_group(picture).generators
    images = [first.coordinates(loop.cycle)[0] % sheets for loop in loops]
    return kz.universal_cover(picture, kz.cyclic_group(sheets), images).homology(1)


def two_cavities(size: int) -> kz.Picture:
    voxels = np.ones((size,) * 3, bool)
    voxels[1:-1, 1:-1, 1:-1] = False
    voxels[size // 2] = True
    return kz.image(voxels)


CASES: dict[str, Callable[[], object]] = {
    "trefoil in 64³, homomorphisms to S₃": lambda: colourings(2, 64),
    "unknot in 64³, homomorphisms to S₃": lambda: colourings(1, 64),
    "trefoil in 64³, H₁ of the 6-fold cover": lambda: cyclic_cover(6),
    "two cavities in 128³, π₄": lambda: kz.homotopy_group(two_cavities(128), 4),
    "two cavities in 128³, H₁₀ of the loops": lambda: kz.loop_space(two_cavities(128)).homology(10),
    "K3 on 16 vertices, π₃": lambda: kz.homotopy_group(k3_surface(), 3),
    "K3 on 16 vertices, loops to H₃": lambda: groups(kz.loop_space(k3_surface()), 3),
    "lens space L(101, 7), π₆": lambda: kz.homotopy_group(kz.lens_space(101, 7), 6),
}


def timed(work: Callable[[], object]) -> tuple[float, str]:
    forget_constructions()
    start = time.process_time()
    result = work()
    return time.process_time() - start, str(result)


if __name__ == "__main__":
    for name, work in CASES.items():
        seconds, result = min(timed(work) for _ in range(2))
        print(f"{name:42}{seconds:7.2f} s   {result}", flush=True)
