"""kenzopy's Lisp front end: the language, Kenzo's commands, the prompt and the command line.

Its public names are `Session`, which runs Lisp from Python, and the IPython extension.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .embedding import Session

__all__ = ["Session", "load_ipython_extension"]


def __getattr__(name: str) -> Any:
    if name != "Session":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .embedding import Session

    return Session


def load_ipython_extension(shell: Any) -> None:
    """Give IPython the magics `%kenzo` and `%%kenzo`. `%load_ext kenzopy_repl` calls this."""
    from .notebook.magics import KenzoMagics

    shell.register_magics(KenzoMagics)
