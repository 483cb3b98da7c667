"""Stages that come from where a pixel lies: its distance from an edge or a point, or its height."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...compiled.jit import Array
from ...errors import InputError
from ..readers.lazy import Window


def per_axis(option: str, value: Any, dimension: int) -> tuple[float, ...]:
    """An option that has a finite number for each axis, in the order of the array's axes."""
    try:
        numbers = () if isinstance(value, str) else tuple(map(float, value))
    except (TypeError, ValueError, OverflowError):
        numbers = ()
    if len(numbers) != dimension or not all(map(math.isfinite, numbers)):
        raise InputError(f"{option} needs a number for each of the {dimension} axes, not {value!r}")
    return numbers


def checked_spacing(spacing: Any, dimension: int) -> tuple[float, ...] | None:
    """The size of a pixel along each axis, from one number or from one for each."""
    if spacing is None:
        return None
    is_one = not np.iterable(spacing)
    sizes = per_axis("spacing", [spacing] * dimension if is_one else spacing, dimension)
    if not all(1e-100 < size < 1e100 for size in sizes):
        raise InputError(f"the spacing of pixels must be positive, not {spacing!r}")
    return sizes


class Geometry(NamedTuple):
    """The pixel of index i has its centre at i * spacing."""

    shape: tuple[int, ...]
    spacing: tuple[float, ...]
    periodic: tuple[bool, ...]

    def signed_distance(self, inside: Array, outside: Array) -> Array:
        """For each pixel, the distance to the nearest of the other side; negative `inside`."""
        stages = self._distance_to(inside)
        return np.negative(self._distance_to(outside), out=stages, where=inside)

    def _distance_to(self, targets: Array) -> Array:
        if not targets.any():
            return np.full(self.shape, np.inf)
        from scipy.ndimage import distance_transform_edt

        margins = [(n // 2 + 1) * wraps for n, wraps in zip(self.shape, self.periodic)]
        others = np.pad(~targets, [(margin, margin) for margin in margins], "wrap")
        distances: Array = distance_transform_edt(others, self.spacing)
        return distances[tuple(slice(margin, margin + n) for margin, n in zip(margins, self.shape))]

    def radius(self, center: Sequence[float], window: Window) -> Array:
        """The distance from the point with the index `center`, the short way round."""
        squares = np.zeros(())
        for axis, indices in enumerate(_indices(window)):
            offsets, length = np.abs(indices - center[axis]), max(self.shape[axis], 1)
            if self.periodic[axis]:
                offsets = np.minimum(offsets % length, -offsets % length)
            squares = squares + (offsets * self.spacing[axis]) ** 2
        return np.sqrt(squares)

    def height(self, direction: Sequence[float], window: Window) -> Array:
        """The inner product of the position with the unit vector of this direction."""
        if not (norm := math.hypot(*direction)):
            raise InputError("the direction of a height filtration must not be zero")
        axes = zip(_indices(window), direction, self.spacing)
        # Divided last, so that pixels on one level of a whole direction tie exactly.
        return sum((indices * (part * size) for indices, part, size in axes), np.zeros(())) / norm


def _indices(window: Window) -> Sequence[Array]:
    ranges = (np.arange(part.start, part.stop, dtype=float) for part in window)
    return np.meshgrid(*ranges, indexing="ij", sparse=True)
