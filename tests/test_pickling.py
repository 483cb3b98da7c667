"""Spaces, pictures and reductions travel as the calls that built them; threads share parts."""

import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import networkx
import numpy as np
import pytest

import kenzopy as kz
from kenzopy.memory import forget_constructions

NOISE = np.random.default_rng(0).integers(0, 9, (5, 6))


@pytest.fixture(autouse=True)
def fresh_start():
    forget_constructions()
    yield
    forget_constructions()


def travelled(value):
    """What a process that has built nothing yet makes of the pickle."""
    data = pickle.dumps(value)
    forget_constructions()
    return pickle.loads(data)


def late(degree, cell):
    return 1 + 2 * degree


def circle():
    return kz.simplicial_complex(combinations(range(3), 2), [1, 2, 3])


SPACES = {
    "sphere": lambda: kz.sphere(2),
    "loops": lambda: kz.loop_space(kz.moore_space(2, 4), 2),
    "K(Z,2)": lambda: kz.eilenberg_maclane_space(0, 2),
    "K(G,1)": lambda: kz.eilenberg_maclane_space(kz.permutation_group([(1, 0, 2), (1, 2, 0)]), 1),
    "glued": lambda: kz.join(kz.wedge(kz.sphere(1), kz.projective_space(1, 3)), kz.sphere(0)),
    "smash": lambda: kz.suspension(kz.smash_product(kz.sphere(1), kz.klein_bottle())),
    "hopf": lambda: kz.total_space(kz.hopf_twisting(3)),
    "cover": lambda: kz.total_space(kz.whitehead_twisting(kz.fundamental_class(kz.sphere(2), 2))),
    "facets": circle,
    "cliques": lambda: kz.clique_complex(networkx.cycle_graph(4)),
    "matrices": lambda: kz.chain_complex_from_matrices([np.zeros((1, 1), int), [[2]]]),
    "tensor": lambda: kz.tensor_product(circle(), kz.moore_space(2, 1)),
    "cone": lambda: kz.cone(2 * kz.sphere(1).identity + kz.sphere(1).identity),
    "small end": lambda: kz.loop_space(kz.sphere(3)).effective_complex,
    "critical": lambda: kz.morse_reduction(circle()).bottom,
    "staged": lambda: kz.cartesian_product(kz.sphere(1).filtered(late), kz.sphere(2)),
}


@pytest.mark.parametrize("name", SPACES)
def test_a_space_keeps_its_homology(name):
    space = SPACES[name]()
    groups = [space.homology(n) for n in range(4)]
    again = travelled(space)
    assert again is not space and (again.name, type(again)) == (space.name, type(space))
    assert [again.homology(n) for n in range(4)] == groups


@pytest.mark.parametrize(
    "options",
    [
        {"filtration": "sublevel", "mask": NOISE == 3, "periodic": [True, False]},
        {"filtration": "superlevel", "cells": "simplicial", "strategy": "greedy", "upper": 2},
        {"filtration": "rows", "threshold": "otsu", "construction": "vertex", "block": 4},
        {"filtration": "distance", "threshold": 4, "spacing": (1, 2)},
    ],
)
def test_a_picture_needs_no_file(options, tmp_path):
    np.save(tmp_path / "noise.npy", NOISE)
    picture = kz.image(tmp_path / "noise.npy", **options)
    data, bars = pickle.dumps(picture), picture.barcode()
    if picture.in_memory:
        (tmp_path / "noise.npy").unlink()
    again = pickle.loads(data)
    assert again.barcode() == bars and (again.pixels == NOISE).all()
    for name in "about", "source_files", "spacing":
        assert getattr(again, name) == getattr(picture, name)
    assert again.basis(1) == picture.basis(1)


def test_reductions_and_maps_keep_their_ends():
    picture = kz.image(NOISE, filtration="sublevel")
    equivalence, field = picture.effective_homology, kz.vector_field(circle())
    again, right, h, small = travelled(
        (picture, equivalence.right, equivalence.h, equivalence.effective)
    )
    assert (right.top, right.bottom, right.h) == (again, small, h) and right.verify()
    assert travelled(field.reduction()).verify() and travelled(picture.field).vectors(0)
    sequence = kz.serre_spectral_sequence(kz.total_space(kz.hopf_twisting(3)))
    assert travelled(sequence).page(3, 3) == sequence.page(3, 3)


def test_a_fundamental_group():
    group = kz.fundamental_group(kz.klein_bottle())
    assert travelled(group).relators == group.relators


def test_later_changes_travel_but_not_those_of_the_arguments():
    matrices = [[[0]], [[2]]]
    plane = kz.chain_complex_from_matrices(matrices)
    matrices[1][0][0] = 5
    assert str(travelled(plane).homology(1)) == "Z/2"
    sphere = kz.sphere(2)
    sphere.filtration = late
    assert travelled(sphere).barcode().diagram(2).tolist() == [[5, np.inf]]
    triangle = circle()
    triangle.effective_homology = reduction = kz.morse_reduction(triangle)
    again = travelled(reduction)
    assert again.top.effective_homology.right is again
    loops = kz.loop_space(kz.sphere(3)).filtered(late)
    loops.effective_homology.order = 2
    assert travelled(loops).persistent_group(5, 7, 2) == loops.persistent_group(5, 7, 2)


def test_another_process_takes_a_space():
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer).homology(4))"
    data = pickle.dumps(kz.loop_space(kz.sphere(3), 2))
    run = subprocess.run([sys.executable, "-c", script], input=data, capture_output=True)
    assert run.stdout.strip() == b"Z/6"


def test_threads_that_build_a_part_side_by_side_get_the_same_one():
    together = threading.Barrier(4)

    class Slow(kz.ChainComplex):
        def _find_effective_homology(self):
            together.wait(10)
            return kz.Reduction.trivial(self)

    complex = Slow(None, lambda n: ["p"], degrees=range(1))
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(lambda _: complex.effective_homology, range(4)))) == 1


def test_threads_ask_a_new_space_for_generators():
    def generators(n):
        return kz.loop_space(kz.moore_space(2, n), 2).homology(n - 2).generators

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            for n in [3, 4, 5] * 4:
                forget_constructions()
                first, *others = pool.map(generators, [n] * 4)
                assert first and others == [first] * 3
    finally:
        sys.setswitchinterval(interval)
