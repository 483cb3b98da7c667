"""From the matrices and the stages that a user gives to flat arrays."""

from collections.abc import Mapping, Sequence
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np

from ..algebra.chains import Terms
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import Stage
from ..compiled.flat import Flat, Sparse, numbered
from ..compiled.jit import COEFFICIENT_LIMIT, Array
from ..lattices.vectors import combine
from ..morse.flat import Cells
from .barcodes.tables import exact_array
from .flat_complexes import FlatComplex


class Clash(Exception):
    """The input needs a closer look. The interpreter's route takes it, and names any fault."""


def stage_array(stages: Any) -> Array:
    """Finite numbers as an array that rounds none of them."""
    if isinstance(stages, np.ndarray) and stages.ndim == 1 and stages.dtype.kind in "if":
        found = stages.astype(np.int64 if stages.dtype.kind == "i" else np.float64)
    elif (kinds := set(map(type, stages))) <= {float, np.float64}:
        found = np.fromiter(stages, np.float64, len(stages))
    elif all(issubclass(kind, Real) for kind in kinds):
        is_plain = not any(issubclass(kind, np.generic) for kind in kinds)
        found = exact_array(list(stages) if is_plain else [plain(x) for x in stages])
    else:
        raise Clash
    if not ((found == found) & (found != np.inf) & (found != -np.inf)).all():
        raise Clash
    return found


def plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def flat_matrix_complex(
    complex: ChainComplex,
    boundaries: Mapping[int, Sequence[Terms]],
    table: Mapping[int, Sequence[Stage]] | None,
) -> ChainComplex | None:
    """The same complex in flat arrays, or None if it is at fault or its entries are too large."""
    degrees = complex.degrees_up_to()
    sizes = [len(complex.basis(n)) for n in degrees]
    times = [1] * sum(sizes) if table is None else [x for n in degrees for x in table.get(n, ())]
    stages = np.split(stage_array(times), np.cumsum(sizes)[:-1])
    orders, places = zip(*map(numbered, stages))
    matrices = [Sparse.zero(0, sizes[0])]
    for k, n in enumerate(degrees[1:], 1):
        columns = boundaries.get(n, ())
        values = list(chain.from_iterable(map(dict.values, columns)))
        rows = np.fromiter(chain.from_iterable(columns), np.intp)
        owners = np.repeat(np.arange(len(columns)), np.fromiter(map(len, columns), np.intp))
        if (
            max(map(abs, values), default=0) >= COEFFICIENT_LIMIT
            or (stages[k - 1][rows] > stages[k][owners]).any()
            or (n - 1 in boundaries and any(combine(boundaries[n - 1], x) for x in columns))
        ):
            return None
        entries = places[k - 1][rows], places[k][owners], np.array(values)
        matrices.append(Sparse.of_entries(sizes[k - 1], sizes[k], *entries))
    lowest = degrees.start
    flat = Flat([column[order] for column, order in zip(stages, orders)], matrices, lowest)
    cells = Cells(flat, lambda n, at: orders[n - lowest][at].tolist(), lambda n: places[n - lowest])
    result = FlatComplex(complex.boundary, complex.basis, degrees=degrees, trusted=True)
    result.keep(cells, is_filtered=table is not None)
    return result
