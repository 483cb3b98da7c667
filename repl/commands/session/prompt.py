"""The prompt: naming a value, and recording a transcript."""

from typing import Any

from ...bridge.declare import FileOutput, Symbol, Values, command, file_path, form, macro, session
from ...bridge.settings import Dribble


@macro("def")
def def_(name: Symbol, value: Any) -> Any:
    """Make NAME a dynamic variable with VALUE, and return VALUE.

    > (def size (* 6 7))
    42
    """
    return form("progn", form("defparameter", name, value), name)


@command("dribble")
def dribble(file: str | None = None) -> Values:
    """Record the forms typed from now on, with their answers, at the end of FILE.

    With no argument, stop. `kenzopy compare FILE` replays the record.

    > (dribble "today.txt")
    > (+ 1 2)
    3
    > (dribble)
    """
    state = session().state(Dribble)
    previous, state.file = state.file, None
    if previous is not None:
        previous.close()
    if file is not None:
        record = FileOutput(file_path(file), appends=True)
        record.flush()
        state.file = record
    return Values()
