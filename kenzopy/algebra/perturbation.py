"""The two perturbation lemmas. A perturbation is a map δ of degree -1 with (d + δ)² = 0.

The basic lemma is due to Shih (1962) and R. Brown (1967); see docs/references.md.
"""

from collections.abc import Callable
from functools import partial

from ..arguments import typed
from ..errors import InputError
from ..lattices.vectors import add_into, scaled
from ..memory import Memo, construction
from .chains import ZERO, Generator, Terms
from .complexes import ChainComplex
from .morphisms import Morphism, trusted_map
from .recurrences import EndlessPathError, Recurrence
from .reductions import Equivalence, Reduction

_MAX_POWER = 1000


def _require_perturbation(complex: ChainComplex, delta: Morphism) -> None:
    if (delta.source, delta.target, delta.degree) != (complex, complex, -1):
        raise InputError(f"a perturbation of {complex} maps it to itself with degree -1: {delta}")


@construction
def perturbed(complex: ChainComplex, delta: Morphism, trusted: bool = False) -> ChainComplex:
    """The complex with differential d + δ."""
    _require_perturbation(complex, delta)
    if delta.is_zero:
        return complex
    total = complex.d + delta
    name = complex.name if complex.name.startswith("perturbed") else f"perturbed {complex.name}"
    return complex.with_boundary(lambda n, x: total.apply(n, {x: 1}), name, trusted)


class _Series(Recurrence):
    """One degree of u ∘ (1 + δh)⁻¹, from  value(x) = u(x) - value(δ h x)."""

    __slots__ = ("direct",)

    def __init__(self, u: Morphism, delta_h: Morphism, degree: int) -> None:
        def step(x: Generator) -> tuple[Terms, Terms]:
            return u.apply(degree, {x: 1}), scaled(delta_h.images[degree][x], -1)

        super().__init__(step, "the perturbation is not locally nilpotent", finite=False)
        self.direct: tuple[Callable[[Terms], Terms], ...] = (
            partial(u.apply, degree),
            partial(delta_h.apply, degree),
        )

    def __missing__(self, root: Generator) -> Terms:
        try:
            return super().__missing__(root)
        except EndlessPathError as error:
            if not error.loop:
                raise
            # Terms may cancel around a loop of generators, so try the series itself.
            u, delta_h = self.direct
            total: Terms = {}
            power = {root: 1}
            for _ in range(_MAX_POWER):
                add_into(total, u(power))
                if not (power := scaled(delta_h(power), -1)):
                    self[root] = total
                    return total
            raise


def over_one_plus(u: Morphism, v: Morphism) -> Morphism:
    """u (1 + v)⁻¹ = Σ u (-v)^i, for a locally nilpotent map v of degree 0."""
    if v.is_zero:
        return u
    tables = Memo[int, Memo[Generator, Terms]](partial(_Series, u, v))
    return Morphism.from_tables(u.source, u.target, u.degree, tables)


def _basic(
    reduction: Reduction,
    delta: Morphism,
    top: ChainComplex | None = None,
    bottom: Callable[[Morphism], ChainComplex] | None = None,
    delta_h: Morphism | None = None,
) -> tuple[Reduction, Morphism]:
    """`top` is the perturbed top, if that exists already; `bottom` builds the new bottom from its
    perturbation; and `delta_h` is a quicker form of δh.
    """
    f, g, h = reduction.f, reduction.g, reduction.h
    _require_perturbation(reduction.top, delta)
    new_top = top or perturbed(reduction.top, delta)
    if reduction.is_trivial:
        return Reduction.trivial(new_top), delta
    delta_h = delta_h or delta @ h
    new_f, new_h = over_one_plus(f, delta_h), over_one_plus(h, delta_h)
    new_g = g - new_h @ delta @ g
    induced = new_f @ delta @ g
    if bottom is not None:
        new_bottom = bottom(induced)
    elif top is not None:
        new_bottom = perturbed(reduction.bottom, induced, top.trusted and reduction.bottom.trusted)
    else:
        new_bottom = perturbed(reduction.bottom, induced)
    result = Reduction(new_f, new_g, new_h, name=f"perturbed {reduction.name}")
    return result.between(new_top, new_bottom), induced


def _easy(
    reduction: Reduction, delta: Morphism, bottom: ChainComplex | None = None
) -> tuple[Reduction, Morphism]:
    _require_perturbation(reduction.bottom, delta)
    bottom = bottom or perturbed(reduction.bottom, delta)
    if reduction.is_trivial:
        return Reduction.trivial(bottom), delta
    induced = reduction.g @ delta @ reduction.f
    return reduction.between(perturbed(reduction.top, induced), bottom), induced


@typed
def basic_perturbation(reduction: Reduction, delta: Morphism) -> tuple[Reduction, Morphism]:
    """The reduction for a perturbation δ of the top, and the perturbation f' δ g of the bottom.

    With φ = (1 + δh)⁻¹, which needs δh to be locally nilpotent,

        f' = f φ,    h' = h φ,    g' = g - h' δ g.

    >>> import kenzopy as kz
    >>> circle = kz.simplicial_complex([(0, 1), (1, 2), (0, 2)])
    >>> reduction, delta = kz.basic_perturbation(kz.morse_reduction(circle), 0 * circle.d)
    >>> reduction.bottom.homology(1)
    Z
    """
    return _basic(reduction, delta)


@typed
def easy_perturbation(reduction: Reduction, delta: Morphism) -> tuple[Reduction, Morphism]:
    """The reduction for a perturbation δ of the bottom, and the perturbation g δ f of the top.

    >>> import kenzopy as kz
    >>> plane = kz.moore_space(2, 1)
    >>> reduction, delta = kz.easy_perturbation(kz.Reduction.trivial(plane), plane.d)
    >>> reduction.top.homology(1)
    Z/4
    """
    return _easy(reduction, delta)


def special_perturbation(reduction: Reduction, delta: Morphism) -> Reduction:
    """The basic lemma for a perturbation that is known to change neither g nor the bottom."""
    if delta.is_zero:
        return reduction
    new, bottom = _basic(reduction, delta)[0], reduction.bottom
    f, g = new.f.between(new.top, bottom), reduction.g.between(bottom, new.top)
    return Reduction(f, g, new.h, name=new.name)


def perturb(
    equivalence: Equivalence,
    delta: Morphism,
    source: ChainComplex | None = None,
    effective: Callable[[Morphism], ChainComplex] | None = None,
    inert: Callable[[Generator], bool] | None = None,
) -> Equivalence:
    """The equivalence for a perturbation of its source: the easy lemma, then the basic one.

    `source` is the perturbed source, and `effective` builds the new effective complex from its
    perturbation. `inert` tells generators on which δh is known to vanish, so that h is not needed.
    """
    left, induced = _easy(equivalence.left, delta, source)
    delta_h = whole = induced @ equivalence.right.h
    if inert is not None and not whole.is_zero:
        middle = equivalence.middle
        delta_h = trusted_map(
            middle, middle, 0, lambda n, x: ZERO if inert(x) else whole.formula(n, x)
        )
    right, _ = _basic(equivalence.right, induced, left.top, effective, delta_h)
    return Equivalence(left, right)
