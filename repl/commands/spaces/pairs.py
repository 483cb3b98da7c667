"""Maps and pairs: induced maps, relative homology, exact sequences and Euler characteristics."""

from typing import Annotated, Literal

from kenzopy.algebra.complexes import ChainComplex
from kenzopy.algebra.morphisms import Morphism
from kenzopy.lattices.groups import AbelianGroup
from kenzopy.lattices.homomorphisms import Homomorphism
from kenzopy.simplicial.sets import SimplicialSet
from kenzopy.spaces import induced, pairs
from kenzopy.spaces.pairs import ExactSequence

from ...bridge.catalogue import made
from ...bridge.declare import Array, LispError, Printer, check_elements, command, printed, such_that
from ...bridge.generators import Cell, Degree
from ...bridge.groups import Modulus

Map = Annotated[Homomorphism, such_that("an induced map", lambda x: type(x) is Homomorphism)]
Sequence = Annotated[
    ExactSequence, such_that("a long exact sequence", lambda x: type(x) is ExactSequence)
]


@printed(Homomorphism)
def _map_form(map: Homomorphism, printer: Printer) -> str:
    return f"#<HOMOMORPHISM from {map.source} to {map.target}>"


@printed(ExactSequence)
def _sequence_form(sequence: ExactSequence, printer: Printer) -> str:
    return repr(sequence)


@command("euler-characteristic")
def euler_characteristic(complex: ChainComplex) -> int:
    """The alternating sum of the Betti numbers of COMPLEX.

    > (euler-characteristic (surface 3))
    -4
    """
    return induced.euler_characteristic(complex)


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


@command("relative-homology")
def relative_homology(
    whole: ChainComplex, part: ChainComplex | Morphism, degree: Degree, *, coefficients: Modulus = 0
) -> AbelianGroup:
    """The homology group of a pair in one DEGREE. PART is a subcomplex of WHOLE, or a map into it.

    > (def rim (simplicial-complex '((a b) (b c) (a c))))
    > (relative-homology (simplicial-complex '((a b c))) rim 2)
    Z
    """
    return pairs.relative_homology(whole, part, degree, coefficients)


@command("long-exact-sequence")
def long_exact_sequence(
    whole: ChainComplex,
    part: ChainComplex | Morphism,
    *,
    max_degree: Degree | None = None,
    coefficients: Modulus = 0,
) -> ExactSequence:
    """The homology sequence of a pair (X, A), given as for `relative-homology`.

    > (long-exact-sequence (simplicial-complex '((a b))) (simplicial-complex '((a) (b))))
    -> H_1(A) = 0    -> H_1(X) = 0  -> H_1(X, A) = Z
    -> H_0(A) = Z^2  -> H_0(X) = Z  -> H_0(X, A) = 0
    """
    return pairs.long_exact_sequence(whole, part, max_degree, coefficients)


@command("sequence-map")
def sequence_map(
    sequence: Sequence, name: Literal["inclusion", "projection", "connecting"], degree: Degree
) -> Homomorphism:
    """The map of a long exact SEQUENCE that starts from H(A), H(X) or H(X, A) in this DEGREE.

    > (def pair (long-exact-sequence (simplicial-complex '((a b))) (simplicial-complex '((a) (b)))))
    > (sequence-map pair :connecting 1)
    #<HOMOMORPHISM from Z to Z^2>
    """
    found: Homomorphism = getattr(sequence, name)(degree)
    return found
