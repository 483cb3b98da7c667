"""What a release offered keeps working. Each folder here records one release, and never changes.

In python.json a parameter is `name`, `name=default`, `:name` if it is keyword-only, `*rest` or
`**options`; `=...` is a default that has no short form. In lisp.json an operator has its least and
most positional arguments and its keywords.
"""

import doctest
import inspect
import json
import re
import subprocess
import sys
from functools import reduce
from pathlib import Path

import pytest
from front_end import disagreements, lisp_names

import kenzopy
import kenzopy.sklearn
from kenzopy.memory import forget_constructions

HERE = Path(__file__).parent


def recorded(file):
    return [
        pytest.param(name, value, id=f"{path.parent.name}-{name}")
        for path in sorted(HERE.glob(f"*/{file}"))
        for name, value in json.loads(path.read_text(encoding="utf-8")).items()
    ]


def examples(suffix):
    paths = sorted(HERE.glob(f"*/examples/*{suffix}"))
    return [pytest.param(path, id=f"{path.parts[-3]}-{path.stem}") for path in paths]


@pytest.fixture(autouse=True)
def fresh_start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    forget_constructions()


@pytest.mark.parametrize(("name", "parameters"), recorded("python.json"))
def test_python_names_take_the_same_arguments(name, parameters):
    value = reduce(getattr, name.split("."), kenzopy)
    if parameters is None:
        return
    now = {key: each for key, each in inspect.signature(value).parameters.items() if key != "self"}
    kinds = {each.kind for each in now.values()}
    required = set()
    for position, text in enumerate(parameters):
        mark, key, default = re.fullmatch(r"([:*]*)(\w+)(?:=(.*))?", text).groups()
        if mark.startswith("*"):
            kind = "VAR_KEYWORD" if mark == "**" else "VAR_POSITIONAL"
            assert getattr(inspect.Parameter, kind) in kinds
            continue
        if not mark:
            assert list(now)[position] == key
            assert now[key].kind is not inspect.Parameter.KEYWORD_ONLY
        if default is None:
            required.add(key)
        elif default != "...":
            assert repr(now[key].default) == default
    named = (inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY)
    assert required >= {k for k, p in now.items() if p.default is p.empty and p.kind in named}


def test_lisp_names_take_the_same_arguments():
    now = lisp_names()
    for name, arguments in (each.values for each in recorded("lisp.json")):
        assert name in now
        if arguments is not None:
            (least, most, keywords), (least_now, most_now, keywords_now) = arguments, now[name]
            assert least_now <= least, name
            assert most_now is None or (most is not None and most_now >= most), name
            assert keywords_now >= set(keywords), name


@pytest.mark.parametrize(("subcommand", "flags"), recorded("flags.json"))
def test_flags(subcommand, flags):
    command = [sys.executable, "-m", "kenzopy_repl", *subcommand.split(), "--help"]
    usage = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert set(flags) <= set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", usage))


@pytest.mark.parametrize(("command", "example"), recorded("commands.json"))
def test_examples_of_commands(command, example):
    assert not disagreements(example)


@pytest.mark.parametrize("path", examples(".txt"))
def test_lisp_examples_of_the_manual(path):
    assert not disagreements(path.read_text(encoding="utf-8"))


@pytest.mark.parametrize("path", examples(".pycon"))
def test_python_examples_of_the_manual(path):
    text = path.read_text(encoding="utf-8")
    test = doctest.DocTestParser().get_doctest(text, {"__name__": "__main__"}, path.name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.IGNORE_EXCEPTION_DETAIL).run(test).failed == 0
