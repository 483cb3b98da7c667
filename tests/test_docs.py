"""Every example in the manual and in docstrings runs, and every link leads somewhere."""

import doctest
import pkgutil
import re
from importlib import import_module
from pathlib import Path

import pytest

import kenzopy
from kenzopy.memory import forget_constructions
from kenzopy.sklearn import DiagramTransformer
from kenzopy_repl import Session
from kenzopy_repl.lisp.values.stack import run_deep
from kenzopy_repl.transcripts.reading import read_transcript
from kenzopy_repl.transcripts.replay import Replay

ROOT = Path(__file__).parent.parent
PAGES = {
    page.relative_to(ROOT).as_posix(): page.read_text(encoding="utf-8")
    for page in [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]
}
MODULES = ["kenzopy"] + [
    module.name
    for module in pkgutil.walk_packages(kenzopy.__path__, "kenzopy.")
    if ">>>" in Path(module.module_finder.find_spec(module.name).origin).read_text(encoding="utf-8")
]


def blocks(name, language):
    return re.findall(rf"^```{language}\n(>.*?)^```", PAGES[name], re.DOTALL | re.MULTILINE)


@pytest.fixture(autouse=True)
def fresh_start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    forget_constructions()


@pytest.mark.parametrize("name", [name for name in PAGES if blocks(name, "pycon")])
def test_python_examples(name):
    text = "\n".join(blocks(name, "pycon"))
    test = doctest.DocTestParser().get_doctest(text, {"__name__": "__main__"}, name, name, 0)
    assert doctest.DocTestRunner().run(test).failed == 0


# The examples of the command reference each run in a session of their own, with the commands.
@pytest.mark.parametrize(
    "name", [name for name in PAGES if blocks(name, "lisp") and name != "docs/commands.md"]
)
def test_lisp_examples(name):
    replay = Replay()
    for block in blocks(name, "lisp"):
        for exchange in read_transcript(block):
            for result in run_deep(lambda each=exchange: replay.judge(each)):
                assert result.verdict in ("same", "equivalent"), result


@pytest.mark.parametrize("name", MODULES)
def test_docstring_examples(name):
    result = doctest.testmod(import_module(name))
    assert result.attempted and not result.failed


def test_each_public_name_has_a_definition_and_an_example():
    public = [*(getattr(kenzopy, name) for name in kenzopy.__all__), DiagramTransformer, Session]
    for value in public:
        definition, prompt, _ = (value.__doc__ or "").partition(">>>")
        assert definition.strip() and prompt, value
        # An example runs only if doctest finds it in the module that defines the name.
        tests = doctest.DocTestFinder().find(import_module(value.__module__))
        assert value.__doc__ in [test.docstring for test in tests], value


def test_the_index_lists_every_page():
    for page in (ROOT / "docs").glob("*.md"):
        assert page.name == "index.md" or f"]({page.name})" in PAGES["docs/index.md"], page


@pytest.mark.parametrize("name", PAGES)
def test_links(name):
    for target in re.findall(r"\]\(([\w./-]+\.\w+)(?:#[\w-]+)?\)", PAGES[name]):
        assert ((ROOT / name).parent / target).exists(), target
