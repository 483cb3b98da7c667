"""Abelian groups as Kenzo prints them, and their coefficients."""

from typing import Annotated, Any, Literal, NamedTuple
from weakref import WeakKeyDictionary, WeakSet

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.lattices.groups import MAX_LISTED, AbelianGroup

from .declare import MISSING, Conversion, conversion_for, output_stream, write
from .generators import Combination, combination

_MAX_TORSION_LINES = 10_000


class Cochains(WeakKeyDictionary[Morphism, tuple[ChainComplex, int]]):
    """Kenzo's classes are morphisms to Z. This holds the space and the modulus of each."""


class Asked(WeakSet[ChainComplex]):
    """The complexes whose homology was found. In Kenzo that binds EFHM; here a theorem may not."""


_is_z = conversion_for(Literal["z"]).convert


def _modulus(value: Any) -> Any:
    if type(value) is int:
        return value if value == 0 or value > 1 else MISSING
    return 0 if value is None or _is_z(value) is not MISSING else MISSING


Modulus = Annotated[int, Conversion("0 or :z for Z, or m > 1 for Z/m", _modulus, (":z",))]


class PrintedGroup(NamedTuple):
    """What a notebook gets to display beside the text."""

    heading: str
    group: AbelianGroup


def components(group: AbelianGroup, counted: bool = False) -> str:
    """A line for each summand, or for each order if `counted` or there are too many to read."""
    counts = group.multiplicities
    is_short = sum(counts.values()) - group.rank > _MAX_TORSION_LINES or group.rank > MAX_LISTED
    lines = []
    for order, count in counts.items():
        name = f"Z/{order}Z" if order else "Z"
        if (counted or is_short) and count > 1:
            name, count = f"({name})^{count}" if order else f"Z^{count}", 1
        lines.append(f"Component {name}\n" * count)
    return "".join(lines)


def print_group(heading: str, group: AbelianGroup, complex: ChainComplex | None = None) -> None:
    """Print a heading and a line for each summand, at once: the next group may take long.

    On a screen, the hundreds of summands of a picture are counted instead.
    """
    stream = output_stream()
    stream.fresh_line()
    write(f"{heading}\n{components(group, stream.is_screen and hasattr(complex, 'pixels'))}")
    stream.flush()
    if stream.display:
        stream.display(PrintedGroup(heading, group))


def print_degree(
    title: str, degree: int, group: AbelianGroup, complex: ChainComplex | None = None
) -> None:
    print_group(f"{title} in dimension {degree} :", group, complex)
    write("---done---\n")
    output_stream().flush()


def cycles(group: AbelianGroup, complex: ChainComplex) -> list[Combination]:
    return [combination(chain, complex) for chain in group.generators]
