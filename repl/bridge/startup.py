"""What the top level shares with the commands: Kenzo's start-up forms, and `dribble`'s file."""

from .declare import FileOutput


class Dribble:
    """The file that `dribble` is recording to."""

    file: FileOutput | None = None


START_UP_FORMS = (
    "quickload",
    "require",
    "operate",
    "oos",
    "load-system",
    "load-cfiles",
    "load-sfiles",
    "compile-files",
)
