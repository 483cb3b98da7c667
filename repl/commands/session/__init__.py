"""Session: its settings, its objects, and help."""

from ...bridge.startup import START_UP_FORMS, Dribble

__all__ = ["START_UP_FORMS", "Dribble"]
