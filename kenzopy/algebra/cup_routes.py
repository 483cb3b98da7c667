"""The routes to a cup product: each is a diagonal, on the space or on a smaller complex."""

from ..errors import HypothesisError
from .complexes import ChainComplex
from .morphisms import Morphism
from .reductions import Equivalence
from .routes import Chooser, Diagonal, HomologyQuestion, Route

CUP = Chooser[HomologyQuestion]()  # the question names the group that the product lies in


def by_diagonal(
    name: str, question: HomologyQuestion, diagonal: Diagonal, *through: Route
) -> Route:
    route = question.from_model(name, diagonal.forward.target)
    return route._replace(through=through, diagonal=diagonal)


def on_effective_complex(split: Morphism) -> Diagonal:
    return Diagonal(split, split.source.identity, split.source.identity)


def from_simplices(space: ChainComplex) -> Equivalence:
    """The effective homology, begun at the simplices that subdivide the cells if there are any."""
    if (simplices := space.simplices) is None or simplices is space:
        return space.effective_homology
    return Equivalence.of(simplices.subdivision).then(space.effective_homology)


@CUP.general
def _own_diagonal(space: ChainComplex, question: HomologyQuestion) -> Route:
    if (split := (space.simplices or space).diagonal) is None:
        raise HypothesisError(
            f"a cup product needs a diagonal, and {space} has none: use a simplicial set, "
            "a simplicial complex or a picture"
        )
    equivalence = from_simplices(space)
    diagonal = Diagonal(split, equivalence.forward, equivalence.backward)
    return by_diagonal("the diagonal of its own cells", question, diagonal)
