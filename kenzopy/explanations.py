"""How an answer is found, in words: the steps of a reduction, and the route to a group."""

from collections.abc import Iterator

from .algebra.complexes import ChainComplex
from .algebra.cup_routes import CUP
from .algebra.reductions import Equivalence, Reduction
from .algebra.routes import HOMOLOGY, HomologyQuestion, Route
from .arguments import typed
from .errors import HypothesisError, InputError
from .markup import html_table, quickly
from .morse.fields import VectorField

_DEGREES_SHOWN = 4  # of a complex that has no top degree


class Explanation(str):
    """Text that shows without quotes at a prompt."""

    def __repr__(self) -> str:
        return str(self)


@typed
def explain(
    subject: ChainComplex | Reduction | Equivalence | VectorField,
    *,
    max_degree: int | None = None,
    homology: int | None = None,
    homotopy: int | None = None,
    cup: int | None = None,
) -> str:
    """The steps of a reduction, with the number of generators by degree after each.

    A complex stands for its effective homology, and a field for its reduction. With a degree as
    `homology` or `homotopy`, it names the theorems that give that group of a space instead, and
    with a degree as `cup`, those that give the cup products there.

    >>> from kenzopy import loop_space, moore_space
    >>> explain(loop_space(moore_space(2, 4), 2), homology=5)
    H_5 comes from Milgram's cell model
    """
    if homology is None and homotopy is None and cup is None:
        return Explanation("\n".join(_everything(subject, max_degree)))
    if not isinstance(subject, ChainComplex):
        raise InputError(f"only a complex or a space has groups to explain, not {subject}")
    lines: list[str] = []
    if homology is not None:
        lines += _route(f"H_{homology}", HOMOLOGY.route(subject, HomologyQuestion(homology)))
    if cup is not None:
        route = CUP.route(subject, HomologyQuestion(cup, dual=True))
        lines += _route(f"A product in H^{cup}", route)
    if homotopy is not None:
        from .homotopy.groups import homotopy_route

        lines += _route(f"pi_{homotopy}", homotopy_route(subject, homotopy))  # type: ignore[arg-type]
    return Explanation("\n".join(lines))


def _route(group: str, route: Route) -> list[str]:
    first, *others = route.lines()
    return [f"{group} comes from {first}", *others]


def _everything(
    subject: ChainComplex | Reduction | Equivalence | VectorField, max_degree: int | None
) -> list[str]:
    if isinstance(subject, VectorField):
        subject = subject.reduction()
    if isinstance(subject, Reduction | Equivalence):
        return list(_legs(Equivalence.of(subject), max_degree))
    route = HOMOLOGY.route(subject, HomologyQuestion(max_degree or _DEGREES_SHOWN))
    shortcut = [] if route.is_general else _route("The homology", route)
    try:
        return [*_legs(subject.effective_homology, max_degree), *shortcut]
    except HypothesisError as error:
        if not shortcut:
            raise
        return [*shortcut, f"It has no generators: {error}"]


def _shown_degrees(equivalence: Equivalence, max_degree: int | None) -> tuple[range, bool]:
    """The degrees to count in, and whether they go on without end."""
    try:
        return equivalence.middle.degrees_up_to(max_degree, quietly=True), False
    except HypothesisError:
        return equivalence.effective.degrees_up_to(_DEGREES_SHOWN, quietly=True), True


def _counts(complex: ChainComplex, degrees: range) -> list[int] | None:
    if not complex.is_effective:
        return None
    if hasattr(complex, "cell_counts"):  # a picture counts its cells without listing them
        return list(complex.cell_counts()[: len(degrees)])
    return [len(complex.basis(degree)) for degree in degrees]


def sizes_by_step(
    subject: Reduction | Equivalence, max_degree: int | None = None
) -> tuple[range, list[tuple[str, str, list[int] | None]]]:
    """The degrees, and for each complex on the way the step to it, its name and its sizes."""
    both = Equivalence.of(subject)
    degrees, _ = _shown_degrees(both, max_degree)
    left, right = (() if leg.is_trivial else leg.steps for leg in (both.left, both.right))
    way = [("", both.source), *((f"⇐ {step.name}", step.top) for step in reversed(left))]
    way += [(f"⇒ {step.name}", step.bottom) for step in right]
    return degrees, [(how, complex.name, _counts(complex, degrees)) for how, complex in way]


def steps_html(subject: Reduction | Equivalence) -> str | None:
    """Those sizes as a table for a notebook, unless they take long to find."""
    from html import escape

    if (found := quickly(lambda: sizes_by_step(subject))) is None:
        return None
    degrees, steps = found
    rows = [["", "generators in degree", *map(str, degrees)]]
    for how, name, counts in steps:
        sizes = ["∞"] * len(degrees) if counts is None else [f"{count:,}" for count in counts]
        rows.append([escape(how), escape(name), *sizes])
    return html_table(repr(subject)[1:-1], rows)


def _legs(equivalence: Equivalence, max_degree: int | None) -> Iterator[str]:
    degrees, is_cut = _shown_degrees(equivalence, max_degree)

    def sizes(complex: ChainComplex) -> str:
        if (counts := _counts(complex, degrees)) is None:
            return f"{complex.name}: infinite"
        return f"{complex.name}: {' / '.join(map(str, counts))}{' / ...' * is_cut}"

    def steps(reduction: Reduction) -> Iterator[str]:
        yield sizes(reduction.top)
        for step in reduction.steps:
            yield from (f"  => by {step.name}", sizes(step.bottom))

    yield f"Generators in degrees {degrees.start} to {degrees.stop - 1}"
    if not equivalence.left.is_trivial:
        yield from ("On the left:", *steps(equivalence.left), "On the right:")
    yield from steps(equivalence.right)
    if (order := equivalence.order) is not None and equivalence.source.filtration is not None:
        yield f"The maps respect the stages, and the homotopy has order {order}."
