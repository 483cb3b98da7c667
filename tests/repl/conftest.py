"""Ways to run Lisp in the tests."""

import subprocess
import sys

import pytest

from kenzopy_repl.lisp.values.stack import run_deep
from kenzopy_repl.toplevel import answer_all, quiet_session


@pytest.fixture
def lisp():
    """A function from source to what the prompt would show, in one new session."""
    output = quiet_session()

    def answer(source):
        output.take()
        run_deep(lambda: answer_all(source))
        return output.take().strip()

    return answer


@pytest.fixture
def kenzopy_command(tmp_path):
    """A function that runs the command line in a process of its own, in an empty folder."""

    def run(*arguments, **options):
        options = {"input": "", "stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        command = [sys.executable, "-m", "kenzopy_repl", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, text=True, timeout=120, **options)

    return run
