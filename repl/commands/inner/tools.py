"""Small tools: random data, checks and reports."""

from typing import Any

from kenzopy.algebra.complexes import ChainComplex

from ...bridge.catalogue import catalogue
from ...bridge.declare import (
    TYPES,
    Array,
    Cons,
    LispList,
    Natural,
    Positive,
    Values,
    check_elements,
    command,
    done,
    invoke,
    items,
    prin1_text,
    split,
    write,
)
from ...bridge.origins import graded_module

_COUNTED = {
    "FLCC": "FILTERED-CHAIN-COMPLEX",
    "SMGR": "SIMPLICIAL-GROUP",
    "KAN": "KAN",
    "SMMR": "SIMPLICIAL-MRPH",
    "SMST": "SIMPLICIAL-SET",
    "HOPF": "HOPF-ALGEBRA",
    "ALGB": "ALGEBRA",
    "CLGB": "COALGEBRA",
    "HMEQ": "HOMOTOPY-EQUIVALENCE",
    "RDCT": "REDUCTION",
    "MRPH": "MORPHISM",
    "CHCM": "CHAIN-COMPLEX",
}


@command("srandom")
def signed_random(bound: Positive) -> int:
    """A random integer from -BOUND to BOUND that is not 0.

    > (abs (srandom 1))
    1
    """
    drawn: int = invoke("random", 2 * bound) - bound
    return drawn + (drawn >= 0)


@command("random-matrix")
def random_matrix(rows: Natural, columns: Natural, bound: Natural) -> Array:
    """An array of random integers from -BOUND to BOUND.

    > (random-matrix 1 2 0)
    #2A((0 0))
    """
    check_elements(rows * columns)
    entries = [invoke("random", 2 * bound + 1) - bound for _ in range(rows * columns)]
    return Array(entries, (rows, columns))


@command("print-tree")
def print_tree(tree: LispList) -> None:
    """Print a nested list, with each sublist on a new line.

    > (print-tree '(a (b (c)) (d)))
    (A
      (B
        (C))
      (D))
    """

    def text(part: Any, depth: int) -> str:
        if type(part) is not Cons:
            return prin1_text(part)
        elements, tail = split(part)
        words = [text(each, depth + 1) for each in elements]
        words += [".", prin1_text(tail)] * (tail is not None)
        return f"\n{'  ' * depth}({' '.join(words)})".replace(" \n", "\n")

    write(text(tree, 0))


@command("how-many-objects")
def count_objects() -> Values:
    """Print how many objects of each class have a K-number.

    > (def s (sphere 2))
    > (numberp (search "1 SMSTs" (with-output-to-string (*standard-output*) (how-many-objects))))
    T
    """
    for label, name in _COUNTED.items():
        write(f"\n{sum(bool(TYPES[name](each)) for each in catalogue().objects):6} {label}s")
    return done()


@command("grmd")
def underlying_module(complex: ChainComplex) -> ChainComplex:
    """The graded module of COMPLEX: the complex of which it is a perturbation, or itself.

    > (eq (grmd (cobar (sphere 3))) (vrtc-cobar (sphere 3)))
    T
    """
    return graded_module(complex)


@command("contains")
def contains(list: LispList, object: Any) -> bool:
    """Whether OBJECT is in LIST, by EQ.

    > (contains '(a b) 'b)
    T
    """
    return any(x is object or (type(x) is type(object) is int and x == object) for x in items(list))
