"""No result depends on how a value prints, or on its hash."""

import os
import subprocess
import sys
from dataclasses import dataclass
from datetime import date
from itertools import combinations

import pytest

import kenzopy as kz
from kenzopy.algebra.order import natural_key


class Mute:
    def __repr__(self):
        return "?"


@dataclass(frozen=True, repr=False)
class Point(Mute):
    x: int


MUTE = [Mute() for _ in range(4)]
NAMES = {
    # 0 and 8 collide in a small table, so equal sets print in the order of their making.
    "frozenset": lambda k, turn: frozenset([0, 8 * k + 8, 64][:: 1 if turn % 2 else -1]),
    "dataclass": lambda k, turn: Point(k),
    "object": lambda k, turn: MUTE[k],
    "nested": lambda k, turn: ("v", MUTE[k]),
    "complex": lambda k, turn: complex(k, k % 2) if k % 2 or turn % 2 else k,
    "mixed": lambda k, turn: [None, b"a", date(2000, 1, 1), 1j][k],
}


@pytest.mark.parametrize("kind", NAMES)
def test_homology_does_not_depend_on_the_names_of_vertices(kind):
    facets = [(0, 1, 2), (1, 0, 3), (2, 1, 3), (3, 2, 0)]
    sphere = kz.simplicial_complex(
        [[NAMES[kind](k, turn) for k in facet] for turn, facet in enumerate(facets)]
    )
    assert [len(sphere.basis(n)) for n in range(3)] == [4, 6, 4]
    assert [sphere.homology(n).orders for n in range(3)] == [(0,), (), (0,)]


def test_the_order_tells_all_values_apart():
    values = [name(k, 0) for kind, name in NAMES.items() for k in range(4) if kind != "complex"]
    values += [(), kz.Loop(), kz.BarWord(), "a", 1]
    for one, other in combinations(map(natural_key, values), 2):
        assert (one < other) != (other < one)
    assert natural_key(frozenset({9})) < natural_key(frozenset({10}))


SCRIPT = """
import kenzopy as kz
from itertools import combinations
from kenzopy_repl.lisp.builtins.tables import sxhash
names = [frozenset(pair) for pair in ("ab", "bc", "cd", "ad", "ac")]
K = kz.simplicial_complex(map(set, combinations(names, 3)))
print([list(map(sorted, x)) for cycle in K.homology(2).generators for x in cycle])
L = kz.simplicial_complex(map(set, combinations("abcdef", 3)), range(20))
print([bar.cycle() for bar in L.barcode()], L.cohomology(2).generators[0].coordinates)
ring = kz.simplicial_complex([*zip("abc", "bca"), *zip("defghijk", "efghijkl")])
edges = [(0, (x,), tuple(sorted((x, y)))) for x, y in zip("abcdefghijk", "bcaefghijkl")]
print(kz.VectorField.from_pairs(ring, edges).loop(), sxhash("text"))
"""


def test_results_do_not_depend_on_the_seed_of_hashes():
    def run(seed):
        environment = os.environ | {"PYTHONHASHSEED": seed}
        return subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment)

    assert run("1") == run("2") == run("3")
