import random
from contextlib import suppress
from fractions import Fraction

import pytest

from kenzopy.errors import KenzopyError
from kenzopy_repl.lisp.text.format import format_text
from kenzopy_repl.lisp.values.data import Char, T, make_list
from kenzopy_repl.lisp.values.numerals import single


@pytest.mark.parametrize(
    ("control", "arguments", "message"),
    [
        ("~A ~A", [1], "too few arguments"),
        ("~Q", [], "~Q is unknown"),
        ("~{~A", [None], "lacks its ~}"),
        ("~]", [], "out of place"),
        ("~{x~}", [make_list([1])], "would never end"),
        ("~@{~A~:*~}", [1], "would never end"),
        ("~999999999A", [1], "past the limit"),
        ("~'aD", [1], "cannot take"),
    ],
)
def test_faults(lisp, control, arguments, message):
    with pytest.raises(KenzopyError, match=message):
        format_text(control, arguments)


def test_fixed_point_agrees_with_python(lisp):
    choices = random.Random(0)
    for _ in range(500):
        value, places = choices.uniform(-1000, 1000), choices.randrange(1, 8)
        assert format_text(f"~14,{places}F", [value]) == f"{value:14.{places}f}"


def test_any_control_string_is_run_or_refused(lisp):
    choices = random.Random(1)
    parameters = [
        "",
        "",
        "",
        "",
        "0",
        "3",
        "-2",
        "v",
        "#",
        "'x",
        ",2",
        "1,0",
        ",,-1",
        ",,,0",
        "9,,,3",
    ]
    values = [0, 1, -7, 10**30, Fraction(1, 3), single(2.5), 0.0, 1e300, "~A", Char("a"), None, T]
    values += [make_list([1, 2]), make_list([make_list([1]), None])]

    def directive(letters):
        modifiers = choices.choice(["", "", ":", "@", ":@"])
        return f"~{choices.choice(parameters)}{modifiers}{choices.choice(letters)}"

    def control(depth):
        parts = [directive("ASWDBOXRFEG$%&~|CPT*?^;\n") for _ in range(choices.randrange(3))]
        if depth and choices.random() < 0.5:
            opening, closing = choices.choice(["[]", "{}", "()", "<>"])
            parts.append(directive(opening) + control(depth - 1) + directive(closing))
        return "x".join(parts)

    for _ in range(10_000):
        with suppress(KenzopyError):
            assert isinstance(format_text(control(2), choices.choices(values, k=4)), str)
