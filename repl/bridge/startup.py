"""What the top level shares with the commands. It loads none of the mathematics."""

from .declare import FileOutput, T, variable

SMALL_MODELS = variable(
    "*small-models*",
    T,
    """Whether groups may come from a small model that follows from how a space was built.

    NIL forces the general route through the effective complex. The groups are the same.

    > (let ((*small-models* nil)) (homology-group (k-z 3) 5))
    Z/2
    """,
    topic="algebra/homology",
)


class Dribble:
    """The file that `dribble` is recording to."""

    file: FileOutput | None = None
