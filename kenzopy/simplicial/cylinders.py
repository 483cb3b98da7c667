"""The inside of a cylinder."""

from ..algebra.chains import Generator, Terms
from ..algebra.complexes import ChainComplex
from ..algebra.reductions import Equivalence
from ..algebra.subcomplexes import Part
from ..algebra.suspensions import shift
from ..memory import construction
from ..morse.fields import VectorField
from .products import ProductSimplex, cartesian_product, eilenberg_zilber_role, tensor_to_critical
from .sets import SimplicialSet
from .standard import EDGE, standard_simplex


@construction
def open_cylinder(space: SimplicialSet) -> ChainComplex:
    """The chains of X × Δ¹ modulo its two ends. They reduce to those of X, one degree higher."""

    def to_base(n: int, simplex: ProductSimplex) -> Terms:
        return {simplex.parts[1]: 1}

    def to_prism(n: int, x: Generator) -> Terms:
        return tensor_to_critical(n, (n - 1, x, 1, EDGE))  # type: ignore[arg-type]

    def rule() -> Equivalence:
        field = VectorField(inside, eilenberg_zilber_role, trusted=True)
        reduction = field.reduction(shift(space), to_base, to_prism, name="cylinder field")
        return Equivalence.of(reduction).then(reduction.bottom.effective_homology)

    cylinder = cartesian_product(space, standard_simplex(1))
    inside = Part(cylinder, lambda n, simplex: simplex.parts[3] == EDGE, rule)
    return inside
