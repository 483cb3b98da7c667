"""Lisp errors, the places they come from, and the one message that reports each."""

from typing import Any, NamedTuple

from kenzopy import errors as library

from .backtraces import culprits


class Position(NamedTuple):
    """A line of a source. Text typed at the prompt has no file."""

    file: str | None
    line: int


class LispError(library.KenzopyError):
    """An error of the script. `kind` is its condition type; `condition` is the script's own."""

    def __init__(self, message: str, kind: str = "SIMPLE-ERROR", condition: Any = None) -> None:
        super().__init__(message)
        self.kind = kind
        self.condition = condition


class MissingName(LispError):
    """A function or a variable that is not defined, or a feature that kenzopy leaves out."""

    def __init__(self, name: str, message: str, kind: str = "UNDEFINED-FUNCTION") -> None:
        super().__init__(message, kind)
        self.name = name


class ReadError(LispError):
    """Text that is not a Lisp form."""

    def __init__(self, message: str, kind: str = "READER-ERROR") -> None:
        super().__init__(message, kind)


class UnfinishedForm(ReadError):
    """Text that ends inside a form."""

    def __init__(self, message: str) -> None:
        super().__init__(message, "END-OF-FILE")


class Transfer(BaseException):
    """A `return-from`, `go` or `throw` on its way to `target`, established in `frame`."""

    def __init__(self, target: Any, frame: Any, value: Any) -> None:
        self.target = target
        self.frame = frame
        self.value = value


class Quit(BaseException):
    """The script asks to leave with an exit status."""

    def __init__(self, status: int) -> None:
        self.status = status


def syntax_error(message: str) -> LispError:
    return LispError(message, "PROGRAM-ERROR")


def locate(error: BaseException, position: Position | None) -> None:
    """Note where an error happened, unless a more deeply nested form has done so."""
    if position is not None:
        error.__dict__.setdefault("position", position)


def is_catchable(error: BaseException) -> bool:
    """Whether a script's handlers may see it. Exhausted resources and lost output end the form."""
    return isinstance(error, Exception) and not isinstance(
        error, (library.BudgetError, MemoryError, RecursionError, OSError)
    )


def cause(error: BaseException) -> str:
    """What went wrong, in the user's terms."""
    match error:
        case library.UnknownOrderError():
            return f"{error} (see HOMOTOPY-ORDER; a fibration filtered by CRPR-FLIN needs none)"
        case library.KenzopyError():
            return str(error)
        case RecursionError():
            return "the recursion is too deep; is it endless?"
        case MemoryError():
            return "out of memory"
        case KeyboardInterrupt():
            return "interrupted"
        case ZeroDivisionError():
            return "division by zero"
        case OverflowError():
            return "a number is too large for this operation"
        case OSError(strerror=str(reason), filename=name):
            return f"{name}: {reason}" if name else f"cannot write the output: {reason}"
    return f"unexpected {type(error).__name__}: {error} (--debug shows where)"


def describe(error: BaseException) -> str:
    """The message for an error: file, line, cause, function, and a top-level form elsewhere."""
    inner = error.__dict__.get("position")
    outer = error.__dict__.get("top_level")
    if inner is None or inner.file is None:
        inner = outer
    message = f"error: {cause(error)}"
    details = [culprits(error, message) if is_catchable(error) else ""]
    if inner is not None and inner.file is not None:
        message = f"{inner.file}:{inner.line}: {message}"
        if outer is not None and outer.file is not None and outer != inner:
            file = "" if outer.file == inner.file else f" of {outer.file}"
            details.append(f"in the form at line {outer.line}{file}")
    return f"{message} ({'; '.join(filter(None, details))})" if any(details) else message
