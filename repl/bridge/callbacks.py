"""A script's functions as the library calls them, and the library's maps as a script calls them."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Annotated, Any, Literal

from kenzopy.algebra.bases import Basis
from kenzopy.algebra.chains import Chain, Generator, Terms
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism, OnGenerator
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.algebra.tensors import TensorProduct, tensor_of
from kenzopy.groups.discrete import Group
from kenzopy.simplicial.degeneracies import Simplex
from kenzopy.simplicial.maps import SimplicialMap
from kenzopy.simplicial.sets import Face, SimplicialSet, checked_simplex
from kenzopy.spaces.fibrations import TwistingOperator

from ..lisp.builtins.conditions import signal
from .declare import MISSING, Conversion, LispError, brief, conversion_for, lisp_function, symbol
from .generators import (
    MAX_DIMENSION,
    Cell,
    Combination,
    Degree,
    Expecting,
    as_simplex,
    freeze,
    require_generators,
    thaw,
)
from .strangers import Trying

Strategy = Literal["gnrt", "cmbn"]
ToChain = Callable[..., Combination]
ToSimplex = Callable[..., Simplex]

LOCALLY_EFFECTIVE = symbol(":locally-effective")
_listing = conversion_for(Callable[..., list[Cell]]).convert


def _basis(designator: Any) -> Any:
    if designator is None or designator is LOCALLY_EFFECTIVE:
        return None
    function = _listing(designator)

    def basis(degree: int) -> list[Generator]:
        generators: list[Generator] = function(degree)
        seen = set()
        for generator in generators:
            if generator in seen:
                raise LispError(f"the basis of degree {degree} repeats {brief(thaw(generator))}")
            seen.add(generator)
        return generators

    return MISSING if function is MISSING else basis


def _differential(value: Any) -> Any:
    return value.d if isinstance(value, ChainComplex) else MISSING


ScriptBasis = Annotated[Basis | None, Conversion("a function or :locally-effective", _basis)]
Map = Morphism | Annotated[Morphism, Conversion("a chain complex", _differential)]


def one_leg(value: Any) -> Any:
    if isinstance(value, Equivalence) and value.left.is_trivial:
        return value.right
    return value if isinstance(value, Reduction) else MISSING


OneLeg = Annotated[
    Reduction, Conversion("a reduction, or an equivalence with a trivial left side", one_leg)
]


def _terms(result: Combination, degree: int, function: Any) -> Terms:
    terms = result.frozen()
    if terms and result.degree != degree:
        raise LispError(
            f"{brief(function.lisp_function)} must return a combination of degree {degree}, "
            f"not {brief(result)}"
        )
    return terms


def script_boundary(function: ToChain, strategy: Strategy) -> OnGenerator:
    def boundary(n: int, generator: Generator) -> Terms:
        if strategy == "gnrt":
            return _terms(function(n, thaw(generator)), n - 1, function)
        return _terms(function(Combination.of(n, {generator: 1}, id)), n - 1, function)

    return boundary


class ScriptMorphism(Morphism):
    """A morphism that a Lisp function gives on generators, or on whole combinations."""

    def __init__(
        self,
        source: ChainComplex,
        target: ChainComplex,
        degree: int,
        function: ToChain,
        strategy: Strategy,
    ) -> None:
        self.function, self.strategy = function, strategy
        self._is_watched = False
        if strategy == "gnrt":
            super().__init__(source, target, degree, self._image_of_generator, trusted=True)
        else:
            super().__init__(source, target, degree, on_chain=self._image_of_chain, trusted=True)

    def _image_of_generator(self, n: int, generator: Generator) -> Terms:
        if isinstance(self.source, TensorProduct) and type(generator) is tuple:
            generator = tensor_of(generator)  # the library may look a tensor up by its parts
        return self._checked(n, self.function(n, thaw(generator)))

    def _image_of_chain(self, n: int, terms: Terms) -> Terms:
        if isinstance(self.source, TensorProduct):
            terms = {tensor_of(x) if type(x) is tuple else x: k for x, k in terms.items()}
        return self._checked(n, self.function(Combination.of(n, terms, self.source.sort_key)))

    def _checked(self, n: int, result: Combination) -> Terms:
        terms = _terms(result, n + self.degree, self.function)
        require_generators(self.target, terms)
        if self._is_watched and not result.is_computed:
            keys = [self.target.sort_key(generator) for generator, _ in result.pairs()]
            if not all(one < other for one, other in pairwise(keys)):
                text = f"the terms of {brief(result)} are not in increasing order"
                signal(symbol("simple-error"), symbol(":format-control"), text.replace("~", "~~"))
        return terms

    def watched_image(self, degree: int, terms: Terms) -> Combination:
        """The image, for a script that asks for it directly.

        Kenzo refuses a result whose terms are out of order. A script that has a handler waiting
        for that error gets it; with no handler, the terms are sorted and the work goes on.
        """
        before, self._is_watched = self._is_watched, True
        try:
            return image(self, degree, terms)
        finally:
            self._is_watched = before


def script_face(function: ToSimplex) -> Face:
    return lambda i, n, x: function(i, n, thaw(x))


def script_simplices(
    function: ToSimplex, target: SimplicialSet
) -> Callable[[int, Generator], Simplex]:
    def on_simplex(n: int, x: Generator) -> Simplex:
        image = function(n, thaw(x))
        require_generators(target, [image.core])
        return image

    return on_simplex


def degree_and_terms(arguments: Sequence[Any]) -> tuple[int, Terms]:
    """The chain of the arguments `combination` or `degree generator`."""
    if len(arguments) == 1 and type(arguments[0]) is Combination:
        return arguments[0].degree, arguments[0].frozen()
    if len(arguments) == 2 and type(arguments[0]) is int and abs(arguments[0]) <= MAX_DIMENSION:
        return arguments[0], {freeze(arguments[1]): 1}
    raise LispError(
        f"expected a combination, or a degree and a generator, not {brief(tuple(arguments))}",
        "TYPE-ERROR",
    )


def _is_scripts_own(morphism: Morphism) -> bool:
    """As in Kenzo, a script's formula may be tried on anything, also outside the basis."""
    source = morphism.source
    is_given = not (source.trusted or source.lineage.inputs)
    return isinstance(morphism, ScriptMorphism) or (is_given and morphism is source.d)


def image(morphism: Morphism, degree: int, terms: Terms) -> Combination:
    """The value of a morphism, in the order of its target."""
    with Trying(terms, morphism.source, degree):
        if not _is_scripts_own(morphism):
            morphism.source.require_cells(degree, terms)
        values = morphism.apply(degree, terms)
    return Combination.within(morphism.target, degree + morphism.degree, values)


def simplex_image(mapping: SimplicialMap | TwistingOperator, n: int, simplex: Simplex) -> Simplex:
    checked_simplex(simplex, n, "{}", simplex)
    if isinstance(mapping, SimplicialMap):
        with Trying([simplex.core], mapping.source, n):
            return mapping.simplex(n, simplex)
    if n < 1:
        raise LispError(f"a twisting operator applies from dimension 1 on, not in dimension {n}")
    with Trying([simplex.core], mapping.base, n):
        return Simplex(*mapping(n, mapping.base.required_simplex(n, simplex)))


def group_law(group: Group, law: Callable[..., Generator], *elements: Generator) -> Any:
    for element in elements:
        if element not in group:
            raise LispError(f"{brief(thaw(element))} is not an element of {brief(group)}")
    return thaw(law(*elements))


def value_of(thing: Any, arguments: Sequence[Any]) -> Any:
    """What `?` gives: a combination, or an abstract simplex for a simplicial map on a simplex."""
    if isinstance(thing, Group):
        if len(arguments) != 2:
            raise LispError(f"a group multiplies two elements, not {brief(tuple(arguments))}")
        return group_law(thing, thing.multiply, *map(freeze, arguments))
    degree, terms = degree_and_terms(arguments)
    if isinstance(thing, SimplicialMap | TwistingOperator) and len(arguments) == 2:
        return simplex_image(thing, degree, as_simplex(arguments[1]))
    if isinstance(thing, ScriptMorphism):
        return thing.watched_image(degree, terms)
    if isinstance(thing, TwistingOperator):
        raise LispError("a twisting operator applies to a dimension and a simplex")
    if isinstance(thing, ChainComplex | Morphism):
        return image(thing.d if isinstance(thing, ChainComplex) else thing, degree, terms)
    with Expecting(terms, thing.space, degree):  # a cohomology class
        return thing(Chain(degree, terms))


def itself_or_value(thing: Any, arguments: Sequence[Any]) -> Any:
    """Kenzo's accessors give a part, or apply it if there are more arguments."""
    return value_of(thing, arguments) if arguments else thing


def generator_function(morphism: Morphism) -> Callable[..., Any]:
    """A morphism as a Lisp function of a degree and a generator."""

    def on_generator(degree: Degree, generator: Cell) -> Combination:
        return image(morphism, degree, {generator: 1})

    return lisp_function(on_generator, "intr")


def combination_function(morphism: Morphism) -> Callable[..., Any]:
    """A morphism as a Lisp function of a combination."""

    def on_combination(combination: Combination) -> Combination:
        return image(morphism, combination.degree, combination.frozen())

    return lisp_function(on_combination, "intr")
