"""`kenzopy kernel install`: tell Jupyter how to start kenzopy's kernel."""

import json
import os
import sys
from argparse import ArgumentParser, Namespace
from importlib.util import find_spec
from tempfile import TemporaryDirectory

from kenzopy.errors import InputError

from ..terminal.console import Console


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("action", choices=["install"], help="register the kernel `kenzopy`")
    place = parser.add_mutually_exclusive_group().add_argument
    place("--user", action="store_true", help="for your account, which is the default")
    place("--sys-prefix", action="store_true", help="in this Python environment")
    place("--prefix", metavar="FOLDER", help="under FOLDER/share/jupyter")


def main(options: Namespace, console: Console) -> int:
    if find_spec("ipykernel") is None:
        raise InputError("the kernel needs ipykernel: pip install 'kenzopy[notebook]'")
    from jupyter_client.kernelspec import KernelSpecManager

    # -P keeps the files beside a notebook from hiding Python's modules.
    start = [sys.executable, "-P", "-m", "kenzopy_repl.notebook.kernel", "-f", "{connection_file}"]
    specification = {"argv": start, "display_name": "kenzopy", "language": "common-lisp"}
    prefix = sys.prefix if options.sys_prefix else options.prefix
    with TemporaryDirectory() as parent:
        folder = os.path.join(parent, "kenzopy")  # all may read it, unlike its parent
        os.mkdir(folder)
        with open(os.path.join(folder, "kernel.json"), "w", encoding="utf-8") as file:
            json.dump(specification, file, indent=1)
        path = KernelSpecManager().install_kernel_spec(
            folder, "kenzopy", user=prefix is None, prefix=prefix
        )
    console.write(f"Installed the kernel kenzopy in {path}\n")
    return 0
