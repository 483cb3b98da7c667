"""What a fresh process loads and says."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import kenzopy as kz

LARGE = """
import numpy as np, kenzopy as kz, kenzopy.progress
kenzopy.progress.notice_listeners.append(print)
print(len(kz.image(np.arange(20000) % 2).barcode()))
"""


def python(program, **options):
    return subprocess.check_output([sys.executable, "-c", program], text=True, **options)


def test_a_tiny_picture_needs_no_numba():
    program = """
import sys, kenzopy as kz
assert "numpy" not in sys.modules
picture = kz.image([[(r * c) % 5 for c in range(28)] for r in range(28)], filtration="sublevel")
picture.critical_counts(), [bar.cycle() for bar in picture.barcode()]
print("numba" in sys.modules)
"""
    assert python(program) == "False\n"


def test_kernels_from_the_cache_are_not_announced():
    python(LARGE)
    assert python(LARGE) == "10000\n"


def test_an_install_with_nowhere_to_cache_compiles_and_says_so(tmp_path):
    package = tmp_path / "kenzopy"
    shutil.copytree(Path(kz.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    # Files in the place of folders stop even a superuser from writing.
    home = tmp_path / "home"
    for blocked in (home, *(file.parent / "__pycache__" for file in package.rglob("__init__.py"))):
        blocked.touch()
    environment = os.environ | {"HOME": str(home), "XDG_CACHE_HOME": str(home)}
    environment.pop("NUMBA_CACHE_DIR", None)
    notice, count = python(LARGE, cwd=tmp_path, env=environment).splitlines()
    assert "NUMBA_CACHE_DIR" in notice
    assert count == "10000"
