"""The objects of a session: their K-numbers, their origins, and the kinds that they print as."""

import gc
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.integers import integers
from kenzopy.algebra.morphisms import Morphism
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.groups.discrete import Group
from kenzopy.memory import forget_constructions
from kenzopy.simplicial.maps import SimplicialMap
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.simplicial.standard import ProjectiveSpace
from kenzopy.spaces.fibrations import TwistingOperator
from kenzopy.spaces.simplicial_groups import SimplicialGroup

from ..lisp.values.tables import Table
from .callbacks import ScriptMorphism
from .declare import (
    MISSING,
    Cons,
    Printer,
    accepts,
    check_elements,
    equal_key,
    lisp_type,
    make_list,
    printed,
    session,
    symbol,
)

Made = TypeVar("Made")

_PIXELS_PER_COLLECTION = 8_000_000  # their barcodes take far longer than one collection


class Catalogue:
    """Every object that has been made or printed. As in Kenzo, they live until `cat-init`."""

    def __init__(self) -> None:
        self._search = _Search()
        self.clear()

    def clear(self) -> None:
        self.objects: list[Any] = []
        self.results: dict[Hashable, Any] = {}
        self.has_binary_group = False
        self._pixels = 0
        self._numbers: dict[int, int] = {}
        self._origins: dict[int, tuple[Any, Any]] = {}  # holding the object keeps its id in use

    def free(self) -> None:
        """Forget all objects. A complex and its maps refer to one another, so collect them."""
        was_used = bool(self.objects or self._pixels)
        forget_constructions()
        self.clear()
        if was_used:
            gc.collect()

    def count_pixels(self, pixels: int) -> None:
        """Note a new picture, and now and then free those that a loop has dropped.

        The collector would not come by itself: it counts objects, and a picture is a few arrays.
        """
        if self._pixels >= _PIXELS_PER_COLLECTION:
            self._pixels = 0
            gc.collect()
        self._pixels += pixels

    def __contains__(self, thing: Any) -> bool:
        return id(thing) in self._numbers

    def number(self, thing: Any) -> int:
        """The K-number. The parts of a new object are numbered with it, in Kenzo's order."""
        if thing not in self:
            self.objects.append(thing)
            self._numbers[id(thing)] = len(self.objects)
            if isinstance(thing, ChainComplex):
                thing.homology_search = thing.homology_search or self._search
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
        self.note_origin(thing, source)
        self.number(thing)

    def note_origin(self, thing: Any, source: Any) -> None:
        self._origins.setdefault(id(thing), (thing, source))

    def set_origin(self, thing: Any, source: Any) -> None:
        self._origins[id(thing)] = thing, source

    def reserve(self, last: int) -> None:
        """Keep the numbers up to `last` for a script's own objects."""
        check_elements(last)
        self.objects += [None] * (last - len(self.objects))

    def has_origin(self, thing: Any) -> bool:
        return id(thing) in self._origins

    def origin_of(self, thing: Any) -> Any:
        """The origin. For an object that the library made on its own, the list of its name."""
        if self.has_origin(thing):
            return self._origins[id(thing)][1]
        return Cons(getattr(thing, "name", kind_of(thing).lower()), None)


def catalogue() -> Catalogue:
    return session().state(Catalogue)


_SEARCHERS = [symbol(name) for name in ("search-efhm", "slot-unbound", "efhm")]


class _Search:
    """What the methods of a session give as the effective homology of its complex, if anything."""

    def __init__(self) -> None:
        self._home = session()

    def __call__(self, complex: ChainComplex) -> Equivalence | Reduction | None:
        if session() is not self._home:
            return self._home.call(self, complex)
        if not any(hasattr(name.function, "generic") for name in _SEARCHERS):
            return None
        from .homology_search import by_methods

        return by_methods(complex, catalogue().origin_of(complex))

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return type(None), ()  # a session cannot follow its objects to another process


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


class Kind(NamedTuple):
    """What `numbered` declares."""

    title: str
    test: Callable[[Any], object]
    details: Callable[[Any], str] | None


_KINDS: Table[type, list[Kind]] = Table()


def numbered(
    cls: type,
    name: str,
    title: str,
    test: Callable[[Any], object] = lambda thing: True,
    details: Callable[[Any], str] | None = None,
) -> None:
    """Give K-numbers to the instances of a class, and a kind to those that pass `test`.

    The kind has a `name` for `typep`, and prints as `[K7 title details]`. The kinds of one class
    are declared in one file, the special ones after the general ones.
    """
    if cls not in _KINDS.loaded:
        _KINDS[cls] = []
        printed(cls)(_numbered_form)
    _KINDS[cls].append(Kind(title, test, details))
    lisp_type(name, lambda value: isinstance(value, cls) and test(value))


def _kinds(thing: Any) -> list[Kind]:
    """The kinds of an object, the most special first."""
    declared = (kind for cls in type(thing).__mro__ for kind in reversed(_KINDS.get(cls, [])))
    return [kind for kind in declared if kind.test(thing)]


def is_numbered(thing: Any) -> bool:
    return any(cls in _KINDS for cls in type(thing).__mro__)


def kind_of(thing: Any) -> str:
    return "Simplicial-Set" if _is_plain(thing) else _kinds(thing)[0].title


def label(thing: Any) -> str:
    """The K-number as it prints inside another object."""
    return f"K{catalogue().number(thing)}"


def _numbered_form(thing: Any, printer: Printer) -> str:
    own, title = label(thing), kind_of(thing)
    if isinstance(thing, ChainComplex) and thing.own_filtration is not None:
        title = f"Filtered-{title}"  # a product prints as in Kenzo, whatever its factors have
    elif isinstance(thing, Morphism) and title == "Morphism" and thing.target is integers():
        return f"[{own} Cohomology-Class on {label(thing.source)} of degree {-thing.degree}]"
    details = next((kind.details for kind in _kinds(thing) if kind.details), None)
    return f"[{own} {title} {details(thing)}]" if details else f"[{own} {title}]"


def _ends(morphism: Morphism) -> str:
    return f"{label(morphism.source)} -> {label(morphism.target)}"


numbered(ChainComplex, "chain-complex", "Chain-Complex")
numbered(ChainComplex, "algebra", "Algebra", is_algebra)
numbered(ChainComplex, "coalgebra", "Coalgebra", is_coalgebra)
numbered(ChainComplex, "hopf-algebra", "Hopf-Algebra", lambda x: is_algebra(x) and is_coalgebra(x))
numbered(SimplicialSet, "simplicial-set", "Simplicial-Set")
numbered(SimplicialSet, "kan", "Kan-Simplicial-Set", is_kan)
numbered(SimplicialGroup, "simplicial-group", "Simplicial-Group")
numbered(SimplicialGroup, "ab-simplicial-group", "Abelian-Simplicial-Group", lambda x: x.is_abelian)
numbered(Morphism, "morphism", "Morphism", details=lambda f: f"(degree {f.degree}): {_ends(f)}")
numbered(SimplicialMap, "simplicial-mrph", "Simplicial-Morphism", details=_ends)
numbered(
    TwistingOperator,
    "fibration",
    "Fibration",
    details=lambda twist: f"{label(twist.base)} -> {label(twist.group)}",
)
numbered(
    Reduction, "reduction", "Reduction", details=lambda r: f"{label(r.top)} => {label(r.bottom)}"
)
numbered(
    Equivalence,
    "homotopy-equivalence",
    "Homotopy-Equivalence",
    details=lambda e: f"{label(e.source)} <= {label(e.middle)} => {label(e.effective)}",
)
# To Kenzo, a twisting operator is a simplicial morphism of degree -1.
lisp_type("morphism", (Morphism, TwistingOperator))
lisp_type("simplicial-mrph", (SimplicialMap, TwistingOperator))
lisp_type("filtered-chain-complex", lambda x: isinstance(x, ChainComplex) and x.filtration)
lisp_type("filtered-simplicial-set", lambda x: isinstance(x, SimplicialSet) and x.filtration)
lisp_type("filtered-simplicial-group", lambda x: isinstance(x, SimplicialGroup) and x.filtration)
accepts(SimplicialSet, "a simplicial set", lambda x: SimplicialSet.standing_for(x) or MISSING)
accepts(Group, "a group", lambda x: x if isinstance(x, Group) else Group.standing_for(x) or MISSING)
accepts(TwistingOperator, "a fibration (twisting operator)")
accepts(Equivalence, "a homotopy equivalence")


def _is_plain(thing: Any) -> bool:
    """In Kenzo, projective space is no group until `k-z2-1` has made it one."""
    return isinstance(thing, ProjectiveSpace) and not catalogue().has_binary_group


Structure = ChainComplex | Morphism | Reduction | Equivalence
