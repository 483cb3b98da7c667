"""Loop spaces: Kan's loop group and its words."""

from typing import Any

from kenzopy.algebra.chains import Generator
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces.loops import Loop, loop_space
from kenzopy.spaces.simplicial_groups import SimplicialGroup

from ...bridge.catalogue import made
from ...bridge.declare import (
    Cons,
    Positive,
    Printer,
    command,
    constant,
    invoke,
    lisp_type,
    printed,
)
from ...bridge.families import declare_test
from ...bridge.generators import records, thaw
from ...bridge.notation import generator_text, simplex_text


@command("loop-space")
def loops(space: SimplicialSet, times: Positive = 1) -> SimplicialGroup:
    """Kan's loop group of SPACE, iterated TIMES times. `loop3` makes its simplices.

    A connected space or picture with simplices in dimensions 1 to TIMES is replaced by a model.

    > (homology (loop-space (sphere 3) 2) 4)
    Homology in dimension 4 :
    Component Z/6Z
    """
    result = loop_space(space, times)
    for _ in range(times):
        space = made("loop-space", loop_space, space)
    return result


@command("gdeltab")
def loops_on_delta() -> SimplicialGroup:
    """The loop group of `deltab`.

    > (face (gdeltab) 1 1 (loop3 0 7 1))
    <AbSm - <<Loop[3\\-1][5]>>>
    """
    return loops(invoke("deltab"))


@command("loop3")
def loop(*letters: Any) -> Loop:
    """A word of a loop group, from triples of a degeneracy operator, a simplex and an exponent.

    > (loop3 0 'a 2 1 'b -1)
    <<Loop[A\\2][0 B\\-1]>>
    """
    return Loop(*records("LOOP3", letters, "oxi"))


@command("loop-list")
def letters_of(loop: Loop) -> list[Cons]:
    """The letters of LOOP, each as (operator simplex . exponent).

    > (loop-list (loop3 0 'a 2))
    ((0 A . 2))
    """
    return [Cons(mask, Cons(thaw(x), exponent)) for mask, x, exponent in loop.parts]


constant("+null-loop+", Loop(), "The empty loop.\n\n> +null-loop+\n<<Loop>>")
declare_test("loop-p", Loop, "a word of a loop group", "(loop3 0 'a 1)")


lisp_type("loop", Loop)


@printed(Loop)
def _loop_form(value: Loop, printer: Printer) -> str:
    def letter(mask: int, x: Generator, exponent: int) -> str:
        simplex = simplex_text(mask, x, printer) if mask else generator_text(x, printer)
        return f"[{simplex}]" if exponent == 1 else f"[{simplex}\\{exponent}]"

    return f"<<Loop{''.join(letter(*parts) for parts in value.parts)}>>"
