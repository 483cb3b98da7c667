"""Wrong input gets one message with its cause, in Lisp's notation."""

import re

import pytest

from kenzopy.errors import KenzopyError
from kenzopy_repl.bridge import manual
from kenzopy_repl.lisp.session import session
from kenzopy_repl.lisp.text.printer import prin1_text
from kenzopy_repl.lisp.values.data import symbol

TRIANGLE = "(simplicial-complex '((a b) (b c) (a c)))"
AROUND = "'((0 (a) (a b)) (0 (b) (b c)) (0 (c) (a c)))"


def complex_with(boundary, basis="(list n)"):
    return f"""(build-chcm :cmpr #'f-cmpr :strt :gnrt :basis (lambda (n) (when (<= 0 n 3) {basis}))
                           :intr-dffr (lambda (n x) (if (> n 0) {boundary} (cmbn -1))))"""


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("(homology (sphere 2) 2", "lacks 1 closing bracket"),
        ("time", "a call is (TIME ...)"),
        ("(vector-field (delta 1) :greedy)", "did you mean :STRATEGY :GREEDY?"),
        ("(verify (delta 1) 2)", "got 2; it takes :MAX-DEGREE :ON"),
        ("(simplicial-complex '(0 1))", "must be a list of lists of generators"),
        ("(simplicial-complex '(((0 1) 1) ((1 2) 2)))", "looks like a simplex with its stage"),
        ("(permutationgroup '((1 2 3 4)))", "(1 2 3 4) is the identity"),
        ("(permutationgroup '((1 2 3) (2 1)))", "(1 2 3) is the identity"),
        (f"(verify (vector-field {TRIANGLE} :pairs {AROUND}))", "not admissible"),
        ("(homolgy (sphere 2) 2)", "did you mean HOMOLOGY"),
        ("(sphere 'two)", "SPHERE: DIMENSION must be a non-negative integer, not TWO"),
        ("(homology 3 1)", "COMPLEX must be a chain complex, not 3"),
        ("(homology (sphere 2) 2 :coefficients 1)", "0 or :z for Z, or m > 1 for Z/m, not 1"),
        ('(image "no-such-picture.png")', "no-such-picture.png"),
        (
            "(simplicial-complex '((a b) (a b c)) :stages '(5 2))",
            "the face (A B) enters at stage 5, after its cell (A B C), which enters at 2",
        ),
        (
            "(prst-hmlg-group (change-chcm-to-flcc (delta 1) (lambda (n x) (- 2 n))) 1 2 0)",
            "enters at stage 2, after its cell 3 of degree 1",
        ),
        ("(chain-complex-from-matrices '(((1)) ((2))))", "d d is not zero on 0 in degree 2"),
        (f"(homology {complex_with('(cmbn (1- n) 2 (1- n))')} 1)", "it is <4 * 0>"),
        (f"(homology {complex_with('(cmbn (1- n) 1 :lost)')} 1)", "holds :LOST, which is not in"),
        (f"(homology {complex_with('(cmbn n 1 x)')} 1)", "must return a combination of degree 0"),
        (f"(homology {complex_with('x')} 1)", "must return a combination, but for (1 1)"),
        (f"(homology {complex_with('(cmbn 0)', '(list n n)')} 1)", "of degree 1 repeats 1"),
        (
            f"(vf-reduction {TRIANGLE} {AROUND})",
            "not admissible: it has the loop ((A) (A B)) -> ((B) (B C)) -> ((C) (A C))",
        ),
        (f"(vector-field {TRIANGLE} :pairs '((0 (a) (b c))))", "((A); (B C)) is not a vector"),
        (f"(vector-field {TRIANGLE} :pairs '((0 (z) (a b))))", "has no cell (Z) of degree 0"),
        (f"(prst-hmlg-group {TRIANGLE} 3 2 1)", "the stage j = 2 comes before i = 3"),
        (f"(bd-group {TRIANGLE} 2 2 1)", "dies after it is born"),
        ("(? (crts-prdc (sphere 1) (sphere 1)) 1 'oops)", "has no simplex OOPS of dimension 1"),
        ("(? (k-z 1) 2 '(a b))", "has no simplex (A B) of dimension 2"),
        ("(? (sphere 2) 2 's3)", "has no simplex S3 of dimension 2"),
        ("(face (delta 2) 3 2 7)", "a simplex of dimension 2 has no face 3"),
        ("(? (delta 2) 3)", "expected a combination, or a degree and a generator, not (3)"),
        ("(cmbn 1 'a 2)", "a coefficient must be an integer, not A"),
        ("(loop3 0 'a)", "LOOP3 takes in turn a degeneracy operator, a generator, an integer"),
        (
            "(build-finite-ss '(p q 1 a (q p) 2 bad (a a a)))",
            "faces of BAD do not fit together: face 0 of face 2 is <AbSm - Q>",
        ),
        (
            "(cup (k-z-fundamental-class 2) (first (cohomology-gnrts (sphere 2) 2)))",
            "different spaces",
        ),
        ("(sq 1 (k-z-fundamental-class 2))", "needs a class mod 2"),
        ("(z-whitehead (moore 2 2) (chml-clss (moore 2 2) 2))", "not a cocycle over Z"),
        ("(z-whitehead (sphere 3) (chml-clss (sphere 2) 2))", "maps it or its effective complex"),
        ("(change-chcm-to-flcc (sphere 2) crpr-flin)", "generators that this filtration reads"),
        (
            "(vf-reduction (delta 2) (lambda (n x) (if (= x 2) (vctr :sorc 3) (vctr :crtc))))",
            "2 is a source with the partner 3, which is not its target",
        ),
        (
            "(vf-reduction (delta 2) (lambda (n x) (if (= x 3) (vctr :trgt 2) (vctr :crtc))))",
            "3 is a target, but it is the partner of 0 of its faces",
        ),
        (
            "(basis (bcc (vf-reduction (delta-infinity) #'delta-vf :basis (basis (delta 1)))) 0)",
            "2 is not a critical cell of degree 0",
        ),
        (
            """(homology (fibration-total (build-smmr :sorc (sphere 2) :trgt (k-zp 3 1) :degr -1
                                                      :sintr (lambda (n x) (absm 0 '(5))))) 1)""",
            "(5) is not a list of elements of <Z/3>",
        ),
        ("(chcm-disk-pasting (k-z 1) 2 'c (cmbn 1 1 '(a)))", "(A) is not a list of elements"),
        ("(kill-epi (sphere 2) 2)", "H_2 is Z"),
    ],
)
def test_message(lisp, source, message):
    lisp("(def kept 7)")
    with pytest.raises(KenzopyError, match=re.escape(message)):
        lisp(source)
    assert lisp("kept") == "7"


def test_broken_files_and_stages_that_are_not_nested(lisp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "one.txt").write_text("1 1\n0 0\n")
    (tmp_path / "two.txt").write_text("1 0\n1 1\n")
    (tmp_path / "cut.png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0")
    with pytest.raises(KenzopyError, match="not nested"):
        lisp("""(image '("one.txt" "two.txt"))""")
    with pytest.raises(KenzopyError, match=r"cut\.png"):
        lisp('(image "cut.png")')


STRANGERS = """
(list 2 'a '(1 . 2) #'list (sphere 2) (crts-prdc (k-z 1) (delta 1)) (dffr (cobar (sphere 2)))
      (cmbn 1 1 'a) (absm 9 'a) (efhm (k-z 1)))"""
_WITH_EFFECTS = ("session/help", "session/prompt", "images/picture", "plots")
COMMANDS = [
    each
    for topic, declarations in manual.topics().items()
    for each in declarations
    if each.kind == "function" and topic not in _WITH_EFFECTS
]


def test_no_arguments_reach_an_error_of_python(lisp):
    """Each command gets every pair of some unrelated values, repeated up to its arity."""
    lisp(f"(def strangers {STRANGERS})")
    strangers = list(symbol("strangers").value)
    session().terminal.sink = len
    for command in COMMANDS:
        counts = {command.signature.least, len(command.signature.positional)}
        counts |= {count + 2 for count in counts if command.signature.rest}
        calls = [
            [first, *[2] * (count - 2), last][:count]
            for count in counts
            for first in strangers
            for last in (strangers if count > 1 else [None])
        ]
        for arguments in calls:
            try:
                prin1_text(command.function(*arguments))
            except KenzopyError:
                continue
            except Exception as error:
                pytest.fail(f"({command.name} {prin1_text(arguments)[1:]}: {error!r}")
