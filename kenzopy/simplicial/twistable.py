"""An effective homology of the base that survives a twist along its edges."""

from ..algebra.complexes import ChainComplex
from ..algebra.reductions import Equivalence, Reduction
from ..algebra.tensors import tensor_equivalences
from .products import CartesianProduct


def _has_searched_field(complex: ChainComplex) -> bool:
    if complex.is_effective and complex.extent.is_finite:
        return not complex.effective_homology.is_trivial
    return any(map(_has_searched_field, complex.lineage.inputs))


def twistable_homology(space: ChainComplex) -> Equivalence:
    """The effective homology, with finite parts left as they are.

    Such a twist changes last faces. A field that was found by search may pair a simplex with its
    last face, and then the perturbation series does not end. The fields of constructions never do.
    """
    if space.has_given_homology or not _has_searched_field(space):
        return space.effective_homology
    if type(space) is CartesianProduct:
        factors = tensor_equivalences(*map(twistable_homology, space.factors))
        return Equivalence.of(space.eilenberg_zilber).then(factors)
    return (
        Equivalence.of(Reduction.trivial(space)) if space.is_effective else space.effective_homology
    )
