"""Kenzo's commands, one module for each topic. Importing this package declares them all."""

from importlib import import_module

from ..bridge import notation  # noqa: F401
from ..lisp import builtins  # noqa: F401

# The reference lists the topics in this order.
MODULES = [
    "homology",
    "persistence",
    "filtrations",
    "fields",
    "vectors",
    "spaces",
    "simplicial_groups",
    "fibrations",
    "homotopy",
    "cohomology",
    "spectral",
    "combinations",
    "complexes",
    "reductions",
    "checks",
    "constructions",
    "simplices",
    "simplicial_sets",
    "words",
    "objects",
    "pictures",
    "session",
]

for _module in MODULES:
    import_module(f".{_module}", __name__)
