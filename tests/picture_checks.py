"""Random pictures, and checks of their bars that do not use the kernels."""

from collections import Counter
from math import inf
from pathlib import Path

import numpy as np

import kenzopy as kz

# A curve (1) that winds twice in a solid torus (2), around a column (3).
WOUND = np.load(Path(__file__).parent / "data" / "torsion3d.npy")


def bars(barcode):
    return Counter((bar.degree, bar.birth, bar.death, bar.order) for bar in barcode)


def random_picture(random, dimension, longest):
    """Values with or without ties and holes, and the options of the grid."""
    shape = tuple(random.integers(1, longest + 1, dimension))
    values = random.integers(1, random.choice([3, 6, 1000]), shape).astype(float)
    if random.random() < 0.4:
        values[random.random(shape) < 0.3] = inf
    else:
        values = values.astype(random.choice(["u2", "i8", "f4", "f8"]))
    options = {
        "construction": str(random.choice(["top", "vertex"])),
        "periodic": [bool(random.random() < 0.25) for _ in shape],
    }
    return values, options


def variation(random):
    """Two wound curves side by side, whose stages are shuffled, tied and cut short."""
    copies = []
    for _ in range(2):
        levels = np.sort(random.choice([1, 2, 3, 4, 5, inf], 3, replace=False))
        copy = levels[WOUND - 1].transpose(random.permutation(3))
        changed = random.random(copy.shape) < 0.04
        copies.append(np.where(changed, random.integers(1, 6, copy.shape), copy))
    wall = np.full((random.integers(2), 4, 4), random.choice([3, 5, inf]))
    return np.concatenate([copies[0], wall, copies[1]])


def plain(picture, attached=()):
    """The same cells as an ordinary complex, with a cell to fill each (cycle, stage) given."""

    def basis(n):
        extra = [k for k, (cycle, _) in enumerate(attached) if cycle.degree == n - 1]
        return [*picture.basis(n), *extra]

    def boundary(n, cell):
        return attached[cell][0].terms if isinstance(cell, int) else picture.boundary(n, cell)

    def stage(n, cell):
        return attached[cell][1] if isinstance(cell, int) else picture.filtration.stage(n, cell)

    return kz.ChainComplex(
        boundary,
        basis,
        degrees=range(len(picture.shape) + 1 + bool(attached)),
        filtration=kz.Filtration(stage, picture.filtration.descending),
        trusted=True,
    )


def check_cycles(picture, prime=0, tight=False):
    """Each cycle is born with its bar and bounds when it dies, and together they span homology."""
    barcode, filtration = picture.barcode(prime), picture.filtration
    found = [(bar, bar.cycle(tight=tight)) for bar in barcode]
    for bar, cycle in found:
        assert not any(k % prime if prime else k for k in picture.d(cycle).values())
        assert max(filtration.entry(bar.degree, cell) for cell in cycle) == filtration.time(
            bar.birth
        )
    if prime:
        return
    for degree in barcode.degrees:
        if here := [(bar, cycle) for bar, cycle in found if bar.degree == degree]:
            at_birth = plain(picture, [(cycle, bar.birth) for bar, cycle in here])
            assert not at_birth.barcode(max_degree=degree).bars(degree)
            at_death = plain(picture, [(z, bar.death) for bar, z in here if bar.length < inf])
            assert bars(at_death.barcode(max_degree=degree).bars(degree)) == bars(
                b for b, _ in here
            )


def check_pixels(picture):
    stages = picture.stages
    for bar in picture.barcode():
        assert stages[bar.birth_pixel] == bar.birth
        assert (
            bar.death_pixel is None if bar.length == inf else stages[bar.death_pixel] == bar.death
        )


def seeded(*seed):
    return np.random.default_rng(seed)
