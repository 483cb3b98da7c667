"""Terms and comparisons: further arithmetic of combinations."""

from collections.abc import Callable
from itertools import pairwise
from typing import Annotated, Any

from kenzopy.algebra.complexes import ChainComplex

from ...bridge.declare import (
    Cons,
    LispError,
    LispList,
    Symbol,
    brief,
    command,
    form,
    gensym,
    invoke,
    items,
    macro,
    make_list,
    such_that,
)
from ...bridge.generators import (
    EQUAL,
    Combination,
    Expecting,
    Order,
    Term,
    compare,
    plain_key,
    require_generators,
    sum_of,
    thaw,
)

Multiple = Annotated[
    Cons,
    such_that(
        "a pair (integer . combination)",
        lambda x: type(x) is Cons and type(x.car) is int and type(x.cdr) is Combination,
    ),
]


@command("make-cmbn")
def from_terms(*, degr: int, list: LispList = None) -> Combination:
    """The combination of degree DEGR with a LIST of terms.

    > (cmbn-list (make-cmbn :degr 0 :list (list (term 2 'a))))
    ((2 . A))
    """
    return Combination(degr, list)


@command("copy-cmbn")
def copy(combination: Combination) -> Combination:
    """A combination with the same terms, which can be changed without changing this one.

    > (cmbn-list (copy-cmbn (cmbn 0 2 'a)))
    ((2 . A))
    """
    return combination.scaled(1)


@command("2n-2cmbn")
def add_multiples(cmpr: Order, j: int, first: Combination, k: int, second: Combination) -> Any:
    """J times FIRST plus K times SECOND.

    > (cmbn-list (2n-2cmbn #'s-cmpr 2 (cmbn 1 1 'a) 3 (cmbn 1 1 'b)))
    ((2 . A) (3 . B))
    """
    return sum_of(cmpr, [(j, first), (k, second)])


@command("cmbn-cmbn")
def linear_combination(cmpr: Order, multiples: list[Multiple]) -> Combination:
    """The sum of MULTIPLES, each a pair (integer . combination).

    > (cmbn-list (cmbn-cmbn #'s-cmpr (list (cons 2 (cmbn 0 1 'b)) (cons 3 (cmbn 0 1 'a)))))
    ((3 . A) (2 . B))
    """
    return sum_of(cmpr, [(pair.car, pair.cdr) for pair in multiples])


@command("nterm-add")
def add_terms(cmpr: Order, degree: int, *terms: Term) -> Combination:
    """The combination of these TERMS, sorted and merged.

    > (cmbn-list (nterm-add #'f-cmpr 0 (term 1 7) (term 2 5) (term 1 7)))
    ((2 . 5) (2 . 7))
    """
    return sum_of(cmpr, [(1, Combination(degree, make_list(terms)))])


@command("dstr-add-term-to-cmbn")
def add_in_place(cmpr: Order, coefficient: int, generator: Any, combination: Combination) -> Any:
    """Add a term to COMBINATION itself, and return it.

    > (cmbn-list (dstr-add-term-to-cmbn #'s-cmpr 2 'a (cmbn 0 1 'b)))
    ((2 . A) (1 . B))
    """
    extra = invoke("term-cmbn", combination.degree, coefficient, generator)
    combination.terms = invoke("2cmbn-add", cmpr, combination, extra).terms
    return combination


@command("control", aliases=["do-control"])
def require_order(cmpr: Order, combination: Combination) -> Combination:
    """COMBINATION, if its generators increase strictly in the order CMPR; otherwise an error.

    > (cmbn-list (control #'s-cmpr (cmbn 1 2 'a 3 'b)))
    ((2 . A) (3 . B))
    """
    for pair in pairwise(generator for generator, _ in combination.pairs()):
        with Expecting(pair, "the complex of this comparison"):
            if not cmpr(pair[0]) < cmpr(pair[1]):
                first, second = (brief(thaw(each)) for each in pair)
                raise LispError(
                    f"the generators are out of order: {first} does not come before {second}"
                )
    return combination


@command("check-cmbn")
def check_order(complex: ChainComplex, combination: Combination) -> bool:
    """T if the terms of COMBINATION increase in the order of COMPLEX; otherwise an error.

    > (check-cmbn (delta 2) (cmbn 0 1 1 -1 4))
    T
    """
    require_generators(complex, [generator for generator, _ in combination.pairs()])
    require_order(complex.sort_key, combination)
    return True


@command("maplexico")
def compare_lists(cmpr: Callable[..., Symbol], first: LispList, second: LispList) -> Symbol:
    """Compare two lists element by element with CMPR. A prefix comes first.

    > (maplexico #'f-cmpr '(1 5) '(2))
    :LESS
    """
    ones, others = items(first), items(second)
    answers = (answer for answer in map(cmpr, ones, others) if answer is not EQUAL)
    return next(answers, compare(plain_key, len(ones), len(others)))


@macro("lexico")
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
