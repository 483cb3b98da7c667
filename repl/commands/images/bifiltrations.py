"""Two parameters: pictures that are filtered in two ways at once."""

from typing import Any, Literal

import kenzopy
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.persistence.posets import Poset

from ...bridge.catalogue import made
from ...bridge.declare import (
    MISSING,
    Natural,
    Positive,
    command,
    file_path,
    invoke,
    session,
    wrong_type,
)
from ...bridge.generators import Degree
from ...bridge.numbers import Real, or_infinity
from ...bridge.pictures import Bifiltration, Source, plain
from ...bridge.systems import GeneralizedFiltered

Pair = tuple[Real, Real]
Levels = Positive | list[Real]
Field = Literal["z", "q"] | Natural  # as for `barcode`


@command("bifiltration")
def bifiltration(
    first: ChainComplex | Source,
    second: ChainComplex | Source | None = None,
    *,
    channels: tuple[Natural, Natural] | None = None,
    levels: Positive | tuple[Levels, Levels] = 16,
    construction: Literal["top", "vertex"] | None = None,
    periodic: Any = MISSING,
    mask: Source | None = None,
) -> Any:
    """The stage (x y) holds the pixels that FIRST has at stage x and SECOND at stage y.

    Both are pictures of one shape, or what `image` reads, by sublevels. LEVELS is the grid of the
    results: a number of quantiles, or two lists of values. The other options are those of `image`.
    With two CHANNELS, one file serves for both.
    `multiprst-group` gives its groups over Z, and `plot` draws it.

    > (bifiltration '((1 1 1) (1 5 1) (1 1 1)) '((0 1 2) (0 1 2) (0 1 2)))
    <3 x 3 picture with two parameters, on 2 x 3 levels>
    """
    return kenzopy.bifiltration(
        first,
        second,
        levels,
        channels=channels,
        construction=construction,
        periodic=None if periodic is MISSING else plain(periodic),
        mask=mask,
    )


@command("bifiltration-levels")
def levels_of(picture: Bifiltration) -> list[Any]:
    """The two lists of values on which the results of PICTURE are given.

    > (bifiltration-levels (bifiltration '(1 5 1) '(0 1 2)))
    ((1 5) (0 1 2))
    """
    return list(picture.levels)


@command("hilbert-function")
def hilbert_function(picture: Bifiltration, degree: Degree, *, coefficients: Field = "q") -> Any:
    """The Betti numbers of the stages, with a list for each level of the first parameter.

    > (hilbert-function (bifiltration '(1 5 1) '(0 1 2)) 0)
    ((1 1 2) (1 1 1))
    """
    return picture.hilbert_function(degree, coefficients)


@command("euler-surface")
def euler_surface(picture: Bifiltration) -> Any:
    """The Euler characteristics of the stages, listed as by `hilbert-function`.

    > (euler-surface (bifiltration '(1 5 1) '(0 1 2)))
    ((1 1 2) (1 1 1))
    """
    return picture.euler_surface()


@command("rank-invariant")
def rank_invariant(picture: Bifiltration, degree: Degree, *, coefficients: Field = "q") -> Any:
    """Nested lists whose entry i, j, k, l is the rank from the levels (i j) to the levels (k l).

    > (third (first (rank-invariant (bifiltration '(1 5 1) '(0 1 2)) 0)))
    ((0 0 2) (0 0 1))
    """
    return picture.rank_invariant(degree, coefficients)


@command("signed-measure")
def signed_measure(
    picture: Bifiltration,
    degree: Degree | None = None,
    *,
    invariant: Literal["hilbert", "euler", "rank"] = "hilbert",
    coefficients: Field = "q",
) -> list[Any]:
    """A list of (weight point). The weights up to a stage add up to the INVARIANT there.

    For :RANK a point is a rectangle: the two values of its birth, and the two of its death.

    > (mapcar #'first (signed-measure (bifiltration '(1 5 1) '(0 1 2)) 0))
    (1 1 -1)
    """
    points, weights = picture.signed_measure(degree, invariant, coefficients)
    return [
        [weight, list(map(or_infinity, point))]
        for weight, point in zip(weights.tolist(), points.tolist())
    ]


@command("bifiltration-stage")
def stage(picture: Bifiltration, point: Pair) -> Any:
    """The picture of the stage at POINT.

    > (homology (bifiltration-stage (bifiltration '(1 5 1) '(0 1 2)) '(1 1)) 0)
    Homology in dimension 0 :
    Component Z
    """
    return picture.stage(point)


@command("bifiltration-line")
def line(picture: Bifiltration, point: Pair, direction: Pair = (1, 1)) -> Any:
    """The picture whose stage t is the stage at POINT + t DIRECTION. Ask it for its `barcode`.

    > (total-prst-hmlg-group (bifiltration-line (bifiltration '(1 5 1) '(0 1 2)) '(0 0)) 2 5 0)
    Persistent Homology H^{2,5}_0
    Component Z
    """
    return picture.line(point, direction)


@command("bifiltration-complex")
def small_complex(picture: Bifiltration, poset: Poset | None = None) -> ChainComplex:
    """The small complex of PICTURE, filtered over POSET, which is (Z2) or (DZ2).

    Its point (i j) is the pair of levels with these numbers, from 0.

    > (def small (bifiltration-complex (bifiltration '(1 5 1) '(0 1 2))))
    > (multiprst-i-group small '(0 1) '(0 2) '(0 2) '(1 2) 0)
    Multipersistence group I[(0 1),(0 2),(0 2),(1 2)]_{0}
    Component Z
    """
    plane = invoke("z2")
    if poset not in (None, plane, plane.downsets):
        raise wrong_type(poset, "(Z2) or (DZ2)")

    def build(picture: Any, poset: Poset) -> ChainComplex:
        small = picture.multifiltration.small
        small = small if poset is plane else small.on_downsets()
        return GeneralizedFiltered(small.complex, poset, lambda n, x: sorted(small.entries(n, x)))

    return made("bifiltration-complex", build, picture, poset or plane)


@command("export-bifiltration")
def export(
    picture: Bifiltration,
    file: str,
    *,
    format: Literal["multipers", "rivet"] = "multipers",
    degree: Degree | None = None,
    force: bool = False,
) -> str:
    """Write the small complex of PICTURE to FILE, for multipers, or in one DEGREE for RIVET.

    An earlier result is replaced, and other data only with FORCE.

    > (export-bifiltration (bifiltration '(1 5 1) '(0 1 2)) "line.scc")
    "line.scc"
    """
    if session().writes_files:
        picture.export(file_path(file), format, degree, force=force)
    return file
