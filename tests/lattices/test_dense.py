"""Matrices written out."""

import random

import numpy as np
import pytest

import kenzopy as kz
from kenzopy.lattices.dense import Matrix, smith_decomposition


def test_smith_decompositions_multiply_back():
    source = random.Random(1)
    for _ in range(200):
        height, width = source.randrange(5), source.randrange(5)
        rows = [[source.choice([0, 0, 2, -3, 4, 6]) for _ in range(width)] for _ in range(height)]
        p, p_inverse, d, q, q_inverse = smith_decomposition(Matrix.of_rows(rows, width))
        assert (p @ d @ q_inverse).rows == rows
        assert (p @ p_inverse).rows == Matrix.identity(height).rows
        assert (q @ q_inverse).rows == Matrix.identity(width).rows
        diagonal = [column[j] for j, column in enumerate(d.columns) if column]
        assert all(len(column) <= 1 for column in d.columns)
        assert all(a > 0 and b % a == 0 for a, b in zip(diagonal, [*diagonal[1:], 0]))


def test_the_public_smith_form_takes_and_gives_rows():
    matrix = np.random.default_rng(1).integers(-9, 10, (3, 4))
    d, u, v = map(np.array, kz.smith_normal_form(matrix))
    assert (u @ matrix @ v == d).all() and np.count_nonzero(d) == np.count_nonzero(d.diagonal())
    assert round(abs(np.linalg.det(u) * np.linalg.det(v))) == 1
    for wrong in 3, [[1], [1, 2]], [[1.5]]:
        with pytest.raises(kz.InputError):
            kz.smith_normal_form(wrong)
