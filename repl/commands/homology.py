"""The switch that the command line sets."""

from ..bridge.groups import SMALL_MODELS

__all__ = ["SMALL_MODELS"]
