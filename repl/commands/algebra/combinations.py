"""Combinations: their terms and their arithmetic, and the order of generators."""

from typing import Any

from ...bridge.declare import Cons, LispError, LispList, Symbol, brief, command, setter
from ...bridge.families import declare_test, declare_with
from ...bridge.generators import KEYS, Cell, Combination, Order, compare, plain_key, sum_of


@command("cmbn")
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


@command("zero-cmbn")
def zero(degree: int) -> Combination:
    """The zero combination of this DEGREE.

    > (cmbn-zero-p (zero-cmbn 3))
    T
    """
    return Combination(degree)


@command("term-cmbn")
def one_term(degree: int, coefficient: int, generator: Any) -> Combination:
    """The combination with one term.

    > (cmbn-list (term-cmbn 2 5 'a))
    ((5 . A))
    """
    return Combination(degree, Cons(Cons(coefficient, generator), None))


@command("cmbn-degr")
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


@command("cmbn-list")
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


@command("cmbn-zero-p")
def is_zero(combination: Combination) -> bool:
    """Whether COMBINATION is zero.

    > (cmbn-zero-p (cmbn 1 2 'a -2 'a))
    T
    """
    return not combination.frozen()


@command("cmbn-non-zero-p")
def is_not_zero(combination: Combination) -> bool:
    """Whether COMBINATION is not zero.

    > (cmbn-non-zero-p (cmbn 1 2 'a))
    T
    """
    return not is_zero(combination)


@command("term")
def term(coefficient: int, generator: Any) -> Cons:
    """A term of a combination.

    > (term 2 'a)
    (2 . A)
    """
    return Cons(coefficient, generator)


@command("cffc")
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


@command("gnrt")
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


declare_test("cmbn-p", Combination, "a combination", "(zero-cmbn 0)")
declare_with(
    "with-cmbn",
    ["cmbn-degr", "cmbn-list"],
    """Run BODY with two VARIABLES bound to the degree and the terms of a combination.

    > (with-cmbn (degree terms) (cmbn 1 2 'a) (list degree terms))
    (1 ((2 . A)))
    """,
)
declare_with(
    "with-term",
    ["cffc", "gnrt"],
    """Run BODY with two VARIABLES bound to the coefficient and the generator of a term.

    > (with-term (k x) (term 2 'a) (list x k))
    (A 2)
    """,
)


@command("2cmbn-add")
def add(cmpr: Order, first: Combination, second: Combination) -> Combination:
    """The sum of two combinations, in the order CMPR.

    > (cmbn-list (2cmbn-add #'s-cmpr (cmbn 1 2 'b) (cmbn 1 1 'a 1 'b)))
    ((1 . A) (3 . B))
    """
    return sum_of(cmpr, [(1, first), (1, second)])


@command("2cmbn-sbtr")
def subtract(cmpr: Order, first: Combination, second: Combination) -> Combination:
    """FIRST minus SECOND, in the order CMPR.

    > (cmbn-list (2cmbn-sbtr #'s-cmpr (cmbn 1 2 'b) (cmbn 1 1 'a 1 'b)))
    ((-1 . A) (1 . B))
    """
    return sum_of(cmpr, [(1, first), (-1, second)])


@command("ncmbn-add")
def add_all(cmpr: Order, *combinations: Combination) -> Combination:
    """The sum of any number of COMBINATIONS.

    > (cmbn-list (ncmbn-add #'f-cmpr (cmbn 0 1 7) (cmbn 0 1 5) (cmbn 0 1 7)))
    ((1 . 5) (2 . 7))
    """
    return sum_of(cmpr, [(1, each) for each in combinations])


@command("n-cmbn")
def multiple(factor: int, combination: Combination) -> Combination:
    """FACTOR times COMBINATION.

    > (cmbn-list (n-cmbn 3 (cmbn 1 2 'a)))
    ((6 . A))
    """
    return combination.scaled(factor)


@command("cmbn-opps")
def negative(combination: Combination) -> Combination:
    """The negative of COMBINATION.

    > (cmbn-list (cmbn-opps (cmbn 1 2 'a)))
    ((-2 . A))
    """
    return multiple(-1, combination)


@command("s-cmpr", aliases=["f-cmpr", "l-cmpr"])
def compare_plainly(first: Cell, second: Cell) -> Symbol:
    """:LESS, :EQUAL or :GREATER. Numbers come by size, symbols by name, and lists as in a lexicon.

    > (list (f-cmpr 2 10) (s-cmpr 'e2 'e10) (l-cmpr '(1 2) '(1 2)))
    (:LESS :GREATER :EQUAL)
    """
    return compare(plain_key, first, second)


KEYS[compare_plainly] = plain_key
