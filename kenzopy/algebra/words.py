"""Complexes of words over a complex: what the bar and the cobar constructions share."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

from ..errors import HypothesisError, LimitError
from ..lattices.vectors import add_into
from ..memory import Interned, Memo, construction
from .bases import require_listable
from .chains import ZERO, Generator, Terms
from .complexes import ChainComplex
from .degrees import FROM_ZERO
from .lineage import Ingredient, unnatural
from .morphisms import Morphism, trusted_map
from .reductions import Equivalence, Reduction

MAX_WORD_DEGREE = 20_000


class Word(Interned):
    """Letters as pairs (label, generator). A label is the generator's degree plus `shift`."""

    __slots__ = ()
    shift: ClassVar[int]
    title: ClassVar[str]
    needs: ClassVar[str]

    @staticmethod
    def sign(labels_before: int, letters_after: int) -> int:
        """The sign with which a map of odd degree acts on one letter."""
        raise NotImplementedError


def prepend(kind: type[Word], label: int, letters: Terms, words: Terms, factor: int = 1) -> Terms:
    """The words [letter | word], bilinearly."""
    of = kind.of
    return {
        of[(label, x), *word.parts]: factor * a * b
        for x, a in letters.items()
        for word, b in words.items()
    }


class Words(ChainComplex):
    """All words over a complex, with the *vertical* differential, which acts letter by letter.

    Letters have positive degrees, or negative ones if `direction` is -1, as in a dual.
    """

    def __init__(self, kind: type[Word], alphabet: ChainComplex, direction: int = 1) -> None:
        self.kind, self.alphabet, self.direction = kind, alphabet, direction
        self._counts = Memo[int, int](self._count)
        self._spellings = Memo[int, list[tuple[Any, ...]]](self._spell)
        super().__init__(
            self._vertical,
            self._words if alphabet.is_effective else None,
            degrees=FROM_ZERO if direction > 0 else None,
            base_point=kind(),
            sort_key=lambda word: (
                len(word.parts),
                [(label, alphabet.sort_key(x)) for label, x in word.parts],
            ),
            name=f"vertical {kind.title} construction",
            trusted=True,
        )
        self.trusted = alphabet.trusted
        self.built_from([alphabet], self._letters, unnatural)

    def _letters(self, degree: int, word: Generator) -> list[Ingredient] | None:
        if not isinstance(word, self.kind) or sum(label for label, _ in word.parts) != degree:
            return None
        return [(0, label - self.kind.shift, x) for label, x in word.parts]

    def refuse(self) -> HypothesisError:
        kind = self.kind
        return HypothesisError(f"the {kind.title} construction needs {kind.needs}: {self.alphabet}")

    def _first_letters(self, size: int) -> Iterator[tuple[int, Sequence[Generator]]]:
        """The labels that can start a word whose labels add up to ± size, with their letters."""
        for k in range(1, size + 1):
            if self._counts[size - k] and (label := self.direction * k) != self.kind.shift:
                yield label, self.alphabet.basis(label - self.kind.shift)

    def _count(self, size: int) -> int:
        starts = self._first_letters(size)
        return sum(len(xs) * self._counts[size - abs(label)] for label, xs in starts) if size else 1

    def _spell(self, size: int) -> list[tuple[Any, ...]]:
        """The words whose labels add up to ± size, in lexicographic order."""
        if not size:
            return [()]
        return [
            ((label, x), *rest)
            for label, letters in self._first_letters(size)
            for x in letters
            for rest in self._spellings[size - abs(label)]
        ]

    def _words(self, degree: int) -> Sequence[Word]:
        size, basis = self.direction * degree, self.alphabet.basis
        if len(basis(0)) != 1 or basis(-self.kind.shift):
            raise self.refuse()
        if size > MAX_WORD_DEGREE:
            raise LimitError(f"{self} is limited to degrees up to {MAX_WORD_DEGREE:,}")
        for shorter in range(size + 1):
            require_listable(self._counts[shorter], self, degree)
        spelled: list[tuple[Any, ...]] = []
        for shorter in range(size + 1):  # upwards, so that the recursion stays shallow
            spelled = self._spellings[shorter]
        return [self.kind.of[word] for word in sorted(spelled, key=len)]

    def _vertical(self, degree: int, word: Word) -> Terms:
        kind, letters, boundaries = self.kind, word.parts, self.alphabet.d.images
        total, before = {}, 0
        for i, (label, x) in enumerate(letters):
            if faces := boundaries[label - kind.shift][x]:
                factor = kind.sign(before, len(letters) - 1 - i)
                head, tail = letters[:i], letters[i + 1 :]
                for face, k in faces.items():
                    total[kind.of[*head, (label - 1, face), *tail]] = factor * k
            before += label
        return total

    def _find_effective_homology(self) -> Equivalence:
        return words_equivalence(self.kind, self.alphabet.effective_homology)


@construction
def words(kind: type[Word], alphabet: ChainComplex) -> Words:
    return Words(kind, alphabet)


def words_morphism(kind: type[Word], u: Morphism) -> Morphism:
    """A map of degree 0, applied to every letter."""
    source, target = words(kind, u.source), words(kind, u.target)
    if u.degree:
        raise HypothesisError(f"only a map of degree 0 extends to words, not {u}")
    if u.is_identity:
        return source.identity

    def on_word(degree: int, word: Word) -> Terms:
        if not word.parts:
            return {word: 1}
        label, x = word.parts[0]
        if not (rest := extended.images[degree - label][kind.of[word.parts[1:]]]):
            return ZERO
        return prepend(kind, label, u.images[label - kind.shift][x], rest)

    extended = trusted_map(source, target, 0, on_word)
    return extended


def words_reduction(kind: type[Word], reduction: Reduction, mirrored: bool = False) -> Reduction:
    """The tensor trick: h acts on one letter, and g f after it, or before it if `mirrored`."""
    top = words(kind, reduction.top)
    if reduction.is_trivial:
        return Reduction.trivial(top)
    projection = words_morphism(kind, reduction.g @ reduction.f).images

    def on_word(degree: int, word: Word) -> Terms:
        letters, total, before = word.parts, dict[Generator, int](), 0
        for i, (label, x) in enumerate(letters):
            head, tail = letters[:i], letters[i + 1 :]
            size = before if mirrored else degree - before - label
            if projected := projection[size][kind.of[head if mirrored else tail]]:
                terms = {
                    kind.of[*side.parts, (label + 1, y), *tail]
                    if mirrored
                    else kind.of[*head, (label + 1, y), *side.parts]: a * b
                    for y, a in reduction.h.images[label - kind.shift][x].items()
                    for side, b in projected.items()
                }
                add_into(total, terms, kind.sign(before, len(tail)))
            before += label
        return total

    f, g = words_morphism(kind, reduction.f), words_morphism(kind, reduction.g)
    return Reduction(f, g, trusted_map(top, top, 1, on_word), name=f"{kind.title} of a reduction")


def words_equivalence(
    kind: type[Word], equivalence: Equivalence, mirrored: bool = False
) -> Equivalence:
    left, right = equivalence.left, equivalence.right
    return Equivalence(*(words_reduction(kind, leg, mirrored) for leg in (left, right)))
