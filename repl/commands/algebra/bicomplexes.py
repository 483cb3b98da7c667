"""Bicomplexes: from two differentials, or from a list of chain maps."""

from collections.abc import Callable
from typing import Any

from kenzopy.algebra.bicomplexes import Bicomplex, Differential
from kenzopy.algebra.chains import Generator
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.errors import InputError
from kenzopy.persistence.spectral import SpectralSequence

from ...bridge.builders import Degrees, degree_range, name_from
from ...bridge.catalogue import built, made
from ...bridge.declare import (
    Cons,
    LispList,
    accepts,
    brief,
    command,
    make_list,
    variable,
)
from ...bridge.families import declare_reader
from ...bridge.generators import Cell, Combination, Degree, Order, plain_key, thaw
from ...bridge.stages import own_filtration

ToTerms = Callable[..., LispList]


class _Bicomplex(Bicomplex):
    """A generator is the list (:BCGNRT (p . q) x), as scripts take it apart."""

    @staticmethod
    def cell(p: int, q: int, x: Generator) -> Generator:
        return ":BCGNRT", Cons(p, q), x

    @staticmethod
    def parts(cell: Generator) -> tuple[int, int, Generator]:
        match cell:
            case (":BCGNRT", Cons(car=int(p), cdr=int(q)), x):
                return p, q, x
        raise InputError(f"{brief(thaw(cell))} is not a generator of a bicomplex (build-bcgnrt)")


accepts(Bicomplex, "a bicomplex")


def _differential(function: ToTerms) -> Differential:
    return lambda p, q, x: Combination(p + q - 1, function(p, q, thaw(x))).frozen()


@command("build-bicm")
def build_bicomplex(
    *,
    bcbasis: Callable[..., list[Cell]],
    dffr1: ToTerms,
    dffr2: ToTerms,
    cmpr: Order = plain_key,
    orgn: Any = None,
    degrees: Degrees | None = None,
) -> ChainComplex:
    """The total complex of a bicomplex with p, q >= 0. `build-bcgnrt` makes its generators.

    BCBASIS lists the cells of p and q. DFFR1 and DFFR2 map p, q and a cell to a list of terms
    (coefficient . cell), one lower in p and in q. They are added with no sign. CMPR, ORGN and
    DEGREES are as for `build-chcm`.

    > (def square (build-bicm :bcbasis (lambda (p q) (when (< (max p q) 2) '(c)))
                              :dffr1 (lambda (p q x) (list (cons (if (= q 1) -4 4) x)))
                              :dffr2 (lambda (p q x) (list (cons 6 x)))))
    > (homology square 1)
    Homology in dimension 1 :
    Component Z/2Z
    """

    def build() -> ChainComplex:
        return _Bicomplex(
            bcbasis,
            _differential(dffr1),
            _differential(dffr2),
            degrees=degree_range(degrees),
            sort_key=cmpr,
            name=name_from(orgn, "bicomplex"),
        )

    return built("bicm", orgn, build)


@command("build-bcgnrt")
def make_generator(p: Degree, q: Degree, cell: Cell) -> Any:
    """The generator of a bicomplex for a CELL in column P and row Q.

    > (build-bcgnrt 1 2 'c)
    (:BCGNRT (1 . 2) C)
    """
    return thaw(_Bicomplex.cell(p, q, cell))


def _declare_part(name: str, place: int, noun: str, shown: str) -> None:
    text = f"The {noun} of a generator of a bicomplex.\n\n> ({name} (build-bcgnrt 1 2 'c))\n{shown}"
    declare_reader(name, Cell, lambda cell: thaw(_Bicomplex.parts(cell)[place]), text)


_declare_part("bcgnrt-degr1", 0, "column p", "1")
_declare_part("bcgnrt-degr2", 1, "row q", "2")
_declare_part("bcgnrt-gnrt", 2, "cell", "C")


@command("list-of-mrph-build-bicm")
def bicomplex_of_maps(maps: list[Morphism]) -> ChainComplex:
    """The bicomplex of chain MAPS that compose to zero, each from a column to the one before.

    Column 0 is the target of the first map. The differential of each even column changes its sign.

    > (homology (list-of-mrph-build-bicm (list (n-mrph 6 (idnt-mrph (k-z 2))))) 4)
    Homology in dimension 4 :
    Component Z/6Z
    """
    return made("list-of-mrph-build-bicm", lambda _: _Bicomplex.from_maps(maps), make_list(maps))


variable(
    "bcflin",
    own_filtration("bcflin", _Bicomplex.column, Cell),
    """The filtration of a bicomplex by its columns.

    > (funcall bcflin 3 (build-bcgnrt 1 2 'c))
    1
    """,
    gives_way=True,
)


@command("change-bicm-to-flcc")
def filter_by_columns(bicomplex: Bicomplex) -> ChainComplex:
    """Filter BICOMPLEX itself by its columns.

    > (def columns (list-of-mrph-build-bicm (list (n-mrph 6 (idnt-mrph (sphere 2))))))
    > (spsq-group (change-bicm-to-flcc columns) 2 0 2)
    Spectral sequence E^2_{0,2}
    Component Z/6Z
    """
    bicomplex.filtration = bicomplex.column
    return bicomplex


@command("bicomplex-spectral-sequence")
def sequence_of_maps(maps: list[Morphism]) -> SpectralSequence:
    """The spectral sequence of `list-of-mrph-build-bicm`, filtered by its columns.

    > (def sequence (bicomplex-spectral-sequence (list (n-mrph 6 (idnt-mrph (sphere 2))))))
    > (spectral-sequence-differential-matrix sequence 1 1 2)
    ((6))
    """

    def build(origin: Any) -> SpectralSequence:
        return SpectralSequence(filter_by_columns(_Bicomplex.from_maps(maps)))

    return made("bicomplex-spectral-sequence", build, make_list(maps))
