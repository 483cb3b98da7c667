"""CPU seconds for large abstract complexes over Z, beside ripser.py and GUDHI over a field.

    python scripts/bench/complexes.py [WORD...]      only the cases whose names hold a word

Building is included on both sides. Each time is the best of three, or of one if it takes seconds.
"""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import permutations
from typing import Any

import gudhi
import numpy as np
from ripser import ripser

import kenzopy as kz

Run = Callable[[], Any]
Simplices = dict[tuple[int, ...], float]


def cube(count: int) -> np.ndarray:
    return np.random.default_rng(0).random((count, 3))


def projective_plane(count: int) -> np.ndarray:
    """Points of RP² under the Veronese map, whose barcode over Z has torsion."""
    points = np.random.default_rng(0).normal(size=(count, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    return np.einsum("ni,nj->nij", points, points).reshape(count, 9)


def circle(count: int) -> np.ndarray:
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def rips(points: np.ndarray, degree: int, threshold: float = np.inf) -> tuple[Run, Run]:
    return (
        lambda: kz.rips_complex(points, degree + 1, threshold=threshold).barcode(),
        lambda: ripser(points, maxdim=degree, thresh=threshold),
    )


def given(simplices: Simplices) -> tuple[Run, Run]:
    def with_gudhi() -> None:
        tree = gudhi.SimplexTree()
        for simplex, stage in simplices.items():
            tree.insert(simplex, stage)
        tree.compute_persistence()

    return lambda: kz.simplicial_complex(simplices).barcode(), with_gudhi


def of_tree(tree: Any) -> tuple[Run, Run]:
    return given({tuple(simplex): stage for simplex, stage in tree.get_filtration()})


def flag_tree(count: int, threshold: float, dimension: int) -> Any:
    complex = gudhi.RipsComplex(points=cube(count), max_edge_length=threshold)
    return complex.create_simplex_tree(dimension)


def torus(side: int) -> Any:
    """A triangulated torus, filtered by random values on its vertices."""
    grid, tree = np.arange(side**2).reshape(side, side), gudhi.SimplexTree()
    values = np.random.default_rng(0).random(side**2)
    for axis in (0, 1):
        corners = [grid, np.roll(grid, 1, axis), np.roll(grid, (1, 1), (0, 1))]
        triangles = np.reshape(corners, (3, -1))
        for rows in ([0], [0, 1], [1, 2], [0, 2], [0, 1, 2]):
            tree.insert_batch(triangles[rows], values[triangles[rows]].max(axis=0))
    return tree


def chessboard(rows: int, columns: int) -> tuple[Run, None]:
    rooks = [[columns * i + j for i, j in enumerate(p)] for p in permutations(range(columns), rows)]
    return lambda: kz.simplicial_complex(rooks).barcode(), None


def cases() -> Iterator[tuple[str, Callable[[], tuple[Run, Run | None]]]]:
    yield "ripser: 1,000 points in a cube, to degree 1", partial(rips, cube(1000), 1)
    yield "ripser: 200 points in a cube, to degree 2", partial(rips, cube(200), 2)
    yield "ripser: 5,000 points, threshold 0.1", partial(rips, cube(5000), 1, 0.1)
    yield "ripser: 500 points on a circle", partial(rips, circle(500), 1)
    yield "ripser: 400 points on RP^2", partial(rips, projective_plane(400), 1)
    yield "GUDHI: a million, all triangles", lambda: of_tree(flag_tree(182, 2, 2))
    yield "GUDHI: a million, sparse cliques", lambda: of_tree(flag_tree(5000, 0.1125, 3))
    alpha = partial(gudhi.AlphaComplex, points=cube(35_500))
    yield "GUDHI: a million, alpha complex", lambda: of_tree(alpha().create_simplex_tree())
    yield "GUDHI: a million, torus", lambda: of_tree(torus(409))
    yield "alone: 6 x 7 chessboard complex", partial(chessboard, 6, 7)
    yield "alone: 7 x 7 chessboard complex", partial(chessboard, 7, 7)


def seconds(run: Run) -> float:
    times: list[float] = []
    while len(times) < 3 and sum(times) < 2:
        start = time.process_time()
        run()
        times.append(time.process_time() - start)
    return min(times)


if __name__ == "__main__":
    kz.rips_complex(projective_plane(200)).barcode()  # loads the kernels
    print(f"{'peer: case':46} kenzopy    peer  ratio")
    for name, prepare in cases():
        if not sys.argv[1:] or any(word in name for word in sys.argv[1:]):
            ours, theirs = prepare()
            line = f"{name:46} {(own := seconds(ours)):7.3f}"
            if theirs:
                line += f" {(peer := seconds(theirs)):7.3f} {own / peer:6.2f}"
            print(line, flush=True)
