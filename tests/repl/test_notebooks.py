"""Jupyter: the kernel, through a real client; notebooks as scripts; and the magics."""

import json
import os
import subprocess
import sys
from base64 import b64decode
from pathlib import Path

import nbformat
import pytest
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook, new_output
from PIL import Image

EXAMPLE = Path(__file__).parents[2] / "docs/examples/first.ipynb"
PATIENCE = 120


@pytest.fixture(scope="module")
def kernels(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("prefix")
    command = [sys.executable, "-m", "kenzopy_repl", "kernel", "install", "--prefix", prefix]
    subprocess.run(command, check=True, capture_output=True)
    return KernelSpecManager(kernel_dirs=[str(prefix / "share/jupyter/kernels")])


@pytest.fixture(scope="module")
def kernel(kernels, tmp_path_factory):
    manager = KernelManager(kernel_name="kenzopy", kernel_spec_manager=kernels)
    manager.start_kernel(cwd=tmp_path_factory.mktemp("work"))
    client = manager.client()
    client.start_channels()
    client.wait_for_ready(PATIENCE)
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def run(client, code, react=lambda kind, content: None, **options):
    """The reply to a cell, and its outputs."""
    outputs = []

    def keep(message):
        if message["msg_type"] not in ("status", "execute_input"):
            outputs.append((message["msg_type"], message["content"]))
            react(*outputs[-1])

    reply = client.execute_interactive(code, output_hook=keep, timeout=PATIENCE, **options)
    return reply["content"], outputs


def results(client, code):
    return [each["data"]["text/plain"] for kind, each in run(client, code)[1] if "result" in kind]


def test_the_example_notebook(kernels, tmp_path):
    notebook = nbformat.read(EXAMPLE, 4)
    manager = KernelManager(kernel_name="kenzopy", kernel_spec_manager=kernels)
    client = NotebookClient(notebook, manager, timeout=PATIENCE)
    client.execute(cwd=tmp_path, cleanup_kc=True)
    _, homology, homotopy, barcode, plot, help_ = [
        cell.outputs for cell in notebook.cells if cell.cell_type == "code"
    ]
    assert "Homology in dimension 4 :\nComponent Z/6Z" in "".join(
        x.get("text", "") for x in homology
    )
    [summary] = [each.data for each in homology if each.output_type == "display_data"]
    assert summary["text/plain"] == "H_2 = Z/2, H_3 = Z/2, H_4 = Z/6"
    assert r"H_{4} = \mathbb" in summary["text/latex"]
    assert homotopy[-1].data["text/plain"] == "Z/12" and "12" in homotopy[-1].data["text/latex"]
    assert "[1, 7)" in barcode[-1].data["text/plain"] and "<table>" in barcode[-1].data["text/html"]
    [figure] = [each.data["image/png"] for each in plot if "data" in each]
    assert b64decode(figure).startswith(b"\x89PNG")
    assert help_[0].text.startswith("(loop-space space") and os.listdir(tmp_path) == []


def test_an_error_keeps_the_definitions(kernel):
    _, client = kernel
    reply, outputs = run(client, '(defun b (x) (car x))\n(princ 1) (warn "odd") (b 3) (def late 1)')
    assert (reply["status"], reply["ename"]) == ("error", "TYPE-ERROR")
    assert "(in CAR, called by B" in reply["traceback"][0] and "(B 3)" in reply["traceback"][-1]
    streams = [(each["name"], each["text"]) for kind, each in outputs if kind == "stream"]
    assert streams == [("stdout", "1"), ("stderr", "warning: odd\n")]
    assert results(client, "> (b '(4))\n4\n> (boundp 'late)\nNIL") == ["4", "NIL"]
    assert run(client, "(1+ 2")[0]["ename"] == "END-OF-FILE"
    assert "too deep" in run(client, "(defun r () (1+ (r))) (r)")[0]["evalue"]


def test_an_interrupt_keeps_the_definitions(kernel):
    manager, client = kernel
    code = "(def kept 5) (princ 'started) (terpri) (progn (princ 'now) (loop))"

    def interrupt(kind, content):
        if "NOW" in content.get("text", ""):
            manager.interrupt_kernel()

    assert run(client, code, interrupt)[0]["ename"] == "KeyboardInterrupt"
    assert results(client, "kept") == ["5"]


def test_progress_is_shown_and_removed(kernel):
    manager, client = kernel

    def interrupt(kind, content):
        if kind == "display_data":
            manager.interrupt_kernel()

    code = """(homology (build-chcm :strt :gnrt :degrees '(0 1)
                :basis (lambda (n) (loop for i below 20000 collect i))
                :intr-dffr (lambda (n x) (sleep 0.001) (cmbn (1- n)))) 0)"""
    shown = [each["data"] for kind, each in run(client, code, interrupt)[1] if "display" in kind]
    assert "<progress" in shown[0]["text/html"] and shown[-1] == {"text/plain": ""}


def test_a_saved_figure_is_shown(kernel, tmp_path):
    _, client = kernel
    Image.new("L", (2, 2)).save(path := tmp_path / "a.png")
    _, outputs = run(client, f'(cl-jupyter-user:png-from-file "{path.as_posix()}")')
    assert b64decode(outputs[0][1]["data"]["image/png"]) == path.read_bytes()
    assert results(client, '(png-from-file "missing.png")') == ["NIL"]


def test_completion_help_and_input(kernel):
    _, client = kernel
    run(client, '(defun my-area (side) "Of a square." (* side side))')

    def ask(request, *arguments):
        return getattr(client, request)(*arguments, reply=True, timeout=PATIENCE)["content"]

    found = ask("complete", "(list (my-a 2))", 11)
    assert (found["matches"], found["cursor_start"], found["cursor_end"]) == (["my-area"], 7, 11)
    assert "Of a square." in ask("inspect", "(my-area 2)", 3)["data"]["text/plain"]
    assert "Kan's loop group" in ask("inspect", "(loop-space 2 ", 14)["data"]["text/plain"]
    assert not ask("inspect", "(nothing", 3)["found"]
    client.is_complete("(let (a)")
    reply = client.get_shell_msg(timeout=PATIENCE)["content"]
    assert reply == {"status": "incomplete", "indent": "  "}
    answer = {"allow_stdin": True, "stdin_hook": lambda request: client.input("(1 2)")}
    assert run(client, "(read)", **answer)[1][-1][1]["data"] == {"text/plain": "(1 2)"}


def test_run_takes_a_notebook(kenzopy_command, tmp_path):
    done = kenzopy_command("run", EXAMPLE)
    assert done.returncode == 0 and "Component Z/6Z" in done.stdout
    expected = new_code_cell("(car 1)", outputs=[new_output("error", ename="", evalue="no list")])
    cells = [expected, new_code_cell("(princ 'é)\n(car 2)"), new_code_cell("(princ 3)")]
    nbformat.write(new_notebook(cells=cells), tmp_path / "a.ipynb")
    lines = (tmp_path / "a.ipynb").read_text(encoding="utf-8").splitlines()
    line = next(number for number, text in enumerate(lines, 1) if "(car 2)" in text)
    done = kenzopy_command("run", "a.ipynb")
    assert (done.returncode, done.stdout) == (1, "É")
    assert (
        f"a.ipynb:{line}: error: 2 is not a list" in done.stderr and "kenzopy port" in done.stderr
    )
    python = {"cells": [], "metadata": {"kernelspec": {"language": "python"}}}
    (tmp_path / "b.ipynb").write_text(json.dumps(python))
    assert "a notebook in python" in kenzopy_command("run", "b.ipynb").stderr


def test_the_magics(tmp_path):
    sources = [
        "%load_ext kenzopy_repl\nimport kenzopy as kz\nx = kz.sphere(3)",
        "%%kenzo -i x -o my-loops\n(def my-loops (loop-space x))\n(homology my-loops 2)",
        "%%kenzo\n(defun b (x) (car x))\n(b 3)",
        "group = %kenzo (homology-group my-loops (b '(4)))\n(group, my_loops is kz.loop_space(x))",
    ]
    notebook = new_notebook(cells=[new_code_cell(source) for source in sources])
    client = NotebookClient(notebook, kernel_name="python3", timeout=PATIENCE, allow_errors=True)
    client.execute(cwd=tmp_path)
    _, printed, failed, last = [cell.outputs for cell in notebook.cells]
    assert "Component Z" in printed[0].text and "mathbb" in printed[-1].data["text/latex"]
    assert "3 is not a list (in CAR, called by B" in failed[0].traceback[0]
    assert last[0].data["text/plain"] == "(Z, True)"
