"""Every script in scripts/examples runs, and prints what it sets out to show."""

from pathlib import Path

import pytest

from kenzopy_repl.lisp.values.stack import run_deep
from kenzopy_repl.toplevel import quiet_session, run_script

SCRIPTS = sorted((Path(__file__).parents[3] / "scripts" / "examples").glob("*.lisp"))
SHOWN = {
    "paper": [
        "fixed-order: vectors ((3 4) (4 5) (5 1)) leave #2A((-1 0) (-2 1))",
        "greedy: vectors ((1 3) (2 2) (3 4) (5 1)) leave #2A((-1))",
        "The field has 23 vectors.",
        "critical complex: 1 / 1 / 0",
        "Cells (203 408 208) reduce to (16 14 1).",
        "H^{2,4}_1\nComponent Z\nComponent Z\nIts",
        "H^{3,3}_1\nComponent Z/8Z\n",
        "H^{3,3}_1\nComponent Z/2Z\nComponent Z/4Z\n",
    ],
    "loop-space": ["H_8 = Z/2 + Z/30", "cobar construction: 1 / 0 / 1 / 0 / 1 / 0 / 1"],
    "whitehead-tower": ["5-connected cover = Z/12", "dimension 4 :\nComponent Z/12Z"],
    "spectral-sequence": ["  6 | Z/3  .  .  .", "to (0, 6): times 3", "H^{0,3}_6\nComponent Z/3Z"],
    "cohomology": ["K(Z,2): 1", "loops on S^3: 2", "suspension of K(Z,2): (1)", "1 1 0 0 1 1"],
}


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.stem)
def test_example(script):
    output = quiet_session()
    run_deep(lambda: run_script(str(script)))
    printed = output.take()
    assert printed
    for text in SHOWN.get(script.stem, ()):
        assert text in printed
