"""The rules of the layout, and the public surface."""

import ast
import re
import subprocess
import sys
from functools import cache
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import kenzopy as kz

ROOT = Path(__file__).parent.parent
FOLDERS = {"kenzopy": "kenzopy", "kenzopy_repl": "repl"}
LIBRARY = """lattices compiled algebra morse persistence groups simplicial spaces homotopy
    theorems images explanations plots sklearn"""
FRONT_END = """lisp.values lisp.text lisp.names lisp.compiler lisp.session lisp.builtins
    bridge commands toplevel embedding transcripts terminal notebook cli __main__"""
LAYERS = [
    "kenzopy",
    *(f"kenzopy.{name}" for name in LIBRARY.split()),
    *(f"kenzopy_repl.{name}" for name in FRONT_END.split()),
]
# The methods of these modules import their implementation when they are called.
FRONT_DOORS = {
    "kenzopy.algebra.complexes",
    "kenzopy.algebra.reductions",
    "kenzopy.images.picture",
    "kenzopy.persistence.barcodes.barcode",
    "kenzopy.simplicial.sets",
}
MODULES = {
    ".".join((package, *path.relative_to(ROOT / folder).with_suffix("").parts)).removesuffix(
        ".__init__"
    ): path
    for package, folder in FOLDERS.items()
    for path in sorted((ROOT / folder).rglob("*.py"))
}


@cache
def tree_of(module):
    return ast.parse(MODULES[module].read_text(encoding="utf-8"))


def imports(module, nodes):
    """The project's modules that these nodes of a module import."""
    package = module if MODULES[module].stem == "__init__" else module.rpartition(".")[0]
    found = set()
    for node in nodes:
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{base}.{alias.name}" for alias in node.names]
            found |= {name if name in MODULES else base for name in names}
    return found & MODULES.keys()


def needs(module, *, for_types=True):
    """All that a module imports, in its functions too."""
    body = tree_of(module).body
    if module in FRONT_DOORS:
        return imports(module, body)
    if not for_types:
        guards = [top for top in body if isinstance(top, ast.If)]
        typing = [top for top in guards if ast.unparse(top.test) == "TYPE_CHECKING"]
        body = [top for top in body if top not in typing]
    return imports(module, [node for top in body for node in ast.walk(top)])


def layer(module):
    return max(
        (index for index, name in enumerate(LAYERS) if f"{module}.".startswith(f"{name}.")),
        default=None,
    )


def test_imports_run_one_way():
    unplaced = {module for module in MODULES if layer(module) is None}
    assert unplaced == {"kenzopy_repl", "kenzopy_repl.lisp"}, "give the new module a layer"
    assert {MODULES[name].parent for name in MODULES if layer(name) == 0} == {ROOT / "kenzopy"}
    upward = [
        (module, other)
        for module in MODULES.keys() - unplaced
        for other in needs(module) - unplaced
        if layer(other) > layer(module)
    ]
    assert upward == []


def test_no_modules_import_each_other_in_a_circle():
    # In the library a complex and its maps name each other's types, which imports nothing.
    graph = {name: needs(name, for_types=name.startswith("kenzopy_repl")) for name in MODULES}
    TopologicalSorter(graph).prepare()  # its error shows the circle
    assert "kenzopy_repl.lisp.text.grammar" in graph["kenzopy_repl.lisp.text.lexemes"]


def test_a_topic_imports_only_the_bridge_and_the_library():
    topics = [name for name in MODULES if name.startswith("kenzopy_repl.commands.")]
    allowed = ("kenzopy.", "kenzopy_repl.bridge.")
    strays = [
        (topic, other)
        for topic in topics
        for other in needs(topic)
        if not f"{other}.".startswith(allowed)
        # Help is about the Lisp itself.
        and not (topic.endswith(".session.help") and other.startswith("kenzopy_repl.lisp."))
    ]
    assert topics and strays == []


def test_only_the_terminal_and_the_command_line_print():
    for module in MODULES:
        if not module.startswith(("kenzopy_repl.terminal", "kenzopy_repl.cli")):
            names = [node.id for node in ast.walk(tree_of(module)) if isinstance(node, ast.Name)]
            assert "print" not in names, module


def test_the_manual_shows_the_layers_in_their_order():
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    cells = re.findall(r"(?m)^\| (`.*?) \|", page.split("## Folders")[1].split("\n## ")[0])
    names = re.findall(r"`(.*?)(?:\.py)?`", " ".join(cells).replace("/", "."))
    assert names == ["*", *LIBRARY.split(), *FRONT_END.split()[:-1]]


def test_setuptools_finds_every_package():
    script = """
from setuptools import Distribution
distribution = Distribution({"script_name": "setup.py"})
distribution.parse_config_files()
distribution.set_defaults()
print(*distribution.packages)
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    packages = {name for name, path in MODULES.items() if path.stem == "__init__"}
    assert {name.rpartition(".")[0] for name in MODULES.keys() - FOLDERS.keys()} <= packages
    assert {name for name in run.stdout.split() if "__pycache__" not in name} == packages


def test_each_subcommand_is_a_file_that_is_loaded_when_called():
    from kenzopy_repl.cli.program import SUBCOMMANDS

    files = {f"kenzopy_repl.cli.{name}" for name in SUBCOMMANDS}
    for module in files:
        defined = {node.name for node in tree_of(module).body if isinstance(node, ast.FunctionDef)}
        assert {"main"} <= defined, module
    assert not any(files & needs(module) for module in MODULES)


def test_each_public_name_is_typed_documented_and_in_the_manual():
    stub = ast.parse((ROOT / "kenzopy/__init__.pyi").read_text())
    typed = {
        name.asname: f"kenzopy.{node.module}"
        for node in stub.body
        if isinstance(node, ast.ImportFrom)
        for name in node.names
    }
    assert sorted(typed) == kz.__all__
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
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
