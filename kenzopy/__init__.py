"""Effective homology: infinite spaces, and persistent homology of images over Z.

Anything with a reduction to a small complex can be asked anything.

>>> import kenzopy as kz
>>> kz.loop_space(kz.sphere(3), 2).homology(4)
Z/6
"""

from importlib import import_module
from typing import Any

__version__ = "1.0.0"

# Each public name and its module, which is imported when the name is first used.
_PUBLIC = {
    "errors": "KenzopyError InputError HypothesisError LimitError BudgetError MissingExtraError",
    "budget": "limits",
    "lattices.groups": "AbelianGroup",
    "algebra.chains": "Chain",
    "algebra.complexes": "ChainComplex",
    "algebra.filtrations": "Filtration",
    "algebra.homology": "small_models",
    "algebra.morphisms": "Morphism",
    "algebra.reductions": "Reduction Equivalence",
    "morse.fields": "VectorField Status",
    "morse.finite": "vector_field morse_reduction",
    "persistence.abstract": "chain_complex_from_matrices",
    "persistence.barcode": "Bar Barcode",
    "simplicial.complexes": "simplicial_complex",
    "images.picture": "image Picture",
}
_MODULES = {name: module for module, names in _PUBLIC.items() for name in names.split()}

__all__ = sorted(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'kenzopy' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f".{_MODULES[name]}", __name__), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
