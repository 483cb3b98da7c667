"""Vectors: fields as Kenzo 9 has them, as functions from a cell to its partner."""

from collections.abc import Callable
from typing import Any, Literal

from kenzopy.algebra.chains import Chain, Generator, Terms
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Reduction
from kenzopy.morse.fields import CRITICAL, SOURCE, Status, VectorField
from kenzopy.simplicial.products import (
    ProductSimplex,
    critical_to_tensor,
    eilenberg_zilber_vector,
    path_roles,
    tensor_to_critical,
)
from kenzopy.simplicial.standard import standard_simplex

from ...bridge.callbacks import ScriptMorphism, ToChain
from ...bridge.declare import MISSING, Cons, LispError, Values, command, make_list, wrong_type
from ...bridge.families import declare_reader
from ...bridge.generators import Cell, Combination, Dimension, Expecting, thaw
from ...bridge.settings import is_later_kenzo
from ...bridge.vectors import STATUS_NAMES, ScriptRoles, Vector, require_critical


@command("vctr")
def make_vector(status: Status, partner: Cell = MISSING, incidence: Literal[1, -1] = 1) -> Vector:
    """What a field says of a cell: its STATUS, its PARTNER, and their INCIDENCE.

    A reduction reads the incidence from the differential, so a wrong one does no harm.

    > (list (vctr :sorc 'edge -1) (vctr :crtc))
    (<VF SS EDGE -1> <VF CC>)
    """
    if status is CRITICAL:
        return Vector(status, (), 0)
    if partner is MISSING and status is SOURCE:
        raise LispError("VCTR needs the partner of a source", "PROGRAM-ERROR")
    return Vector(status, () if partner is MISSING else partner, incidence)


def _incidence(vector: Vector) -> int | None:
    return None if vector.status is CRITICAL else vector.incidence


for _name, _noun, _read, _shown in [
    ("stts", "status", lambda vector: STATUS_NAMES[vector.status], ":SORC"),
    ("valu", "partner", lambda vector: thaw(vector.partner), "EDGE"),
    ("incd", "incidence", _incidence, "-1"),
]:
    _text = f"The {_noun} in a `vctr`.\n\n> ({_name} (vctr :sorc 'edge -1))\n{_shown}"
    declare_reader(_name, Vector, _read, _text)


@command("delta-vf")
def delta_field(dimension: Dimension, simplex: int) -> Vector:
    """The field that contracts a standard simplex to its vertex 0.

    > (delta-vf 1 6)
    <VF SS 7 1>
    """
    space = standard_simplex(None)
    space.d(dimension, simplex)  # refuses a simplex of another dimension
    return Vector(*space.contraction().vector(dimension, simplex))


@command("ez-vf")
def eilenberg_zilber_field(dimension: Dimension, simplex: ProductSimplex) -> Any:
    """The Eilenberg-Zilber field on a product, twisted or not.

    In a script for Kenzo 9, a second value is the index of the face that pairs the cells, or -1.

    > (ez-vf 1 (crpr 0 'x 0 'y))
    <VF SS <CrPr 0 X 1 Y> -1>
    """
    if simplex.parts[0] & simplex.parts[2]:
        raise wrong_type(simplex, "a non-degenerate simplex")
    vector = Vector(*eilenberg_zilber_vector(dimension, simplex))
    if not is_later_kenzo():
        return vector
    step = path_roles[dimension, simplex.parts[0], simplex.parts[2]][1]
    return Values(vector, -1 if vector.status is CRITICAL else step + 1)


def _renamed(chain: Chain, rename: Callable[[int, Any], Terms], owner: str) -> Chain:
    with Expecting(chain, owner):
        terms = [(y, k) for x, k in chain.items() for y in rename(chain.degree, x)]
    return Chain(chain.degree, terms)


@command("ez-isof")
def critical_to_tensors(combination: Chain) -> Chain:
    """The critical simplices of `ez-vf` in a COMBINATION, renamed as tensors.

    > (cmbn-list (ez-isof (cmbn 2 1 (crpr 2 'x 1 'y))))
    ((1 . <TnPr X Y>))
    """
    return _renamed(combination, critical_to_tensor, "a cartesian product")


@command("ez-isog")
def tensors_to_critical(combination: Chain) -> Chain:
    """The tensors in a COMBINATION, renamed as the critical simplices of `ez-vf`.

    > (cmbn-list (ez-isog (cmbn 2 1 (tnpr 1 'x 1 'y))))
    ((1 . <CrPr 1 X 0 Y>))
    """
    return _renamed(combination, tensor_to_critical, "a tensor product")


@command("cmbn-select-stts")
def select(field: ScriptRoles, combination: Combination, status: Status) -> Combination:
    """The terms of COMBINATION whose generators have this STATUS in FIELD.

    > (cmbn-list (cmbn-select-stts #'delta-vf (cmbn 1 1 3 1 6) :sorc))
    ((1 . 6))
    """
    n = combination.degree
    terms = [Cons(k, thaw(x)) for x, k in combination.pairs() if field(n, x)[0] is status]
    return Combination(n, make_list(terms))


def _reduction(
    complex: ChainComplex,
    field: ScriptRoles,
    small: ChainComplex,
    down: ToChain | None,
    up: ToChain | None,
) -> Reduction:
    """The complex `small` gives names and order. Its differential is not consulted."""

    def boundary(n: int, x: Generator) -> Terms:
        cells = to_cell(n, x)
        require_critical(field, n, cells)
        return reduction.f.apply(n - 1, complex.d.apply(n, cells))

    def renaming(source: ChainComplex, target: ChainComplex, function: ToChain | None) -> Any:
        if function is None:
            return lambda n, x: {x: 1}
        return ScriptMorphism(source, target, 0, function, "cmbn").formula

    bottom = small.with_boundary(boundary, "critical complex", trusted=False)
    to_bottom, to_cell = renaming(complex, small, down), renaming(small, complex, up)
    reduction: Reduction = VectorField(complex, field).reduction(bottom, to_bottom, to_cell)
    return reduction


@command("chcm-vf-reduction")
def named_reduction(
    complex: ChainComplex, field: ScriptRoles, small: ChainComplex, isof: ToChain, isog: ToChain
) -> Reduction:
    """The reduction of COMPLEX by a FIELD function, onto the generators of SMALL.

    ISOF renames a combination of critical cells to SMALL, and ISOG renames one back. The
    differential of the bottom comes from the field.

    > (def circle (sphere 1))
    > (def torus (chcm-vf-reduction (crts-prdc circle circle) #'ez-vf (tnsr-prdc circle circle)
                                    #'ez-isof #'ez-isog))
    > (cmbn-list (f torus 1 (crpr 0 's1 0 's1)))
    ((1 . <TnPr * S1>) (1 . <TnPr S1 *>))
    """
    return _reduction(complex, field, small, isof, isog)


@command("chcm-vf-reduction-f")
def projection(
    complex: ChainComplex, field: ScriptRoles, small: ChainComplex, isof: ToChain
) -> Any:
    """The map f of `chcm-vf-reduction`, into SMALL.

    > (cmbn-list (? (chcm-vf-reduction-f (delta 2) #'delta-vf (delta 0) #'identity) 0 4))
    ((1 . 1))
    """
    return _reduction(complex, field, small, isof, None).f.between(complex, small)


@command("chcm-vf-reduction-g")
def inclusion(complex: ChainComplex, field: ScriptRoles, small: ChainComplex, isog: ToChain) -> Any:
    """The map g of `chcm-vf-reduction`, from SMALL.

    > (cmbn-list (? (chcm-vf-reduction-g (delta 2) #'delta-vf (delta 0) #'identity) 0 1))
    ((1 . 1))
    """
    return _reduction(complex, field, small, None, isog).g.between(small, complex)


@command("chcm-vf-reduction-h")
def homotopy(complex: ChainComplex, field: ScriptRoles) -> Morphism:
    """The homotopy h of `chcm-vf-reduction`.

    > (cmbn-list (? (chcm-vf-reduction-h (delta 2) #'delta-vf) 0 4))
    ((1 . 5))
    """
    return VectorField(complex, field).reduction().h
