"""Subspaces: a stage of a filtered complex, and a component of a space."""

from collections.abc import Iterable, Sequence

from ..algebra.chains import Generator, Terms
from ..algebra.complexes import ChainComplex, Constructed
from ..algebra.filtrations import ONE_STAGE, Filtration, Stage
from ..algebra.lineage import Ingredient
from ..algebra.reductions import Reduction
from ..algebra.subcomplexes import Keep, Part
from ..errors import HypothesisError, shown
from ..morse.finite import morse_reduction
from .degeneracies import AnySimplex
from .edge_paths import ends, outwards
from .sets import SimplicialSet, simplices_of


def _require_faces(
    name: str, keep: Keep, cell: Generator, faces: Iterable[tuple[int, Generator]]
) -> None:
    for n, face in faces:
        if not keep(n, face):
            raise HypothesisError(f"{name} holds {shown(cell)}, but not its face {shown(face)}")


def _inside(part: ChainComplex, whole: ChainComplex, keep: Keep) -> None:
    def made_of(n: int, x: Generator) -> list[Ingredient] | None:
        return [(0, n, x)] if whole.has_cell(n, x) and keep(n, x) else None

    part.trusted = whole.trusted
    part.built_from([whole], made_of)


class Subspace(SimplicialSet):
    """The simplices that `keep` accepts, which must include their faces."""

    def __init__(self, space: SimplicialSet, keep: Keep, name: str, base_point: Generator) -> None:
        self.space, self.keep = space, keep
        super().__init__(
            None,
            self._cells if space.is_effective else None,
            base_point=base_point,
            degrees=space.extent,
            sort_key=space.sort_key,
            name=name,
        )
        _inside(self, space, keep)

    def _cells(self, n: int) -> Iterable[Generator]:
        return [x for x in self.space.basis(n) if self.keep(n, x)]

    def _faces(self, n: int, x: Generator) -> Sequence[AnySimplex]:
        faces = self.space.faces[n][0, x]
        _require_faces(self.name, self.keep, x, ((n - 1 - m.bit_count(), y) for m, y in faces))
        return faces

    def _find_effective_homology(self) -> Reduction:
        return _from_own_cells(self)


def _from_own_cells(part: ChainComplex) -> Reduction:
    if not part.is_effective:
        raise HypothesisError(
            f"{part} is only locally effective, and the effective homology of the whole is not "
            "known to keep within the stages"
        )
    return morse_reduction(part) if part.is_small else Reduction.trivial(part)


def _by(filtration: Filtration, stage: Stage) -> Keep:
    time = filtration.checked_time(stage)
    return lambda n, x: filtration.checked_entry(n, x) <= time


def stage_of(complex: ChainComplex, stage: Stage) -> ChainComplex:
    """The cells that have entered by this stage. It is a space if the complex is one."""
    complex.require_kept_filtration()
    whole = complex.simplices or complex
    keep, name = _by(whole.filtration or ONE_STAGE, stage), f"stage {stage} of {whole.name}"

    def boundary(n: int, x: Generator) -> Terms:
        faces = whole.d.images[n][x]
        _require_faces(name, keep, x, ((n - 1, face) for face in faces))
        return faces

    def effective_homology() -> Reduction:
        """A construction's homotopy of order 0 restricts. Given cells are reduced afresh."""
        is_given = whole.is_effective and not whole.lineage.inputs
        known = None if is_given or whole.filtration is None else whole._filtered_equivalence()
        if known is None or known[2] or not known[0].left.is_trivial or known[0].is_trivial:
            return _from_own_cells(part)
        small = Part(known[0].effective, _by(known[1], stage), lambda: Reduction.trivial(small))
        return known[0].right.between(part, small)

    base = whole.base_point
    if base is not None and not (whole.has_cell(0, base) and keep(0, base)):
        base = next((x for x in whole.basis(0) if keep(0, x)), None) if whole.is_effective else None
    part: ChainComplex
    if isinstance(whole, SimplicialSet):
        part = Subspace(whole, keep, name, base)
        part._homology_rule = effective_homology
        return part
    cells = (lambda n: [x for x in whole.basis(n) if keep(n, x)]) if whole.is_effective else None
    options = {"degrees": whole.extent, "sort_key": whole.sort_key, "base_point": base}
    part = Constructed(boundary, cells, effective_homology, name=name, **options)
    _inside(part, whole, keep)
    return part


def component_of(complex: ChainComplex, name: Generator) -> SimplicialSet:
    """The simplices that edges join to a vertex, which becomes the base point."""
    space = simplices_of(complex, "a component")
    vertex = space.vertex(name)
    if vertex == space.base_point and space.is_connected():
        return space
    inside = {vertex}.union(
        *(ends(space, edge) for edge in outwards(space, space.basis(1), vertex))
    )

    def keep(n: int, x: Generator) -> bool:
        return space.ends(n, (0, x), front=True)[0][1] in inside

    return Subspace(space, keep, f"component of {space.name}", vertex)
