#!/usr/bin/env python3
"""Write docs/commands.md and the pages under docs/commands/ from the commands' declarations."""

from pathlib import Path

from kenzopy_repl import commands  # noqa: F401 (importing `commands` declares them)
from kenzopy_repl.bridge import reference

if __name__ == "__main__":
    docs = Path(__file__).resolve().parent.parent / "docs"
    pages = {docs / name: text for name, text in reference.pages().items()}
    for stale in set(docs.glob("commands/**/*.md")) - pages.keys():
        stale.unlink()
    for path, text in pages.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
