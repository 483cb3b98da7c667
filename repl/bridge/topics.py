"""The files of commands. Each is a topic, named by its path, such as "spaces/loops".

A file is imported when one of its names is first used, so that start-up does not grow with the
commands. Which file that is, is read off the source text: a file spells out in double quotes each
name that it declares, and one that does not is refused. A printed form is found in the same
way, by the name of its class. The files of the bridge may declare too, and so do those of the
Lisp's classes.
"""

import marshal
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib import import_module

from ..lisp.names.declarations import VARIABLES
from ..lisp.values.data import NEW_SYMBOL_HOOKS, SYMBOLS
from ..lisp.values.tables import Table, running_module

_ROOT = __name__.partition(".")[0]
_PACKAGE = f"{_ROOT}.commands"
_FOLDER = os.path.dirname(os.path.dirname(__file__))
_DEFERRED = "commands", "bridge", os.path.join("lisp", "builtins", "objects")

_NAME = r'"(?<!invoke\(")(?<!made\(")(?<!\bform\(")([^\s"]+)"'
_VARIABLE = r'\((?:(?<=variable\()|(?<=constant\())\s*"([^\s"]+)"'
_CLASSES = r"\n(?:@printed|numbered)\(([\w\s,]+)"

Modules = dict[str, list[str]]


def _files() -> Iterator[tuple[str, str]]:
    """Each module that may declare, with its path."""
    for package in _DEFERRED:
        for folder, folders, names in os.walk(os.path.join(_FOLDER, package)):
            folders[:] = sorted(name for name in folders if name[0].isalpha())
            prefix = _ROOT + folder.removeprefix(_FOLDER).replace(os.sep, ".")
            for name in sorted(names):
                if name.endswith(".py") and name[0].isalpha():
                    yield f"{prefix}.{name[:-3]}", f"{folder}{os.sep}{name}"


def _searched(files: dict[str, str]) -> tuple[Modules, Modules, Modules]:
    tables: tuple[Modules, Modules, Modules] = {}, {}, {}
    for module, path in files.items():
        with open(path, encoding="utf-8") as file:
            text = file.read()
        names = re.findall(_NAME, text)
        variables = [name for name in names if name[0] == name[-1] in "*+" and name[2:]]
        variables += re.findall(_VARIABLE, text)
        classes = ",".join(re.findall(_CLASSES, text)).replace(",", " ").split()
        for table, keys in zip(tables, (map(str.upper, names), map(str.upper, variables), classes)):
            for key in set(keys):
                table.setdefault(key, []).append(module)
    return tables


def _remembered(files: dict[str, str]) -> tuple[Modules, Modules, Modules]:
    """The search takes a tenth of a short run, so its result is kept as bytecode is."""
    stamp = [
        (name, s.st_mtime_ns, s.st_size) for name, s in zip(files, map(os.stat, files.values()))
    ]
    path = os.path.join(_FOLDER, "__pycache__", f"topics.{sys.implementation.cache_tag}.index")
    with suppress(OSError, EOFError, ValueError, TypeError), open(path, "rb") as file:
        stored, names, variables, classes = marshal.loads(file.read())
        if stored == stamp:
            return names, variables, classes
    tables, part = _searched(files), f"{path}.{os.getpid()}"
    with suppress(OSError):
        with open(part, "wb") as file:
            marshal.dump((stamp, *tables), file)
        os.replace(part, path)
    return tables


class _Index:
    """The modules that may declare each name, each variable, and the form of each class."""

    def __init__(self) -> None:
        files = dict(_files())
        self.modules = list(files)
        self.names, self.variables, self.classes = _remembered(files)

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
