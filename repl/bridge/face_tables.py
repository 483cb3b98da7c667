"""Finite simplicial sets from Kenzo's tables of names and faces."""

from collections import defaultdict
from typing import Any

from kenzopy.algebra.chains import Generator
from kenzopy.simplicial.degeneracies import Simplex, full, operator

from .declare import Cons, LispError, Symbol, brief, items, wrong_type
from .generators import MAX_DIMENSION, freeze, thaw


def _table_face(face: Any, n: int, dimensions: dict[Generator, int], owner: Any) -> Simplex:
    *indices, name = items(face) if type(face) is Cons else [face]
    if freeze(name) not in dimensions:
        raise LispError(f"the face {brief(name)} of {brief(owner)} is not in the table")
    if not all(type(index) is int and index <= MAX_DIMENSION for index in indices):
        raise wrong_type(face, "a face: a name, or a list of degeneracy indices and a name")
    own = min(dimensions[freeze(name)], n - 1)
    return Simplex(operator(indices) if indices else full(n - 1) ^ full(own), freeze(name))


def read_table(table: Any) -> dict[int, dict[Generator, list[Simplex]]]:
    dimensions: dict[Generator, int] = {}
    faces: dict[Generator, Any] = {}
    n, last = 0, None
    for entry in items(table):
        if type(entry) is int and 0 <= entry <= MAX_DIMENSION:
            n, last = entry, None
        elif type(entry) is Symbol:
            if (last := freeze(entry)) in dimensions:
                raise LispError(f"the name {brief(entry)} is in the table twice")
            dimensions[last] = n
        elif last is not None and n and (entry is None or type(entry) is Cons):
            faces[last], last = entry, None
        else:
            raise wrong_type(entry, "a dimension, a name, or the faces of the name before it")
    simplices: dict[int, dict[Generator, list[Simplex]]] = defaultdict(dict)
    for name, n in dimensions.items():
        given = items(faces.get(name))
        simplices[n][name] = [_table_face(face, n, dimensions, thaw(name)) for face in given]
    return simplices
