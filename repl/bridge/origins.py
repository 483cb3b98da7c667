"""Origins as Kenzo words them, for objects whose parts tell how they were made."""

from typing import Any

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.lineage import same_cell
from kenzopy.algebra.morphisms import Morphism, zero_morphism
from kenzopy.algebra.reductions import Equivalence, Reduction
from kenzopy.algebra.tensors import TensorProduct
from kenzopy.simplicial.products import CartesianProduct, cartesian_product

from .catalogue import catalogue, made, origin
from .declare import Cons, Symbol, items, symbol
from .settings import in_kenzo_dialect

_RENAMED = {
    "GRML": "group-multiplication",
    "GRIN": "group-inversion",
    "SMGR-FIBRATION": "simplicial-group-fibration",
}
_OWN_NAMES = {"circle": "circle", "reduction onto the circle": "kz1-rdct"}
_WITH_STRATEGY = {"2MRPH-CMPS", "2MRPH-ADD", "2MRPH-SBTR"}
_NAMED_BY_PARTS = {"ECHCM", "BAR", "COBAR", "TWISTED-TNSR-PRDC"}


def _unperturbed(complex: ChainComplex) -> ChainComplex | None:
    return complex.lineage.inputs[0] if complex.lineage.made_of is same_cell else None


def graded_module(complex: ChainComplex) -> ChainComplex:
    """The first complex with these generators, of which this one may be a perturbation."""
    if (plain := _unperturbed(complex)) is not None:
        return graded_module(plain)
    if isinstance(complex, CartesianProduct) and complex.is_twisted:
        return cartesian_product(*complex.factors)
    return complex


def moved(morphism: Morphism, source: ChainComplex, target: ChainComplex) -> Morphism:
    """The morphism between these ends, where they differ from its own in the differential only."""

    def end(own: ChainComplex, wanted: ChainComplex) -> ChainComplex:
        return wanted if own is wanted or graded_module(own) is graded_module(wanted) else own

    ends = end(morphism.source, source), end(morphism.target, target)
    if ends == (morphism.source, morphism.target):
        return morphism
    return made("change-sorc-trgt", Morphism.between, morphism, *ends)


def as_perturbation(delta: Morphism, complex: ChainComplex) -> Morphism:
    """The morphism on this complex. As in Kenzo, a `zero-mrph` may have any degree."""
    delta = moved(delta, complex, complex)
    if delta.is_zero and delta.degree != -1:
        return made("zero-mrph", zero_morphism, delta.source, delta.target, -1)
    return delta


def _from_parts(thing: Any) -> Cons | None:
    if isinstance(thing, TensorProduct):
        return origin("tnsr-prdc", *thing.lineage.inputs)
    if isinstance(thing, CartesianProduct) and not thing.is_twisted:
        return origin("crts-prdc", *thing.factors)
    if isinstance(thing, ChainComplex) and (plain := _unperturbed(thing)) is not None:
        key, known = ("perturbation", thing), catalogue().results
        return origin("add", plain, known.setdefault(key, thing.d.between(plain, plain) - plain.d))
    if isinstance(thing, Morphism) and thing.is_identity:
        return origin("idnt-mrph", thing.source)
    if isinstance(thing, Morphism) and thing.is_zero:
        return origin("zero-mrph", thing.source, thing.target, thing.degree)
    if isinstance(thing, Reduction) and thing.is_trivial:
        return origin("trivial-rdct", thing.top)
    if isinstance(thing, Reduction):
        return origin("build-rdct", thing.f, thing.g, thing.h)
    if isinstance(thing, Equivalence):
        return origin("build-hmeq", thing.left, thing.right)
    return None


def shown_origin(thing: Any) -> Any:
    """What `orgn` gives. In Kenzo's dialect, that is also where kenzopy's own words differ."""
    source = catalogue().origin_of(thing)
    head = source.car if type(source) is Cons else None
    if in_kenzo_dialect() and getattr(thing, "name", None) in _OWN_NAMES:
        return origin(_OWN_NAMES[thing.name])
    if not catalogue().has_origin(thing):
        return _from_parts(thing) or source
    if not in_kenzo_dialect():
        return source
    if source is None and isinstance(thing, Reduction | Equivalence):
        return _from_parts(thing)
    if type(head) is not Symbol:
        return source
    if head.name in _RENAMED:
        return Cons(symbol(_RENAMED[head.name]), source.cdr)
    if head.name in _WITH_STRATEGY:
        maps = items(source.cdr)
        strategies = {getattr(each, "strategy", "cmbn") for each in maps}
        return origin(head.name, *maps, symbol(":gnrt" if strategies == {"gnrt"} else ":cmbn"))
    return (_from_parts(thing) if head.name in _NAMED_BY_PARTS else None) or source
