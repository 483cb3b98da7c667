"""Spectral systems: the terms and the persistent groups of a filtration over a poset."""

from collections.abc import Callable
from functools import wraps
from inspect import cleandoc
from itertools import product
from typing import Any, NamedTuple

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.lattices.groups import AbelianGroup
from kenzopy.spaces.serre_systems import downset_points, final_indices, page_indices, tower_point

from ...bridge.declare import LispError, command, lisp_function, symbol, variable
from ...bridge.generators import Cell, Degree, combination, thaw
from ...bridge.pictures import Bifiltration, plain
from ...bridge.stages import Filtered, Stage
from ...bridge.systems import TERM, Index, System, print_indexed

Point = tuple[Degree, ...]


class Answer(NamedTuple):
    title: str
    indices: Any
    degree: int
    group: AbelianGroup
    complex: ChainComplex | None


def _show(answer: Answer) -> None:
    print_indexed(*answer[:4])


def _chains(answer: Answer) -> Any:
    return [combination(chain, answer.complex) for chain in answer.group.generators]


def _both(answer: Answer) -> Any:
    return [_chains(answer), list(answer.group.orders)]


def _forms(names: str, own_cells: str, example: str, printed: str, orders: str) -> Any:
    """Declare the commands that print a group, give its generators, and give these with orders.

    `names` and `own_cells` are prefixes; the latter is for the forms that use no smaller complex.
    """

    def declare(ask: Callable[..., Answer], prefix: str, text: str) -> None:
        group, (setup, _, arguments) = f"`{prefix}-group`", example.rpartition("\n")
        for suffix, use, purpose, form, result in (
            ("group", _show, text, "{}", printed),
            ("gnrts", _chains, f"A chain for each summand of {group}.", "(length {})", "1"),
            ("basis-dvs", _both, f"The chains and orders of {group}.", "(second {})", orders),
        ):
            function = wraps(ask)(lambda *given, use=use: use(ask(*given)))
            call = form.format(f"({prefix}-{suffix} {arguments})")
            function.__doc__ = f"{purpose}\n\n{setup}\n> {call}\n{result}"
            command(f"{prefix}-{suffix}")(function)

    def decorate(ask: Callable[..., Answer]) -> Callable[..., Answer]:
        declare(ask, names, cleandoc(ask.__doc__ or ""))
        if own_cells:
            itself = wraps(ask)(lambda x, *rest: ask(getattr(x, "on_own_cells", x), *rest))
            declare(itself, own_cells, f"As `{names}-group`, on the complex's own cells.")
        return ask

    return decorate


_PLANE = "> (def k (change-chcm-to-gflcc (moore 2 2) (z2) (lambda (n x) `((,n 0) (0 ,n)))))\n"
_TWO = "\nComponent Z/2Z"


# "gen-spsq-group" "gen-spsq-gnrts" "gen-spsq-basis-dvs"
# "gen-eff-spsq-group" "gen-eff-spsq-gnrts" "gen-eff-spsq-basis-dvs"
@_forms(
    "gen-spsq",
    "gen-eff-spsq",
    f"{_PLANE}k () () '(2 0) '(2 3) 2",
    f"{TERM}[NIL,NIL,(2 0),(2 3)]_{{2}}{_TWO}",
    "(2)",
)
def term(complex: System, z: Index, s: Index, p: Index, b: Index, degree: Degree) -> Answer:
    """Print S[Z,S,P,B], the image of the homology of F_P / F_Z in that of F_B / F_S."""
    return Answer(TERM, (z, s, p, b), degree, complex.term(z, s, p, b, degree), complex.complex)


# "g-spsq-group" "g-spsq-gnrts" "g-spsq-basis-dvs"
@_forms(
    "g-spsq",
    "",
    "> (def k (filtered (moore 2 2) (lambda (n x) n)))\nk 0 0 2 3 2",
    f"{TERM}[0,0,2,3]_{{2}}{_TWO}",
    "(2)",
)
def plain_term(complex: Filtered, z: Stage, s: Stage, p: Stage, b: Stage, degree: Degree) -> Answer:
    """Print S[Z,S,P,B] of a complex with one parameter; see `gen-spsq-group`."""
    return Answer(TERM, (z, s, p, b), degree, complex.persistence.term(z, s, p, b, degree), complex)


# "multiprst-group" "multiprst-gnrts" "multiprst-basis-dvs"
# "eff-multiprst-group" "eff-multiprst-gnrts" "eff-multiprst-basis-dvs"
@_forms(
    "multiprst",
    "eff-multiprst",
    f"{_PLANE}k '(2 0) '(2 3) 2",
    f"Multipersistence group H[(2 0),(2 3)]_{{2}}{_TWO}",
    "(2)",
)
def persistent(complex: System | Bifiltration, p: Index, b: Index, degree: Degree) -> Answer:
    """Print the image of the homology of stage P in that of stage B.

    COMPLEX may be a `bifiltration`, whose stages are lists of two values.
    """
    owner = getattr(complex, "complex", None)
    ends = (p, b) if owner else (plain(thaw(p)), plain(thaw(b)))
    group = complex.persistent_group(*ends, degree)
    return Answer("Multipersistence group H", (p, b), degree, group, owner)


# "multiprst-i-group" "multiprst-i-gnrts" "multiprst-i-basis-dvs"
# "eff-multiprst-i-group" "eff-multiprst-i-gnrts" "eff-multiprst-i-basis-dvs"
@_forms(
    "multiprst-i",
    "eff-multiprst-i",
    f"{_PLANE}k () '(2 0) '(2 2) '(2 3) 2",
    "Multipersistence group I[NIL,(2 0),(2 2),(2 3)]_{2}\nComponent Z",
    "(0)",
)
def dying(complex: System, s1: Index, p1: Index, s2: Index, p2: Index, degree: Degree) -> Answer:
    """Print the classes that are born after S1 and by P1, and die after S2 and by P2."""
    group = complex.birth_death_group(s1, p1, s2, p2, degree)
    return Answer("Multipersistence group I", (s1, p1, s2, p2), degree, group, complex.complex)


# "multiprst-m-group" "multiprst-m-gnrts" "multiprst-m-basis-dvs"
# "eff-multiprst-m-group" "eff-multiprst-m-gnrts" "eff-multiprst-m-basis-dvs"
@_forms(
    "multiprst-m",
    "eff-multiprst-m",
    "> (def k (change-chcm-to-gflcc (moore 2 2) (dz2) (lambda (n x) `(((,n 1))))))\n"
    "> (setf t1 3 t2 2)\nk '((2 1)) '((3 1)) 2",
    "Multipersistence group M[((2 1)),((3 1))]_{2}\nComponent Z",
    "(0)",
)
def exact(complex: System, p: tuple[Point, ...], b: tuple[Point, ...], degree: Degree) -> Answer:
    """Print the classes whose least points of birth are P, and of death B.

    COMPLEX is filtered over (DZ2), within the box from (1 1) to the global variables (T1 T2).
    """
    corner = [symbol(name).value for name in ("t1", "t2")]
    if any(type(x) is not int for x in corner):
        raise LispError("the group M needs the corner of its box: (setf t1 3 t2 3), for example")
    box = product(*(range(1, x + 1) for x in corner))
    births, deaths, among = (
        [x if complex.poset.dimension else [x] for x in points] for points in (p, b, box)
    )
    group = complex.exact_group(births, deaths, degree, among)
    return Answer("Multipersistence group M", (p, b), degree, group, complex.complex)


@command("gen-spsq-dffr", aliases=["spectral-system-differential"])
def image(
    complex: System,
    z1: Index,
    s1: Index,
    p1: Index,
    b1: Index,
    z2: Index,
    s2: Index,
    p2: Index,
    b2: Index,
    degree: Degree,
    coordinates: list[int],
) -> list[int]:
    """The coordinates in S[Z2,S2,P2,B2] of the differential of an element of S[Z1,S1,P1,B1].

    Z1 must lie in P2, and S1 in B2. DEGREE is that of the first term.

    > (def k (change-chcm-to-gflcc (moore 2 2) (zn 1) (lambda (n x) `((,n)))))
    > (gen-spsq-dffr k '(2) '(2) '(3) '(3) () () '(2) '(2) 3 '(5))
    (10)
    """
    return complex.image((z1, s1, p1, b1), (z2, s2, p2, b2), degree, coordinates)


@command("gen-eff-spsq-dffr")
def own_image(complex: System, *arguments: Index) -> list[int]:
    """As `gen-spsq-dffr`, on the complex's own cells.

    > (def k (change-chcm-to-gflcc (moore 2 2) (zn 1) (lambda (n x) `((,n)))))
    > (gen-eff-spsq-dffr k '(2) '(2) '(3) '(3) () () '(2) '(2) 3 '(5))
    (10)
    """
    if len(arguments) != 10:
        raise LispError("GEN-EFF-SPSQ-DFFR takes eight indices, a degree and coordinates")
    return complex.on_own_cells.image(arguments[:4], arguments[4:8], *arguments[8:])


@command("spectral-system-group")
def term_orders(system: System, z: Index, s: Index, p: Index, b: Index, degree: Degree) -> Any:
    """The orders of the summands of S[Z,S,P,B], with 0 for Z.

    > (spectral-system-group (bar-spectral-system (hopf-fibration 3)) () () '((9 0)) '((9 0)) 1)
    (3)
    """
    return list(system.term(z, s, p, b, degree).orders)


@command("print-spectral-system-group")
def print_term(system: System, z: Index, s: Index, p: Index, b: Index, degree: Degree) -> None:
    """The same as `gen-spsq-group`.

    > (def system (bar-spectral-system (hopf-fibration 3)))
    > (print-spectral-system-group system () () '((9 0)) '((9 0)) 1)
    Generalized spectral sequence S[NIL,NIL,((9 0)),((9 0))]_{1}
    Component Z/3Z
    """
    _show(term(system, z, s, p, b, degree))


# Towers of fibrations

_TOWER = (
    "> (def k (change-chcm-to-gflcc (crts-prdc (crts-prdc (sphere 2) (sphere 3)) (sphere 2))\n"
    "    (dz2) crpr2-gflin))\n"
)


def _of_tower(complex: System, points: list[Point], degree: int) -> Answer:
    z, s, p, b = (tuple(downset_points(point)) for point in points)
    return term(complex, z, s, p, b, degree)


def _tower_forms(prefix: str, arguments: str, indices: str) -> Any:
    return _forms(prefix, "", f"{_TOWER}k {arguments}", f"{TERM}[{indices}\nComponent Z", "(0)")


# "e1-eff-gspsq-group" "e1-eff-gspsq-gnrts" "e1-eff-gspsq-basis-dvs"
@_tower_forms("e1-eff-gspsq", "'(0 0) 2", "((1 -1)),((1 -1)),((0 0)),((0 0))]_{2}")
def first_page(complex: System, point: Point, degree: Degree) -> Answer:
    """Print a term of the first page of a finite tower, on its own cells; see `e2-gspsq-group`."""
    return _of_tower(complex.on_own_cells, page_indices(point, None), degree)


# "e2-gspsq-group" "e2-gspsq-gnrts" "e2-gspsq-basis-dvs"
@_tower_forms("e2-gspsq", "'(0 0) 2", "((1 -2)),((1 -1)),((0 0)),((0 1) (1 0))]_{2}")
def second_page(complex: System, point: Point | Degree, *degrees: Degree) -> Answer:
    """Print a term of the second page of the Serre system of a tower, in one total degree.

    POINT lists the degrees in the fibres, from the last but one down, and then in the base. For
    two fibrations its coordinates may be two arguments.
    """
    if len(degrees) != (2 if isinstance(point, int) else 1):
        raise LispError("a term of the second page needs a point and a degree", "PROGRAM-ERROR")
    place = (point, degrees[0]) if isinstance(point, int) else point
    return later_page(complex, place, (0,) * len(place), degrees[-1])


# "lexcon-gspsq-group" "lexcon-gspsq-gnrts" "lexcon-gspsq-basis-dvs"
@_tower_forms("lexcon-gspsq", "'(0 0) '(1 0) 2", "((0 -2)),((1 -1)),((0 0)),((1 1) (2 0))]_{2}")
def later_page(complex: System, point: Point, step: Point, degree: Degree) -> Answer:
    """Print a term of the page that is STEP, a point, past the second; see `e2-gspsq-group`."""
    return _of_tower(complex, page_indices(point, step), degree)


# "final-gspsq-group" "final-gspsq-gnrts" "final-gspsq-basis-dvs"
@_tower_forms("final-gspsq", "0", "((-1 -1)),((-1 -1)),((0 0)),((0 0))]_{0}")
def last_page(complex: System, degree: Degree) -> Answer:
    """Print the last term of the Serre system of a tower, which is its homology."""
    if (height := getattr(complex.poset, "base", complex.poset).dimension) is None:
        raise LispError(f"a tower is filtered over (DZN 2) or (DZN 3), not over {complex.poset}")
    # Kenzo's heading names a stage that lacks some boundaries in the degrees 0 and 1.
    heading = [tuple(downset_points(point)) for point in final_indices(height, degree - 1)]
    return _of_tower(complex, final_indices(height, degree), degree)._replace(indices=heading)


@command("t-downset-list", aliases=["t3-downset-list"])
def tower_downset(point: Point) -> Any:
    """Points that generate the stage of a tower at POINT, which has two or three coordinates.

    > (t-downset-list '(3 0))
    ((0 2) (1 1) (3 0))
    """
    return thaw(tuple(downset_points(point)))


def _tower_filtration(name: str, height: int, cells: str, example: str, result: str) -> None:
    def indices(degree: Degree, generator: Cell) -> Any:
        return [tower_downset(tower_point(height, degree, generator))]

    text = f"The filtration over (DZN {height}) of the {cells} of a tower of {height} fibrations."
    call = f"(funcall {name} 0 {example})"
    variable(
        name, lisp_function(indices, name), f"{text}\n\n> {call}\n((({result})))", gives_way=True
    )


# variable("crpr2-gflin") variable("crpr3-gflin") variable("tnpr2-gflin") variable("tnpr3-gflin")
for _height in 2, 3:
    for _kind, _cells in ("crpr", "simplices"), ("tnpr", "nested tensors"):
        _example = f"({_kind} 0 " * _height + "'*" + " 0 '*)" * _height
        _tower_filtration(
            f"{_kind}{_height}-gflin", _height, _cells, _example, " ".join("0" * _height)
        )
