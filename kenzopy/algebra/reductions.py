"""Reductions and equivalences, as values.

The definitions are those of Rubio and Sergeraert (arXiv:1208.3816); see docs/references.md.
"""

from collections.abc import Iterable
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any, ClassVar

from ..arguments import typed
from ..errors import InputError
from ..recipes import Built, recorded
from .chains import Chain
from .filtrations import Filtration, Stage
from .laws import laws, verify
from .morphisms import Morphism, zero_morphism

if TYPE_CHECKING:
    from .complexes import ChainComplex


class _Order:
    """The order of homotopies. It holds only for the filtrations that it was stated for."""

    def __init__(self, value: Stage | None, *ends: "ChainComplex") -> None:
        self._value = value
        self._filtrations = [(end, end.filtration) for end in ends if value is not None]

    @property
    def value(self) -> Stage | None:
        unchanged = all(end.filtration is stated for end, stated in self._filtrations)
        return self._value if unchanged else None


def _larger(first: Stage | None, second: Stage | None) -> Stage | None:
    return None if first is None or second is None else max(first, second)


class Reduction(Built):
    """A reduction top ⇒ bottom: chain maps f (down) and g (up), and a homotopy h on the top, with

        f g = 1,   d h + h d = 1 - g f,   f h = 0,   h g = 0,   h h = 0.

    `order` = s states that both ends are filtered, that f and g respect the stages, and that h
    delays a cell by at most s stages. `steps` are the reductions that it was composed from.

    >>> import kenzopy as kz
    >>> reduction = kz.morse_reduction(kz.simplicial_complex([(0, 1), (1, 2), (0, 2)]))
    >>> [len(reduction.bottom.basis(n)) for n in (0, 1)], reduction.verify() > 0
    ([1, 1], True)
    """

    _parts: ClassVar[tuple[str, ...]] = "f", "g", "h", "top", "bottom"

    @typed
    def __init__(
        self,
        f: Morphism,
        g: Morphism,
        h: Morphism,
        *,
        order: Stage | None = None,
        name: str = "reduction",
        steps: Iterable["Reduction"] = (),
    ) -> None:
        self.f, self.g, self.h, self.name = f, g, h, name
        self.top, self.bottom = top, bottom = f.source, f.target
        shapes = {"f": (f, top, bottom, 0), "g": (g, bottom, top, 0), "h": (h, top, top, 1)}
        for letter, (morphism, source, target, degree) in shapes.items():
            if (morphism.source, morphism.target, morphism.degree) != (source, target, degree):
                raise InputError(
                    f"in a reduction, {letter} must go from {source} to {target} with degree "
                    f"{degree}, but it is a {repr(morphism)[1:-1]}"
                )
        self._order = _Order(order, top, bottom)
        self._steps = tuple(steps)

    @classmethod
    @recorded
    def trivial(cls, complex: "ChainComplex") -> "Reduction":
        """The reduction of a complex to itself."""
        identity = complex.identity
        return cls(identity, identity, zero_morphism(complex, complex, 1), name="identity")

    @property
    def is_trivial(self) -> bool:
        return self.f.is_identity and self.g.is_identity and self.h.is_zero

    @property
    def order(self) -> Stage | None:
        """The order of the homotopy, or None if the maps are not known to be filtered."""
        return 0 if self.is_trivial else self._order.value

    @property
    def steps(self) -> tuple["Reduction", ...]:
        return self._steps or (self,)

    @recorded
    def then(self, other: "Reduction") -> "Reduction":
        """Compose A ⇒ B with B ⇒ C."""
        if other.top is not self.bottom:
            raise InputError(
                f"cannot compose: the first reduction ends in {self.bottom} "
                f"and the second starts from {other.top}"
            )
        if self.is_trivial or other.is_trivial:
            return other if self.is_trivial else self
        f, g, h = self.f, self.g, self.h
        return Reduction(
            other.f @ f,
            g @ other.g,
            h + g @ other.h @ f,
            order=_larger(self.order, other.order),
            name="composite",
            steps=self.steps + other.steps,
        )

    @recorded
    def between(self, top: "ChainComplex", bottom: "ChainComplex") -> "Reduction":
        """The same maps between complexes that have the same generators."""
        f, g, h = self.f.between(top, bottom), self.g.between(bottom, top), self.h.between(top, top)
        return Reduction(f, g, h, name=self.name)

    def laws(self) -> dict[str, Morphism]:
        """Maps that vanish exactly when this is a reduction."""
        return laws(self)

    @typed
    def verify(self, max_degree: int | None = None, chains: Iterable[Chain] = ()) -> int:
        """Check the laws on a sample of generators, and on the given chains of the top complex.

        Returns the number of generators tried. A failure names the law and the generator.
        """
        return verify(self, max_degree, chains)

    def __repr__(self) -> str:
        return f"<{self.name}: {self.top} => {self.bottom}>"

    def _repr_html_(self) -> str | None:
        return _steps_html(self)


class Equivalence(Built):
    """Two reductions with one top: source ⇐ middle ⇒ effective.

    Its maps `f`, `g` and `h` have d h + h d = 1 - g f on the source. Where the left reduction is
    the identity, as for pictures, they are those of the right one.

    >>> import kenzopy as kz
    >>> equivalence = kz.image([[1, 1, 1], [1, 0, 1], [1, 1, 1]]).effective_homology
    >>> len(equivalence.effective.basis(1)), equivalence.h is equivalence.right.h
    (1, True)
    """

    _parts = "left", "right"

    @typed
    def __init__(self, left: Reduction, right: Reduction) -> None:
        if left.top is not right.top:
            raise InputError(
                f"the reductions of an equivalence need one top, not {left.top} and {right.top}"
            )
        self.left, self.right = left, right
        self.source, self.middle, self.effective = left.bottom, left.top, right.bottom
        self._order = _Order(None)
        # Stages that the effective complex took from the source go stale when the source's change.
        self._inherited = self.source.filtration

    @classmethod
    @recorded
    def of(cls, reduction: "Reduction | Equivalence") -> "Equivalence":
        """A reduction, as the equivalence with an identity on the left. An equivalence stays."""
        if isinstance(reduction, Equivalence):
            return reduction
        return cls(Reduction.trivial(reduction.top), reduction)

    @property
    def is_trivial(self) -> bool:
        return self.left.is_trivial and self.right.is_trivial

    @cached_property
    def forward(self) -> Morphism:
        """The chain map from the source to the effective complex."""
        return self.right.f @ self.left.g

    @cached_property
    def backward(self) -> Morphism:
        """The chain map from the effective complex to the source."""
        return self.left.f @ self.right.g

    @property
    def f(self) -> Morphism:
        return self.forward

    @property
    def g(self) -> Morphism:
        return self.backward

    @cached_property
    def h(self) -> Morphism:
        """The homotopy on the source between the identity and g f."""
        return self.left.f @ self.right.h @ self.left.g

    def _settings(self) -> dict[str, Any]:
        return {"order": self._order.value}

    @property
    def order(self) -> Any:
        """The order of the homotopies, or None if the maps are not known to be filtered.

        Setting it states a theorem about an infinite complex that no program can check in full. An
        effective complex without stages then gets those of its image in the source.
        """
        stated = self._order.value
        return _larger(self.left.order, self.right.order) if stated is None else stated

    @order.setter
    def order(self, order: Stage) -> None:
        filtration = self.source.filtration
        if filtration is None or not isinstance(order, Real) or not float(order) >= 0:
            raise InputError("an order is at least 0, and needs a filtered source")

        def stage(degree: int, generator: Any) -> Stage:
            cells = self.backward.images[degree][generator]
            times = (filtration.entry(degree, cell) for cell in cells)
            return filtration.time(max(times, default=0))

        small = self.effective
        if small.filtration is not filtration and small.own_filtration in (None, self._inherited):
            small.filtration = self._inherited = Filtration(stage, filtration.descending)
        self._order = _Order(order, self.source, self.effective)

    @recorded
    def then(self, other: "Equivalence") -> "Equivalence":
        """Compose A ⇐ ⇒ B with B ⇐ ⇒ C, through a bicone only if there is no shorter way."""
        if other.left.is_trivial:
            return Equivalence(self.left, self.right.then(other.right))
        if self.right.is_trivial:
            return Equivalence(other.left.then(self.left), other.right)
        # A bicone is a complex, and complexes hold equivalences.
        from .bicones import through_bicone

        return through_bicone(self, other)

    @typed
    def verify(self, max_degree: int | None = None, chains: Iterable[Chain] = ()) -> int:
        """Check the laws of both reductions, also on the given chains of the source."""
        lifted = list(map(self.left.g, chains))
        legs = [leg for leg in (self.left, self.right) if not leg.is_trivial] or [self.right]
        return sum(leg.verify(max_degree, lifted) for leg in legs)

    def __repr__(self) -> str:
        return f"<equivalence: {self.source} <= {self.middle} => {self.effective}>"

    def _repr_html_(self) -> str | None:
        return _steps_html(self)


def _steps_html(subject: Reduction | Equivalence) -> str | None:
    from ..explanations import steps_html

    return steps_html(subject)
