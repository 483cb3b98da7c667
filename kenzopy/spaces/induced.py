"""Maps between spaces, and what they induce in homology and cohomology."""

from collections.abc import Callable, Mapping
from itertools import combinations

from ..algebra.chains import ZERO, Chain, Generator, Terms, sign
from ..algebra.complexes import ChainComplex
from ..algebra.homology import modulus_of
from ..algebra.laws import require_commuting
from ..algebra.morphisms import Morphism
from ..algebra.order import natural_key
from ..arguments import typed
from ..errors import HypothesisError, InputError, shown
from ..lattices.homomorphisms import Homomorphism
from ..lattices.vectors import modulo
from ..memory import construction
from ..simplicial.maps import SimplicialMap
from ..simplicial.sets import SimplicialSet
from .cohomology import CohomologyClass


class _Checked:
    """A chain map that was checked when it was made."""


class _ChainMap(Morphism, _Checked):
    pass


class _Subset(SimplicialMap, _Checked):
    pass


def _listed_degrees(complex: ChainComplex) -> range:
    """The degrees in which a map is checked: all of a finite complex, else the first few."""
    if not complex.is_effective:
        return range(0)
    try:
        return complex.degrees_up_to(quietly=True)
    except HypothesisError:
        return complex.degrees_up_to(3, quietly=True)


@typed
@construction
def inclusion(part: ChainComplex, whole: ChainComplex) -> Morphism:
    """The map that takes each cell of a subcomplex to the cell of the same name.

    It is a `SimplicialMap` if both are simplicial sets.

    >>> from kenzopy import simplicial_complex
    >>> rim, disk = simplicial_complex(["ab", "bc", "ac"]), simplicial_complex(["abc"])
    >>> induced_map(inclusion(rim, disk), 1).kernel
    Z
    """
    if isinstance(part, SimplicialSet) != isinstance(whole, SimplicialSet):
        part, whole = (complex.simplices or complex for complex in (part, whole))
    spaces = isinstance(part, SimplicialSet) and isinstance(whole, SimplicialSet)

    def faces(complex: ChainComplex, n: int, x: Generator) -> object:
        return list(complex.faces[n][0, x]) if spaces else complex.boundary(n, x)  # type: ignore[attr-defined]

    def same(n: int, x: Generator) -> Generator:
        if not is_known and not (whole.has_cell(n, x) and faces(part, n, x) == faces(whole, n, x)):
            fault = "has other faces there" if whole.has_cell(n, x) else "is missing there"
            raise InputError(
                f"{part} is not a subcomplex of {whole}: its cell {shown(x)} of degree {n} {fault}"
            )
        return x

    # A picture or a clique complex can tell without listing its cells.
    is_known = part is whole or getattr(part, "lies_in", lambda _: False)(whole)
    for n in () if is_known else _listed_degrees(part):
        for x in part.basis(n):
            same(n, x)
    if spaces:
        return _Subset(part, whole, lambda n, x: (0, same(n, x)))  # type: ignore[arg-type]
    return _ChainMap(part, whole, 0, lambda n, x: {same(n, x): 1}, trusted=True)


@typed
def vertex_map(
    source: SimplicialSet,
    target: SimplicialSet,
    images: Mapping[Generator, Generator] | Callable[[Generator], Generator],
) -> Morphism:
    """The chain map of a map between simplicial complexes, given on vertices.

    It need not keep their order: a simplex goes to its image with the sign of the permutation.

    >>> from kenzopy import simplicial_complex
    >>> circle = simplicial_complex(["ab", "bc", "ac"])
    >>> induced_map(vertex_map(circle, circle, {"a": "b", "b": "a", "c": "c"}), 1).matrix
    [[-1]]
    """
    for space in source, target:
        vertices = space.basis(0) if space.is_effective else [None]
        if not all(type(x) is tuple and len(x) == 1 for x in vertices):
            raise InputError(f"a map on vertices needs simplicial complexes, unlike {space}")
    table = {}
    for (vertex,) in source.basis(0):
        if isinstance(images, Mapping) and vertex not in images:
            raise InputError(f"the vertex {shown(vertex)} has no image")
        table[vertex] = images[vertex] if isinstance(images, Mapping) else images(vertex)
        if not target.has_cell(0, (table[vertex],)):
            raise InputError(f"the image {shown(table[vertex])} is not a vertex of {target}")

    def on_simplex(n: int, simplex: Generator) -> Terms:
        corners = [table[vertex] for vertex in simplex]
        image = tuple(sorted(set(corners), key=natural_key))
        if not target.has_cell(len(image) - 1, image):
            raise InputError(
                f"the map is not simplicial: {shown(simplex)} goes to {shown(image)}, "
                f"which is not a simplex of {target}"
            )
        swaps = sum(a > b for a, b in combinations(map(image.index, corners), 2))
        return {image: sign(swaps)} if len(image) > n else ZERO

    for n in _listed_degrees(source):
        for simplex in source.basis(n):
            on_simplex(n, simplex)
    return _ChainMap(source, target, 0, on_simplex, trusted=True)


def require_chain_map(u: Morphism, degrees: range) -> None:
    """Check d u = u d in these degrees: on the whole basis, or else on the effective complex."""
    if u.degree:
        raise InputError(f"a chain map has degree 0, not {u.degree}")
    if isinstance(u, _Checked) or u.is_identity:
        return
    source = u.source
    for n in degrees:
        if source.is_small and not hasattr(source, "cell_counts"):
            cells = source.basis(n)
        else:
            lift = source.effective_homology.backward
            cells = [x for y in lift.source.basis(n) for x in lift.images[n][y]]
        for x in dict.fromkeys(cells):
            u.target.require_cells(n, u.apply(n, {x: 1}))
        require_commuting(u, n, dict.fromkeys(cells), "the map")


@typed
def induced_map(
    morphism: Morphism, degree: int, coefficients: int | str = 0, *, cohomology: bool = False
) -> Homomorphism:
    """The map H_n(X) → H_n(Y) of a chain map or a simplicial map X → Y, over Z or Z/m.

    With `cohomology` it is the map H^n(Y) → H^n(X).

    >>> from kenzopy import sphere
    >>> induced_map(3 * sphere(2).identity, 2).cokernel
    Z/3
    """
    require_chain_map(morphism, range(degree, degree + 2))
    source, target, modulus = morphism.source, morphism.target, modulus_of(coefficients)
    if not cohomology:
        ends = source.homology(degree, modulus), target.homology(degree, modulus)
        return Homomorphism(*ends, lambda cycle: reduced(morphism.on_own(cycle), modulus))

    def pulled_back(class_: CohomologyClass) -> CohomologyClass:
        def cocycle(x: Generator) -> int:
            return sum(k * class_.cocycle[y] for y, k in morphism.images[degree][x].items())

        return CohomologyClass.of_cocycle(source, degree, modulus, cocycle)

    groups = target.cohomology(degree, modulus), source.cohomology(degree, modulus)
    return Homomorphism(*groups, pulled_back)


def reduced(chain: Chain, modulus: int) -> Chain:
    return Chain(chain.degree, modulo(chain, modulus))
