"""The prompt."""

import os
import sys
from contextlib import suppress
from functools import partial
from textwrap import fill

import tqdm  # noqa: F401 (an import takes seconds while a computation holds the interpreter)
from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.filters import has_focus
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout.processors import HighlightMatchingBracketProcessor
from prompt_toolkit.output import create_output
from prompt_toolkit.styles import Style

import kenzopy

from ..lisp.session import session
from ..lisp.text.reader import is_complete
from ..lisp.text.typed import without_prompts
from ..lisp.values.backtraces import calls_of
from ..lisp.values.stack import run_deep
from ..toplevel import INTERRUPTED, PROMPT, answer_all
from .console import Console
from .editing import LispCompleter, LispLexer, hint, indentation

_KEYS = "Tab completes   (help) explains   Ctrl-C stops   Ctrl-D leaves"
# The terminal's own colours, which suit its background, light or dark.
_STYLE = {
    "prompt": "bold",
    "command": "ansiblue bold",
    "lisp": "ansiblue",
    "keyword": "ansimagenta",
    "number": "ansicyan",
    "string": "ansigreen",
    "comment": "ansibrightblack italic",
    "matching-bracket.cursor": "noinherit bold underline",
    "matching-bracket.other": "noinherit bold reverse",
}


def _history() -> History:
    state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    path = os.path.join(state, "kenzopy", "history")
    with suppress(OSError):
        os.makedirs(os.path.dirname(path), exist_ok=True)
        os.close(os.open(path, os.O_CREAT | os.O_APPEND | os.O_RDWR, 0o600))
        return FileHistory(path)
    return InMemoryHistory()


def _key_bindings() -> KeyBindings:
    keys = KeyBindings()
    is_editing = has_focus("DEFAULT_BUFFER")

    @keys.add("escape", "enter", filter=is_editing)
    def new_line(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        buffer.insert_text("\n" + " " * indentation(buffer.document.text_before_cursor))

    @keys.add("enter", filter=is_editing)
    def enter(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        is_choosing = buffer.complete_state and buffer.complete_state.current_completion
        if is_complete(without_prompts(buffer.text)):
            buffer.validate_and_handle()
        elif is_choosing:
            buffer.complete_state = None
        else:
            new_line(event)

    @keys.add(Keys.BracketedPaste, filter=is_editing)
    def paste(event: KeyPressEvent) -> None:
        buffer, text = event.current_buffer, event.data.replace("\r\n", "\n").replace("\r", "\n")
        is_inside_a_form = not is_complete(buffer.document.text_before_cursor)
        buffer.insert_text(text if is_inside_a_form else without_prompts(text))

    return keys


def _toolbar() -> str:
    application = get_app()
    text = hint(application.current_buffer.document.text_before_cursor) or _KEYS
    width = max(application.output.get_size().columns, 20)
    return fill(text, width, subsequent_indent="  ", break_on_hyphens=False, max_lines=3)


def _editor() -> PromptSession[str]:
    return PromptSession(
        [("class:prompt", PROMPT)],
        multiline=True,
        prompt_continuation=" " * len(PROMPT),
        lexer=LispLexer(),
        completer=LispCompleter(),
        complete_while_typing=False,
        history=_history(),
        key_bindings=_key_bindings(),
        input_processors=[HighlightMatchingBracketProcessor("()", max_cursor_distance=10_000)],
        bottom_toolbar=_toolbar,
        style=Style.from_dict(_STYLE),
        enable_suspend=True,
        output=create_output(always_prefer_tty=True),
    )


def _answer(text: str, console: Console) -> None:
    try:
        with console.working():
            run_deep(partial(answer_all, text), console.tick)
    except BrokenPipeError:
        raise
    except KeyboardInterrupt:
        session().terminal.fresh_line()
        erase = "\r\x1b[K" if sys.stderr.isatty() else ""  # the ^C that the terminal has echoed
        console.notice(erase + INTERRUPTED)
    except Exception as error:
        session().terminal.fresh_line()
        console.report(error)
        if not console.debug and any(call.is_scripts for call in calls_of(error)[1:]):
            console.notice("(backtrace) shows the calls that led to it.")
    console.flush()


def run_shell(console: Console) -> int:
    """Answer forms until the end of input. No error ends it, and every definition survives."""
    editor = _editor()
    console.notice(f"kenzopy {kenzopy.__version__}. Try (homology (sphere 2) 2), or (help).")
    while True:
        try:
            _answer(editor.prompt(), console)
        except KeyboardInterrupt:
            continue
        except EOFError:
            return 0
