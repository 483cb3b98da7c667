"""Scripts with the output that real Kenzo gave for them."""

import re
from pathlib import Path

import pytest

from kenzopy import AbelianGroup
from kenzopy_repl.lisp.values.stack import run_deep
from kenzopy_repl.toplevel import quiet_session, run_script

ROOT = Path(__file__).parents[3]
CASES = sorted([*ROOT.glob("tests/data/kenzo/*.lisp"), *ROOT.glob("scripts/bench/ladder/*.lisp")])
CHATTER = re.compile(r"---done---|-{10,}|Checking the \d+-simplices\.\.\.")
COMPONENT = r"Component Z(?:/(\d+)Z)?"


def words(output):
    """Layout, K-numbers and chatter do not count, and components count as the group they make."""

    def group(run):
        return f" <{AbelianGroup(int(order or 0) for order in re.findall(COMPONENT, run[0]))}> "

    text = CHATTER.sub(" ", output)
    text = re.sub(r"\[K\d+ [^\]]*\]", lambda shown: re.sub(r"K\d+", "K", shown[0]), text)
    return re.sub(rf"(?:{COMPONENT}\s*)+", group, text).split()


@pytest.mark.parametrize("script", CASES, ids=lambda script: script.stem)
def test_output_is_kenzos(script):
    output = quiet_session("kenzo")
    run_deep(lambda: run_script(str(script)))
    assert words(output.take()) == words(script.with_suffix(".out").read_text())


def test_groups_are_compared_up_to_isomorphism_only():
    assert words("Component Z/3Z\n\nComponent Z/2Z") == words("Component Z/6Z")
    assert words("Component Z/2Z\nComponent Z/2Z") != words("Component Z/4Z")
