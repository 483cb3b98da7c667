"""The bicone of two reductions, through which any two equivalences compose."""

from ..arguments import typed
from ..errors import InputError
from ..memory import construction
from .reductions import Equivalence, Reduction
from .sums import Blocks, Sum, Tagged, block_map, from_parts, into_parts


class BiconeCell(Tagged):
    """Tags 0, 1 and 2 stand for the complexes B, C and D of B ⇒ C ⇐ D."""

    __slots__ = ()


@typed
@construction
def bicone(first: Reduction, second: Reduction) -> Sum:
    """For B ⇒ C ⇐ D, the complex with B_n, C_{n+1} and D_n in degree n, and

    d(b, c, e) = (db, fb + fe - dc, de).

    >>> import kenzopy as kz
    >>> same = kz.Reduction.trivial(kz.sphere(2))
    >>> kz.bicone(same, same).homology(2)
    Z
    """
    if first.bottom is not second.bottom:
        raise InputError(
            f"a bicone needs two reductions with one bottom, not {first.bottom} and {second.bottom}"
        )
    b, c, d = first.top, first.bottom, second.top
    differential: Blocks = [[b.d, None, None], [first.f, -c.d, second.f], [None, None, d.d]]
    return Sum(BiconeCell, [(b, 0), (c, -1), (d, 0)], differential, "bicone")


def through_bicone(first: Equivalence, second: Equivalence) -> Equivalence:
    """A ⇐ B ⇒ C and C ⇐ D ⇒ E give A ⇐ bicone ⇒ E. Crossing it changes the sign of a class."""
    one, two, three, four = first.left, first.right, second.left, second.right
    top = bicone(two, three)
    left = Reduction(
        from_parts(top, one.bottom, [one.f, None, None]),
        into_parts(one.bottom, top, [one.g, None, -three.g @ two.f @ one.g]),
        block_map(
            top,
            top,
            1,
            [[one.h, None, None], [None] * 3, [-three.g @ two.f @ one.h, three.g, three.h]],
        ),
        name="left reduction of a bicone",
    )
    right = Reduction(
        from_parts(top, four.bottom, [None, None, four.f]),
        into_parts(four.bottom, top, [-two.g @ three.f @ four.g, None, four.g]),
        block_map(
            top,
            top,
            1,
            [[two.h, two.g, -two.g @ three.f @ four.h], [None] * 3, [None, None, four.h]],
        ),
        name="right reduction of a bicone",
    )
    return Equivalence(left, right)
