"""A short script's time is mostly imports, so it must not load what it does not use."""

import subprocess
import sys

import pytest

UNUSED = "dataclasses inspect json random kenzopy.contents kenzopy.persistence kenzopy.images"


@pytest.mark.parametrize(
    "form",
    ["(homology (k-z 3) 7)", "(homology (loop-space (sphere 3)) 4)", "(homotopy (moore 2 3) 5)"],
)
def test_a_script_loads_only_what_it_uses(form):
    script = f"""
import sys
before = set(sys.modules)
from kenzopy_repl.cli.program import run
assert run(["-e", {form!r}]) == 0
print(sorted(set({UNUSED!r}.split()) & set(sys.modules) - before))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout.endswith("[]\n"), run.stderr


def test_eilenberg_maclane_spaces_load_no_loops():
    script = """
import sys, kenzopy as kz
print(kz.eilenberg_maclane_space(0, 3).homology(5), "kenzopy.spaces.loops" in sys.modules)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "Z/2 False\n", run.stderr


def test_loops_on_a_sphere_load_no_tower():
    script = """
import sys, kenzopy as kz
print(kz.loop_space(kz.sphere(3)).homology(4), "kenzopy.homotopy" in sys.modules)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "Z False\n", run.stderr
