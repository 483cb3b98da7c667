"""The reduction of a finite filtered complex, degree by degree and stage by stage.

The algorithms are those of Romero, Rubio and Sergeraert (arXiv:1412.6154); see docs/references.md.
"""

from collections.abc import Iterator

from ..algebra.chains import Generator, Terms
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import ONE_STAGE, Stage
from ..algebra.reductions import Reduction
from ..arguments import typed
from ..errors import HypothesisError, shown
from ..memory import collector_paused
from .fields import VectorField
from .strategies import StrategyName, strategy_named


def diagonal_blocks(
    complex: ChainComplex, degree: int
) -> Iterator[tuple[list[Generator], dict[Generator, Terms]]]:
    """The rows and the columns of d_n within each stage, in basis order."""
    filtration = complex.filtration or ONE_STAGE
    entry, times = (filtration.entries(n, complex.basis(n)) for n in (degree - 1, degree))
    blocks: dict[Stage, tuple[list[Generator], dict[Generator, Terms]]] = {}
    for cell, time in entry.items():
        blocks.setdefault(time, ([], {}))[0].append(cell)
    for cell, faces in zip(complex.basis(degree), complex.own_homology.columns(degree)):
        time, column = times[cell], {}
        for face, coefficient in faces.items():
            if entry[face] == time:
                column[face] = coefficient
            elif entry[face] > time:
                raise HypothesisError(
                    f"the face {shown(face)} enters at stage {filtration.time(entry[face])}, "
                    f"after its cell {shown(cell)} of degree {degree}, "
                    f"which enters at {filtration.time(time)}"
                )
        if column:
            blocks[time][1][cell] = column
    return (blocks[time] for time in sorted(blocks))


def _vectors(
    complex: ChainComplex, degree: int, strategy: str, used: set[Generator]
) -> list[tuple[int, Generator, Generator]]:
    choose, vectors = strategy_named(strategy), []
    for rows, columns in diagonal_blocks(complex, degree):
        if used:
            rows = [row for row in rows if row not in used]
            columns = {
                cell: {row: k for row, k in column.items() if row not in used}
                for cell, column in columns.items()
            }
        vectors += [(degree - 1, source, target) for source, target in choose(rows, columns)]
    return vectors


@typed
def vector_field(
    complex: ChainComplex, strategy: StrategyName = "greedy", *, degrees: range | None = None
) -> VectorField:
    """An admissible field that respects the stages, on d_n for n in `degrees`, or for all n.

    The strategy is "greedy" or "fixed-order". The fields of the stages need no further check,
    as a path never climbs the filtration.

    >>> import kenzopy as kz
    >>> circle = kz.simplicial_complex([(0, 1), (1, 2), (0, 2)])
    >>> field = kz.vector_field(circle)
    >>> len(field.vectors(0)), len(field.critical_cells(1))
    (2, 1)
    """
    vectors: list[tuple[int, Generator, Generator]] = []
    targets: set[Generator] = set()
    for n in complex.degrees_up_to(quietly=True)[1:] if degrees is None else degrees:
        found = _vectors(complex, n, strategy, targets)
        targets = {target for _, _, target in found}
        vectors += found
    return VectorField.from_pairs(complex, vectors, trusted=True)


@typed
def morse_reduction(
    complex: ChainComplex,
    strategy: StrategyName = "greedy",
    *,
    repeat: bool = True,
    degrees: range | None = None,
) -> Reduction:
    """The reduction of a finite complex by discrete vector fields that respect its stages.

    Cancel a field on each d_n in turn; with `repeat`, until nothing more cancels.

    The homotopy has order 0, so every persistent group carries over. `degrees` are those of the
    differentials to treat; by default all of them.

    >>> import kenzopy as kz
    >>> circle = kz.simplicial_complex([(0, 1), (1, 2), (0, 2)])
    >>> [len(kz.morse_reduction(circle).bottom.basis(n)) for n in (0, 1)]
    [1, 1]
    """
    degrees = complex.degrees_up_to(quietly=True)[1:] if degrees is None else degrees
    reduction = Reduction.trivial(complex)
    with collector_paused():
        while degrees:
            before = reduction
            for n in degrees:
                if vectors := _vectors(reduction.bottom, n, strategy, set()):
                    field = VectorField.from_pairs(reduction.bottom, vectors, trusted=True)
                    name = f"{strategy} field of {len(vectors)} vectors on d_{n}"
                    reduction = reduction.then(field.reduction(name=name))
            if reduction is before or not repeat:
                break
    return reduction
