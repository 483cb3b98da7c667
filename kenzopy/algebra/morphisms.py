"""Linear maps between chain complexes. They are lazy, and form an algebra under + and @."""

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, overload

from ..arguments import typed
from ..errors import InputError, shown
from ..lattices.vectors import add_into, combine, scaled
from ..memory import Graded, graded
from ..recipes import Built, recorded
from .chains import ZERO, Chain, Generator, Terms

if TYPE_CHECKING:
    from .complexes import ChainComplex

OnGenerator = Callable[[int, Generator], Terms]
OnChain = Callable[[int, Terms], Terms]


def checked(
    function: Callable[[int, Generator], Mapping[Generator, int]], shift: int
) -> OnGenerator:
    """A user's function on generators, made to give clean terms of the right degree."""

    def on_generator(degree: int, generator: Generator) -> Terms:
        image = function(degree, generator)
        if not isinstance(image, Mapping):
            raise InputError(
                f"the image of {shown(generator)} in degree {degree} is {shown(image)}, "
                "not a chain or a dict of coefficients"
            )
        if isinstance(image, Chain) and image and image.degree != degree + shift:
            raise InputError(
                f"the image of {shown(generator)} has degree {image.degree}, not {degree + shift}"
            )
        return Chain(degree + shift, image).terms

    return on_generator


class Morphism(Built):
    """A linear map from `source` to `target` that raises degrees by `degree`.

    Give it as `on_generator(n, generator)`, whose values are remembered, or as
    `on_chain(n, terms)`. Both return a dict of coefficients. It need not be a chain map.

    >>> import kenzopy as kz
    >>> circle = kz.sphere(1)
    >>> twice = kz.Morphism(circle, circle, 0, lambda n, x: {x: 2})
    >>> (twice @ twice - circle.identity)(1, "S1")
    Chain(1, {'S1': 3})
    """

    is_zero = False
    is_identity = False
    _parts = "source", "target"

    def __init__(
        self,
        source: "ChainComplex",
        target: "ChainComplex",
        degree: int,
        on_generator: OnGenerator | None = None,
        *,
        on_chain: OnChain | None = None,
        trusted: bool = False,
    ) -> None:
        """`trusted` skips the checks of the values: they are dicts of non-zero integers."""
        if (on_generator is None) == (on_chain is None):
            raise InputError("give a morphism either on generators or on chains")
        if not trusted:
            on_generator = on_generator and checked(on_generator, degree)
            if (given := on_chain) is not None:
                on_chain = checked(lambda n, terms: given(n, dict(terms)), degree)
        self.source, self.target, self.degree = source, target, degree
        self._on_generator, self._on_chain = on_generator, on_chain

    @classmethod
    def from_tables(
        cls, source: "ChainComplex", target: "ChainComplex", degree: int, images: Graded[Terms]
    ) -> "Morphism":
        """The map whose value on a generator of degree n is `images[n][generator]`."""
        morphism = cls(source, target, degree, lambda n, x: images[n][x], trusted=True)
        morphism.images = images
        return morphism

    @cached_property
    def images(self) -> Graded[Terms]:
        """`images[n][generator]` is the image of a generator of degree n."""
        return graded(self.formula)

    @property
    def formula(self) -> OnGenerator:
        """The image of a generator, for a caller that keeps the result itself."""
        return self._on_generator or (lambda n, generator: self.apply(n, {generator: 1}))

    def apply(self, degree: int, terms: Terms) -> Terms:
        """The image of a chain given by its terms."""
        if not terms:
            return ZERO
        if self._on_chain is not None:
            return self._on_chain(degree, terms)
        return combine(self.images[degree], terms)

    def on_own(self, chain: Chain) -> Chain:
        """The image of a chain that the library made, whose cells need no check."""
        return Chain(chain.degree + self.degree, self.apply(chain.degree, chain.terms))

    @overload
    def __call__(self, chain: Chain, /) -> Chain: ...
    @overload
    def __call__(self, degree: int, generator: Generator, /) -> Chain: ...
    def __call__(self, first: Chain | int, /, *generator: Generator) -> Chain:
        """The image of a chain, or of one generator given with its degree."""
        if isinstance(first, Chain) and not generator:
            self.source.require_cells(first.degree, first)
            return self.on_own(first)
        if not isinstance(first, Chain) and len(generator) == 1:
            return self(Chain(first, {generator[0]: 1}))
        raise InputError("a morphism applies to a chain, or to a degree and a generator")

    @recorded
    def between(self, source: "ChainComplex", target: "ChainComplex") -> "Morphism":
        """The same formula between complexes that have the same generators."""
        if source is self.source and target is self.target:
            return self
        if self.is_zero:
            return zero_morphism(source, target, self.degree)
        if self.is_identity and source is target:
            return source.identity
        if self._on_chain is not None:
            return trusted_map(source, target, self.degree, on_chain=self._on_chain)
        return Morphism.from_tables(source, target, self.degree, self.images)

    @recorded
    def __matmul__(self, first: "Morphism") -> "Morphism":
        """The composite: `first`, then this map."""
        if not isinstance(first, Morphism):
            return NotImplemented
        if first.target is not self.source:
            raise InputError(
                f"cannot compose: the first map ends in {first.target} "
                f"and the second starts from {self.source}"
            )
        if self.is_identity or first.is_identity:
            return first if self.is_identity else self
        source, target, degree = first.source, self.target, self.degree + first.degree
        if self.is_zero or first.is_zero:
            return zero_morphism(source, target, degree)

        def on_chain(n: int, terms: Terms) -> Terms:
            return self.apply(n + first.degree, first.apply(n, terms))

        return trusted_map(source, target, degree, on_chain=on_chain)

    @recorded
    def __add__(self, other: "Morphism") -> "Morphism":
        if not isinstance(other, Morphism):
            return NotImplemented
        if self.degree != other.degree:
            raise InputError(f"cannot add maps of degrees {self.degree} and {other.degree}")
        if self.source is not other.source or self.target is not other.target:
            raise InputError(f"cannot add maps with different ends: {self} and {other}")
        if self.is_zero or other.is_zero:
            return other if self.is_zero else self

        def on_chain(n: int, terms: Terms) -> Terms:
            left, right = self.apply(n, terms), other.apply(n, terms)
            return add_into(dict(left), right) if left and right else left or right

        return trusted_map(self.source, self.target, self.degree, on_chain=on_chain)

    @typed
    def __rmul__(self, factor: int) -> "Morphism":
        if self.is_zero or factor == 0:
            return zero_morphism(self.source, self.target, self.degree)

        def on_chain(n: int, terms: Terms) -> Terms:
            return scaled(self.apply(n, terms), factor)

        return trusted_map(self.source, self.target, self.degree, on_chain=on_chain)

    def __neg__(self) -> "Morphism":
        return -1 * self

    def __sub__(self, other: "Morphism") -> "Morphism":
        return self + -other

    def __repr__(self) -> str:
        return f"<morphism of degree {self.degree} from {self.source} to {self.target}>"


trusted_map = partial(Morphism, trusted=True)


@recorded
def zero_morphism(source: "ChainComplex", target: "ChainComplex", degree: int = 0) -> Morphism:
    """The zero map. Sums and composites skip it."""
    zero = trusted_map(source, target, degree, on_chain=lambda n, terms: ZERO)
    zero.is_zero = True
    return zero
