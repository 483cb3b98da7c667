"""Extensions: products and central extensions of groups, which may be infinite."""

from collections.abc import Callable
from typing import Any

from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Equivalence
from kenzopy.groups.discrete import Group
from kenzopy.spaces.extensions import Extension
from kenzopy.spaces.fibrations import TwistingOperator

from ...bridge.catalogue import made
from ...bridge.declare import command, invoke
from ...bridge.generators import Cell, thaw
from ...bridge.tagged_pairs import TaggedPairs

Cocycle = Callable[..., Cell]

_PAIRS = TaggedPairs("grcrpr")
_PAIRS.declare(
    "The element (FIRST, SECOND) of a product or an extension.",
    ("grcrpr-e1", "grcrpr-e2"),
    "with-grcrpr",
)


@command("gr-crts-prdc")
def product(first: Group, second: Group) -> Extension:
    """The product of two groups. Its elements are `grcrpr`s.

    > (homology (k-g-1 (gr-crts-prdc (z-group) (symmetricgroup 3))) 4)
    Homology in dimension 4 :
    Component Z/6Z
    """
    return made("gr-crts-prdc", lambda *_: Extension(first, second, None, _PAIRS), first, second)


@command("gr-cntr-extn")
def extension(centre: Group, quotient: Group, cocycle: Cocycle) -> Extension:
    """The group of the `grcrpr`s (a, c), with (a, c)(a', c') = (a + a' + COCYCLE(c, c'), c c').

    COCYCLE must be normalised. It is checked on all of a small QUOTIENT, and on any other wherever
    it is used.

    > (defun carry (a b) (floor (+ a b) 3))
    > (homology (k-g-1 (gr-cntr-extn (cyclicgroup 3) (cyclicgroup 3) #'carry)) 1)
    Homology in dimension 1 :
    Component Z/9Z
    """

    def build(*_: Any) -> Extension:
        return Extension(centre, quotient, lambda x, y: cocycle(thaw(x), thaw(y)), _PAIRS)

    return made("gr-cntr-extn", build, centre, quotient, getattr(cocycle, "lisp_function", cocycle))


def _homology(group: Extension) -> Equivalence:
    invoke("k-g-1", group)
    return group.effective_homology


@command("gr-crts-prdc-efhm")
def product_homology(first: Group, second: Group) -> Equivalence:
    """The effective homology of `k-g-1` of a product, from those of the factors.

    There is no need to store it: `k-g-1` of a large or infinite product finds it unasked.

    > (length (basis (rbcc (gr-crts-prdc-efhm (z-group) (z-group))) 1))
    2
    """
    return made("gr-crts-prdc-efhm", lambda *_: _homology(product(first, second)), first, second)


@command("central-extension-efhm")
def extension_homology(centre: Group, quotient: Group, cocycle: Cocycle) -> Equivalence:
    """The effective homology of `k-g-1` of a `gr-cntr-extn`, through `cocycle-fibration`.

    There is no need to store it: `k-g-1` of a large or infinite extension finds it unasked.

    > (homology (rbcc (central-extension-efhm (z-group) (cyclicgroup 2) #'*)) 1)
    Homology in dimension 1 :
    Component Z
    """
    return made("central-extension-efhm", _homology, extension(centre, quotient, cocycle))


@command("cocycle-fibration")
def fibration(quotient: Group, centre: Group, cocycle: Cocycle) -> TwistingOperator:
    """The twisting operator from K(QUOTIENT,1) to K(CENTRE,1) of a `gr-cntr-extn`.

    > (? (cocycle-fibration (cyclicgroup 2) (z-group) #'*) 2 '(1 1))
    <AbSm - (-1)>
    """
    group = extension(centre, quotient, cocycle)
    return made("cocycle-fibration", lambda group: group.twisting, group)


@command("cocycle-fibr-iso1")
def to_total_space(quotient: Group, centre: Group, cocycle: Cocycle) -> Morphism:
    """The isomorphism from `k-g-1` of an extension to the total space of `cocycle-fibration`.

    > (? (cocycle-fibr-iso1 (cyclicgroup 2) (z-group) #'*) 1 (list (grcrpr 5 1)))
    <AbSm - <CrPr - (1) - (5)>>
    """
    group = extension(centre, quotient, cocycle)
    return made("cocycle-fibr-iso1", lambda group: group.isomorphism.f, group)


@command("cocycle-fibr-iso2")
def from_total_space(quotient: Group, centre: Group, cocycle: Cocycle) -> Morphism:
    """The inverse of `cocycle-fibr-iso1`.

    > (? (cocycle-fibr-iso2 (cyclicgroup 2) (z-group) #'*) 1 (crpr 0 '(1) 0 '(5)))
    <AbSm - ((GRCRPR 5 . 1))>
    """
    group = extension(centre, quotient, cocycle)
    return made("cocycle-fibr-iso2", lambda group: group.isomorphism.g, group)
