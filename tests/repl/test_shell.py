"""The prompt: its editing aids, and the whole of it through a real terminal."""

import os
import sys

import pexpect
import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from kenzopy_repl.terminal.editing import LispCompleter, LispLexer, hint, indentation


def completions(text):
    return [each.text for each in LispCompleter().get_completions(Document(text), CompleteEvent())]


def test_completion_follows_the_context(lisp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ring.png").touch()
    (tmp_path / "rings").mkdir()
    lisp("(def my-space 1) (defun my-map (x) x)")
    assert completions("(list (my-") == completions("(mapcar #'my-") == ["my-map"]
    assert completions("(list my-") == ["my-space"]
    assert completions("(sort (list 1) #'< :") == [":key"]
    assert completions('(open "a" :direction :o') == [":output"]
    assert completions('(load "ri') == ["ring.png", "rings/"]
    assert completions("(p-h-g") == ["prst-hmlg-group", "prst-hmlg-gnrts"]
    assert completions("(list m-s") == ["my-space"]


def test_hints_and_indentation(lisp):
    lisp("(defun area (width height) 1)")
    assert hint("(print (area (unknown 1") == "(area width height)"
    assert hint("(subseq (area 1 2) ") == "(subseq sequence start &optional end)"
    assert [indentation(text) for text in ("(let (a)\n  (f", "'((1 2)", '(f "a', "(f)")] == [
        4,
        2,
        0,
        0,
    ]


def test_colours_keep_the_text(lisp):
    text = '(def a ; note\n "two\nlines" :key 1.5 #| open'
    lines = [LispLexer().lex_document(Document(text))(number) for number in range(3)]
    assert "\n".join("".join(part for _, part in line) for line in lines) == text
    assert ("class:command", "def") in lines[0] and ("class:number", "1.5") in lines[2]


class Terminal:
    def __init__(self, folder):
        environment = os.environ | {"TERM": "xterm", "XDG_STATE_HOME": str(folder)}
        environment["PROMPT_TOOLKIT_NO_CPR"] = "1"
        self.child = pexpect.spawn(
            sys.executable, ["-m", "kenzopy_repl"], env=environment, encoding="utf-8", timeout=60
        )
        self.wait_for_prompt()

    def wait_for_prompt(self):
        self.child.expect_exact("\x1b[?2004h")  # the editor turns on bracketed paste

    def type(self, keys, answer):
        self.child.send(keys)
        self.child.expect_exact(answer)
        self.wait_for_prompt()

    def leave(self):
        self.child.sendeof()
        self.child.expect(pexpect.EOF)
        assert self.child.wait() == 0


@pytest.fixture
def start(tmp_path):
    terminals = []
    yield lambda: terminals.append(Terminal(tmp_path)) or terminals[-1]
    for terminal in terminals:
        terminal.child.close(force=True)


def test_a_session_at_the_terminal(start):
    terminal = start()
    terminal.type("(defun cube (n)\r(* n n n))\r", "CUBE\r\n")
    terminal.type("(cub 2)\r", "did you mean CUBE?")
    terminal.child.send("(progn (print 'started) (terpri) (loop (ignore-errors (cube 2))))\r")
    terminal.child.expect_exact("STARTED")
    terminal.child.expect_exact("working (Ctrl-C stops)")
    terminal.type("\x03", "Interrupted.")
    terminal.type("\x1b[200~> (cube 12)\r#<OPEN (\x1b[201~\r", "1728\r\n")
    terminal.type("(cube 'a)\r", "(backtrace) shows")
    terminal.type("(cube 11)\r", "1331\r\n")
    terminal.leave()
    again = start()
    again.child.send("\x12(cube 1")  # search the history
    again.child.expect_exact("I-search")
    again.type("\r\r", "unknown function CUBE")
    again.leave()
