"""The one place that chooses how a group is found: by a theorem, or by the general route.

A theorem is a function from a complex and a question to a `Route`. It checks its hypotheses from
how the complex was built, and returns None if they fail. Routes give groups up to isomorphism;
generators and maps always come from the effective homology.
"""

from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from enum import IntEnum
from functools import cache, wraps
from importlib import import_module
from typing import TYPE_CHECKING, Any, Concatenate, Generic, NamedTuple, ParamSpec, TypeVar

from ..lattices.groups import AbelianGroup, direct_sum_of_groups
from ..settings import small_models
from .morphisms import Morphism

if TYPE_CHECKING:
    from .complexes import ChainComplex

    # At run time a quoted bound would start Python's compiler, which costs every script 2 ms.
    Complex = TypeVar("Complex", bound=ChainComplex)

Question = TypeVar("Question")
Model = TypeVar("Model")
Arguments = ParamSpec("Arguments")
Theorem = TypeVar("Theorem", bound=Callable[[Any, Any], "Route | None"])

# Theorems ask each other the same questions many times, so one choice shares its parts.
_chosen: ContextVar[dict[object, "Route"]] = ContextVar("chosen")


class Diagonal(NamedTuple):
    """A map `split`: C → C ⊗ C, with the maps from C to a space's effective complex and back."""

    split: Morphism
    forward: Morphism
    backward: Morphism


class Route(NamedTuple):
    """A way to one group: its name, the work itself, and the routes that it goes `through`."""

    name: str
    group: Callable[[], AbelianGroup]
    through: Sequence["Route"] = ()
    is_general: bool = False
    diagonal: Diagonal | None = None  # on a route to cup products

    @property
    def needs_general(self) -> bool:
        """Whether the general route is taken anywhere on the way."""
        return self.is_general or any(route.needs_general for route in self.through)

    def lines(self) -> Iterator[str]:
        """The name, and below it the routes that it goes through, each said once."""
        yield self.name
        for lines in dict.fromkeys(tuple(route.lines()) for route in self.through):
            yield from (f"  {line}" for line in lines)


def same_as(name: str, route: Route) -> Route:
    """A theorem that hands the question on."""
    return Route(name, route.group, [route])


def sum_of(name: str, routes: Sequence[Route]) -> Route:
    """A theorem that splits the group."""
    return Route(name, lambda: direct_sum_of_groups(route.group() for route in routes), routes)


def kept(
    build: "Callable[Concatenate[Complex, Arguments], Model]",
) -> "Callable[Concatenate[Complex, Arguments], Model]":
    """Build something once for a complex and any further arguments, and let the complex keep it.

    So all degrees share the tables of a theorem's model, and all questions the same cover.
    """

    @wraps(build)
    def model(complex: "Complex", /, *arguments: Any, **keywords: Any) -> Model:
        if (key := (build, *arguments, *keywords.items())) not in complex.models:
            complex.models.setdefault(key, build(complex, *arguments, **keywords))
        found: Model = complex.models[key]
        return found

    return model


class Cost(IntEnum):
    """The order in which theorems are tried."""

    FORMULA = 0  # the group follows with no matrix
    SMALLER_QUESTION = 1
    RECOGNITION = 2  # the homology shows what the space is
    MODEL = 3  # the group comes from the matrices of a smaller complex
    TOWER = 4


@cache
def _import_theorems(kinds: tuple[type, ...]) -> None:
    """Let the theorems that have files of their own offer themselves."""
    about = import_module("kenzopy.theorems").ABOUT
    for kind in kinds:
        for name in about.get(kind.__name__, ()):
            import_module(f"kenzopy.theorems.{name}")


class Chooser(Generic[Question]):
    """The theorems that answer one kind of question, and the general route behind them."""

    def __init__(self) -> None:
        self._general: Callable[[Any, Question], Route]
        self._theorems: list[tuple[Cost, str, Any, Callable[[Any, Question], Route | None]]] = []

    def general(self, route: Theorem) -> Theorem:
        """Name the route that is taken when no theorem applies."""
        self._general = route  # type: ignore[assignment]
        return route

    def theorem(self, kind: Any, cost: Cost) -> Callable[[Theorem], Theorem]:
        """Offer a theorem about the complexes of a class, or of a union of classes."""

        def offer(theorem: Theorem) -> Theorem:
            self._theorems.append((cost, theorem.__name__, kind, theorem))
            self._theorems.sort(key=lambda entry: entry[:2])  # whatever the order of imports
            return theorem

        return offer

    def route(self, complex: "ChainComplex", question: Question) -> Route:
        """The cheapest theorem that applies. An effective homology that was set comes first."""
        chosen = _chosen.get({})
        key = self, complex, question
        if key not in chosen:
            token = _chosen.set(chosen)
            try:
                route = self._choose(complex, question)
            finally:
                _chosen.reset(token)
            chosen[key] = route._replace(group=cache(route.group))
        return chosen[key]

    def _choose(self, complex: "ChainComplex", question: Question) -> Route:
        if small_models() and not complex.has_given_homology:
            _import_theorems(type(complex).__mro__)
            for _, _, kind, theorem in tuple(self._theorems):
                if isinstance(complex, kind) and (route := theorem(complex, question)):
                    return route
        return self._general(complex, question)._replace(is_general=True)


class HomologyQuestion(NamedTuple):
    """H_n over Z/modulus, where 0 stands for Z; or H^n, if `dual`."""

    degree: int
    modulus: int = 0
    dual: bool = False

    @property
    def integral_degrees(self) -> range:
        """The degrees whose homology over Z decides the answer."""
        return range(self.degree - bool(self.modulus or self.dual), self.degree + 1)

    def coefficients(self, own: AbelianGroup, below: AbelianGroup) -> AbelianGroup:
        """The universal coefficient theorem, from H_n and the torsion of H_{n-1}."""
        if self.modulus:
            return (own + below.torsion_subgroup).tensor(AbelianGroup([self.modulus]))
        if self.dual:
            return AbelianGroup.from_multiplicities({0: own.rank}) + below.torsion_subgroup
        return own

    def from_integral(
        self, name: str, homology: Callable[[int], AbelianGroup], through: Sequence[Route] = ()
    ) -> Route:
        """The route of a theorem that gives the homology over Z in every degree."""

        def group() -> AbelianGroup:
            if not (self.modulus or self.dual):
                return homology(self.degree)
            below, own = map(homology, self.integral_degrees)
            return self.coefficients(own, below)

        return Route(name, group, through)

    def from_model(self, name: str, model: "ChainComplex") -> Route:
        """The route through the matrices of a complex that has the same homology."""
        return Route(name, lambda: AbelianGroup(model.own_homology.orders(self)))


HOMOLOGY = Chooser[HomologyQuestion]()


@HOMOLOGY.general
def _effective_homology(complex: "ChainComplex", question: HomologyQuestion) -> Route:
    effective = complex.effective_complex
    name = "its own matrices" if effective is complex else "its effective homology"
    return question.from_model(name, effective)
