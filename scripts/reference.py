#!/usr/bin/env python3
"""Write docs/commands.md from the declarations of the commands."""

from pathlib import Path

from kenzopy.files import write_whole
from kenzopy_repl import commands  # noqa: F401 (importing `commands` declares them)
from kenzopy_repl.bridge import manual

if __name__ == "__main__":
    with write_whole(Path(__file__).resolve().parent.parent / "docs" / "commands.md") as page:
        page.write(manual.reference().encode())
