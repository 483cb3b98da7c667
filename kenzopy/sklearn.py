"""Pictures to diagrams, as a step of a scikit-learn pipeline."""

import warnings
from collections.abc import Iterable, Sequence
from functools import partial
from numbers import Integral, Real
from os import PathLike
from typing import Any, Literal

import numpy as np

from .errors import InputError, MissingExtraError
from .images.batches.workers import map_files
from .images.constructor import FiltrationName, image
from .images.picture import Picture

try:
    from sklearn.base import BaseEstimator, TransformerMixin
except ImportError:
    raise MissingExtraError("DiagramTransformer", "sklearn") from None


class DiagramTransformer(TransformerMixin, BaseEstimator):
    """Turns each picture, an array or a file, into its diagram.

    For one degree the result has an (n, 2) array for each picture, as the vectorisers of GUDHI and
    persim take it; for a list of degrees, a list of such arrays.

    endless: where endless bars die. By default that is at infinity, which most vectorisers refuse.
        Give a number, "last" for the picture's last stage, or "drop" to leave them out.
    ascending: negate the stages of superlevel sets, since vectorisers expect death after birth.
    shape: folds each flat row of features into a picture; (-1,) says that the rows are signals.

    The other parameters are those of `image` and `barcode`.

    >>> DiagramTransformer(0, endless="last").fit_transform([[[0, 9, 3]]])
    [array([[0., 9.],
           [3., 9.]])]
    """

    def __init__(
        self,
        degree: int | Sequence[int] = (0, 1),
        *,
        filtration: FiltrationName = "sublevel",
        steps: int | None = None,
        threshold: float | Literal["otsu"] | None = None,
        foreground: Literal["low", "high"] | None = None,
        center: Sequence[float] | None = None,
        direction: Sequence[float] | None = None,
        upper: float | None = None,
        spacing: float | Sequence[float] | None = None,
        construction: Literal["top", "vertex"] | None = None,
        periodic: Sequence[bool] | None = None,
        mask: Any = None,
        coefficients: int | str = "Z",
        min_persistence: float | None = None,
        endless: float | Literal["last", "drop"] | None = None,
        ascending: bool = False,
        shape: Sequence[int] | None = None,
        n_jobs: int | None = None,
    ) -> None:
        self.degree, self.filtration, self.steps = degree, filtration, steps
        self.threshold, self.foreground, self.construction = threshold, foreground, construction
        self.periodic, self.mask, self.coefficients = periodic, mask, coefficients
        self.center, self.direction, self.upper, self.spacing = center, direction, upper, spacing
        self.min_persistence, self.ascending = min_persistence, ascending
        self.endless, self.shape, self.n_jobs = endless, shape, n_jobs

    def fit(self, X: Any, y: Any = None) -> "DiagramTransformer":
        """Nothing is learned."""
        return self

    def __sklearn_is_fitted__(self) -> bool:
        return True

    def transform(self, X: Iterable[Any]) -> list[Any]:
        """The diagrams of each picture in X."""
        if not (self.endless in (None, "last", "drop") or isinstance(self.endless, Real)):
            raise InputError(f'endless is a number, "last" or "drop", not {self.endless!r}')
        pictures = self._pictures(X)
        options = self.get_params()
        jobs = options.pop("n_jobs") or 1
        outcomes = map_files(partial(_diagrams, **options), pictures, jobs=max(jobs, 0))
        diagrams = []
        for index, outcome in enumerate(outcomes):
            if outcome.error:
                raise InputError(f"picture {index}: {outcome.error}") from outcome.error
            diagrams.append(outcome.value)
        return diagrams

    def _pictures(self, X: Any) -> list[Any]:
        if isinstance(X, str | PathLike) or not isinstance(X, Iterable):
            raise InputError(f"X is a list of pictures, not the one value {X!r}: write [picture]")
        if hasattr(X, "columns"):  # a data frame yields its names, and may be a column of files
            X = np.asarray(X)
            X = X[:, 0] if X.shape[1] == 1 and X.dtype.kind in "OU" else X
        pictures = list(X.toarray() if hasattr(X, "toarray") else X)
        first = pictures[0] if pictures and self.shape is None else None
        if (
            isinstance(first, list | tuple | np.ndarray)
            and len(first)
            and isinstance(first[0], Real | np.bool_)
        ):
            warnings.warn(
                f"X is read as {len(pictures)} signals of {len(first)} values. If it is one "
                "picture, pass [X]. If its rows are flattened pictures, give "
                "shape=(height, width). If they are signals, give shape=(-1,).",
                stacklevel=3,
            )
        return pictures


def _diagrams(
    source: Any,
    degree: Any,
    coefficients: Any,
    min_persistence: float | None,
    endless: Any,
    ascending: bool,
    shape: Any,
    **options: Any,
) -> Any:
    degrees: list[Any] = [degree] if isinstance(degree, Integral) else list(degree)
    if shape is not None:
        try:
            source = np.reshape(source, shape)
        except ValueError:
            raise InputError(f"{np.size(source)} values do not fill the shape {shape}") from None
    given = {name: value for name, value in options.items() if value is not None}
    picture = image(source, **given)
    barcode = picture.barcode(
        coefficients, max(degrees, default=0), min_persistence=min_persistence
    )
    sign = -1 if ascending and barcode.descending else 1
    diagrams = [sign * _ended(barcode.diagram(n), endless, picture) for n in degrees]
    return diagrams[0] if isinstance(degree, Integral) else diagrams


def _ended(diagram: np.ndarray, endless: Any, picture: Picture) -> np.ndarray:
    """The diagram with its endless bars as the option `endless` wants them."""
    never = np.isinf(diagram[:, 1])
    if endless == "drop":
        return np.asarray(diagram[~never])
    if endless == "last" and never.any():
        stages = picture.stages[picture.enters]
        diagram[never, 1] = stages.min() if diagram[never, 1][0] < 0 else stages.max()
    elif endless not in (None, "last"):
        diagram[never, 1] = endless
    return diagram
