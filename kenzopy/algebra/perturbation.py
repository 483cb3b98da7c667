"""The two perturbation lemmas. A perturbation is a map δ of degree -1 with (d + δ)² = 0."""

from collections.abc import Callable
from functools import partial

from ..errors import InputError
from ..lattices.vectors import add_into, scaled
from ..memory import Memo, construction
from .chains import Generator, Terms
from .complexes import ChainComplex
from .morphisms import Morphism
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


def basic_perturbation(
    reduction: Reduction,
    delta: Morphism,
    top: ChainComplex | None = None,
    bottom: Callable[[Morphism], ChainComplex] | None = None,
) -> tuple[Reduction, Morphism]:
    """The reduction for a perturbation δ of the top, and the perturbation of the bottom.

    It needs δh to be locally nilpotent. `top` is the perturbed top, if that exists already, and
    `bottom` builds the new bottom from its perturbation.
    """
    f, g, h = reduction.f, reduction.g, reduction.h
    _require_perturbation(reduction.top, delta)
    new_top = top or perturbed(reduction.top, delta)
    if reduction.is_trivial:
        return Reduction.trivial(new_top), delta
    delta_h = delta @ h

    def series(u: Morphism) -> Morphism:
        if delta_h.is_zero:
            return u
        tables = Memo[int, Memo[Generator, Terms]](partial(_Series, u, delta_h))
        return Morphism.from_tables(u.source, u.target, u.degree, tables)

    new_f, new_h = series(f), series(h)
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


def easy_perturbation(
    reduction: Reduction, delta: Morphism, bottom: ChainComplex | None = None
) -> tuple[Reduction, Morphism]:
    """The reduction for a perturbation δ of the bottom, and the perturbation g δ f of the top."""
    _require_perturbation(reduction.bottom, delta)
    bottom = bottom or perturbed(reduction.bottom, delta)
    if reduction.is_trivial:
        return Reduction.trivial(bottom), delta
    induced = reduction.g @ delta @ reduction.f
    return reduction.between(perturbed(reduction.top, induced), bottom), induced


def perturb(
    equivalence: Equivalence,
    delta: Morphism,
    source: ChainComplex | None = None,
    effective: Callable[[Morphism], ChainComplex] | None = None,
) -> Equivalence:
    """The equivalence for a perturbation of its source: the easy lemma, then the basic one."""
    left, induced = easy_perturbation(equivalence.left, delta, source)
    right, _ = basic_perturbation(equivalence.right, induced, left.top, effective)
    return Equivalence(left, right)
