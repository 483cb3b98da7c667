"""The command reference in Markdown: an index, and a page for each topic."""

import re

from ..lisp.names.declarations import OPERATORS, Declaration
from .manual import arguments, entry, folders, title, topics, usage

# What the index starts with.
_EVERYDAY = {
    "Build a space": "sphere moore r-proj-space simplicial-complex crts-prdc wedge suspension "
    "loop-space classifying-space k-z k-z2 k-g-1 fibration-total",
    "Ask about it": "homology homology-group homology-gnrts homotopy cohomology cohomology-ring",
    "Pictures and persistence": "image barcode bars bar-cycle prst-hmlg-group prst-hmlg-gnrts "
    "bd-group plot save-barcode",
    "Complexes and maps": "build-chcm chain-complex-from-matrices cmbn basis ? build-mrph",
    "Reductions": "efhm vector-field morse-reduction explain verify",
    "The session": "def help apropos cat-init",
}


def _markdown(text: str) -> str:
    """Prose with the characters that Markdown would take as marks escaped, outside code spans."""
    parts = re.split(r"(`[^`]*`)", text)
    parts[::2] = [re.sub(r"([*_<|\[\\])", r"\\\1", part) for part in parts[::2]]
    return "".join(parts)


def _names(declaration: Declaration) -> list[str]:
    return [f"`{name}`" for name in (declaration.name, *declaration.aliases)]


def _index() -> list[str]:
    lines = [
        "# Command reference",
        "",
        "This page starts with the commands that most people need, and then lists all of them by",
        "topic. At the prompt, `(help name)` shows a command's entry, and every example runs as a",
        "test. The Common Lisp around the commands is described in [lisp.md](lisp.md).",
        "`scripts/reference.py` writes these pages from the declarations of the commands.",
        "",
        "## Everyday commands",
    ]
    for heading, names in _EVERYDAY.items():
        lines += ["", f"| {heading} | |", "|---|---|"]
        for each in (OPERATORS[name] for name in names.upper().split()):
            link = f"[`{each.name}`](commands/{each.topic}.md)"
            lines.append(f"| {link} | {_markdown(entry(each).summary)} |")
    declared = topics()
    for folder, members in folders().items():
        heading, purpose = title(folder)
        lines += ["", f"## {heading}", "", _markdown(purpose), ""]
        for topic in members:
            listed = ", ".join(name for each in declared[topic] for name in _names(each))
            lines.append(f"- [{title(topic)[0]}](commands/{topic}.md): {listed}")
    return lines


def _page(topic: str, declarations: list[Declaration]) -> list[str]:
    heading, purpose = title(topic)
    index = f"[command reference]({'../' * (topic.count('/') + 1)}commands.md)"
    lines = [f"# {heading}", "", _markdown(purpose), f"The {index} lists the other topics."]
    for declaration in declarations:
        _, description, example = entry(declaration)
        kind = "" if declaration.kind == "function" else f" ({declaration.kind})"
        lines += ["", f"## {', '.join(_names(declaration))}{kind}", ""]
        if declaration.kind in ("function", "macro"):
            lines += [f"`{usage(declaration)}`", ""]
        lines.append(_markdown(description))
        if checked := arguments(declaration):
            lines += ["", *[f"- `{name}`: {_markdown(takes)}" for name, takes in checked]]
        if example:
            lines += ["", "```text", example, "```"]
    return lines


def pages() -> dict[str, str]:
    """The text of each page, by its path under docs/."""
    found = {f"commands/{topic}.md": _page(topic, each) for topic, each in topics().items()}
    return {
        path: "\n".join(lines) + "\n" for path, lines in {"commands.md": _index(), **found}.items()
    }
