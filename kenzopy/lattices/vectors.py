"""Sparse integer vectors: dicts from any hashable index to a non-zero integer."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

Vector = dict[Any, int]


def add_into(total: Vector, vector: Mapping[Any, int], factor: int = 1) -> Vector:
    """total += factor * vector, for a non-zero factor."""
    get = total.get
    for index, value in vector.items():
        value = get(index, 0) + factor * value
        if value:
            total[index] = value
        else:
            del total[index]
    return total


def scaled(vector: Mapping[Any, int], factor: int) -> Vector:
    return {index: factor * value for index, value in vector.items()} if factor else {}


def without_zeros(vector: Vector) -> Vector:
    if 0 not in vector.values():
        return vector
    return {index: value for index, value in vector.items() if value}


def modulo(vector: Mapping[Any, int], modulus: int) -> Vector:
    """The entries reduced to 0..modulus-1; modulus 0 changes nothing."""
    if not modulus:
        return dict(vector)
    return {index: rest for index, value in vector.items() if (rest := value % modulus)}


def collect(terms: Iterable[tuple[Any, int]]) -> Vector:
    """The sum of (index, value) terms."""
    total: Vector = {}
    get = total.get
    for index, value in terms:
        total[index] = get(index, 0) + value
    return without_zeros(total)


def combine(columns: Mapping[Any, Vector] | Sequence[Vector], factors: Mapping[Any, int]) -> Vector:
    """The matrix with these columns times a vector. The result may be one of the columns."""
    if len(factors) == 1:
        ((key, factor),) = factors.items()
        return columns[key] if factor == 1 else scaled(columns[key], factor)
    total: Vector = {}
    get = total.get
    for key, factor in factors.items():
        for index, value in columns[key].items():
            total[index] = get(index, 0) + factor * value
    return without_zeros(total)


def transpose(columns: Iterable[tuple[Any, Mapping[Any, int]]]) -> dict[Any, Vector]:
    """The non-zero rows of the matrix with these (key, column) pairs."""
    rows: dict[Any, Vector] = {}
    for key, column in columns:
        for index, value in column.items():
            if index in rows:
                rows[index][key] = value
            else:
                rows[index] = {key: value}
    return rows
