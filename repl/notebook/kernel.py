"""The Jupyter kernel. Jupyter starts this module, as `kenzopy kernel install` has told it to."""

import threading
import time
from contextvars import copy_context
from functools import partial
from typing import Any, ClassVar
from uuid import uuid4

from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

import kenzopy
from kenzopy import progress

from .. import toplevel
from ..bridge.groups import PrintedGroup
from ..lisp.builtins.conditions import condition_of
from ..lisp.session import Session
from ..lisp.text.reader import is_complete
from ..lisp.text.streams import Input, Output
from ..lisp.text.typed import without_prompts
from ..lisp.values.data import LispValue
from ..lisp.values.errors import LispError, Quit, cause, describe, is_catchable
from ..lisp.values.stack import run_deep
from ..terminal.console import QUIET_SECONDS, tune_process
from ..terminal.editing import LispCompleter, indentation, names_at
from .displays import Bundle, bundle, progress_bar, summary

Content = dict[str, Any]


class LispKernel(Kernel):
    """One session for the life of the kernel. A cell's forms are answered as at the prompt."""

    implementation = "kenzopy"
    implementation_version = kenzopy.__version__
    banner = f"kenzopy {kenzopy.__version__}. Try (homology (sphere 2) 2), or (help)."
    language_info: ClassVar[Content] = {  # type: ignore[misc]
        "name": "common-lisp",
        "version": kenzopy.__version__,
        "mimetype": "text/x-common-lisp",
        "file_extension": ".lisp",
        "pygments_lexer": "common-lisp",
        "codemirror_mode": "text/x-common-lisp",
    }

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._sending = threading.RLock()  # the Lisp runs in a thread of its own
        self._stream, self._text = "stdout", list[str]()
        self._groups: list[PrintedGroup] = []
        self._shown: LispValue = None
        self._tasks: dict[str, float] = {}
        self._bar: str | None = None  # the id of its display
        self._news: Bundle | None = None
        self._is_silent = self._allow_stdin = False
        terminal = Output(partial(self._write, "stdout"))
        terminal.is_screen, terminal.display = True, self._display
        errors = Output(partial(self._write, "stderr"))
        self._lisp = Session(terminal, errors, Input(refill=self._ask))
        progress.notice_listeners.append(lambda text: errors.write(f"{text}\n"))
        progress.listeners.append(self._advance)

    def _send(self, kind: str, **content: Any) -> None:
        with self._sending:
            if kind != "stream":
                self._send_text()
            if not self._is_silent:
                self.send_response(self.iopub_socket, kind, content)

    def _write(self, stream: str, text: str) -> None:
        with self._sending:
            if stream != self._stream:
                self._send_text()
            self._stream = stream
            self._text.append(text)

    def _send_text(self) -> None:
        with self._sending:
            text, self._text = "".join(self._text), []
            if text:
                self._send("stream", name=self._stream, text=text)

    def _ask(self) -> str:
        self._send_text()
        return f"{self.raw_input('')}\n" if self._allow_stdin else ""

    def _display(self, value: LispValue) -> None:
        if isinstance(value, PrintedGroup):
            self._groups.append(value)
        else:
            self._shown = value
            self._send("display_data", data=bundle([value]), metadata={})

    def _advance(self, label: str, done: int, total: int) -> None:
        now = time.monotonic()
        if done >= total:
            self._tasks.pop(label, None)
        elif now - self._tasks.setdefault(label, now) > QUIET_SECONDS:
            self._news = progress_bar(label, done, total)

    def _tick(self) -> None:
        """Send what has gathered. A message for each line or step would swamp the browser."""
        self._send_text()
        news, self._news = self._news, None
        if news:
            kind = "update_display_data" if self._bar else "display_data"
            self._bar = self._bar or uuid4().hex
            self._send(kind, data=news, metadata={}, transient={"display_id": self._bar})

    def _end_cell(self) -> None:
        self._tasks, self._groups, self._shown = {}, [], None
        self._news = {"text/plain": ""} if self._bar else None
        self._tick()
        self._bar, self._lisp.terminal.column = None, 0

    def _answer(self, code: str) -> None:
        for form, text in toplevel.typed_input(Input(code), f"In[{self.execution_count}]"):
            toplevel.answer(form, text, shows_values=False, show=self._show)

    def _show(self, values: tuple[LispValue, ...]) -> None:
        if groups := self._groups:
            self._groups = []
            self._send("display_data", data=summary(groups), metadata={})
        if values and (self._shown is None or values[0] is not self._shown):
            count = self.execution_count
            self._send("execute_result", data=bundle(values), metadata={}, execution_count=count)
            self._lisp.terminal.column = 0

    async def do_execute(  # type: ignore[override]
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: object = None,
        allow_stdin: bool = False,
    ) -> Content:
        self._is_silent, self._allow_stdin = silent, allow_stdin
        reply: Content = {"status": "ok", "payload": [], "user_expressions": {}}
        try:
            run_deep(partial(copy_context().run, self._answer, code), self._tick)
        except Quit:
            reply["payload"] = [{"source": "ask_exit", "keepkernel": False}]
        except (Exception, KeyboardInterrupt) as error:
            failure = _failure(error)
            self._send("error", **failure)
            reply = {"status": "error", **failure}
        finally:
            self._end_cell()
        return reply | {"execution_count": self.execution_count}

    async def do_complete(self, code: str, cursor_pos: int) -> Content:
        found = list(LispCompleter().get_completions(Document(code, cursor_pos), CompleteEvent()))
        return {
            "status": "ok",
            "matches": [each.text for each in found],
            "cursor_start": cursor_pos + (found[0].start_position if found else 0),
            "cursor_end": cursor_pos,
            "metadata": {},
        }

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: object = ()
    ) -> Content:
        data = {}
        for name in names_at(code, cursor_pos):
            if text := run_deep(partial(_help, name)):
                data = {"text/plain": text}
                break
        return {"status": "ok", "found": bool(data), "data": data, "metadata": {}}

    async def do_is_complete(self, code: str) -> Content:
        if is_complete(without_prompts(code)):
            return {"status": "complete"}
        return {"status": "incomplete", "indent": " " * indentation(code)}

    async def do_shutdown(self, restart: bool) -> Content:
        self._lisp.close()
        return {"status": "ok", "restart": restart}


def _help(name: str) -> str | None:
    from ..bridge.helping import help_on

    try:
        return help_on(name, topics=False)
    except LispError:
        return None


def _failure(error: BaseException) -> Content:
    if isinstance(error, KeyboardInterrupt):
        name, lines = "KeyboardInterrupt", [toplevel.INTERRUPTED]
    else:
        name = repr(condition_of(error).type.name) if is_catchable(error) else "LIMIT"
        calls = toplevel.backtrace(error)
        lines = [describe(error), *(calls if calls[1:] else ())]
    return {"ename": name, "evalue": cause(error), "traceback": lines}


if __name__ == "__main__":
    tune_process()
    IPKernelApp.launch_instance(kernel_class=LispKernel)
