"""Effective homology: infinite spaces, and persistent homology of images over Z.

Anything with a reduction to a small complex can be asked anything.

>>> import kenzopy as kz
>>> kz.loop_space(kz.sphere(3), 2).homology(4)
Z/6
"""

from importlib import import_module
from typing import Any

__version__ = "1.0.0"

# Each public name and its module, which is imported when the name is first used. Editors and type
# checkers read the same list in __init__.pyi.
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
    "algebra.perturbation": "basic_perturbation easy_perturbation",
    "algebra.tensors": "Tensor tensor_product",
    "algebra.sums": "direct_sum",
    "algebra.cones": "cone attach_generator",
    "algebra.bicones": "bicone",
    "algebra.bar": "bar_construction BarWord",
    "algebra.cobar": "cobar_construction CobarWord",
    "morse.fields": "VectorField Status",
    "morse.finite": "vector_field morse_reduction",
    "persistence.abstract": "chain_complex_from_matrices",
    "persistence.barcode": "Bar Barcode",
    "persistence.spectral": "SpectralSequence",
    "simplicial.degeneracies": "Simplex",
    "simplicial.sets": "SimplicialSet",
    "simplicial.maps": "SimplicialMap",
    "simplicial.standard": "sphere sphere_wedge moore_space standard_simplex finite_simplicial_set",
    "simplicial.products": "cartesian_product ProductSimplex base_dimension",
    "simplicial.gluing": "attach_cell suspension pushout wedge join smash_product",
    "spaces.discrete_groups": (
        "Group cyclic_group symmetric_group alternating_group permutation_group"
    ),
    "spaces.simplicial_groups": "SimplicialGroup simplicial_group",
    "spaces.nerves": "projective_space",
    "spaces.classifying": "classifying_space ClassifyingSimplex",
    "spaces.eilenberg_maclane": "eilenberg_maclane_space",
    "spaces.fibrations": "TwistingOperator total_space universal_twisting hopf_twisting",
    "spaces.loops": "loop_space Loop",
    "spaces.cohomology": "CohomologyClass CohomologyRing",
    "spaces.homotopy": "fundamental_class whitehead_twisting homotopy_group",
    "spaces.sequences": (
        "serre_spectral_sequence whitehead_spectral_sequence eilenberg_moore_spectral_sequence"
    ),
    "simplicial.complexes": "simplicial_complex",
    "images.picture": "image Picture",
    "images.batch": "map_files",
    "simplicial.cliques": "clique_complex",
    "plots": "plot",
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
