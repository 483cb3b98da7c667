"""Between Lisp's values and the library's generators, chains and orders.

The library hashes its generators, so a Lisp value is *frozen* on the way in and *thawed* on the way
out. A symbol becomes its name, with a colon for a keyword, and a list becomes a tuple. Structured
generators such as tensors are the library's own values: their parts stay frozen until a command
takes one out.
"""

from collections.abc import Callable, Collection, Iterable
from functools import cmp_to_key
from types import TracebackType
from typing import Annotated, Any
from weakref import WeakKeyDictionary

from kenzopy.algebra.chains import Chain, Generator, SortKey, Terms
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.order import contents, natural_key
from kenzopy.algebra.tensors import Tensor
from kenzopy.errors import KenzopyError
from kenzopy.lattices.vectors import add_into, collect, scaled
from kenzopy.memory import Interned
from kenzopy.simplicial.degeneracies import Simplex
from kenzopy.simplicial.products import ProductSimplex

from ..lisp.values.data import Char, Structure, intern, intern_keyword, string_text
from .declare import (
    MISSING,
    Array,
    Cons,
    Conversion,
    LispError,
    Symbol,
    accepts,
    brief,
    conversion_for,
    implementation_of,
    items,
    lisp_function,
    make_list,
    returns,
    split,
    such_that,
    symbol,
    wrong_type,
)

MAX_DIMENSION = 100_000  # operators are bit sets, which take memory in proportion


class Text(Interned):
    """A frozen string, which must differ from the symbol of that name."""

    __slots__ = ()


def freeze(value: Any) -> Generator:
    """The generator that a Lisp value stands for."""
    kind = type(value)
    if kind is int:
        return value
    if kind is Symbol:
        if value.is_keyword:
            return f":{value.name}"
        return value.name if value.is_interned and value.name[:1] != ":" else value
    if kind is Cons:
        elements, tail = split(value)
        if tail is None:
            return tuple([x if type(x) is int else freeze(x) for x in elements])
    elif value is None:
        return ()
    elif (kind is str or kind is Array) and (text := string_text(value)) is not None:
        return Text(text)
    return value


def thaw(generator: Generator) -> Any:
    """The Lisp value of a generator."""
    kind = type(generator)
    if kind is str:
        return intern_keyword(generator[1:]) if generator[:1] == ":" else intern(generator)
    if kind is tuple:
        rest = None
        for x in reversed(generator):
            rest = Cons(x if type(x) is int else thaw(x), rest)
        return rest
    return generator.parts[0] if kind is Text else generator


def thaw_all(generators: Iterable[Generator]) -> Any:
    return thaw(tuple(generators))


# Values that are not frozen, and what stands inside them, are ordered by what they hold.
contents.register(
    Symbol, lambda x: (x.name, x.is_keyword) if x.is_interned or x.is_keyword else None
)
contents.register(Char, lambda x: (x.text,))
contents.register(Cons, lambda x: (tuple(split(x)[0]), split(x)[1]))
contents.register(Array, lambda x: (x.dimensions[1:], tuple(x.active())))
contents.register(Structure, lambda x: (x.type.name, tuple(x.slots.values())))


def plain_key(generator: Generator) -> Any:
    """The order of `f-cmpr`, `s-cmpr` and `l-cmpr` at once: numbers, names, then lists."""
    kind = type(generator)
    if kind is int:
        return 0, generator
    if kind is str:
        return 1, generator.lstrip(":"), generator
    if kind is tuple:
        return 2, tuple([(0, x) if type(x) is int else plain_key(x) for x in generator])
    return natural_key(generator)


class Combination:
    """Kenzo's chain: a degree, and a Lisp list of (coefficient . generator) in any order.

    One that the library has computed is sorted and thawed only when a script looks at its terms,
    so chains that a script just passes on cost nothing.
    """

    __slots__ = ("_computed", "_terms", "complex", "degree")

    def __init__(self, degree: int, terms: Any = None) -> None:
        self.degree, self._terms = degree, terms
        self._computed: tuple[Terms, SortKey] | None = None
        self.complex: ChainComplex | None = None  # where it lies, if the library has said so

    @classmethod
    def of(cls, degree: int, terms: Terms, key: SortKey) -> "Combination":
        """The combination of the library's terms, in increasing order."""
        result = cls(degree)
        result._computed = terms, key
        return result

    @classmethod
    def within(cls, complex: ChainComplex, degree: int, terms: Terms) -> "Combination":
        result = cls.of(degree, terms, complex.sort_key)
        result.complex = complex
        return result

    @property
    def is_computed(self) -> bool:
        return self._computed is not None

    @property
    def terms(self) -> Any:
        if self._computed is not None:
            (terms, key), rest = self._computed, None
            with Expecting(terms, "the complex of this combination"):
                generators = sorted(terms, key=key) if len(terms) > 1 else list(terms)
            for generator in reversed(generators):
                rest = Cons(Cons(terms[generator], thaw(generator)), rest)
            self.terms = rest
        return self._terms

    @terms.setter
    def terms(self, terms: Any) -> None:
        self._terms, self._computed = terms, None

    def pairs(self) -> list[tuple[Generator, int]]:
        """The frozen generators with their coefficients, as they are listed."""
        terms = items(self.terms)
        for term in terms:
            if type(term) is not Cons or type(term.car) is not int:
                raise wrong_type(term, "a term (integer . generator) of a combination")
        return [(freeze(term.cdr), term.car) for term in terms]

    def frozen(self) -> Terms:
        """The library's terms: repeats are merged and zeros dropped."""
        return collect(self.pairs()) if self._computed is None else self._computed[0]

    def scaled(self, factor: int) -> "Combination":
        """A multiple, with its terms in the same order."""
        if self._computed is not None:
            return self.of(self.degree, scaled(self._computed[0], factor), self._computed[1])
        terms = [Cons(factor * k, thaw(x)) for x, k in self.pairs() if factor * k]
        return Combination(self.degree, make_list(terms))

    def __eq__(self, other: object) -> bool:
        if type(other) is not Combination:
            return NotImplemented
        return self.degree == other.degree and bool(self.terms == other.terms)

    def __hash__(self) -> int:
        return hash((self.degree, self.terms))


def combination(chain: Chain, complex: ChainComplex | None = None) -> Combination:
    """A chain as Lisp shows it, in the order of its complex."""
    if complex is None:
        return Combination.of(chain.degree, chain.terms, plain_key)
    return Combination.within(complex, chain.degree, chain.terms)


def _chain(value: Any) -> Any:
    return Chain(value.degree, value.pairs()) if type(value) is Combination else MISSING


def as_simplex(value: Any) -> Simplex:
    """An abstract simplex, from one or from a non-degenerate simplex."""
    return value if type(value) is Simplex else Simplex(0, freeze(value))


class Expecting:
    """A block in which the library reads generators that a script gave.

    The library takes generators apart without checking their shape, so a failure of that kind
    here means that one of them is not what it should be.
    """

    __slots__ = ("degree", "generators", "owner")

    def __init__(
        self, generators: Collection[Generator], owner: Any, degree: int | None = None
    ) -> None:
        self.generators, self.owner, self.degree = generators, owner, degree

    def __enter__(self) -> None:
        pass

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        misread = isinstance(error, AttributeError | TypeError | ValueError | LookupError)
        if misread and not isinstance(error, KenzopyError):
            several = len(self.generators) != 1
            shown = brief(thaw_all(self.generators) if several else thaw(*self.generators))
            degree = "" if self.degree is None else f" in degree {self.degree}"
            owner = self.owner if type(self.owner) is str else brief(self.owner)
            message = f"{'one of ' * several}{shown} is not a generator of {owner}{degree}"
            raise LispError(message, "TYPE-ERROR") from error


def require_generators(complex: ChainComplex, generators: Collection[Generator]) -> None:
    """Refuse generators of the wrong shape. The order of a complex reads every part of one."""
    if (key := complex.sort_key) is not plain_key and key is not natural_key:
        with Expecting(generators, complex):
            for generator in generators:
                key(generator)


LESS, EQUAL, GREATER = symbol(":less"), symbol(":equal"), symbol(":greater")
_SIGNS = {LESS: -1, EQUAL: 0, GREATER: 1}
_as_function = conversion_for(Callable[..., Any]).convert

# The keys behind kenzopy's own comparison functions, with which sorting needs no calls into Lisp.
KEYS: "WeakKeyDictionary[Callable[..., Any], SortKey]" = WeakKeyDictionary()


def compare(key: SortKey, first: Generator, second: Generator) -> Symbol:
    one, other = key(first), key(second)
    return LESS if one < other else GREATER if other < one else EQUAL


def comparison(key: SortKey, owner: Any) -> Callable[..., Any]:
    """A sort key as a Lisp comparison function."""

    def compare_generators(first: Cell, second: Cell) -> Symbol:
        with Expecting((first, second), owner):
            return compare(key, first, second)

    KEYS[compare_generators] = key
    return lisp_function(compare_generators, "cmpr")


def _sort_key(designator: Any) -> Any:
    function = _as_function(designator)
    if function is MISSING:
        return MISSING
    if (known := implementation_of(function)) is not None and known in KEYS:
        return KEYS[known]

    def sign(first: Generator, second: Generator) -> int:
        answer = function(thaw(first), thaw(second))
        if type(answer) is not Symbol or answer not in _SIGNS:
            raise wrong_type(answer, ":LESS, :EQUAL or :GREATER, which a comparison must return")
        return _SIGNS[answer]

    return cmp_to_key(sign)


Cell = Annotated[Any, Conversion("a generator", freeze)]
AnySimplex = Annotated[Simplex, Conversion("a simplex, plain or abstract", as_simplex)]
Order = Annotated[SortKey, Conversion("a comparison function", _sort_key)]
Dimension = Annotated[
    int,
    such_that(
        f"an integer from 0 to {MAX_DIMENSION:,}",
        lambda n: type(n) is int and 0 <= n <= MAX_DIMENSION,
    ),
]
Degree = Annotated[
    int,
    such_that(
        f"an integer of size at most {MAX_DIMENSION:,}",
        lambda n: type(n) is int and abs(n) <= MAX_DIMENSION,
    ),
]

accepts(Chain, "a combination", _chain)
accepts(Simplex, "an abstract simplex (absm)")
accepts(Tensor, "a tensor (tnpr)")
accepts(ProductSimplex, "a simplex of a product (crpr)")
returns(Chain, combination)


Term = Annotated[
    Cons,
    such_that("a term (integer . generator)", lambda x: type(x) is Cons and type(x.car) is int),
]


def in_given_order(chain: Chain) -> Combination:
    return Combination(chain.degree, make_list([Cons(k, thaw(x)) for x, k in chain.items()]))


def records(name: str, parts: tuple[Any, ...], shape: str) -> list[tuple[Any, ...]]:
    """Arguments, or one list of them, in groups whose fields are as in `shape`.

    There `x` is a generator, `i` an integer and `o` a degeneracy operator.
    """
    if len(parts) == 1 and (parts[0] is None or type(parts[0]) is Cons):
        parts = tuple(items(parts[0]))
    fields = list(zip(parts, shape * len(parts)))
    if len(parts) % len(shape) or any(
        kind != "x" and (type(part) is not int or (kind == "o" and part < 0))
        for part, kind in fields
    ):
        nouns = {"x": "a generator", "i": "an integer", "o": "a degeneracy operator"}
        wanted = ", ".join(nouns[kind] for kind in shape)
        raise LispError(f"{name} takes in turn {wanted}; not {brief(parts)}", "TYPE-ERROR")
    return list(zip(*[map(freeze, parts)] * len(shape)))


def sum_of(order: Order, multiples: Iterable[tuple[int, Combination]]) -> Combination:
    """The sum of multiples of combinations of one degree."""
    degree, total = None, Terms()
    for factor, each in multiples:
        if degree not in (None, each.degree):
            raise LispError(f"cannot add combinations of degrees {degree} and {each.degree}")
        degree = each.degree
        if factor:
            add_into(total, each.frozen(), factor)
    if degree is None:
        raise LispError("a sum of no combinations has no degree")
    return Combination.of(degree, total, order)
