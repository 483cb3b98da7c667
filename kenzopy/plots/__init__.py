"""Pictures of results: barcodes, diagrams, stages, vector fields, and cycles on the image."""

from collections.abc import Iterable
from numbers import Integral
from typing import TYPE_CHECKING, Any

from ..algebra.chains import Chain
from ..algebra.complexes import ChainComplex
from ..errors import InputError
from ..files import FilePath, sources, write_whole
from ..morse.fields import VectorField

if TYPE_CHECKING:
    from ..images.picture import Picture
    from ..persistence.barcode import Bar, Barcode
    from .figures import Plot

KINDS = ("barcode", "diagram", "stages", "field", "cycles")
_CYCLES = 8


def plot(
    subject: Any,
    path: FilePath | None = None,
    *,
    kind: str | None = None,
    degree: int | None = None,
    longest: int | None = None,
    cycles: "Iterable[Bar | Chain] | None" = None,
    title: str | None = None,
    force: bool = False,
) -> "Plot":
    """A matplotlib figure of the subject, also saved if `path` names a .png, .svg or .pdf file.

    | kind      | shows                                          | is the default for          |
    |-----------|------------------------------------------------|-----------------------------|
    | "barcode" | bars, with labels on torsion                   | a barcode, a complex        |
    | "diagram" | death against birth                            |                             |
    | "stages"  | the picture as it grows                        | a picture                   |
    | "field"   | vectors and critical cells                     | a picture's vector field    |
    | "cycles"  | cycles on the picture, birth and death pixels  | a bar, a list of bars       |

    `degree` keeps the bars of one degree, and `longest` that many. `cycles` lists the bars or the
    chains to draw on a picture; without it, the longest bars of the highest degree are drawn.

    An earlier plot at `path` is replaced, another picture only with `force`, and a file that the
    subject was read from never.
    """
    from . import charts, overlays
    from .figures import Plot, file_format, styled

    extension = None if path is None else file_format(path)
    subject, chosen = _subject_and_cycles(subject, cycles)
    kind = kind or _usual_kind(subject, chosen)
    _check_options(kind, degree, longest, chosen)
    with styled():
        figure = Plot()
        if kind in ("barcode", "diagram"):
            draw = charts.draw_barcode if kind == "barcode" else charts.draw_diagram
            draw(figure, _barcode(subject, degree), degree, longest)
        elif kind == "stages":
            overlays.draw_stages(figure, _picture(subject, kind))
        elif kind == "field":
            picture = _picture(subject, kind)
            field = subject if isinstance(subject, VectorField) else picture.field
            overlays.draw_field(figure, picture, field)
        else:
            picture = _picture(subject, kind)
            if chosen is None:
                chosen = _longest_bars(_barcode(subject, degree), degree, longest or _CYCLES)
            overlays.draw_cycles(figure, picture, chosen)
        if title is not None:
            figure.entitle(str(title))
    if path is not None and extension is not None:
        with write_whole(path, sources(_complex(subject)), spare_data=not force) as file:
            file.write(figure.render(extension))
    return figure


def _subject_and_cycles(subject: Any, cycles: Any) -> tuple[Any, list[Any] | None]:
    from ..persistence.barcode import Bar, Barcode

    def listed(given: Any) -> list[Any]:
        several = isinstance(given, Iterable) and not isinstance(given, Chain)
        return list(given) if several else [given]

    if not isinstance(subject, ChainComplex | Barcode | VectorField):
        bars = listed(subject) if isinstance(subject, Bar | list | tuple) else [subject]
        if not bars:
            raise InputError("the list of bars to plot is empty")
        if cycles is not None or not all(isinstance(bar, Bar) for bar in bars):
            raise InputError(
                f"cannot plot a value of type {type(subject).__name__}: give a barcode, a "
                "complex, a vector field or bars, or a picture with chains as its option cycles"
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
    from ..images.picture import Picture

    if chosen is not None:
        return "cycles"
    if isinstance(subject, VectorField):
        return "field"
    return "stages" if isinstance(subject, Picture) else "barcode"


def _check_options(kind: str, degree: Any, longest: Any, chosen: list[Any] | None) -> None:
    if kind not in KINDS:
        raise InputError(f"the kind of a plot is one of {', '.join(KINDS)}, not {kind!r}")
    if degree is not None and not isinstance(degree, Integral):
        raise InputError(f"the degree to plot must be an integer, not {degree!r}")
    if longest is not None and not (isinstance(longest, Integral) and int(longest) > 0):
        raise InputError(f"longest is a positive number of bars, not {longest!r}")
    if chosen is not None and kind != "cycles":
        raise InputError(f"a plot of the kind {kind} draws no chosen bars or cycles")
    if (degree, longest) != (None, None) and (kind in ("stages", "field") or chosen is not None):
        raise InputError(
            "degree and longest choose bars from a barcode: "
            "use them with the kind barcode, diagram or cycles, and no list of bars"
        )


def _complex(subject: Any) -> ChainComplex:
    return subject if isinstance(subject, ChainComplex) else subject.complex


def _barcode(subject: Any, degree: int | None) -> "Barcode":
    from ..persistence.barcode import Barcode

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
