"""The files of commands. Each is a topic, named by its path, such as "spaces/loops"."""

import os
import sys
from importlib import import_module
from types import FrameType

_PACKAGE = f"{__name__.partition('.')[0]}.commands"
_FOLDER = os.path.join(os.path.dirname(os.path.dirname(__file__)), "commands")


def files() -> dict[str, str]:
    """The path of each topic's file."""
    found = {}
    for folder, folders, names in os.walk(_FOLDER):
        folders[:] = [name for name in folders if name.isidentifier() and name[0] != "_"]
        for name in names:
            if name.endswith(".py") and name[0].isalpha():
                path = os.path.join(folder, name)
                found[path[len(_FOLDER) + 1 : -3].replace(os.sep, "/")] = path
    return dict(sorted(found.items()))


def load(topic: str) -> str:
    """Import a topic or a folder of them, which declares its names. Return its docstring."""
    return import_module(f"{_PACKAGE}.{topic.replace('/', '.')}").__doc__ or topic


def being_declared() -> str:
    """The topic whose file is running, though a helper of the bridge may declare for it."""
    frame: FrameType | None = sys._getframe()
    while frame is not None:
        module: str = frame.f_globals["__name__"]
        if module.startswith(f"{_PACKAGE}."):
            return module.removeprefix(f"{_PACKAGE}.").replace(".", "/")
        frame = frame.f_back
    raise ValueError("a declaration outside the folder of commands needs `topic`")


def is_inner(topic: str | None) -> bool:
    """Whether a topic holds Kenzo's inner functions, which are listed after the others."""
    return topic is not None and topic.startswith("inner/")
