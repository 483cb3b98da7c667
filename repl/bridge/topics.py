"""The files of commands. Each is a topic, named by its path, such as "spaces/loops".

A file is imported when one of its names is first used, so that start-up does not grow with the
commands. Which file that is, is read off the source text: a file spells out in double quotes each
name that it declares, and one that does not is refused. A printed form is found in the same
way, by the name of its class. The files of the bridge may declare too, and so do those of the
Lisp's classes.
"""

import os
import re
import sys
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from itertools import chain

from ..lisp.names.declarations import VARIABLES
from ..lisp.values.data import NEW_SYMBOL_HOOKS, SYMBOLS
from ..lisp.values.tables import Table, running_module

_ROOT = __name__.partition(".")[0]
_PACKAGE = f"{_ROOT}.commands"
_FOLDER = os.path.dirname(os.path.dirname(__file__))
_DEFERRED = "commands", "bridge", os.path.join("lisp", "builtins", "objects")

_NAME = re.compile(r'"(?<!invoke\(")(?<!made\(")(?<!\bform\(")([^\s"]+)"')
_VARIABLE = re.compile(r'\((?:(?<=variable\()|(?<=constant\())\s*"([^\s"]+)"')
_CLASSES = re.compile(r"\n(?:@printed|numbered)\(([\w\s,]+)")


def _sources(package: str) -> Iterator[tuple[str, str]]:
    for folder, folders, names in os.walk(os.path.join(_FOLDER, package)):
        folders[:] = sorted(name for name in folders if name[0].isalpha())
        prefix = _ROOT + folder.removeprefix(_FOLDER).replace(os.sep, ".")
        for name in sorted(names):
            if name.endswith(".py") and name[0].isalpha():
                with open(f"{folder}{os.sep}{name}", "rb", buffering=0) as file:
                    yield f"{prefix}.{name[:-3]}", file.read().decode()


class _Index:
    """The modules that may declare each name, each variable, and the form of each class."""

    def __init__(self) -> None:
        self.modules: list[str] = []
        self.names: dict[str, list[str]] = {}
        self.variables: dict[str, list[str]] = {}
        self.classes: dict[str, list[str]] = {}
        for module, text in chain.from_iterable(map(_sources, _DEFERRED)):
            self.modules.append(module)
            names = _NAME.findall(text)
            variables = [name for name in names if name[0] == name[-1] in "*+" and name[2:]]
            if "variable(" in text or "constant(" in text:
                variables += _VARIABLE.findall(text)
            for table, keys in (
                (self.names, map(str.upper, names)),
                (self.variables, map(str.upper, variables)),
                (self.classes, ",".join(_CLASSES.findall(text)).replace(",", " ").split()),
            ):
                for key in set(keys):
                    table.setdefault(key, []).append(module)

    def candidates(self, key: str | type | None) -> list[str]:
        if key is None:
            return self.modules
        if isinstance(key, type):
            return self.classes.get(key.__name__, [])
        return self.names.get(key[6:-1] if key.startswith("(SETF ") else key, [])


_index = cache(_Index)


def _import(module: str) -> None:
    if module in sys.modules:
        return
    try:
        import_module(module)
    except BaseException:
        Table.undo_failed_imports()
        raise
    if hidden := unspelled(module):
        raise ValueError(f"{module} must spell out {hidden} in quotes, if only in a comment")


def unspelled(module: str) -> list[str | type]:
    """What an imported module has declared, but would not be imported for."""
    index = _index()
    return [
        key
        for table, key in Table.journal.get(module, [])
        if module
        not in (index.variables.get(key, []) if table is VARIABLES else index.candidates(key))
    ]


def _supply_variable(name: str) -> None:
    for module in _index().variables.get(name, ()):
        if name not in VARIABLES.loaded:
            _import(module)


def install() -> None:
    """Let the Lisp find every command."""
    Table.suppliers = lambda key: map(_import, _index().candidates(key))
    NEW_SYMBOL_HOOKS.append(_supply_variable)
    for name in _index().variables.keys() & SYMBOLS.keys():
        _supply_variable(name)


def docstring_of(topic: str) -> str:
    """The docstring of a topic, or of a folder of them."""
    return import_module(f"{_PACKAGE}.{topic.replace('/', '.')}").__doc__ or topic


def being_declared() -> str:
    """The topic whose file is being imported."""
    module = running_module()
    if not module.startswith(f"{_PACKAGE}."):
        raise ValueError(f"{module} is no file of commands, so its declarations need `topic`")
    return module.removeprefix(f"{_PACKAGE}.").replace(".", "/")


def is_inner(topic: str | None) -> bool:
    """Whether a topic holds Kenzo's inner functions, which are listed after the others."""
    return topic is not None and topic.startswith("inner/")
