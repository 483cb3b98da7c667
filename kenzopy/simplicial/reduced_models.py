"""Models of a space with one vertex and as few edges as can be found, as loop groups need."""

from collections.abc import Callable, Sequence

from ..algebra.chains import Generator
from ..algebra.lineage import unnatural
from ..algebra.reductions import Equivalence, Reduction
from ..algebra.routes import HOMOLOGY, Cost, HomologyQuestion, Route
from ..algebra.subcomplexes import Keep, Part, part_morphism
from ..algebra.tensors import Tensor
from ..memory import construction
from .degeneracies import AnySimplex, full
from .edge_paths import ends, outwards
from .folding import Model
from .gluing import Join, SmashProduct, Suspension, Wedge, suspension
from .pinching import connected_model, connectivity
from .products import CartesianProduct, ProductSimplex, cartesian_product
from .sets import SimplicialSet, all_reduced


class _Kept(SimplicialSet):
    """The simplices that `keep` accepts. A face that it rejects becomes the base point."""

    def __init__(self, space: SimplicialSet, keep: Keep, base_point: Generator, name: str) -> None:
        self.space = space
        self.chains: Part = Part(space, keep, lambda: Reduction.trivial(self.chains))
        super().__init__(
            None,
            self.chains.basis if space.is_effective else None,
            base_point=base_point,
            degrees=space.extent,
            sort_key=space.sort_key,
            name=name,
        )
        self.trusted = space.trusted
        self.built_from([space], self.chains.lineage.made_of, unnatural)

    def _faces(self, n: int, x: Generator) -> Sequence[AnySimplex]:
        keep, point = self.chains.keep, self.point(n - 1)
        return [
            (mask, face) if keep(n - 1 - mask.bit_count(), face) else point
            for mask, face in self.space.faces[n][0, x]
        ]


class _PartOfProduct(_Kept):
    """A wedge or a smash of reduced spaces. The product's reduction respects its two axes."""

    space: CartesianProduct

    def __init__(
        self, factors: Sequence[SimplicialSet], keep: Callable[[int, bool], bool], name: str
    ) -> None:
        def keep_simplex(n: int, simplex: ProductSimplex) -> bool:
            return keep(n, full(n) in simplex.parts[::2])

        def keep_tensor(n: int, tensor: Tensor) -> bool:
            return keep(n, 0 in tensor[::2])

        product, self._keep_tensor = cartesian_product(*factors), keep_tensor
        super().__init__(product, keep_simplex, product.base_point, name)

    def _find_effective_homology(self) -> Equivalence | Reduction:
        equivalence = self.space.constructed_homology
        if not equivalence.left.is_trivial or len(equivalence.effective.basis(0)) > 1:
            return super()._find_effective_homology()
        whole, top = equivalence.right, self.chains
        bottom: Part = Part(whole.bottom, self._keep_tensor, lambda: Reduction.trivial(bottom))
        return Reduction(
            part_morphism(whole.f, top, bottom),
            part_morphism(whole.g, bottom, top),
            part_morphism(whole.h, top, top),
            name="part of the product's reduction",
        ).between(self, bottom)


class _Axes(_PartOfProduct):
    def __init__(self, factors: Sequence[SimplicialSet], name: str) -> None:
        super().__init__(factors, lambda n, on_axis: on_axis, name)
        self.suspensions = min(factor.suspensions for factor in factors)

    def is_reduced(self, dimension: int = 0) -> bool | None:
        return all_reduced(dimension, *self.space.factors)


class _Smash(_PartOfProduct):
    def __init__(self, factors: Sequence[SimplicialSet], name: str) -> None:
        super().__init__(factors, lambda n, on_axis: n == 0 or not on_axis, name)
        self.suspensions = sum(factor.suspensions for factor in factors)

    def is_reduced(self, dimension: int = 0) -> bool | None:
        answers = [factor.is_reduced(dimension) for factor in self.space.factors]
        return True if True in answers else None if None in answers else False


def _connecting_edges(space: SimplicialSet) -> tuple[list[Generator], list[Generator]] | None:
    """All vertices, and finitely many edges that connect them as all edges do."""
    if space.is_reduced():
        return [space.base_point], []
    if space.is_effective:
        return list(space.basis(0)), list(space.basis(1))
    if not isinstance(space, CartesianProduct):
        return None
    base, fibre = map(_connecting_edges, space.factors)
    if not (base and fibre):
        return None
    if space.is_twisted and len(fibre[0]) > 1:  # a loop of the base may change the sheet
        from .fundamental_group import fundamental_group

        loops = fundamental_group(space.factors[0]).generators
        base[1].extend(edge for loop in loops for edge, _ in loop)
    edges = [ProductSimplex(0, edge, 1, y) for edge in base[1] for y in fibre[0]]
    edges += [ProductSimplex(1, x, 0, edge) for x in base[0] for edge in fibre[1]]
    return [ProductSimplex(0, x, 0, y) for x in base[0] for y in fibre[0]], edges


class _Contracted(_Kept):
    """An infinite space modulo a spanning tree."""

    def __init__(self, space: SimplicialSet, edges: Sequence[Generator]) -> None:
        base, tree, reached = space.base_point, set(), {space.base_point}
        for edge in outwards(space, edges, base):
            if not reached.issuperset(ends(space, edge)):
                reached.update(ends(space, edge))
                tree.add(edge)
        super().__init__(
            space, lambda n, x: n > 1 or (x not in tree if n else x == base), base, space.name
        )
        self.original = space

    def is_reduced(self, dimension: int = 0) -> bool:
        return dimension == 0


@HOMOLOGY.theorem(Model | _Contracted, Cost.SMALLER_QUESTION)
def modelled(model: SimplicialSet, question: HomologyQuestion) -> Route | None:
    return HOMOLOGY.route(model.original, question) if model.original else None


def _as_built(space: SimplicialSet, dimension: int) -> SimplicialSet:
    if isinstance(space, Suspension):
        return suspension(reduced_model(space.space, max(dimension - 1, 1)))
    if type(space) is CartesianProduct:
        return cartesian_product(*(reduced_model(x, dimension) for x in space.factors))
    if isinstance(space, Wedge | SmashProduct | Join):
        factors = [reduced_model(x, dimension) for x in space.factors]
        if all_reduced(0, *factors):
            model = (_Axes if isinstance(space, Wedge) else _Smash)(factors, space.name)
            return suspension(model) if isinstance(space, Join) else model
    return space


@construction
def reduced_model(space: SimplicialSet, dimension: int = 1) -> SimplicialSet:
    """A space of the same homotopy type, reduced up to this dimension or as far as can be done."""
    if space.is_reduced(dimension) is not False:
        return space
    model = _as_built(space, dimension)
    if model is not space:
        model.original = space
    if model.is_effective and model.is_reduced(dimension) is False:
        level = connectivity(space, dimension)
        return model if level < 0 or model.is_reduced(level) else connected_model(model, level)
    if model.is_reduced() is False and connectivity(space, 0) == 0:
        return _Contracted(space, graph[1]) if (graph := _connecting_edges(space)) else model
    return model
