"""Resolutions: complexes over a group ring, and the homology of groups that they give."""

from typing import Any, Literal
from weakref import WeakKeyDictionary

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.reductions import Reduction
from kenzopy.groups.discrete import Group
from kenzopy.spaces.group_rings import (
    GroupRingComplex,
    bar_resolution,
    free_resolution,
    resolution_equivalence,
)

from ...bridge.builders import name_from
from ...bridge.callbacks import ScriptBasis, ToChain, script_boundary
from ...bridge.catalogue import built, made, numbered
from ...bridge.declare import LispError, accepts, brief, command, invoke, session, setter
from ...bridge.generators import Cell, Degree, Order, plain_key
from ...bridge.groups import Modulus
from ...bridge.tagged_pairs import TaggedPairs

numbered(GroupRingComplex, "zg-chain-complex", "ZG-Chain-Complex")
accepts(GroupRingComplex, "a chain complex over a group ring")

_PAIRS = TaggedPairs("zggnrt")
_PAIRS.declare(
    "The generator SECOND of a complex over a group ring, moved by the element FIRST.",
    ("zggnrt1", "zggnrt2"),
    "with-zggnrt",
)


class _Given(WeakKeyDictionary[Group, Reduction]):
    """The resolutions that a script has set."""


@command("build-zgchcm")
def build_complex(
    *,
    group: Group,
    zgcmpr: Order = plain_key,
    zgbasis: ScriptBasis = None,
    zgbsgn: Cell = None,
    intr_zgbndr: ToChain,
    zgbndr_strt: Literal["gnrt"] = "gnrt",
    orgn: Any = None,
) -> GroupRingComplex:
    """A complex of free modules over the ring of GROUP, from degree 0 on. Its cells are `zggnrt`s.

    ZGBASIS lists the free generators of a degree, ZGCMPR orders them, and ZGBSGN is the base one.
    INTR-ZGBNDR maps a degree and a free generator to its boundary.

    > (def line (build-zgchcm :group (z-group) :zgbasis (lambda (n) (case n (0 '(v)) (1 '(e))))
                  :intr-zgbndr (lambda (n x) (cmbn 0 -1 (zggnrt 0 'v) 1 (zggnrt 1 'v)))))
    > (cmbn-list (? line 1 (zggnrt 5 'e)))
    ((-1 :ZGGNRT 5 . V) (1 :ZGGNRT 6 . V))
    """

    def build() -> GroupRingComplex:
        return GroupRingComplex(
            group,
            script_boundary(intr_zgbndr, zgbndr_strt),
            zgbasis,
            base_point=zgbsgn,
            sort_key=zgcmpr,
            name=name_from(orgn, "complex over a group ring"),
            pairing=_PAIRS,
        )

    return built("zgchcm", orgn, build)


@command("group1")
def group_of(complex: GroupRingComplex) -> Group:
    """The group that acts on a COMPLEX over a group ring.

    > (elements (group1 (tcc (resolution (cyclicgroup 3)))))
    (0 1 2)
    """
    return complex.group


@command("chcm-twi")
def coinvariants(complex: GroupRingComplex) -> ChainComplex:
    """The tensor product with Z over the group ring. Its cells are the free generators of COMPLEX.

    > (homology (chcm-twi (tcc (resolution (symmetricgroup 3)))) 3)
    Homology in dimension 3 :
    Component Z/6Z
    """
    return made("chcm-twi", lambda complex: complex.coinvariants, complex)


@command("resolution")
def resolution_of(group: Group) -> Reduction:
    """A small free resolution of a cyclic or finite GROUP, as a reduction onto `z-chcm`.

    `setf` gives any group a resolution. Its laws are checked in low degrees, and `k-g-1` then takes
    its effective homology from it.

    > (cmbn-list (? (tcc (resolution (cyclicgroup 5))) 1 (zggnrt 0 1)))
    ((-1 :ZGGNRT 0 . 0) (1 :ZGGNRT 1 . 0))
    """
    given = session().state(_Given).get(group)
    return given or made("resolution", lambda group: free_resolution(group, pairing=_PAIRS), group)


@setter("resolution")
def set_resolution(value: Reduction, group: Group) -> Reduction:
    if getattr(value.top, "group", None) is not group:
        raise LispError(f"{brief(value)} is not a resolution of {brief(group)}")
    invoke("k-g-1", group).effective_homology = resolution_equivalence(value)
    session().state(_Given)[group] = value
    return value


@command("bar-rsltn")
def bar(group: Group) -> Reduction:
    """The bar resolution of any GROUP. Its free generators are the simplices of `k-g-1`.

    > (cmbn-list (? (tcc (bar-rsltn (z-group))) 1 (zggnrt 0 '(5))))
    ((-1 :ZGGNRT 0) (1 :ZGGNRT 5))
    """
    return made("bar-rsltn", lambda group: bar_resolution(group, pairing=_PAIRS), group)


@command("group-homology")
def group_homology(
    group: Group, degree: Degree, end: Degree | None = None, *, coefficients: Modulus = 0
) -> None:
    """Print the homology of `k-g-1` of GROUP, in one DEGREE or from DEGREE to END - 1.

    > (group-homology (alternatinggroup 5) 3)
    Homology in dimension 3 :
    Component Z/30Z
    """
    invoke("homology", invoke("k-g-1", group), degree, end, coefficients=coefficients)
