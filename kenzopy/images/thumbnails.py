"""A picture as a notebook shows it: a small view beside the options that define it."""

import base64
import io
from collections.abc import Mapping
from html import escape
from typing import Any

import numpy as np

from ..compiled.jit import Array
from ..markup import html_table

_SIDE = 240


def picture_html(name: str, about: Mapping[str, Any], pixels: Array | None) -> str:
    """`pixels` is None if they are still in their file. A volume shows its middle slice."""
    rows = [[key, escape(str(value))] for key, value in about.items() if key != "shape"]
    return html_table(name, rows if pixels is None or not pixels.size else [[_view(pixels)], *rows])


def _view(pixels: Array) -> str:
    from PIL import Image

    plane = np.atleast_2d(pixels[tuple(length // 2 for length in pixels.shape[:-2])])
    height, width = (max(_SIDE * length // max(plane.shape), 16) for length in plane.shape)
    step = -(-max(plane.shape) // (2 * _SIDE))
    plane = plane[::step, ::step].astype(float) / 2  # so that differences cannot overflow
    known = plane[np.isfinite(plane)]
    low, high = (known.min(), known.max()) if known.size else (0, 1)
    shades = np.nan_to_num(np.clip((plane - low) / (high - low or 1), 0, 1), nan=1)
    file = io.BytesIO()
    Image.fromarray((255 * shades).astype(np.uint8)).save(file, "png")
    return (
        f'<img src="data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}" '
        f'style="width:{width}px;height:{height}px;image-rendering:pixelated" alt="the pixels">'
    )
