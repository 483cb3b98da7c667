"""The classifying space of a simplicial group, and its vector field onto the bar construction."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product, zip_longest

from ..algebra.bar import BarWord, bar_construction, bar_equivalence, commutative_bar
from ..algebra.chains import Generator, Terms, sign
from ..algebra.complexes import ChainComplex
from ..algebra.degrees import FROM_ZERO
from ..algebra.lineage import Ingredient, unnatural
from ..algebra.morphisms import Morphism, trusted_map
from ..algebra.reductions import Equivalence, Reduction
from ..algebra.routes import Cost, Route, same_as
from ..errors import InputError, shown
from ..groups.discrete import Group
from ..lattices.vectors import without_zeros
from ..memory import Interned, Memo, construction
from ..morse.fields import (
    CRITICAL,
    SOME_TARGET,
    SOURCE,
    UNPAIRED,
    FieldReduction,
    Role,
    VectorField,
)
from ..settings import small_models
from ..simplicial.degeneracies import AnySimplex, compose, full, remove, shuffles
from ..simplicial.homotopy_routes import HOMOTOPY, HomotopyQuestion
from ..simplicial.products import path_roles
from ..simplicial.sets import SimplicialSet
from .simplicial_groups import SimplicialGroup

Entries = Sequence[AnySimplex]


class ClassifyingSimplex(Interned):
    """An n-simplex of a classifying space: a list of simplices of the group.

    (g_{n-1}, …, g_0), where g_j is a pair (mask, core) of dimension j, its *level*.

    >>> import kenzopy as kz
    >>> (cycle,) = kz.eilenberg_maclane_space(0, 2).homology(2).generators
    >>> [len(simplex.parts) for simplex in cycle]
    [2]
    """

    __slots__ = ()


_of = ClassifyingSimplex.of


class ClassifyingSpace(SimplicialSet):
    def __init__(self, group: SimplicialGroup) -> None:
        self.group = group
        super().__init__(
            None,
            self._simplices if group.is_effective else None,
            base_point=ClassifyingSimplex(),
            degrees=FROM_ZERO,
            sort_key=lambda x: [(mask, group.sort_key(core)) for mask, core in x.parts],
            name=f"B {group.name}",
        )
        self.trusted = group.trusted
        self._expanded = Memo[AnySimplex, Entries](self._expand)
        self._units = Memo[int, AnySimplex](group.point)
        self.built_from([group], self._made_of, unnatural)

    def _made_of(self, n: int, simplex: Generator) -> list[Ingredient] | None:
        if not isinstance(simplex, ClassifyingSimplex) or len(simplex.parts) != n:
            return None
        return [(0, n - k - mask.bit_count(), x) for k, (mask, x) in enumerate(simplex.parts, 1)]

    def _simplices(self, n: int) -> Iterator[ClassifyingSimplex]:
        simplices = self.group.all_simplices
        levels = ([(mask, x) for mask, x in simplices(level)] for level in reversed(range(n)))
        return (_of[entries] for entries in product(*levels) if not self._degeneracies(entries))

    def _degeneracies(self, entries: Entries) -> int:
        """s_i shows as the identity at level i, under entries that all have s_i."""
        level, mask, unit = len(entries), 0, self.group.base_point
        common = (1 << level) - 1
        for own, core in entries:
            level -= 1
            if common >> level & 1 and own + 1 == 1 << level and core == unit:
                mask |= 1 << level
            common &= own
            if not common:
                break
        return mask

    def from_entries(self, entries: Entries) -> AnySimplex:
        mask = self._degeneracies(entries)
        if not mask:
            return 0, _of[tuple(entries)]
        level, kept = len(entries), []
        for own, core in entries:
            level -= 1
            if not mask >> level & 1:
                kept.append((remove[own, mask & (1 << level) - 1], core))
        return mask, _of[tuple(kept)]

    def entries(self, simplex: AnySimplex) -> Entries:
        return self._expanded[simplex] if simplex[0] else simplex[1].parts

    def _expand(self, simplex: AnySimplex) -> Entries:
        mask, x = simplex
        rest, unit, entries = iter(x.parts), self.group.base_point, []
        for level in reversed(range(len(x.parts) + mask.bit_count())):
            below = (1 << level) - 1
            if mask >> level & 1:
                entries.append((below, unit))
            else:
                own, core = next(rest)
                entries.append((compose[mask & below, own], core))
        return entries

    def _times(self, level: int, first: AnySimplex, second: AnySimplex) -> AnySimplex:
        """The product in the group. Most entries are the identity."""
        unit = self._units[level]
        if first == unit:
            return second
        return first if second == unit else self.group.multiply(level, first, second)

    def _face_entries(self, n: int, x: ClassifyingSimplex) -> list[tuple[AnySimplex, ...]]:
        """d_i = (d_i g_{n-1}, …, d_i g_{i+1}, g_{i-1} · d_i g_i, g_{i-2}, …, g_0)."""
        entries, faces, units = x.parts, self.group.faces, self._units
        if len(entries) != n:
            raise InputError(f"{shown(x)} is not a simplex of dimension {n}")
        # sides[i] holds the i-th faces of the entries of level i and above.
        sides = list(zip_longest(*[faces[n - 1 - k][entries[k]] for k in range(n - 1)])) or [()]
        found = [sides[0]]
        for i in range(1, n):
            k, side, unit = n - 1 - i, sides[i], units[i - 1]
            if side[k] == unit:
                found.append(side[:k] + entries[k + 1 :])
            elif entries[k + 1] == unit:
                found.append(side[: k + 1] + entries[k + 2 :])
            else:
                merged = self.group.multiply(i - 1, entries[k + 1], side[k])
                found.append((*side[:k], merged, *entries[k + 2 :]))
        return [*found, entries[1:]]

    def _faces(self, n: int, x: ClassifyingSimplex) -> Sequence[AnySimplex]:
        return list(map(self.from_entries, self._face_entries(n, x)))

    def _boundary(self, n: int, x: ClassifyingSimplex) -> Terms:
        total: Terms = {}
        factor, degeneracies = 1, self._degeneracies
        for entries in self._face_entries(n, x) if n else ():
            if not degeneracies(entries):
                face = _of[entries]
                total[face] = total.get(face, 0) + factor
            factor = -factor
        return without_zeros(total)

    def ends(self, n: int, simplex: AnySimplex, front: bool) -> list[AnySimplex]:
        """Each end needs one face of the one before, which is much less work than all of them."""
        found, faces = [simplex], self.group.faces
        for k in range(n - 1, -1, -1):
            if simplex[0]:
                return super().ends(k + 1, simplex, front)[:-1] + found[::-1]
            entries = simplex[1].parts
            rest = entries[1:] if front else [faces[k - j][entries[j]][0] for j in range(k)]
            found.append(simplex := self.from_entries(rest))
        return found[::-1]

    def is_reduced(self, dimension: int = 0) -> bool | None:
        return dimension == 0 or self.group.is_reduced(dimension - 1)

    def has_abelian_fundamental_group(self) -> bool:
        return self.group.is_abelian or self.group.is_connected()

    def _role(self, n: int, x: ClassifyingSimplex) -> Role:
        """The Eilenberg-Zilber field on (the rest, g_{n-1}); if that is critical, go on inside."""
        entries, start = x.parts, 0
        while start < n:
            (b, core), rest = entries[start], entries[start + 1 :]
            a = self._degeneracies(rest)
            status, step = path_roles[len(rest), a, b]
            if status is SOURCE:
                passed = [(own << 1 | 1, letter) for own, letter in entries[:start]]
                k, bit = len(rest) - step, 1 << step
                lifted = [(compose[bit, own], g) for own, g in rest[:k]]
                below = *lifted, self.group.point(step), *rest[k:]
                return SOURCE, _of[*passed, (compose[2 * bit, b], core), *below]
            if status is not CRITICAL:
                return SOME_TARGET
            start += 1 + a.bit_count()
        return UNPAIRED

    # A letter a of dimension m, after labels of sum L, is m identities and then s_{L-1}…s_0 a.

    def critical_to_word(self, n: int, x: ClassifyingSimplex) -> Terms:
        letters, level = [], n
        while level:
            mask, core = x.parts[n - level]
            letters.append((level - mask.bit_count(), core))
            level = mask.bit_count()
        return {BarWord.of[tuple(reversed(letters))]: sign(n - len(letters))}

    def word_to_critical(self, n: int, word: BarWord) -> Terms:
        entries: list[AnySimplex] = []
        for label, letter in word.parts:
            before = len(entries)
            entries += [self.group.point(before + k) for k in range(label - 1)]
            entries.append((full(before), letter))
        return {_of[tuple(reversed(entries))]: sign(n - len(word.parts))}

    @cached_property
    def small_algebra(self) -> ChainComplex | None:
        """The bar construction of the group's small algebra (Eilenberg and Mac Lane 1953)."""
        algebra = self.group.small_algebra
        return algebra and commutative_bar(algebra)

    def _small_complex(self, perturbation: Morphism) -> ChainComplex:
        """Where g is multiplicative, the lemma yields the bar differential of the small algebra."""
        vertical, model = perturbation.source, self.small_algebra
        total = vertical.d + perturbation

        def boundary(n: int, word: BarWord) -> Terms:
            return (model.d if model and small_models() else total).formula(n, word)

        return vertical.with_boundary(boundary, "bar construction", self.trusted)

    @cached_property
    def bar_reduction(self) -> Reduction:
        """C(BG) ⇒ Bar(CG), for a group with one vertex."""
        flow = VectorField(self, self._role, trusted=True).reduction(
            bar_construction(self.group),
            self.critical_to_word,
            self.word_to_critical,
            name="classifying space field",
        )

        def shuffled(n: int, word: BarWord) -> Terms:
            """Where the flow ends: the last letter is shuffled with the image of the rest."""
            if not word.parts:
                return {self.base_point: 1}
            label, letter = word.parts[-1]
            before, plans = n - label, shuffles[n - label, label - 1]
            return {
                _of[(b, letter), *self.entries((a, x))]: sign(label - 1) * k * factor
                for x, k in g.images[before][BarWord.of[word.parts[:-1]]].items()
                for a, b, factor in plans
            }

        g = trusted_map(flow.bottom, self, 0, shuffled)
        return FieldReduction(flow.field, flow.f, g, flow.h, name=flow.name)

    def _find_effective_homology(self) -> Equivalence | Reduction:
        if self.group.is_reduced() is False:
            return super()._find_effective_homology()
        # The small model has the generators of the constructed homology, not of one set later.
        group = self.group
        letters = group.constructed_homology if self.small_algebra else group.effective_homology
        small = bar_equivalence(letters, self._small_complex)
        return Equivalence.of(self.bar_reduction).then(small)


class ClassifyingGroup(ClassifyingSpace, SimplicialGroup):
    """The classifying space of an abelian group, which is one itself, entry by entry."""

    is_abelian = True

    def _multiply(self, n: int, first: AnySimplex, second: AnySimplex) -> AnySimplex:
        levels = range(n - 1, -1, -1)
        return self.from_entries(
            list(map(self._times, levels, self.entries(first), self.entries(second)))
        )

    def _inverse(self, n: int, x: ClassifyingSimplex) -> AnySimplex:
        return 0, _of[tuple(map(self.group.inverse, range(n - 1, -1, -1), x.parts))]


@HOMOTOPY.theorem(ClassifyingSpace, Cost.SMALLER_QUESTION)
def delooping(space: ClassifyingSpace, question: HomotopyQuestion) -> Route | None:
    """π_n BG = π_{n-1} G. It is of use if G is simply connected, or has a theorem of its own."""
    if question.degree < 2:
        return None
    route = HOMOTOPY.route(space.group, question.shifted(-1))
    if route.needs_general and not space.group.is_reduced(1):
        return None
    return same_as("the homotopy of the group, one degree lower", route)


@construction
def classifying_space(group: SimplicialGroup) -> ClassifyingSpace:
    """The classifying space BG. It is an abelian simplicial group if G is one.

    >>> import kenzopy as kz
    >>> kz.classifying_space(kz.eilenberg_maclane_space(2, 1)).homology(4)
    Z/4
    """
    if not isinstance(group, SimplicialGroup):
        advice = "; that of a discrete group is K(G,1)" * isinstance(group, Group)
        raise InputError(f"a classifying space needs a simplicial group, not {group}{advice}")
    return ClassifyingGroup(group) if group.is_abelian else ClassifyingSpace(group)
