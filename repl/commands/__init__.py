"""Kenzo's commands, one module for each topic. Importing this package declares them all."""

from importlib import import_module

from ..lisp import builtins  # noqa: F401

# The reference lists the topics in this order.
MODULES = [
    "pictures",
    "session",
]

for _module in MODULES:
    import_module(f".{_module}", __name__)
