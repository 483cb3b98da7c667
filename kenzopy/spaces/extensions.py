"""Products and central extensions of groups. K(E,1) is a twisted product K(C,1) ×_t K(A,1)."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import accumulate, product

from ..algebra.morphisms import zero_morphism
from ..algebra.reductions import Equivalence, Reduction
from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, same_as
from ..arguments import plain, typed
from ..errors import HypothesisError, InputError, shown
from ..groups.collapsing import Bar
from ..groups.discrete import MAX_ORDER, TUPLES, CyclicGroup, Element, Group, Pairing
from ..memory import Memo, construction
from ..simplicial.degeneracies import AnySimplex
from ..simplicial.maps import SimplicialMap
from ..simplicial.products import CartesianProduct, cartesian_product, components, pair
from .fibrations import TwistingOperator, total_space
from .nerves import AbelianNerve, Nerve, nerve, nerve_homology

Cocycle = Callable[[Element, Element], Element]

_FEW = 100  # elements, up to which the collapsing scheme is the quicker way
_ALL_CHECKED, _SAMPLE = 130, 30  # elements of the quotient


def _has_known_generators(group: Group) -> bool:
    if isinstance(group, Extension):
        return all(map(_has_known_generators, (group.kernel, group.quotient)))
    return group.elements is not None or isinstance(group, CyclicGroup)


def _sample(group: Group) -> Sequence[Element]:
    """All elements of a small group, and else the shortest words in the generators."""
    if group.elements is not None and not group.elements[_ALL_CHECKED:]:
        return group.elements
    letters, found = [*group.generators, *map(group.inverse, group.generators)], [group.identity]
    for x in found:
        if len(found) < _SAMPLE:
            found += dict.fromkeys(y for g in letters if (y := group.multiply(x, g)) not in found)
    return found


class Extension(Group):
    """Pairs (a, c), with (a, c)(a', c') = (a a' f(c, c'), c c'). No cocycle f makes the product."""

    def __init__(
        self, kernel: Group, quotient: Group, cocycle: Cocycle | None, pairing: Pairing = TUPLES
    ) -> None:
        self.kernel, self.quotient, self.cocycle, self.pairing = kernel, quotient, cocycle, pairing
        self._values = Memo[tuple[Element, Element], Element](self._value)
        names = kernel.name, quotient.name
        super().__init__(
            None,
            self._multiply,
            self._inverse,
            pairing.pair(kernel.identity, quotient.identity),
            sort_key=self._key,
            name=("central extension of {1} by {0}" if cocycle else "({} x {})").format(*names),
        )
        self.generators = [pairing.pair(a, quotient.identity) for a in kernel.generators]
        self.generators += [pairing.pair(kernel.identity, c) for c in quotient.generators]
        # A range may be too long for `len`.
        factors = [(x.elements or ())[: MAX_ORDER + 1] for x in (kernel, quotient)]
        if 0 < len(factors[0]) * len(factors[1]) <= MAX_ORDER:
            self.elements = [pairing.pair(a, c) for a, c in product(*factors)]
        self.is_abelian = kernel.is_abelian and quotient.is_abelian
        if cocycle is not None:
            self._check_cocycle()
            self.is_abelian &= _has_known_generators(quotient) and self._generators_commute()

    @property
    def may_be_declared_abelian(self) -> bool:
        return not _has_known_generators(self) and self._generators_commute()

    def __contains__(self, element: Element) -> bool:
        parts = self.pairing.split(element)
        return parts is not None and parts[0] in self.kernel and parts[1] in self.quotient

    def _key(self, element: Element) -> tuple[object, object]:
        a, c = self.pairing.parts(element)
        return self.kernel.sort_key(a), self.quotient.sort_key(c)

    def _multiply(self, first: Element, second: Element) -> Element:
        (a, c), (b, d), add = *map(self.pairing.parts, (first, second)), self.kernel.multiply
        return self.pairing.pair(add(add(a, b), self._values[c, d]), self.quotient.multiply(c, d))

    def _inverse(self, element: Element) -> Element:
        a, c = self.pairing.parts(element)
        d = self.quotient.inverse(c)
        return self.pairing.pair(
            self.kernel.inverse(self.kernel.multiply(a, self._values[c, d])), d
        )

    def _value(self, key: tuple[Element, Element]) -> Element:
        zero = self.kernel.identity
        value = zero if self.cocycle is None else plain(self.cocycle(*key))
        if type(value).__hash__ is None or value not in self.kernel:
            fault = f"which is not an element of {self.kernel}"
        elif self.quotient.identity in key and value != zero:
            fault = f"but a normalised cocycle gives {shown(zero)} if one argument is the identity"
        else:
            return value
        x, y = map(shown, key)
        raise HypothesisError(f"on {x} and {y} the cocycle gives {shown(value)}, {fault}")

    def _check_cocycle(self) -> None:
        if not self.kernel.is_abelian:
            raise InputError(f"a central subgroup is abelian, and {self.kernel} is not known to be")
        sample = _sample(self.quotient)
        # The identity with generators in the middle implies all of it (Light's test).
        for triple in product(sample, self.quotient.generators, sample):
            self._check_identity(*triple)

    def _check_identity(self, x: Element, y: Element, z: Element) -> None:
        f, add, times = self._values, self.kernel.multiply, self.quotient.multiply
        if add(f[x, y], f[times(x, y), z]) != add(f[y, z], f[x, times(y, z)]):
            raise HypothesisError(
                "not a cocycle: f(x, y) + f(xy, z) differs from f(y, z) + f(x, yz) "
                f"for x = {shown(x)}, y = {shown(y)} and z = {shown(z)}"
            )

    def _carries(self, bar: Sequence[Element]) -> list[Element]:
        """f(c_i, c_{i+1} ⋯ c_n) for each i."""
        group = self.quotient
        tails = accumulate(bar[:0:-1], lambda x, c: group.multiply(c, x), initial=group.identity)
        return [self._values[key] for key in zip(bar, reversed(list(tails)))]

    def _minus(self, first: Element, second: Element) -> Element:
        return self.kernel.multiply(first, self.kernel.inverse(second))

    @cached_property
    def twisting(self) -> TwistingOperator:
        """The t of K(C,1) ×_t K(A,1). It checks the cocycle on each bar that it meets."""
        fibre = nerve(self.kernel)
        if not isinstance(fibre, AbelianNerve):
            raise HypothesisError(f"K(G,1) is a simplicial group only if G is abelian: {fibre}")

        def twist(n: int, bar: Bar) -> AnySimplex:
            for triple in zip(bar, bar[1:], bar[2:]):
                self._check_identity(*triple)
            return fibre.from_entries(map(self._minus, self._carries(bar[:-1]), self._carries(bar)))

        return TwistingOperator(nerve(self.quotient), fibre, twist)

    @cached_property
    def total_space(self) -> CartesianProduct:
        """K(C,1) ×_t K(A,1), or the plain product."""
        if self.cocycle is None:
            return cartesian_product(nerve(self.quotient), nerve(self.kernel))
        return total_space(self.twisting)

    @cached_property
    def isomorphism(self) -> Reduction:
        """The simplicial maps f from K(E,1) to the total space, and g back."""
        whole, base, fibre = nerve(self), nerve(self.quotient), nerve(self.kernel)

        def split(n: int, bar: Bar) -> AnySimplex:
            above, below = ([self.pairing.parts(x)[k] for x in bar] for k in (0, 1))
            entries = map(self.kernel.multiply, above, self._carries(below))
            return pair(base.from_entries(below), fibre.from_entries(entries))

        def join(n: int, simplex: AnySimplex) -> AnySimplex:
            b, g = components((0, simplex))
            below = base.entries(b)
            above = map(self._minus, fibre.entries(g), self._carries(below))
            return whole.from_entries(map(self.pairing.pair, above, below))

        return Reduction(
            SimplicialMap(whole, self.total_space, split),
            SimplicialMap(self.total_space, whole, join),
            zero_morphism(whole, whole, 1),
            name="splitting of the extension",
        )

    @cached_property
    def effective_homology(self) -> Equivalence:
        """That of K(E,1), through the total space."""
        return Equivalence.of(self.isomorphism).then(self.total_space.effective_homology)


@nerve_homology.register
def _of_extension(group: Extension) -> Equivalence | None:
    is_small = group.elements is not None and len(group.elements) <= _FEW
    return None if is_small else group.effective_homology


@HOMOLOGY.theorem(Nerve, Cost.SMALLER_QUESTION)
def factors_of_a_group(space: Nerve, question: HomologyQuestion) -> Route | None:
    if not isinstance(group := space.group, Extension):
        return None
    if group.cocycle is None:
        return same_as("K(A,1) x K(B,1)", HOMOLOGY.route(group.total_space, question))
    order = len(group.elements or ())
    if order > _FEW and order % 2:  # resolutions of such Sylow subgroups are far slower
        return question.from_model("the fibration of the extension", space.effective_complex)
    return None


@typed
@construction
def direct_product(first: Group, second: Group) -> Extension:
    """The product of two groups, which may be infinite. Its elements are pairs.

    >>> import kenzopy as kz
    >>> group = direct_product(kz.cyclic_group(0), kz.symmetric_group(3))
    >>> kz.eilenberg_maclane_space(group, 1).homology(4)
    Z/6
    """
    return Extension(first, second, None)


@typed
def central_extension(centre: Group, quotient: Group, cocycle: Cocycle) -> Extension:
    """The central extension of a group by an abelian group, given by a cocycle.

    The pairs (a, c), with (a, c)(a', c') = (a + a' + f(c, c'), c c') for a normalised cocycle f.

    The cocycle is checked on all of a small quotient. On any other it is checked on short words in
    the generators, and then wherever a computation uses it.

    >>> import kenzopy as kz
    >>> z = kz.cyclic_group(0)
    >>> heisenberg = central_extension(z, direct_product(z, z), lambda g, h: g[0] * h[1])
    >>> [kz.eilenberg_maclane_space(heisenberg, 1).homology(n) for n in range(5)]
    [Z, Z^2, Z^2, Z, 0]
    """
    return Extension(centre, quotient, cocycle)
