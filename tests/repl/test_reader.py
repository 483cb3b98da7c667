import random
import re
from contextlib import suppress

import pytest

from kenzopy.errors import KenzopyError
from kenzopy_repl.lisp.text import grammar
from kenzopy_repl.lisp.text.lexemes import end_of_form, tokens
from kenzopy_repl.lisp.text.printer import prin1_text
from kenzopy_repl.lisp.text.reader import Reader, is_complete
from kenzopy_repl.lisp.values.data import Char, Cons, intern, items, make_list
from kenzopy_repl.lisp.values.equality import equal
from kenzopy_repl.lisp.values.errors import ReadError
from kenzopy_repl.lisp.values.numerals import single

PIECES = [*"()()'`,.;|\\\"#:@+- \n\t\x00é019aZ/e", "#'", "#(", "#\\", "#|", "|#", "#+", "#2A", "#x"]
PIECES += ["#.", "#:", "#*", "#9r", " . ", "1.5", "nil", "#999999999(", "#1="]


def soup(count):
    choices = random.Random(1)
    return ["".join(choices.choices(PIECES, k=choices.randrange(12))) for _ in range(count)]


def test_any_text_is_read_or_refused(lisp):
    for text in soup(5000):
        with suppress(KenzopyError):
            forms = list(Reader(text))
            assert is_complete(text)
            if forms and "#+" not in text and "#-" not in text:
                assert end_of_form(text, 0) == forms[0].end, text


def test_plain_tokens_are_those_of_the_grammar():
    for text in soup(1500):
        for kind, start, end in tokens(text):
            if kind not in ("comment", "unfinished"):
                assert grammar.token_at(text, start) == (kind, start, end), text


def test_what_is_printed_reads_back(lisp):
    lisp("(setf *print-length* nil *print-level* nil)")
    choices = random.Random(2)

    def datum(depth):
        text = "".join(choices.choices(PIECES, k=choices.randrange(3))).replace("\x00", "")
        if depth and choices.random() < 0.6:
            return make_list([datum(depth - 1) for _ in range(choices.randrange(4))], datum(0))
        number = choices.uniform(-1, 1) * 10 ** choices.randrange(-12, 12)
        atoms = [text, intern(text), Char((text or "a")[0]), None]
        return choices.choice([*atoms, int(number), number, single(number)])

    for _ in range(1000):
        value = datum(3)
        assert equal(Reader(prin1_text(value)).read().value, value), prin1_text(value)


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("(a)\n(b\n (c\n", 2, "lacks 2 closing brackets"),
        ("(a))", 1, "no opening bracket"),
        ('(a\n "b)\n', 2, "the string that starts here never ends"),
        ("\n#| a #| b |#", 2, "the comment that starts here never ends"),
        ("(1, 2)", 1, "a comma outside a backquote"),
        ("(a . b c)", 1, "a dot in a list"),
        ("#<FUNCTION>", 1, "cannot be read"),
        ("1/0", 1, "not a number"),
        ("#.(print 1)", 1, "not in data"),
        ("(" * 10**6, 1, "nested deeper than the limit"),
    ],
    ids=range(10),
)
def test_faults_have_a_line_and_a_cause(lisp, text, line, message):
    with pytest.raises(ReadError, match=re.escape(message)) as caught:
        list(Reader(text, "a.lisp"))
    assert caught.value.position == ("a.lisp", line)


def test_runs_of_numbers_stop_at_other_tokens(lisp):
    assert lisp("'((1 -2 3.5 4) (1 2/4) (1 2cmbn-add) (1 . 2) (1 ;2\n 3) (1 +2))") == (
        "((1 -2 3.5 4) (1 1/2) (1 2CMBN-ADD) (1 . 2) (1 3) (1 2))"
    )


def test_a_picture_as_a_list():
    rows = [[(i * j) % 256 for j in range(300)] for i in range(300)]
    text = "(" + "\n".join(f"({' '.join(map(str, row))})" for row in rows) + ")"
    assert [items(row) for row in Reader(text).read().value] == rows


def test_lists_are_generators():
    assert {Cons(1, Cons(2, None)): "edge"}[make_list([1, 2])] == "edge"


def test_read_time_evaluation_is_only_arithmetic(lisp):
    assert lisp("'(#.(* 2 (1+ 2)) #.(/ 1 2))") == "(6 1/2)"
    for source in ("#.(print 1)", "#.(+ 1 (quit))", "#.*print-length*", "#.((lambda () 1))"):
        with pytest.raises(ReadError, match="runs no code"):
            lisp(source)
