"""Combinations, their terms and their arithmetic, and the comparison of generators."""

from collections.abc import Callable, Iterable
from typing import Annotated, Any

from kenzopy.algebra.chains import Terms
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.lattices.vectors import add_into

from ..bridge.declare import (
    Cons,
    LispError,
    LispList,
    Symbol,
    brief,
    command,
    form,
    gensym,
    items,
    macro,
    make_list,
    setter,
    such_that,
)
from ..bridge.families import declare_test, declare_with
from ..bridge.generators import (
    EQUAL,
    KEYS,
    Cell,
    Combination,
    Order,
    compare,
    plain_key,
    require_generators,
    thaw,
)

TOPIC = "combinations"

Term = Annotated[
    Cons,
    such_that("a term (integer . generator)", lambda x: type(x) is Cons and type(x.car) is int),
]
Multiple = Annotated[
    Cons,
    such_that(
        "a pair (integer . combination)",
        lambda x: type(x) is Cons and type(x.car) is int and type(x.cdr) is Combination,
    ),
]


@command("cmbn", topic=TOPIC)
def make_combination(degree: int, *terms: Any) -> Combination:
    """The combination of this DEGREE, from coefficients and generators in turn.

    It keeps the terms as they are given. Commands that use it sort and merge them.

    > (cmbn 1 2 'a -1 'b)
    ----------------------------------------------------------------------{CMBN 1}
    <2 * A>
    <-1 * B>
    ------------------------------------------------------------------------------
    """
    if len(terms) % 2:
        raise LispError("CMBN needs a generator after each coefficient", "PROGRAM-ERROR")
    rest = None
    for place in range(len(terms) - 2, -1, -2):
        if type(terms[place]) is not int:
            message = f"CMBN: a coefficient must be an integer, not {brief(terms[place])}"
            raise LispError(message, "TYPE-ERROR")
        rest = Cons(Cons(terms[place], terms[place + 1]), rest)
    return Combination(degree, rest)


@command("make-cmbn", topic=TOPIC)
def from_terms(*, degr: int, list: LispList = None) -> Combination:
    """The combination of degree DEGR with a LIST of terms.

    > (cmbn-list (make-cmbn :degr 0 :list (list (term 2 'a))))
    ((2 . A))
    """
    return Combination(degr, list)


@command("zero-cmbn", topic=TOPIC)
def zero(degree: int) -> Combination:
    """The zero combination of this DEGREE.

    > (cmbn-zero-p (zero-cmbn 3))
    T
    """
    return Combination(degree)


@command("term-cmbn", topic=TOPIC)
def one_term(degree: int, coefficient: int, generator: Any) -> Combination:
    """The combination with one term.

    > (cmbn-list (term-cmbn 2 5 'a))
    ((5 . A))
    """
    return Combination(degree, Cons(Cons(coefficient, generator), None))


@command("copy-cmbn", topic=TOPIC)
def copy(combination: Combination) -> Combination:
    """A combination with the same terms, which can be changed without changing this one.

    > (cmbn-list (copy-cmbn (cmbn 0 2 'a)))
    ((2 . A))
    """
    return combination.scaled(1)


@command("cmbn-degr", topic=TOPIC)
def degree_of(combination: Combination) -> int:
    """The degree of COMBINATION.

    > (cmbn-degr (cmbn 3 1 'a))
    3
    """
    return combination.degree


@setter("cmbn-degr")
def set_degree(degree: int, combination: Combination) -> int:
    combination.degree = degree
    return degree


@command("cmbn-list", topic=TOPIC)
def terms_of(combination: Combination) -> Any:
    """The terms of COMBINATION, each a pair (coefficient . generator).

    > (cmbn-list (cmbn 1 2 'a -1 'b))
    ((2 . A) (-1 . B))
    """
    return combination.terms


@setter("cmbn-list")
def set_terms(terms: LispList, combination: Combination) -> Any:
    combination.terms = terms
    return terms


@command("cmbn-zero-p", topic=TOPIC)
def is_zero(combination: Combination) -> bool:
    """Whether COMBINATION is zero.

    > (cmbn-zero-p (cmbn 1 2 'a -2 'a))
    T
    """
    return not combination.frozen()


@command("cmbn-non-zero-p", topic=TOPIC)
def is_not_zero(combination: Combination) -> bool:
    """Whether COMBINATION is not zero.

    > (cmbn-non-zero-p (cmbn 1 2 'a))
    T
    """
    return not is_zero(combination)


@command("term", topic=TOPIC)
def term(coefficient: int, generator: Any) -> Cons:
    """A term of a combination.

    > (term 2 'a)
    (2 . A)
    """
    return Cons(coefficient, generator)


@command("cffc", topic=TOPIC)
def coefficient_of(term: Cons) -> Any:
    """The coefficient of TERM.

    > (cffc (term 2 'a))
    2
    """
    return term.car


@setter("cffc")
def set_coefficient(coefficient: int, term: Cons) -> int:
    term.car = coefficient
    return coefficient


@command("gnrt", topic=TOPIC)
def generator_of(term: Cons) -> Any:
    """The generator of TERM.

    > (gnrt (term 2 'a))
    A
    """
    return term.cdr


@setter("gnrt")
def set_generator(generator: Any, term: Cons) -> Any:
    term.cdr = generator
    return generator


declare_test("cmbn-p", Combination, "a combination", "(zero-cmbn 0)", TOPIC)
declare_with(
    "with-cmbn",
    ["cmbn-degr", "cmbn-list"],
    """Run BODY with two VARIABLES bound to the degree and the terms of a combination.

    > (with-cmbn (degree terms) (cmbn 1 2 'a) (list degree terms))
    (1 ((2 . A)))
    """,
    TOPIC,
)
declare_with(
    "with-term",
    ["cffc", "gnrt"],
    """Run BODY with two VARIABLES bound to the coefficient and the generator of a term.

    > (with-term (k x) (term 2 'a) (list x k))
    (A 2)
    """,
    TOPIC,
)


def _sum(order: Order, multiples: Iterable[tuple[int, Combination]]) -> Combination:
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


@command("2cmbn-add", topic=TOPIC)
def add(cmpr: Order, first: Combination, second: Combination) -> Combination:
    """The sum of two combinations, in the order CMPR.

    > (cmbn-list (2cmbn-add #'s-cmpr (cmbn 1 2 'b) (cmbn 1 1 'a 1 'b)))
    ((1 . A) (3 . B))
    """
    return _sum(cmpr, [(1, first), (1, second)])


@command("2cmbn-sbtr", topic=TOPIC)
def subtract(cmpr: Order, first: Combination, second: Combination) -> Combination:
    """FIRST minus SECOND, in the order CMPR.

    > (cmbn-list (2cmbn-sbtr #'s-cmpr (cmbn 1 2 'b) (cmbn 1 1 'a 1 'b)))
    ((-1 . A) (1 . B))
    """
    return _sum(cmpr, [(1, first), (-1, second)])


@command("2n-2cmbn", topic=TOPIC)
def add_multiples(cmpr: Order, j: int, first: Combination, k: int, second: Combination) -> Any:
    """J times FIRST plus K times SECOND.

    > (cmbn-list (2n-2cmbn #'s-cmpr 2 (cmbn 1 1 'a) 3 (cmbn 1 1 'b)))
    ((2 . A) (3 . B))
    """
    return _sum(cmpr, [(j, first), (k, second)])


@command("ncmbn-add", topic=TOPIC)
def add_all(cmpr: Order, *combinations: Combination) -> Combination:
    """The sum of any number of COMBINATIONS.

    > (cmbn-list (ncmbn-add #'f-cmpr (cmbn 0 1 7) (cmbn 0 1 5) (cmbn 0 1 7)))
    ((1 . 5) (2 . 7))
    """
    return _sum(cmpr, [(1, each) for each in combinations])


@command("cmbn-cmbn", topic=TOPIC)
def linear_combination(cmpr: Order, multiples: list[Multiple]) -> Combination:
    """The sum of MULTIPLES, each a pair (integer . combination).

    > (cmbn-list (cmbn-cmbn #'s-cmpr (list (cons 2 (cmbn 0 1 'b)) (cons 3 (cmbn 0 1 'a)))))
    ((3 . A) (2 . B))
    """
    return _sum(cmpr, [(pair.car, pair.cdr) for pair in multiples])


@command("nterm-add", topic=TOPIC)
def add_terms(cmpr: Order, degree: int, *terms: Term) -> Combination:
    """The combination of these TERMS, sorted and merged.

    > (cmbn-list (nterm-add #'f-cmpr 0 (term 1 7) (term 2 5) (term 1 7)))
    ((2 . 5) (2 . 7))
    """
    return _sum(cmpr, [(1, Combination(degree, make_list(terms)))])


@command("dstr-add-term-to-cmbn", topic=TOPIC)
def add_in_place(cmpr: Order, coefficient: int, generator: Any, combination: Combination) -> Any:
    """Add a term to COMBINATION itself, and return it.

    > (cmbn-list (dstr-add-term-to-cmbn #'s-cmpr 2 'a (cmbn 0 1 'b)))
    ((2 . A) (1 . B))
    """
    extra = one_term(combination.degree, coefficient, generator)
    combination.terms = add(cmpr, combination, extra).terms
    return combination


@command("n-cmbn", topic=TOPIC)
def multiple(factor: int, combination: Combination) -> Combination:
    """FACTOR times COMBINATION.

    > (cmbn-list (n-cmbn 3 (cmbn 1 2 'a)))
    ((6 . A))
    """
    return combination.scaled(factor)


@command("cmbn-opps", topic=TOPIC)
def negative(combination: Combination) -> Combination:
    """The negative of COMBINATION.

    > (cmbn-list (cmbn-opps (cmbn 1 2 'a)))
    ((-2 . A))
    """
    return multiple(-1, combination)


@command("check-cmbn", topic=TOPIC)
def check_order(complex: ChainComplex, combination: Combination) -> bool:
    """T if the terms of COMBINATION increase in the order of COMPLEX; otherwise an error.

    > (check-cmbn (delta 2) (cmbn 0 1 1 -1 4))
    T
    """
    generators = [generator for generator, _ in combination.pairs()]
    require_generators(complex, generators)
    for one, other in zip(generators, generators[1:]):  # noqa: RUF007
        if not complex.sort_key(one) < complex.sort_key(other):
            raise LispError(f"{brief(thaw(one))} does not come before {brief(thaw(other))}")
    return True


@command("s-cmpr", topic=TOPIC, aliases=["f-cmpr", "l-cmpr"])
def compare_plainly(first: Cell, second: Cell) -> Symbol:
    """:LESS, :EQUAL or :GREATER. Numbers come by size, symbols by name, and lists as in a lexicon.

    > (list (f-cmpr 2 10) (s-cmpr 'e2 'e10) (l-cmpr '(1 2) '(1 2)))
    (:LESS :GREATER :EQUAL)
    """
    return compare(plain_key, first, second)


KEYS[compare_plainly] = plain_key


@command("maplexico", topic=TOPIC)
def compare_lists(cmpr: Callable[..., Symbol], first: LispList, second: LispList) -> Symbol:
    """Compare two lists element by element with CMPR. A prefix comes first.

    > (maplexico #'f-cmpr '(1 5) '(2))
    :LESS
    """
    ones, others = items(first), items(second)
    answers = (answer for answer in map(cmpr, ones, others) if answer is not EQUAL)
    return next(answers, compare(plain_key, len(ones), len(others)))


@macro("lexico", topic=TOPIC)
def first_difference(*comparisons: Any) -> Any:
    """The first of the COMPARISONS that is not :EQUAL. Those after it are not evaluated.

    > (lexico (f-cmpr 1 1) (f-cmpr 3 2) (f-cmpr 0 9))
    :GREATER
    """
    code = comparisons[-1] if comparisons else None
    for comparison in reversed(comparisons[:-1]):
        answer = gensym()
        code = form(
            "let", [[answer, comparison]], form("if", form("eq", answer, EQUAL), code, answer)
        )
    return code
