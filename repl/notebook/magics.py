"""`%kenzo` and `%%kenzo`: Lisp in a Python notebook."""

from typing import Any

from IPython.core.error import UsageError
from IPython.core.magic import Magics, line_cell_magic, magics_class, no_var_expand
from IPython.core.magic_arguments import argument, magic_arguments, parse_argstring
from IPython.display import display

from ..bridge.groups import PrintedGroup
from ..embedding import Session
from ..lisp.values.data import LispValue
from .displays import summary


@magics_class
class KenzoMagics(Magics):
    """All cells share one session."""

    def __init__(self, shell: Any) -> None:
        super().__init__(shell)
        self._variables: dict[str, Any] = shell.user_ns
        self._session = Session()
        self._session.terminal.is_screen, self._session.terminal.display = True, self._display
        self._displayed: list[LispValue] = []

    def _display(self, value: LispValue) -> None:
        self._displayed.append(value)

    @no_var_expand
    @magic_arguments()
    @argument("-i", "--input", action="append", default=[], help="Python variables for the Lisp")
    @argument("-o", "--output", action="append", default=[], help="Lisp variables for Python")
    @line_cell_magic
    def kenzo(self, line: str, cell: str | None = None) -> Any:
        """Run Lisp with Kenzo's commands, and return the last value as a Python object."""
        options = parse_argstring(self.kenzo, "" if cell is None else line)
        inputs, outputs = (
            [name for names in lists for name in names.split(",") if name]
            for lists in (options.input, options.output)
        )
        for name in inputs:
            if name not in self._variables:
                raise UsageError(f"Python has no variable {name}")
        try:
            given = {name: self._variables[name] for name in inputs}
            result = self._session.evaluate(line if cell is None else cell, given)
            self._variables |= {name.replace("-", "_"): self._session[name] for name in outputs}
        except Exception as error:
            report = error.__dict__.get("lisp_report", [str(error)])
            error.__dict__["_render_traceback_"] = lambda: report
            raise
        finally:
            self._session.terminal.fresh_line()
            displayed, self._displayed = self._displayed, []
            if groups := [each for each in displayed if isinstance(each, PrintedGroup)]:
                display(summary(groups), raw=True)
            display(*[each for each in displayed if not isinstance(each, PrintedGroup)])
        return None if any(result is each for each in displayed) else result
