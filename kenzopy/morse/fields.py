"""A discrete vector field, and the one way from a field to a reduction.

The fields are Forman's (1998), and the reduction is that of Romero and Sergeraert
(arXiv:1005.5685); see docs/references.md.
"""

from collections.abc import Callable, Iterable, Iterator
from enum import Enum
from functools import partial
from typing import TYPE_CHECKING, Any

from ..algebra.bases import Basis
from ..algebra.chains import ZERO, Generator, Terms
from ..algebra.complexes import ChainComplex
from ..algebra.filtrations import ONE_STAGE
from ..algebra.lineage import Ingredient
from ..algebra.morphisms import Morphism, OnGenerator, trusted_map
from ..algebra.recurrences import EndlessPathError, Recurrence, dependencies_first
from ..algebra.reductions import Reduction
from ..arguments import typed
from ..errors import HypothesisError, InputError, shown
from ..lattices.vectors import add_into
from ..memory import Memo, graded
from ..recipes import Built, recorded

if TYPE_CHECKING:
    import networkx


class Status(Enum):
    """What a cell is to a vector field.

    >>> import kenzopy as kz
    >>> field = kz.vector_field(kz.simplicial_complex([(0, 1)]))
    >>> field.role(1, (0, 1))[0] is kz.Status.TARGET
    True
    """

    SOURCE = "source"
    TARGET = "target"
    CRITICAL = "critical"


SOURCE, TARGET, CRITICAL = Status.SOURCE, Status.TARGET, Status.CRITICAL

Role = tuple[Status, Generator]  # a cell's status and its partner, which only a source must name
Roles = Callable[[int, Generator], Role]
UNPAIRED: Role = (CRITICAL, None)
SOME_TARGET: Role = (TARGET, None)

_INADMISSIBLE = "the vector field is not admissible"
_CROSSES_STAGES = "its vector field is not known to respect these stages"


def _itself(degree: int, cell: Generator) -> Terms:
    return {cell: 1}


def _checked(complex: ChainComplex, role: Roles) -> Roles:
    """A user's roles, where each vector that is met is checked from both its ends."""
    given = graded(role)

    def checked(n: int, cell: Generator) -> Role:
        status, partner = given[n][cell]
        if status is SOURCE and roles[n + 1][partner] != (TARGET, cell):
            raise InputError(
                f"{shown(cell)} is a source with the partner {shown(partner)}, "
                "which is not its target"
            )
        if status is not TARGET:
            return status, partner
        sources = [x for x in complex.boundary(n, cell) if given[n - 1][x] == (SOURCE, cell)]
        if len(sources) != 1:
            raise InputError(
                f"{shown(cell)} is a target, but it is the partner of {len(sources)} of its faces"
            )
        return TARGET, sources[0]

    roles = graded(checked)
    return lambda n, cell: roles[n][cell]


class FieldReduction(Reduction):
    """A reduction that knows the vector field that it comes from."""

    _parts = *Reduction._parts, "field"

    def __init__(self, field: "VectorField", *maps: Morphism, **options: Any) -> None:
        super().__init__(*maps, **options)
        self.field = field


class VectorField(Built):
    """Pairs (source; target) of cells, where the source has coefficient ±1 in d(target).

    `role(n, cell)` gives (SOURCE, its target), (TARGET, its source) or (CRITICAL, None).

    >>> import kenzopy as kz
    >>> edge = kz.simplicial_complex([(0, 1)])
    >>> kz.VectorField.from_pairs(edge, [(0, (1,), (0, 1))]).critical_cells(0)
    [(0,)]
    """

    @typed
    def __init__(self, complex: ChainComplex, role: Roles, *, trusted: bool = False) -> None:
        """`trusted` skips the check that sources and targets name each other."""
        self.complex, self.role = complex, role if trusted else _checked(complex, role)
        self.respects_stages = False
        self._filtration = complex.filtration  # the one that `respects_stages` speaks of
        self._arrows = graded(self._arrow)

    @classmethod
    @recorded
    def from_pairs(
        cls,
        complex: ChainComplex,
        pairs: Iterable[tuple[int, Generator, Generator]],
        *,
        trusted: bool = False,
    ) -> "VectorField":
        """The field of the vectors (degree of the source, source, target).

        Unless they are `trusted`, each is checked to be a vector. `check` tests admissibility.
        """
        roles: dict[tuple[int, Generator], Role] = {}
        field = cls(complex, lambda degree, cell: roles.get((degree, cell), UNPAIRED), trusted=True)
        stage = (complex.filtration or ONE_STAGE).stage
        field.respects_stages = True
        for degree, source, target in pairs:
            if not trusted:
                for n, cell in ((degree, source), (degree + 1, target)):
                    if (n, cell) in roles:
                        raise InputError(f"the cell {shown(cell)} of degree {n} is in two vectors")
                    if not complex.has_cell(n, cell):
                        raise InputError(f"{complex} has no cell {shown(cell)} of degree {n}")
            roles[degree, source], roles[degree + 1, target] = (SOURCE, target), (TARGET, source)
            field.respects_stages &= stage(degree, source) == stage(degree + 1, target)
        for (degree, source), (status, target) in () if trusted else roles.items():
            if status is SOURCE:
                field._push(degree, source, target)
        return field

    def __repr__(self) -> str:
        return f"<vector field on {self.complex}>"

    def vectors(self, degree: int) -> list[tuple[Generator, Generator]]:
        """The pairs (source, target) whose source has this degree."""
        roles = ((cell, self.role(degree, cell)) for cell in self.complex.basis(degree))
        return [(cell, partner) for cell, (status, partner) in roles if status is SOURCE]

    def critical_cells(self, degree: int) -> list[Generator]:
        role = self.role
        return [cell for cell in self.complex.basis(degree) if role(degree, cell)[0] is CRITICAL]

    def _if_critical(self, degree: int, cell: Generator) -> list[Ingredient] | None:
        is_cell = self.complex.has_cell(degree, cell)
        return [(0, degree, cell)] if is_cell and self.role(degree, cell)[0] is CRITICAL else None

    def _push(self, degree: int, source: Generator, target: Generator) -> tuple[int, Terms]:
        """The incidence e of a vector, and the chain source - e d(target)."""
        faces = self.complex.boundary(degree + 1, target)
        incidence = faces.get(source, 0)
        if incidence not in (1, -1):
            raise HypothesisError(
                f"({shown(source)}; {shown(target)}) is not a vector: the source has coefficient "
                f"{incidence} in the boundary of the target, not 1 or -1"
            )
        rest = dict(faces) if incidence < 0 else {face: -k for face, k in faces.items()}
        del rest[source]
        return incidence, rest

    def _arrow(self, degree: int, cell: Generator) -> tuple[Generator, int, Terms] | None:
        status, target = self.role(degree, cell)
        return (target, *self._push(degree, cell, target)) if status is SOURCE else None

    def vector(self, degree: int, cell: Generator) -> tuple[Status, Generator, int]:
        """A cell's status, its partner and their incidence, which is 0 if it is critical."""
        self.complex.require_cells(degree, [cell])
        status, partner = self.role(degree, cell)
        if status is SOURCE:
            return status, partner, self._push(degree, cell, partner)[0]
        for face, k in self.complex.boundary(degree, cell).items() if status is TARGET else ():
            if self.role(degree - 1, face) == (SOURCE, cell):
                return status, face, k
        return status, None, 0

    def successors(self, degree: int, cell: Generator, status: Status = SOURCE) -> list[Generator]:
        """The other faces of a source's target that have this status."""
        self.complex.require_cells(degree, [cell])
        arrow = self._arrows[degree][cell]
        return [face for face in arrow[2] if self.role(degree, face)[0] is status] if arrow else []

    def reachable(self, degree: int, cells: Iterable[Generator]) -> list[Generator]:
        """The sources on the V-paths from these cells, each after those that it leads to."""
        arrows = self._arrows[degree]

        def needs(x: Generator) -> Terms | None:
            arrow = arrows[x]
            return arrow and arrow[2]

        return list(dependencies_first(cells, needs, _INADMISSIBLE, self.complex.is_effective))

    def critical_ends(self, degree: int, cell: Generator) -> list[Generator]:
        """The critical cells at which the V-paths from a cell arrive, in order."""
        sources = self.reachable(degree, [cell])
        ends = {end for source in sources for end in self.successors(degree, source, CRITICAL)}
        return sorted(ends, key=self.complex.sort_key)

    def paths_from(self, degree: int, cell: Generator) -> Iterator[list[tuple[Any, Any]]]:
        """The V-paths from a cell that cannot be extended, each as a list of vectors."""
        self.complex.require_cells(degree, [cell])
        waiting = [[cell]] if self.reachable(degree, [cell]) else []
        while waiting:
            path = waiting.pop()
            if following := self.successors(degree, path[-1]):
                waiting += [[*path, source] for source in reversed(following)]
            else:
                yield [(source, self.role(degree, source)[1]) for source in path]

    def paths(self, degree: int) -> "networkx.DiGraph":
        """The graph of V-paths: from each source to the other sources that bound its target."""
        import networkx

        arrows, graph = self._arrows[degree], networkx.DiGraph()
        for cell in self.complex.basis(degree):
            if arrow := arrows[cell]:
                graph.add_node(cell)
                graph.add_edges_from((cell, face) for face in arrow[2] if arrows[face])
        return graph

    def loop(self, max_degree: int | None = None) -> list[tuple[Generator, Generator]]:
        """The vectors of a closed V-path, or none if the field is admissible."""
        import networkx

        for degree in self.complex.degrees_up_to(max_degree):
            graph = self.paths(degree)
            for part in networkx.strongly_connected_components(graph):
                if len(part) > 1:
                    start = next(cell for cell in graph if cell in part)
                    # A view of a subgraph would list its edges in the order of their hashes.
                    inside = networkx.DiGraph([edge for edge in graph.edges if set(edge) <= part])
                    edges = networkx.find_cycle(inside, start)
                    return [(cell, self.role(degree, cell)[1]) for cell, _ in edges]
        return []

    def check(self, max_degree: int | None = None) -> None:
        """Raise an error that shows a loop, unless the field is admissible."""
        if loop := self.loop(max_degree):
            raise EndlessPathError(_INADMISSIBLE, loop, closed=True)

    def _flow(self, degree: int, terms: Terms) -> Terms:
        """h: push a chain along the field, and collect the targets that it sweeps."""
        arrows, order = self._arrows[degree], self.reachable(degree, terms)
        chain, swept = dict(terms), {}
        for source in reversed(order):
            if coefficient := chain.pop(source, 0):
                target, incidence, rest = arrows[source]  # type: ignore[misc]
                swept[target] = incidence * coefficient
                add_into(chain, rest, coefficient)
        return swept

    @recorded
    def reduction(
        self,
        bottom: ChainComplex | None = None,
        to_bottom: OnGenerator = _itself,
        to_cell: OnGenerator = _itself,
        *,
        basis: Basis | None = None,
        name: str = "vector field",
    ) -> FieldReduction:
        """The reduction onto the critical cells. For a source x with target y and incidence e,

            f(x) = f(x - e dy),    h(x) = e y + h(x - e dy),    g = 1 - h d,    d' = f d.

        `basis` lists the critical cells of an infinite complex. Or give the critical complex as
        `bottom`, with the renamings of a critical cell to it and back.
        """
        top, role, push = self.complex, self.role, self._push

        def step(degree: int, cell: Generator) -> tuple[Terms, Terms]:
            status, target = role(degree, cell)
            if status is SOURCE:
                return ZERO, push(degree, cell, target)[1]
            return to_bottom(degree, cell) if status is CRITICAL else ZERO, ZERO

        def g(degree: int, generator: Generator) -> Terms:
            cells = to_cell(degree, generator)
            return add_into(dict(cells), h.apply(degree - 1, top.d.apply(degree, cells)), -1)

        def small_boundary(degree: int, cell: Generator) -> Terms:
            return f.apply(degree - 1, top.boundary(degree, cell))

        filtered = self.respects_stages and top.filtration is self._filtration
        order = 0 if filtered and bottom is None else None
        if bottom is None:
            bottom = ChainComplex(
                small_boundary,
                basis or (self.critical_cells if top.is_effective else None),
                degrees=top.extent,
                filtration=top.filtration if filtered else None,
                sort_key=top.sort_key,
                base_point=top.base_point,
                name="critical complex",
                trusted=True,
            )
            bottom.trusted = top.trusted
            bottom.built_from([top], self._if_critical, lambda: _CROSSES_STAGES)
        tables = Memo[int, Any](
            lambda n: Recurrence(partial(step, n), _INADMISSIBLE, top.is_effective)
        )
        f = Morphism.from_tables(top, bottom, 0, tables)
        h = trusted_map(top, top, 1, on_chain=self._flow)
        return FieldReduction(self, f, trusted_map(bottom, top, 0, g), h, order=order, name=name)


def status_in(reduction: Reduction, degree: int, cell: Generator) -> Status:
    """A cell's status, read from a reduction that one field or several have made."""
    reduction.top.require_cells(degree, [cell])
    if reduction.h.apply(degree, {cell: 1}):
        return SOURCE
    return CRITICAL if reduction.f.apply(degree, {cell: 1}) else TARGET
