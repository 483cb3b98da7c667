"""Kenzo's classes as a script's classes see them: how instances are made, and their slots."""

from collections.abc import Callable
from typing import Any

from kenzopy.algebra.chains import Generator, Terms
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism, OnGenerator
from kenzopy.algebra.tensors import tensor_complexes
from kenzopy.groups.discrete import Group
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.simplicial_groups import GivenGroup, SimplicialGroup

from ..lisp.builtins.objects.natives import NATIVE_CLASSES, NATIVE_SLOTS, NativeClass, NativeSlot
from ..lisp.builtins.objects.slots import set_slot_value
from ..lisp.names.declarations import OPERATORS
from .builders import preferred
from .callbacks import ScriptBasis
from .catalogue import catalogue, is_numbered
from .declare import (
    MISSING,
    TYPES,
    LispError,
    Symbol,
    brief,
    conversion_for,
    lisp_function,
    session,
    symbol,
    wrong_type,
)
from .generators import freeze
from .groups import Asked

_Initargs = dict[str, Any]


def _run(name: str, *arguments: Any, **keywords: Any) -> Any:
    """A command on Lisp values, whatever the script has made of its name."""
    flat = [each for key, value in keywords.items() for each in (symbol(f":{key}"), value)]
    return OPERATORS[name.upper()].function(*arguments, *flat)


class _LateBoundary:
    """A differential names its complex, so a script can give it only after `make-instance`."""

    def __init__(self, derived: OnGenerator | None) -> None:
        """`derived` is what the faces of a simplicial set give, which serves until then."""
        self.formula, self.is_open = derived, True

    def __call__(self, degree: int, generator: Generator) -> Terms:
        if self.formula is None:
            raise LispError("the slot DFFR of the chain complex is unbound")
        self.is_open = False
        return self.formula(degree, generator)

    def give(self, own: OnGenerator) -> None:
        self.formula = preferred(own, self.formula, "DFFR") if self.formula else own
        self.is_open = False


def _awaiting_differential(complex: ChainComplex) -> ChainComplex:
    has_faces = isinstance(complex, SimplicialSet)
    complex.boundary = _LateBoundary(complex.boundary if has_faces else None)
    vars(complex).pop("d", None)
    return complex


def _complex(**given: Any) -> Any:
    unused = {"intr-dffr": lisp_function(lambda combination: None), "strt": symbol(":cmbn")}
    return _awaiting_differential(_run("build-chcm", **given, **unused))


def _space(bsgn: Any = None, **given: Any) -> Any:
    return _awaiting_differential(_run("build-smst", bspn=bsgn, **given))


def _simplicial_group(builder: str) -> Callable[..., Any]:
    def make(**given: Any) -> Any:
        raise LispError(
            f"the laws of a simplicial group name the group itself: make it with {builder}, and "
            "give it its class with CHANGE-CLASS"
        )

    return make


def _reduction(tcc: Any = None, bcc: Any = None, **maps: Any) -> Any:
    return _with_ends(_run("build-rdct", **maps), tcc=tcc, bcc=bcc)


def _equivalence(lbcc: Any = None, tcc: Any = None, rbcc: Any = None, **parts: Any) -> Any:
    return _with_ends(_run("build-hmeq", **parts), lbcc=lbcc, tcc=tcc, rbcc=rbcc)


def _with_ends(thing: Any, **ends: Any) -> Any:
    for name, end in ends.items():
        if end is not None and end is not _run(name, thing):
            raise LispError(f":{name.upper()} is {brief(end)}, which is not that end of the maps")
    return thing


def _adopt_abelian_group(group: Any) -> bool:
    """A finite group is checked. An infinite one is taken at its word, as by `build-ab-group`."""
    if isinstance(group, Group) and group.may_be_declared_abelian:
        group.is_abelian = True
    return isinstance(group, Group) and group.is_abelian


def _adopt_abelian_space(group: Any) -> bool:
    """Only a script's own group is taken at its word; the library knows those that it builds."""
    if isinstance(group, GivenGroup):
        group.is_abelian = True
    return isinstance(group, SimplicialGroup) and group.is_abelian


def _declare_class(
    name: str,
    make: str | Callable[..., Any],
    first: str,
    later: str = "",
    adopt: type | Callable[[Any], object] | None = None,
) -> None:
    """`make` takes the `first` initargs. The `later` ones and the origin are set as slots."""

    def instance(initargs: dict[Symbol, Any]) -> Any:
        given = {key.name.lower(): value for key, value in initargs.items()}
        parts = {key: given.pop(key) for key in first.split() if key in given}
        thing = _run(make, **parts) if isinstance(make, str) else make(**parts)
        for slot, value in given.items():
            set_slot_value(value, thing, symbol(slot))
        return thing

    def adopts(thing: Any) -> object:
        if isinstance(adopt, type):
            return isinstance(thing, adopt)
        return (adopt or TYPES[name.upper()])(thing)

    keys = frozenset(symbol(f":{key}") for key in f"{first} {later} orgn".split())
    NATIVE_CLASSES[name.upper()] = NativeClass(keys, instance, adopts)


_CELLS, _CHAINS = "cmpr basis bsgn", "dffr grmd efhm"
_FACES, _GROUP = f"{_CELLS} face", "elements cmpr mult inv nullel"
_LAWS = f"{_CHAINS} cprd aprd kfll grml grin"
_declare_class("chain-complex", _complex, _CELLS, _CHAINS)
_declare_class("coalgebra", _complex, _CELLS, f"{_CHAINS} cprd", ChainComplex)
_declare_class("algebra", _complex, _CELLS, f"{_CHAINS} aprd", ChainComplex)
_declare_class("hopf-algebra", _complex, _CELLS, f"{_CHAINS} cprd aprd", ChainComplex)
_declare_class("filtered-chain-complex", _complex, _CELLS, f"{_CHAINS} flin", ChainComplex)
_declare_class("simplicial-set", _space, _FACES, f"{_CHAINS} cprd")
_declare_class("filtered-simplicial-set", _space, _FACES, f"{_CHAINS} cprd flin", SimplicialSet)
_declare_class("kan", _space, _FACES, f"{_CHAINS} cprd kfll", SimplicialSet)
_declare_class("simplicial-group", _simplicial_group("BUILD-SMGR"), _FACES, _LAWS)
_declare_class(
    "ab-simplicial-group", _simplicial_group("BUILD-AB-SMGR"), _FACES, _LAWS, _adopt_abelian_space
)
_declare_class("morphism", "build-mrph", "sorc trgt degr intr strt")
_declare_class("simplicial-mrph", "build-smmr", "sorc trgt degr intr strt sintr")
_declare_class("reduction", _reduction, "tcc bcc f g h")
_declare_class("homotopy-equivalence", _equivalence, "lbcc tcc rbcc lf lg lh rf rg rh lrdct rrdct")
_declare_class("group", "build-group", _GROUP, "resolution")
_declare_class("ab-group", "build-ab-group", _GROUP, "resolution", _adopt_abelian_group)


def _required_complex(thing: Any) -> ChainComplex:
    if not isinstance(thing, ChainComplex):
        raise wrong_type(thing, "a chain complex")
    return thing


def _required_map(value: Any, source: ChainComplex, target: ChainComplex, degree: int) -> Morphism:
    wanted = source, target, degree
    if not isinstance(value, Morphism) or (value.source, value.target, value.degree) != wanted:
        ends = f"from {brief(source)} to {brief(target)}"
        raise wrong_type(value, f"a morphism of degree {degree} {ends}")
    return value


def _lacks_differential(thing: Any) -> bool:
    boundary = _required_complex(thing).boundary
    return isinstance(boundary, _LateBoundary) and boundary.is_open


def _set_differential(complex: Any, value: Any) -> None:
    if not _lacks_differential(complex):
        raise LispError(f"{brief(complex)} has its differential, on which results may rest")
    complex.boundary.give(_required_map(value, complex, complex, -1).formula)


def _set_basis(complex: Any, value: Any) -> None:
    if _required_complex(complex).is_effective or complex.trusted:
        raise LispError(f"{brief(complex)} has its generators, on which results may rest")
    if (basis := conversion_for(ScriptBasis).convert(value)) is MISSING:
        raise wrong_type(value, "a basis function")
    complex._basis = basis


def _set_coproduct(complex: Any, value: Any) -> None:
    square = tensor_complexes(_required_complex(complex), complex)
    complex.diagonal = _required_map(value, complex, square, 0)


def _set_product(complex: Any, value: Any) -> None:
    square = tensor_complexes(_required_complex(complex), complex)
    complex.product = _required_map(value, square, complex, 0)


def _set_origin(thing: Any, value: Any) -> None:
    if not is_numbered(thing):
        raise wrong_type(thing, "an object with a K-number")
    catalogue().set_origin(thing, value)


def _has_homology(thing: Any) -> bool:
    return _required_complex(thing).knows_effective_homology or thing in session().state(Asked)


def _forget_homology(thing: Any) -> None:
    del _required_complex(thing).effective_homology
    session().state(Asked).discard(thing)


def _declare_slot(name: str, *parts: Any) -> None:
    NATIVE_SLOTS[name.upper()] = NativeSlot(*parts)


_declare_slot("orgn", _set_origin)
_declare_slot("dffr", _set_differential, lambda complex: not _lacks_differential(complex))
_declare_slot("basis", _set_basis)
_declare_slot("cprd", _set_coproduct)
_declare_slot("aprd", _set_product)
_declare_slot("bsgn", lambda x, cell: setattr(_required_complex(x), "base_point", freeze(cell)))
_declare_slot("flin", lambda complex, stage: _run("change-chcm-to-flcc", complex, stage))
_declare_slot("kfll", lambda space, filler: _run("smst-kan", space, filler))
# Which complexes have the same generators follows from how they were built.
_declare_slot("grmd", lambda complex, module: _required_complex(module))
_declare_slot("efhm", None, _has_homology, _forget_homology)
