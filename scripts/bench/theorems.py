"""Groups and rings that theorems reach, each in a fresh process and with its answer checked.

    python scripts/bench/theorems.py [WORD ...]

With words, only the rows whose names hold one of them run. The time is user plus system time, with
the start of Python and the check; the memory is the peak resident size.
"""

import sys
from collections.abc import Callable

from spaces import measure, row

import kenzopy as kz
from kenzopy.lattices.primes import primes_up_to
from kenzopy.spaces.loops import Loop

K, L = kz.eilenberg_maclane_space, kz.loop_space


def free_algebras(space: kz.SimplicialSet, top: int, first: int, side: int) -> bool:
    """Mod p, the generators have the degrees `first`, 2p^i ± 1 and 2p^i ± 2, with this `side`."""
    for p in primes_up_to(top):
        series = [1] + [0] * top
        for d in [first, *(2 * p**i + side * k for i in range(1, 8) for k in (1, 2))]:
            for n in range(top, d - 1, -1) if d % 2 else range(d, top + 1):
                series[n] += series[n - d]
        if series != [space.homology(n, p).multiplicities.get(p, 0) for n in range(top + 1)]:
            return False
    return True


def is_polynomial(ring: kz.CohomologyRing) -> bool:
    """Z[x] with x in degree 2: each product of generators is a generator."""
    groups = all(group.orders == (0,) * (n % 2 == 0) for n, group in ring.groups.items())
    return groups and all(product in ([1], [-1]) for product in ring.products.values())


def three_loops(degree: int, counts: dict[int, int]) -> bool:
    def with_cell(loops: kz.SimplicialSet, n: int, x: object, power: int) -> kz.SimplicialSet:
        faces = [(0, Loop((0, x, power))), *[loops.point(n - 1)] * n]
        return kz.attach_cell(loops, f"D{n}", faces)

    inner = L(with_cell(L(kz.projective_space(4)), 4, 4, 4))
    return L(with_cell(inner, 3, Loop((0, 4, 1)), 2)).homology(degree).multiplicities == counts


def finite(group: kz.Group, degree: int, *orders: int) -> bool:
    return K(group, 1).homology(degree).orders == orders


MATHIEU = [[list(range(1, 12))], [[3, 7, 11, 8], [4, 10, 5, 6]]]

# The series are Cartan's and Cohen's, the three loops Sergeraert's, and the finite groups HAP's.
ROWS: dict[str, Callable[[], bool]] = {
    "H_0..200 K(Z,3)": lambda: free_algebras(K(0, 3), 200, 3, 1),
    "H_0..100 double loops on S^3": lambda: free_algebras(L(kz.sphere(3), 2), 100, 1, -1),
    "ring of K(Z,2) to degree 100": lambda: is_polynomial(kz.CohomologyRing(K(0, 2), 100)),
    "H_7 S_4": lambda: finite(kz.symmetric_group(4), 7, 2, 2, 12),
    "H_6 A_5": lambda: finite(kz.alternating_group(5), 6, 2),
    "H_3 M_11": lambda: finite(kz.permutation_group(MATHIEU), 3, 8),
    "H_6 three loops with two cells": lambda: three_loops(6, {2: 52, 4: 3, 0: 3}),
    "H_7 three loops with two cells": lambda: three_loops(
        7, {2: 113, 4: 1, 8: 3, 16: 1, 32: 1, 0: 1}
    ),
}


def main(words: list[str]) -> None:
    if words[:1] == ["--row"]:
        sys.exit(None if ROWS[words[1]]() else f"{words[1]} has the wrong answer")
    row("computation", "s", "MB")
    row(*["---"] * 3)
    for name in ROWS:
        if not words or any(word in name for word in words):
            run = measure([sys.executable, __file__, "--row", name])
            row(name, f"{run.seconds:.2f}", f"{run.megabytes:.0f}")


if __name__ == "__main__":
    main(sys.argv[1:])
