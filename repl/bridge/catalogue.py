"""The objects of a session: their K-numbers, their origins, and the kinds that they print as."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from kenzopy.algebra.complexes import ChainComplex, integers
from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.memory import forget_constructions
from kenzopy.morse.fields import VectorField
from kenzopy.persistence.spectral import SpectralSequence
from kenzopy.simplicial.maps import SimplicialMap
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.simplicial.standard import ProjectiveSpace
from kenzopy.spaces.cohomology import CohomologyClass
from kenzopy.spaces.discrete_groups import Group
from kenzopy.spaces.fibrations import TwistingOperator
from kenzopy.spaces.simplicial_groups import SimplicialGroup

from .callbacks import ScriptMorphism
from .declare import (
    Cons,
    Printer,
    accepts,
    equal_key,
    lisp_type,
    make_list,
    printed,
    session,
    symbol,
)

Made = TypeVar("Made")

NUMBERED = (
    ChainComplex,
    Morphism,
    Reduction,
    Equivalence,
    TwistingOperator,
    Group,
    SpectralSequence,
    VectorField,
    CohomologyClass,
)


class Catalogue:
    """Every object that has been made or printed. As in Kenzo, they live until `cat-init`."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        forget_constructions()
        self.objects: list[Any] = []
        self.results: dict[Hashable, Any] = {}
        self.has_binary_group = False
        self._numbers: dict[int, int] = {}
        self._origins: dict[int, Any] = {}

    def __contains__(self, thing: Any) -> bool:
        return id(thing) in self._numbers

    def number(self, thing: Any) -> int:
        """The K-number. The parts of a new object are numbered with it, in Kenzo's order."""
        if thing not in self:
            self.objects.append(thing)
            self._numbers[id(thing)] = len(self.objects)
            if isinstance(thing, ChainComplex):
                self.enter(thing.d, origin("dffr", thing))
            if isinstance(thing, SimplicialSet):
                self.enter(thing.diagonal.target, origin("tnsr-prdc", thing, thing))
                self.enter(thing.diagonal, origin("diagonal", thing))
            if isinstance(thing, SimplicialGroup) and not _is_plain(thing):
                self.enter(thing.multiplication.source, origin("crts-prdc", thing, thing))
                self.enter(thing.multiplication, origin("grml", thing))
                self.enter(thing.inversion, origin("grin", thing))
        return self._numbers[id(thing)]

    def enter(self, thing: Any, source: Any) -> None:
        """Number an object and note its origin, unless it has one."""
        self._origins.setdefault(id(thing), source)
        self.number(thing)

    def origin_of(self, thing: Any) -> Any:
        """The origin. For an object that the library made on its own, the list of its name."""
        if id(thing) in self._origins:
            return self._origins[id(thing)]
        return Cons(getattr(thing, "name", kind_of(thing).lower()), None)


def catalogue() -> Catalogue:
    return session().state(Catalogue)


def origin(name: str, *arguments: Any) -> Cons:
    return Cons(symbol(name), make_list(arguments))


def _remembered(key: Hashable, source: Any, build: Callable[[], Made]) -> Made:
    known = catalogue()
    if key not in known.results:
        result: Any = build()
        known.enter(result[0] if type(result) is tuple else result, source)
        known.results[key] = result
    found: Made = known.results[key]
    return found


def made(name: str, build: Callable[..., Made], *arguments: Any) -> Made:
    """`build(*arguments)`, made once, with the origin (NAME . arguments)."""
    source = origin(name, *arguments)
    return _remembered(equal_key(source), source, lambda: build(*arguments))


def built(kind: Hashable, source: Any, build: Callable[[], Made]) -> Made:
    """The object of a `build-` command. An origin that was given before names the earlier one."""
    return _remembered(object() if source is None else (kind, equal_key(source)), source, build)


def is_algebra(value: Any) -> bool:
    """The library's small complexes have products too, which Kenzo's scripts do not expect."""
    return isinstance(value, SimplicialGroup) or (
        isinstance(value, ChainComplex) and isinstance(value.product, ScriptMorphism)
    )


def is_coalgebra(value: Any) -> bool:
    return isinstance(value, ChainComplex) and value.diagonal is not None


def is_kan(value: Any) -> bool:
    return isinstance(value, SimplicialSet) and value.filler is not None


def _instance(kind: type) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, kind)


def _abelian(kind: type[Group | SimplicialGroup]) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, kind) and value.is_abelian


# The name for `typep`, the printed name and the test. A special kind follows the general one.
_KINDS: list[tuple[str, str, Callable[[Any], bool]]] = [
    ("chain-complex", "Chain-Complex", _instance(ChainComplex)),
    ("algebra", "Algebra", is_algebra),
    ("coalgebra", "Coalgebra", is_coalgebra),
    ("hopf-algebra", "Hopf-Algebra", lambda value: is_algebra(value) and is_coalgebra(value)),
    ("simplicial-set", "Simplicial-Set", _instance(SimplicialSet)),
    ("kan", "Kan-Simplicial-Set", is_kan),
    ("simplicial-group", "Simplicial-Group", _instance(SimplicialGroup)),
    ("ab-simplicial-group", "Abelian-Simplicial-Group", _abelian(SimplicialGroup)),
    ("morphism", "Morphism", lambda value: isinstance(value, Morphism | TwistingOperator)),
    (
        "simplicial-mrph",
        "Simplicial-Morphism",
        lambda value: isinstance(value, SimplicialMap | TwistingOperator),
    ),
    ("fibration", "Fibration", _instance(TwistingOperator)),
    ("reduction", "Reduction", _instance(Reduction)),
    ("homotopy-equivalence", "Homotopy-Equivalence", _instance(Equivalence)),
    ("group", "Group", _instance(Group)),
    ("ab-group", "Abelian-Group", _abelian(Group)),
    ("spectral-sequence", "Spectral-Sequence", _instance(SpectralSequence)),
    ("vector-field", "Vector-Field", _instance(VectorField)),
    ("cohomology-class", "Cohomology-Class", _instance(CohomologyClass)),
]
for _name, _, _test in _KINDS:
    lisp_type(_name, _test)
lisp_type(
    "filtered-chain-complex",
    lambda value: isinstance(value, ChainComplex) and value.filtration is not None,
)
accepts(TwistingOperator, "a fibration (twisting operator)")
accepts(Equivalence, "a homotopy equivalence")


def _is_plain(thing: Any) -> bool:
    """In Kenzo, projective space is no group until `k-z2-1` has made it one."""
    return isinstance(thing, ProjectiveSpace) and not catalogue().has_binary_group


def kind_of(thing: Any) -> str:
    if _is_plain(thing):
        return "Simplicial-Set"
    return next(title for _, title, test in reversed(_KINDS) if test(thing))


@printed(*NUMBERED)
def _numbered(thing: Any, printer: Printer) -> str:
    def k(part: Any) -> str:
        return f"K{catalogue().number(part)}"

    own, text = k(thing), kind_of(thing)
    match thing:
        case ChainComplex() if thing.filtration is not None:
            text = f"Filtered-{text}"
        case SimplicialMap():
            text += f" {k(thing.source)} -> {k(thing.target)}"
        case Morphism() if thing.target is integers():
            text = f"Cohomology-Class on {k(thing.source)} of degree {-thing.degree}"
        case Morphism():
            text += f" (degree {thing.degree}): {k(thing.source)} -> {k(thing.target)}"
        case TwistingOperator():
            text += f" {k(thing.base)} -> {k(thing.group)}"
        case Reduction():
            text += f" {k(thing.top)} => {k(thing.bottom)}"
        case Equivalence():
            text += f" {k(thing.source)} <= {k(thing.middle)} => {k(thing.effective)}"
        case VectorField():
            text += f" on {k(thing.complex)}"
        case CohomologyClass():
            ring = f"Z/{thing.modulus}" if thing.modulus else "Z"
            text += f" on {k(thing.space)} of degree {thing.degree} over {ring}"
    return f"[{own} {text}]"


Structure = ChainComplex | Morphism | Reduction | Equivalence
