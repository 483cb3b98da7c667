"""Pictures to diagrams, as a step of a scikit-learn pipeline."""

from collections.abc import Iterable, Sequence
from functools import partial
from numbers import Integral
from typing import Any

import numpy as np

from .errors import InputError, MissingExtraError
from .images.batch import map_files
from .images.picture import image

try:
    from sklearn.base import BaseEstimator, TransformerMixin
except ImportError:
    raise MissingExtraError("DiagramTransformer", "sklearn") from None


class DiagramTransformer(TransformerMixin, BaseEstimator):
    """Turns each picture, an array or a file, into its diagram.

    For one degree the result has an (n, 2) array for each picture, as the vectorisers of GUDHI and
    persim take it; for a list of degrees, a list of such arrays. Endless bars die at `endless` if
    that is given. `shape` folds flat rows of features into pictures. The other parameters are
    those of `image` and `barcode`.
    """

    def __init__(
        self,
        degree: int | Sequence[int] = (0, 1),
        *,
        filtration: str = "sublevel",
        steps: int | None = None,
        threshold: float | None = None,
        foreground: str | None = None,
        construction: str | None = None,
        periodic: Sequence[bool] | None = None,
        mask: Any = None,
        coefficients: int | str = "Z",
        endless: float | None = None,
        shape: Sequence[int] | None = None,
        n_jobs: int | None = None,
    ) -> None:
        self.degree, self.filtration, self.steps = degree, filtration, steps
        self.threshold, self.foreground, self.construction = threshold, foreground, construction
        self.periodic, self.mask, self.coefficients = periodic, mask, coefficients
        self.endless, self.shape, self.n_jobs = endless, shape, n_jobs

    def fit(self, X: Any, y: Any = None) -> "DiagramTransformer":
        """Nothing is learned."""
        return self

    def __sklearn_is_fitted__(self) -> bool:
        return True

    def transform(self, X: Iterable[Any]) -> list[Any]:
        """The diagrams of each picture in X."""
        pictures = np.asarray(X) if hasattr(X, "columns") else X  # a data frame yields its names
        options = self.get_params()
        jobs = options.pop("n_jobs") or 1
        outcomes = map_files(partial(_diagrams, **options), pictures, jobs=max(jobs, 0))
        diagrams = []
        for index, outcome in enumerate(outcomes):
            if outcome.error:
                raise InputError(f"picture {index}: {outcome.error}") from outcome.error
            diagrams.append(outcome.value)
        return diagrams


def _diagrams(
    source: Any, degree: Any, coefficients: Any, endless: float | None, shape: Any, **options: Any
) -> Any:
    degrees: list[Any] = [degree] if isinstance(degree, Integral) else list(degree)
    if shape is not None:
        try:
            source = np.reshape(source, shape)
        except ValueError:
            raise InputError(f"{np.size(source)} values do not fill the shape {shape}") from None
    given = {name: value for name, value in options.items() if value is not None}
    barcode = image(source, **given).barcode(coefficients, max(degrees, default=0))
    diagrams = [barcode.diagram(n) for n in degrees]
    for diagram in diagrams if endless is not None else ():
        diagram[np.isinf(diagram[:, 1]), 1] = endless
    return diagrams[0] if isinstance(degree, Integral) else diagrams
