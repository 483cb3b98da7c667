"""Effective homology: infinite spaces, and persistent homology of images over Z.

Anything with a reduction to a small complex can be asked anything.

>>> import kenzopy as kz
>>> kz.loop_space(kz.sphere(3), 2).homology(4)
Z/6
"""

import re
from importlib import import_module
from typing import Any

__version__ = "1.1.0"

# The stub is the one list of public names. Each is imported when it is first used.
with open(f"{__path__[0]}/__init__.pyi", encoding="utf-8") as _stub:
    _MODULES = {
        name: module
        for module, name in re.findall(r"(?m)^from (\S+) import [(\s]*(\w+) as", _stub.read())
    }

__all__ = sorted(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'kenzopy' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(_MODULES[name], __name__), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
