"""The rules of the layout, and the public surface."""

import ast
import re
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import kenzopy as kz

ROOT = Path(__file__).parent.parent
LAYERS = [
    "lattices",
    "compiled",
    "algebra",
    "morse",
    "persistence",
    "simplicial",
    "spaces",
    "images",
    "plots",
    "explanations",
    "sklearn",
]
LIBRARY = sorted((ROOT / "kenzopy").rglob("*.py"))
FRONT_DOOR = ROOT / "kenzopy/algebra/complexes.py"


def layer(module):
    name = [*module.split("."), ""][1]
    return LAYERS.index(name) if name in LAYERS else -1


@pytest.mark.parametrize("path", LIBRARY, ids=lambda path: str(path.relative_to(ROOT)))
def test_imports_run_one_way_and_the_library_is_silent(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    tree = ast.parse(path.read_text())
    for node in tree.body if path == FRONT_DOOR else ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), ".".join(parts[:-1]))
            assert not module.startswith("kenzopy_repl")
            assert not module.startswith("kenzopy") or layer(module) <= layer(".".join(parts))
    assert not any(isinstance(node, ast.Name) and node.id == "print" for node in ast.walk(tree))


def test_each_public_name_is_typed_documented_and_in_the_manual():
    stub = ast.parse((ROOT / "kenzopy/__init__.pyi").read_text())
    typed = {
        name.asname: f"kenzopy.{node.module}"
        for node in stub.body
        if isinstance(node, ast.ImportFrom)
        for name in node.names
    }
    assert sorted(typed) == kz.__all__
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("p*.md"))
    for name, module in typed.items():
        assert getattr(kz, name) is getattr(sys.modules[module], name)
        assert getattr(kz, name).__doc__, name
        assert re.search(rf"(`|kz\.|with ){name}\b", manual), name


def test_spaces_load_no_heavy_library():
    script = """
import sys, kenzopy as kz
kz.homotopy_group(kz.sphere(2), 3), kz.simplicial_complex([(0, 1)], [1]).persistent_group(1, 1, 0)
print(sorted({"numpy", "numba", "networkx", "matplotlib"} & set(sys.modules)))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "[]\n"
