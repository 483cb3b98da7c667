"""Models of a space with one vertex and as few edges as can be found, as loop groups need."""

from collections.abc import Callable, Sequence

from ..algebra.chains import Generator
from ..algebra.lineage import unnatural
from ..algebra.parts import Keep, Part, part_morphism
from ..algebra.reductions import Equivalence, Reduction
from ..algebra.tensors import Tensor
from ..memory import construction
from .connected import connected_model, connectivity
from .degeneracies import AnySimplex, full
from .gluing import Join, SmashProduct, Suspension, Wedge, suspension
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
    if model.is_reduced(dimension) is False and model.is_effective:
        level = connectivity(model, dimension)
        if level >= 0 and not model.is_reduced(level):
            return connected_model(model, level)
    return model
