"""Dense lattice arithmetic that shares no code with kenzopy, and random filtered complexes.

A lattice is a list of spanning vectors, and a vector is a list of integers.
"""

from fractions import Fraction
from math import gcd

import kenzopy as kz


def echelon(vectors, width=None):
    """Row reduction over Z on the first `width` entries: the pivot rows, and the other rows."""
    rows, done = [list(v) for v in vectors], []
    for k in range(len(rows[0]) if rows and width is None else width or 0):
        while len(live := sorted((r for r in rows if r[k]), key=lambda r: abs(r[k]))) > 1:
            for row in live[1:]:
                quotient = row[k] // live[0][k]
                row[:] = [a - quotient * b for a, b in zip(row, live[0])]
        done += live
        rows = [row for row in rows if not row[k]]
    return done, rows


def relations(vectors, width):
    """A basis of the integer relations among the vectors."""
    tagged = [[*v, *(int(i == j) for j in range(len(vectors)))] for i, v in enumerate(vectors)]
    return [row[width:] for row in echelon(tagged, width)[1]]


def combination(factors, vectors, width):
    return [sum(k * v[i] for k, v in zip(factors, vectors)) for i in range(width)]


def meet(first, second, width):
    return [combination(r, first, width) for r in relations(first + second, width)]


def contains(lattice, vector):
    return all(x.denominator == 1 for x in _solve(echelon(lattice)[0], vector) or [Fraction(1, 2)])


def _solve(basis, vector):
    rest, factors = list(map(Fraction, vector)), []
    for row in basis:
        k = next(i for i, a in enumerate(row) if a)
        factors.append(rest[k] / row[k])
        rest = [a - factors[-1] * b for a, b in zip(rest, row)]
    return None if any(rest) else [*factors, Fraction(0)]


def diagonal(rows):
    """The non-zero invariant factors, by alternating row and column reduction."""
    rows = echelon(rows)[0]
    while any(sum(map(bool, row)) > 1 for row in rows):
        rows = echelon(list(zip(*rows)))[0]
    entries = [abs(sum(row)) for row in rows]
    for i in range(len(entries)):
        for j in range(i + 1, len(entries)):
            common = gcd(entries[i], entries[j])
            entries[i], entries[j] = common, entries[i] * entries[j] // common
    return entries


def quotient(numerator, denominator):
    """The orders of numerator / denominator: invariant factors, then zeros."""
    basis = echelon(numerator)[0]
    factors = diagonal([[int(x) for x in _solve(basis, v)] for v in denominator])
    return tuple(d for d in factors if d > 1) + (0,) * (len(basis) - len(factors))


class RandomFiltered:
    """Each new cell bounds a random combination of the cycles so far, so torsion is common."""

    def __init__(self, random, stages=4, cells=16, top=3):
        self.stages = {n: [] for n in range(-1, top + 2)}
        self.columns = {n: [] for n in range(-1, top + 2)}
        for stage in sorted(random.randint(1, stages) for _ in range(cells)):
            n = random.randint(0, top)
            cycles = self.cycles(stage, n - 1) if n else []
            factors = [random.choice([0, 0, 1, -1, 2, 2, 3, 4]) for _ in cycles]
            self.columns[n].append(combination(factors, cycles, self.size(n - 1)))
            self.stages[n].append(stage)
        self.complex = kz.ChainComplex(
            lambda n, x: dict(enumerate(self.columns[n][x])),
            lambda n: range(self.size(n))[::-1],
            degrees=range(top + 1),
            filtration=lambda n, x: self.stages[n][x],
        )

    def size(self, n):
        return len(self.stages[n])

    def _padded(self, vectors, n):
        return [v + [0] * (self.size(n) - len(v)) for v in vectors]

    def boundaries(self, stage, n):
        inside = [v for v, s in zip(self.columns[n + 1], self.stages[n + 1]) if s <= stage]
        return self._padded(inside, n)

    def cycles(self, stage, n):
        return self._padded(relations(self.boundaries(stage, n - 1), self.size(n - 1)), n)

    def vector(self, chain):
        return [chain.get(x, 0) for x in range(self.size(chain.degree))]

    def triple(self, i, j, k, n):
        """The preimage of H^{i,j,k} among the chains."""
        z, b = self.cycles, self.boundaries
        return meet(z(i, n) + b(j, n), z(i - 1, n) + b(k, n), self.size(n))
