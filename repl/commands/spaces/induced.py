"""Induced maps: inclusions and maps of vertices, and what maps do to homology."""

from typing import Annotated, Any

from kenzopy.algebra.chains import Chain
from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.lattices.groups import AbelianGroup
from kenzopy.lattices.homomorphisms import Homomorphism
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces import induced
from kenzopy.spaces.cohomology import CohomologyClass

from ...bridge.catalogue import made
from ...bridge.declare import Array, LispError, Printer, check_elements, command, printed, such_that
from ...bridge.generators import Cell, Degree, Expecting
from ...bridge.groups import Modulus

Map = Annotated[Homomorphism, such_that("an induced map", lambda x: type(x) is Homomorphism)]


@printed(Homomorphism)
def _map_form(map: Homomorphism, printer: Printer) -> str:
    return f"#<HOMOMORPHISM from {map.source} to {map.target}>"


@command("inclusion")
def inclusion(part: ChainComplex, whole: ChainComplex) -> Morphism:
    """The map from a subcomplex PART, such as a stage, to the cells of WHOLE with the same names.

    > (def rim (simplicial-complex '((a b) (b c) (a c))))
    > (induced-map (inclusion rim (simplicial-complex '((a b c)))) 1)
    #<HOMOMORPHISM from Z to 0>
    """
    return made("inclusion", induced.inclusion, part, whole)


@command("vertex-map")
def vertex_map(
    source: SimplicialSet, target: SimplicialSet, images: list[tuple[Cell, Cell]]
) -> Morphism:
    """The chain map of a map between simplicial complexes. IMAGES lists (vertex image).

    > (def rim (simplicial-complex '((a b) (b c) (a c))))
    > (map-matrix (induced-map (vertex-map rim rim '((a b) (b a) (c c))) 1))
    #2A((-1))
    """
    if len(table := dict(images)) < len(set(images)):
        raise LispError("IMAGES gives a vertex two images")
    return induced.vertex_map(source, target, table)


@command("induced-map")
def induced_map(
    morphism: Morphism, degree: Degree, *, coefficients: Modulus = 0, cohomology: bool = False
) -> Homomorphism:
    """What a chain map or a simplicial map does to the homology of one DEGREE.

    With COHOMOLOGY, it is the map in the other direction between the cohomology groups.

    > (induced-map (n-mrph 2 (idnt-mrph (moore 8 2))) 2)
    #<HOMOMORPHISM from Z/8 to Z/8>
    """
    return induced.induced_map(morphism, degree, coefficients, cohomology=cohomology)


@command("map-matrix")
def map_matrix(map: Map) -> Array:
    """The matrix of an induced MAP. A column is the image of a generator of its source.

    > (map-matrix (induced-map (n-mrph 3 (idnt-mrph (torus))) 1))
    #2A((3 0) (0 3))
    """
    shape = len(map.target.orders), len(map.source.orders)
    check_elements(shape[0] * shape[1])
    return Array([entry for row in map.matrix for entry in row], shape)


@command("map-kernel", aliases=["kernel"])
def map_kernel(map: Map) -> AbelianGroup:
    """The kernel of an induced MAP.

    > (map-kernel (induced-map (n-mrph 2 (idnt-mrph (moore 8 2))) 2))
    Z/2
    """
    return map.kernel


@command("map-image")
def map_image(map: Map) -> AbelianGroup:
    """The image of an induced MAP.

    > (map-image (induced-map (n-mrph 2 (idnt-mrph (moore 8 2))) 2))
    Z/4
    """
    return map.image


@command("map-cokernel", aliases=["cokernel"])
def map_cokernel(map: Map) -> AbelianGroup:
    """The target of an induced MAP modulo its image.

    > (map-cokernel (induced-map (n-mrph 3 (idnt-mrph (sphere 2))) 2))
    Z/3
    """
    return map.cokernel


@command("map-value")
def map_value(map: Map, element: Chain | CohomologyClass) -> Any:
    """What an induced MAP makes of an ELEMENT of its source: a cycle, or a cohomology class.

    > (cmbn-list (map-value (induced-map (n-mrph 2 (idnt-mrph (sphere 2))) 2) (cmbn 2 3 's2)))
    ((6 . S2))
    """
    with Expecting([element], "the source of this map"):
        return map(element)
