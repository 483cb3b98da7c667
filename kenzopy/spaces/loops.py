"""Kan's loop group, and its reduction onto the cobar construction.

The sources are Kan (1958) and Adams (1956); see docs/references.md.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property

from ..algebra.bar import commutative_bar
from ..algebra.chains import ZERO, Generator, Terms, sign
from ..algebra.cobar import CobarWord, cobar_construction, cobar_equivalence
from ..algebra.complexes import ChainComplex
from ..algebra.degrees import FROM_ZERO
from ..algebra.lineage import Ingredient, unnatural
from ..algebra.morphisms import Morphism, trusted_map
from ..algebra.reductions import Equivalence, Reduction
from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route, same_as
from ..algebra.suspensions import dual
from ..algebra.tensors import tensor_complexes
from ..arguments import require_integer, typed
from ..errors import HypothesisError, InputError, shown
from ..lattices.vectors import add_into, collect
from ..memory import Interned, construction, graded
from ..morse.finite import morse_reduction
from ..simplicial.degeneracies import AnySimplex, compose, degenerate, full, remove
from ..simplicial.folding import Model
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.products import ProductSimplex
from ..simplicial.reduced_models import reduced_model
from ..simplicial.sets import SimplicialSet
from .fibrations import TwistedProduct, TwistingOperator
from .simplicial_groups import SimplicialGroup

Letter = tuple[int, Generator, int]


class Loop(Interned):
    """A simplex of a loop group: a word of letters (mask, x, exponent).

    A letter is a power of the generator t(s_mask x), where x is a non-degenerate simplex of the
    space and the bits of `mask` say which degeneracies are applied to it.

    >>> import kenzopy as kz
    >>> (cycle,) = kz.loop_space(kz.sphere(3)).homology(2).generators
    >>> list(cycle) == [kz.Loop((0, "S3", 1))]
    True
    """

    __slots__ = ()


def _word(n: int, letters: Iterable[Letter]) -> AnySimplex:
    """The n-simplex of a word: freely reduced, with the letters' common degeneracies pulled out."""
    word: list[Letter] = []
    for letter in letters:
        mask, x, exponent = letter
        if mask >> n:  # t of a last degeneracy is the identity
            continue
        if word and word[-1][0] == mask and word[-1][1] == x:
            if exponent := exponent + word.pop()[2]:
                word.append((mask, x, exponent))
        else:
            word.append(letter)
    common = (1 << n) - 1
    for mask, _, _ in word:
        common &= mask
    if common:
        word = [(remove[mask, common], x, exponent) for mask, x, exponent in word]
    return common, Loop.of[tuple(word)]


def _letters(simplex: AnySimplex) -> Sequence[Letter]:
    mask, loop = simplex
    return [(compose[mask, own], x, k) for own, x, k in loop.parts] if mask else loop.parts


class LoopGroup(SimplicialGroup):
    """(GX)_n is the free group on the t(x), x in X_{n+1}, with t(s_n y) = 1."""

    def __init__(self, space: SimplicialSet) -> None:
        self.space = self.looped = space
        super().__init__(
            None,
            base_point=Loop(),
            degrees=FROM_ZERO,
            sort_key=lambda loop: [(mask, space.sort_key(x), k) for mask, x, k in loop.parts],
            name=f"loops on {space.name}",
        )
        self.trusted = space.trusted
        self.built_from([space], self._made_of, unnatural)

    def _made_of(self, n: int, loop: Generator) -> list[Ingredient] | None:
        if not isinstance(loop, Loop):
            return None
        return [(0, n + 1 - mask.bit_count(), x) for mask, x, _ in loop.parts]

    def _faces(self, n: int, loop: Loop) -> Sequence[AnySimplex]:
        """d_i t(x) = t(d_i x), but d_n t(x) = t(d_{n+1} x)⁻¹ t(d_n x)."""
        if not isinstance(loop, Loop):
            raise InputError(f"{shown(loop)} is not a loop")
        table = self.space.faces[n + 1]
        sides = [(table[mask, x], exponent) for mask, x, exponent in loop.parts]
        last: list[Letter] = []
        for faces, k in sides:
            first, second = (faces[n + 1], faces[n]) if k > 0 else (faces[n], faces[n + 1])
            if first[0] >> (n - 1) or second[0] >> (n - 1) or first == second:
                last += [(*first, -abs(k)), (*second, abs(k))]
            else:
                last += [(*first, -1), (*second, 1)] * abs(k)
        words = [[(*faces[i], k) for faces, k in sides] for i in range(n)]
        return [_word(n - 1, letters) for letters in (*words, last)]

    def _multiply(self, n: int, first: AnySimplex, second: AnySimplex) -> AnySimplex:
        return _word(n, (*_letters(first), *_letters(second)))

    def _inverse(self, n: int, loop: Loop) -> AnySimplex:
        return 0, Loop.of[tuple((mask, x, -k) for mask, x, k in reversed(loop.parts))]

    def is_reduced(self, dimension: int = 0) -> bool | None:
        return self.space.is_reduced(dimension + 1)

    @cached_property
    def paths(self) -> "PathSpace":
        """The contractible total space X ×_t GX."""
        return PathSpace(self)

    def _find_effective_homology(self) -> Equivalence:
        space = self.space
        if space.is_reduced(1) is False:
            raise HypothesisError(_why_not(space))
        small = space.effective_homology
        if small.effective.basis(1) or len(small.effective.basis(0)) > 1:
            shrunk = morse_reduction(small.effective, degrees=range(1, 3))
            small = small.then(Equivalence.of(shrunk))
            if small.effective.basis(1):
                raise HypothesisError(_why_not(space))
        return Equivalence.of(self.paths.cobar_reduction()).then(cobar_equivalence(small))

    @property
    def innermost(self) -> tuple[SimplicialSet, int]:
        """X and k, for this is Ω^k X."""
        space, times = self.space, 1
        while isinstance(space, LoopGroup):
            space, times = space.space, times + 1
        return space, times

    @cached_property
    def cell_model(self) -> ChainComplex | None:
        """Milgram's model (1966) of Ω^k Σ^k.

        It is dual to the k-fold bar construction of the cochains, with no products.
        """
        space, times = self.innermost
        if space.suspensions < times or not space.is_reduced(times):
            return None
        cells = space.effective_complex
        if any(map(cells.basis, range(1, times + 1))):
            return None
        algebra = dual(cells)
        algebra.product = trusted_map(
            tensor_complexes(algebra, algebra), algebra, 0, lambda n, x: ZERO
        )
        for _ in range(times):
            algebra = commutative_bar(algebra, direction=-1)
        return dual(algebra)


@HOMOLOGY.theorem(LoopGroup, Cost.MODEL)
def milgram(loops: LoopGroup, question: HomologyQuestion) -> Route | None:
    if loops.cell_model is None:
        return None
    return question.from_model("Milgram's cell model", loops.cell_model)


@HOMOTOPY.theorem(LoopGroup, Cost.SMALLER_QUESTION)
def looping(loops: LoopGroup, question: HomotopyQuestion) -> Route:
    """π_n ΩX = π_{n+1} X. A word on one component of ΩX says nothing about π₁X."""
    above = HomotopyQuestion(
        question.degree + 1, question.assumed and loops.is_reduced() is not False
    )
    route = HOMOTOPY.route(loops.space.original or loops.space, above)
    return same_as("the homotopy of the base, one degree higher", route)


def _why_not(space: SimplicialSet) -> str:
    if (group := space.homology(1)).rank:
        return (
            f"H_1 of {space} is {group}, so its loop space has infinitely many components "
            "and H_0 has infinite rank"
        )
    advice = "; one component is the loops on its universal cover" * bool(group)
    return (
        f"the effective homology of a loop space needs a 1-reduced space, but {space} has edges"
        f"{advice}"
    )


class PathSpace(TwistedProduct):
    group: LoopGroup

    def __init__(self, loops: LoopGroup) -> None:
        def letter(n: int, x: Generator) -> AnySimplex:
            return 0, Loop.of[((0, x, 1),)]

        super().__init__(TwistingOperator(loops.space, loops, letter, trusted=True))
        self._model = self

    def _in_model(self, n: int, fronts: list[AnySimplex]) -> AnySimplex:
        return fronts[n]

    def _prism(self, n: int, y: AnySimplex, u: AnySimplex) -> Terms:
        """P(y, u) = Σ (-1)^(i+1) (y[0..i, n+1, …, n+1], s_i u), for y of dimension n + 1."""
        total: Terms = {}
        if y[0] == full(n + 1):
            return total
        for i in range(n, -1, -1):
            a, x = degenerate(full(n - i) << (i + 1), y)
            b, g = degenerate(1 << i, u)
            if not a & b:
                total[ProductSimplex.of[a, x, b, g]] = sign(i + 1)
            if i:
                y = self.base.faces[i + 1][y][i]
        return total

    def _unwind(self, n: int, u: AnySimplex) -> tuple[Terms, AnySimplex]:
        """Two prisms join (*, u) to (*, v), for v the loop u without its first letter."""
        (mask, x, exponent), *rest = _letters(u)
        step = 1 if exponent > 0 else -1
        v = _word(n, [(mask, x, exponent - step)] * (exponent != step) + rest)
        y = mask, x
        side = degenerate(1 << n, self.base.faces[n + 1][y][n + 1])
        if step > 0:
            return add_into(self._prism(n, y, v), self._prism(n, side, u), -1), v
        return add_into(self._prism(n, side, v), self._prism(n, y, u), -1), v

    def _contract_loop(self, n: int, u: AnySimplex) -> Terms:
        total: Terms = {}
        while not u[0] and u[1].parts:
            prisms, u = self._unwind(n, u)
            add_into(total, prisms)
        return total

    @cached_property
    def contraction(self) -> Morphism:
        """H with d H + H d = 1 in positive degrees: go to the fibre, then unwind the loop."""

        def on_simplex(n: int, simplex: ProductSimplex) -> Terms:
            x, u = simplex.parts[:2], simplex.parts[2:]
            return add_into(self._contract_loop(n, u), self._prism(n, degenerate(1 << n, x), u))

        return trusted_map(self, self, 1, on_simplex)

    def cobar_reduction(self) -> Reduction:
        """C(GX) ⇒ Cobar(CX). If the contraction takes a to * ⊗ a₀ + Σ cᵢ ⊗ aᵢ, then

            g[c₁|…|cₖ] = ± τ(c₁)…τ(cₖ),   f(a) = Σ ± [cᵢ | f(aᵢ)],   h(a) = a₀ + Σ ± τ(cᵢ) h(aᵢ).

        The signs turn Koszul's convention into that of the cobar construction.
        """
        loops, words, action = self.group, cobar_construction(self.base), self.action
        project = self.eilenberg_zilber.f
        contracted = graded(lambda n, a: project.apply(n + 1, self._contract_loop(n, (0, a))))

        def act(q: int, c: Generator, m: int, chain: Terms, factor: int, total: Terms) -> Terms:
            for a, k in chain.items():
                add_into(total, action[q][c, m, a], factor * k)
            return total

        def on_loop(n: int, a: Loop) -> Terms:
            if not n:
                return {CobarWord(): 1}
            return collect(
                (CobarWord.of[(q - 1, c), *word.parts], sign(1 + len(word.parts) * (q - 1)) * k * j)
                for (q, c, m, rest), k in contracted[n][a].items()
                if q
                for word, j in f.images[m][rest].items()
            )

        def on_word(n: int, word: CobarWord) -> Terms:
            if not word.parts:
                return {Loop(): 1}
            (label, c), rest = word.parts[0], word.parts[1:]
            image = g.images[n - label][CobarWord.of[rest]]
            return act(label + 1, c, n - label, image, sign(1 + len(rest) * label), {})

        def homotopy(n: int, a: Loop) -> Terms:
            total: Terms = {}
            for (q, c, m, rest), k in contracted[n][a].items():
                if q:
                    act(q, c, m + 1, h.images[m][rest], sign(q - 1) * k, total)
                else:
                    add_into(total, {rest: k})
            return total

        f, g = trusted_map(loops, words, 0, on_loop), trusted_map(words, loops, 0, on_word)
        h = trusted_map(loops, loops, 1, homotopy)
        return Reduction(f, g, h, name="contraction of the path space")


_loop_group = construction(LoopGroup)


def _loopable(space: SimplicialSet, times: int) -> SimplicialSet:
    """A space with the same Ω^k, which has one vertex, as have its first k - 1 loop groups."""
    model = reduced_model(space, times)
    if space.is_reduced(times - 1) is not False:
        is_better = not (times > 1 and isinstance(model, Model)) and model.is_reduced(times)
        return model if is_better else space
    if model.is_reduced() is False:
        if (count := space.homology(0).rank) == 1:
            fault = "several vertices and infinitely many edges"
        else:
            fault = f"{count} components; take one `component` of it" if count else "no vertex"
        raise HypothesisError(f"a loop space needs a reduced space, but {space} has {fault}")
    if model.is_reduced(times - 1) is False:
        from .covers import universal_cover

        model = reduced_model(universal_cover(model), times)
    if model.is_reduced(times - 1) is False:
        raise HypothesisError(
            f"{times} loops need a {times - 1}-reduced space, and none is found for {space} or for "
            f"its universal cover: that has to be {times - 1}-connected and of finite type"
        )
    return model


@typed
def loop_space(space: SimplicialSet, times: int = 1) -> LoopGroup:
    """Kan's loop group, iterated, of any connected space or picture.

    A space with simplices in dimensions 1 to `times` is replaced by a model with as few as can be,
    and the loops are words in the simplices of that model.

    >>> from kenzopy import projective_space, sphere
    >>> loop_space(sphere(3), 2).homology(4)
    Z/6
    >>> loop_space(projective_space(1, 3)).homology(0)
    Z^2
    """
    require_integer(times, 1, "the number of loops", 40)
    if isinstance(space, LoopGroup) and space.is_reduced(times - 1) is False:
        space, more = space.innermost
        times += more
    loops = _loop_group(_loopable(space, times))
    for _ in range(times - 1):
        loops = _loop_group(loops)
    return loops
