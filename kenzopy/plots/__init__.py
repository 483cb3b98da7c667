"""Pictures of results: barcodes, diagrams, stages, vector fields, cycles, pages and reductions."""

from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any, Literal, get_args

from ..algebra.chains import Chain
from ..algebra.complexes import ChainComplex
from ..algebra.reductions import Equivalence, Reduction
from ..errors import InputError
from ..files import FilePath, sources, write_whole
from ..morse.fields import VectorField

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ..images.picture import Picture
    from ..persistence.barcodes.barcode import Bar, Barcode
    from .figures import Plot, Sheet

Kind = Literal[
    "barcode", "diagram", "stages", "field", "cycles", "regions", "page", "steps", "distances",
    "hilbert", "euler", "measure", "rectangles", "hasse", "minutiae",
]  # fmt: skip
KINDS = get_args(Kind)[:6]  # those that every picture has

_CYCLES = 8
_OPTIONS = {
    "barcode": "degree longest",
    "diagram": "degree longest",
    "stages": "window slice",
    "field": "window slice min_persistence",
    "cycles": "degree longest window slice",
    "regions": "degree longest window slice",
    "page": "degree page",
    "steps": "degree",
    "distances": "",
    "minutiae": "window",
    "hasse": "",
    "hilbert": "degree",
    "euler": "",
    "measure": "degree",
    "rectangles": "degree",
}
_TWO_PARAMETERS = "hilbert", "euler", "measure", "rectangles"


def plot(
    subject: Any,
    path: FilePath | None = None,
    *,
    kind: Kind | None = None,
    ax: "Axes | None" = None,
    degree: int | None = None,
    longest: int | None = None,
    cycles: "Iterable[Bar | Chain] | None" = None,
    window: Sequence[Any] | None = None,
    slice: int | None = None,
    min_persistence: float | None = None,
    page: int | None = None,
    title: str | None = None,
    force: bool = False,
) -> "Plot":
    """A matplotlib figure of the subject, also saved if `path` names a .png, .svg or .pdf file.

    | kind        | shows                                          | is the default for     |
    |-------------|------------------------------------------------|------------------------|
    | "barcode"   | bars, with labels on torsion                   | a barcode, a complex   |
    | "diagram"   | death against birth                            |                        |
    | "stages"    | the picture as it grows                        | a picture              |
    | "field"     | vectors and critical cells                     | a vector field         |
    | "cycles"    | tight cycles, with birth and death pixels      | a bar, a list of bars  |
    | "regions"   | the outlines of components or of holes         |                        |
    | "page"      | groups and differentials                       | a spectral sequence    |
    | "steps"     | the sizes of the complexes on the way          | a reduction            |
    | "distances" | a matrix of distances                          |                        |
    | "hasse"     | the Hasse diagram                              | a finite space         |
    | "minutiae"  | the skeleton, its loops and the candidates     | minutiae               |
    | "hilbert"   | the Betti numbers on two parameters            | a bifiltration         |
    | "euler"     | its Euler surface                              |                        |
    | "measure"   | the signed measure of its Hilbert function     |                        |
    | "rectangles"| that of its rank invariant, as diagonals       |                        |

    ax: matplotlib axes to draw on, whose figure is returned. Without them and without a path, the
        new figure is pyplot's current one, if pyplot is in use.
    degree, longest: keep the bars of one degree, and that many. For a page or for steps, `degree`
        is the highest one. For a bifiltration it is by default 1. Regions are chosen as in
        `region_labels`.
    cycles: the bars or chains to draw on a picture; by default the longest of the highest degree.
    window, slice: the part of a picture to show. A window has for each axis (start, stop), None
        or one index. A slice is one index of a volume's first axis.
    min_persistence: in a field, mark only the critical cells of bars longer than this.
    page: the number of the page, by default 2.

    An earlier plot at `path` is replaced, another picture only with `force`, and a file that the
    subject was read from never.

    >>> import kenzopy as kz
    >>> pit = kz.image([[1, 1, 1], [1, 7, 1], [1, 1, 1]], filtration="sublevel")
    >>> len(plot(pit.barcode(), "bars.svg").axes)
    2
    """
    from .figures import file_format, is_watched, render

    extension = None if path is None else file_format(path)
    options = {"degree": degree, "longest": longest, "window": window, "slice": slice, "page": page}
    figure = draw(subject, kind, cycles, title, ax, min_persistence=min_persistence, **options)
    if path is not None and extension is not None:
        inputs = () if kind == "distances" else _sources(subject)
        with write_whole(path, inputs, spare_data=not force) as file:
            file.write(render(figure, extension))
    elif ax is None and is_watched():
        figure.join_pyplot()
    return figure


def draw(
    subject: Any,
    kind: str | None = None,
    cycles: Any = None,
    title: str | None = None,
    axes: Any = None,
    **options: Any,
) -> "Plot":
    """The figure of `plot`, which is neither saved nor known to pyplot."""
    from matplotlib.axes import Axes

    from .figures import Sheet, styled

    if axes is not None and not isinstance(axes, Axes):
        raise InputError(f"ax must be one matplotlib Axes, not of type {type(axes).__name__}")
    options = {name: value for name, value in options.items() if value is not None}
    if kind != "distances":
        subject, cycles = _subject_and_cycles(subject, cycles)
    kind = kind or _usual_kind(subject, cycles)
    _check_options(kind, options, cycles is not None)
    with styled():
        sheet = Sheet(axes)
        _draw(sheet, subject, kind, cycles, options)
        if title is not None:
            sheet.entitle(str(title))
    return sheet.figure


def _draw(
    sheet: "Sheet", subject: Any, kind: str, chosen: list[Any] | None, options: dict[str, Any]
) -> None:
    from ..images.bifiltrations import Bifiltration
    from ..images.fingerprints import Minutiae
    from ..images.picture import Picture
    from ..persistence.spectral import SpectralSequence
    from . import algebra, bifiltrations, charts, distances, fields, fingerprints, hasse, overlays
    from .views import Window

    degree, longest = options.get("degree"), options.get("longest")
    if isinstance(subject, Minutiae) or kind == "minutiae":
        if not (isinstance(subject, Minutiae) and kind == "minutiae"):
            raise InputError("the result of `minutiae` is plotted as minutiae, and nothing else is")
        window = Window(subject.skeleton.shape, options.get("window"))
        fingerprints.draw_minutiae(sheet, subject, window)
    elif isinstance(subject, Bifiltration):
        if kind not in (*_TWO_PARAMETERS, "stages") or options.keys() - {"degree"}:
            raise InputError(
                f"a bifiltration is plotted whole, as {', '.join(_TWO_PARAMETERS)} or stages: for "
                "other plots take one `stage` or `line` of it"
            )
        bifiltrations.draw_bifiltration(sheet, subject, kind, degree)
    elif kind in _TWO_PARAMETERS:
        raise InputError(f"a plot of the kind {kind} needs a bifiltration, not {subject}")
    elif kind == "distances":
        distances.draw_distances(sheet.panel(6, 5), subject)
    elif kind == "hasse":
        hasse.draw_hasse_diagram(sheet, subject)
    elif kind in ("barcode", "diagram"):
        chart = charts.draw_barcode if kind == "barcode" else charts.draw_diagram
        chart(sheet, _barcode(subject, degree), degree, longest)
    elif kind == "page":
        is_sequence = isinstance(subject, SpectralSequence)
        sequence = subject if is_sequence else SpectralSequence(_complex(subject))
        algebra.draw_page(sheet, sequence, options.get("page", 2), degree)
    elif kind == "steps":
        subject = subject.reduction() if isinstance(subject, VectorField) else subject
        if not isinstance(subject, Reduction | Equivalence):
            subject = _complex(subject).effective_homology
        algebra.draw_steps(sheet, subject, degree)
    elif kind == "field" and not options and not isinstance(_complex(subject), Picture):
        fields.draw_field(sheet, _field(subject))
    else:
        picture = _picture(subject, kind)
        window = Window(picture.shape, options.get("window"), options.get("slice"))
        if kind == "stages":
            overlays.draw_stages(sheet, picture, window)
        elif kind == "field":
            shortest = options.get("min_persistence")
            fields.draw_picture_field(sheet, _field(subject), window, shortest)
        elif kind == "regions":
            overlays.draw_regions(sheet, _barcode(subject, degree), window, degree, longest)
        else:
            if chosen is None:
                chosen = _longest_bars(_barcode(subject, degree), degree, longest or _CYCLES)
            overlays.draw_cycles(sheet, picture, window, chosen)


def _subject_and_cycles(subject: Any, cycles: Any) -> tuple[Any, list[Any] | None]:
    from ..images.bifiltrations import Bifiltration
    from ..images.fingerprints import Minutiae
    from ..persistence.barcodes.barcode import Bar, Barcode
    from ..persistence.spectral import SpectralSequence

    def listed(given: Any) -> list[Any]:
        several = isinstance(given, Iterable) and not isinstance(given, Chain)
        return list(given) if several else [given]

    whole = ChainComplex, Barcode, VectorField, Reduction, Equivalence, SpectralSequence
    if isinstance(subject, Minutiae) and cycles is not None:
        raise InputError("a plot of minutiae draws no chosen bars or cycles")
    if isinstance(subject, Bifiltration) and cycles is not None:
        raise InputError("cycles are drawn on one picture: take one `stage` of the bifiltration")
    if not isinstance(subject, (*whole, Bifiltration, Minutiae)):
        bars = listed(subject) if isinstance(subject, Bar | list | tuple) else [subject]
        if not bars:
            raise InputError("the list of bars to plot is empty")
        if all(isinstance(each, Barcode) for each in bars):
            raise InputError(
                "a plot shows one barcode, not a list of them: take one, such as the first, or "
                "give each its own axes with the option ax"
            )
        if cycles is not None or not all(isinstance(bar, Bar) for bar in bars):
            raise InputError(
                f"cannot plot a value of type {type(subject).__name__}: give a barcode, a "
                "complex, a vector field, a reduction, a spectral sequence or bars, or a picture "
                "with chains as its option cycles"
            )
        subject, cycles = bars[0].complex, bars
    if cycles is None:
        return subject, None
    chosen = listed(cycles)
    for cycle in chosen:
        if not isinstance(cycle, Bar | Chain):
            raise InputError(
                f"a cycle to draw is a bar or a chain, not of type {type(cycle).__name__}"
            )
        if isinstance(cycle, Bar) and cycle.complex is not _complex(subject):
            raise InputError(f"a bar of {cycle.complex} belongs to another picture")
    return subject, chosen


def _usual_kind(subject: Any, chosen: list[Any] | None) -> str:
    from ..images.bifiltrations import Bifiltration
    from ..images.fingerprints import Minutiae
    from ..images.picture import Picture
    from ..persistence.spectral import SpectralSequence
    from ..simplicial.finite_spaces import FiniteSpace

    if chosen is not None:
        return "cycles"
    usual = {
        FiniteSpace: "hasse",
        VectorField: "field",
        Minutiae: "minutiae",
        Picture: "stages",
        SpectralSequence: "page",
    }
    usual |= {Reduction: "steps", Equivalence: "steps", Bifiltration: "hilbert"}
    return next((kind for base, kind in usual.items() if isinstance(subject, base)), "barcode")


def _check_options(kind: str, options: dict[str, Any], has_cycles: bool) -> None:
    if not isinstance(kind, str) or kind not in _OPTIONS:
        raise InputError(f"the kind of a plot is one of {', '.join(_OPTIONS)}, not {kind!r}")
    for name in "degree", "page":
        if not isinstance(options.get(name, 0), Integral):
            raise InputError(f"the {name} to plot must be an integer, not {options[name]!r}")
    if not (isinstance(longest := options.get("longest", 1), Integral) and int(longest) > 0):
        raise InputError(f"longest is a positive number of bars, not {longest!r}")
    if has_cycles and kind != "cycles":
        raise InputError(f"a plot of the kind {kind} draws no chosen bars or cycles")
    if options.keys() & {"degree", "longest"} and (kind in ("stages", "field") or has_cycles):
        raise InputError(
            "degree and longest choose bars from a barcode: "
            "use them with the kind barcode, diagram, cycles or regions, and no list of bars"
        )
    for name in sorted(options.keys() - _OPTIONS[kind].split()):
        kinds = " or ".join(other for other, names in _OPTIONS.items() if name in names.split())
        raise InputError(f"the option {name} is for plots of the kind {kinds}, not {kind}")


def _complex(subject: Any) -> ChainComplex:
    if isinstance(subject, Reduction | Equivalence):
        return subject.top if isinstance(subject, Reduction) else subject.source
    return subject if isinstance(subject, ChainComplex) else subject.complex


def _sources(subject: Any) -> tuple[str, ...]:
    """The files that the subject was read from. A loaded barcode has some, and no complex."""
    if isinstance(subject, list | tuple):
        return _sources(subject[0])
    return sources(subject if hasattr(subject, "source_files") else _complex(subject))


def _field(subject: Any) -> VectorField:
    """A field itself, that of a reduction or a picture, or the paper's field on another complex."""
    from ..morse.finite import vector_field

    if isinstance(subject, VectorField):
        return subject
    own = getattr(subject, "field", None) or getattr(_complex(subject), "field", None)
    return own or vector_field(_complex(subject))


def _barcode(subject: Any, degree: int | None) -> "Barcode":
    from ..persistence.barcodes.barcode import Barcode

    return subject if isinstance(subject, Barcode) else _complex(subject).barcode("Z", degree)


def _picture(subject: Any, kind: str) -> "Picture":
    from ..images.picture import Picture

    if not isinstance(picture := _complex(subject), Picture):
        raise InputError(f"a plot of the kind {kind} needs a picture, and {picture} is not one")
    if not picture.pixels.size:
        raise InputError(f"{picture} has no pixels to draw")
    return picture


def _longest_bars(barcode: "Barcode", degree: int | None, count: int) -> list[Any]:
    if degree is None:
        degree = max((n for n, table in barcode.tables.items() if len(table)), default=0)
    return barcode.longest(count, degree)
