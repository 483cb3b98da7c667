"""Values as Jupyter shows them: the text of the prompt, and the library's rich forms beside it."""

import re
from base64 import b64encode
from collections.abc import Sequence
from contextlib import suppress
from html import escape

from kenzopy.errors import KenzopyError

from ..bridge.groups import PrintedGroup
from ..lisp.text.printer import prin1_text
from ..lisp.values.data import LispValue

Bundle = dict[str, str]

_RICH_FORMS = {
    "text/latex": "_repr_latex_",
    "text/html": "_repr_html_",
    "image/png": "_repr_png_",
    "image/svg+xml": "_repr_svg_",
}
_LETTERS = {"Homology": ("H_", "H_"), "Cohomology": ("H^", "H^"), "Homotopy": ("pi_", r"\pi_")}


def bundle(values: Sequence[LispValue]) -> Bundle:
    """The values of one form. Only a single one has rich forms."""
    text = "\n".join(map(prin1_text, values))
    forms = {"text/plain": text}
    for kind, method in _RICH_FORMS.items() if len(values) == 1 else ():
        with suppress(KenzopyError):  # the text is still there
            if rich := getattr(values[0], method, str)():
                forms[kind] = b64encode(rich).decode() if isinstance(rich, bytes) else rich
    if "text/html" in forms and text.startswith("[K"):  # scripts refer to that number
        forms["text/html"] = f"<pre>{escape(text)}</pre>\n{forms['text/html']}"
    return forms


def _name(heading: str) -> tuple[str, str]:
    """The name of a group in text and in LaTeX, from Kenzo's heading."""
    if (found := re.fullmatch(r"(\w+) in dimension (-?\d+) :", heading)) and found[1] in _LETTERS:
        plain, latex = _LETTERS[found[1]]
        return plain + found[2], f"{latex}{{{found[2]}}}"
    plain = " ".join(word for word in heading.split() if "_" in word) or heading
    return plain, re.sub(r"_([-\d.]+)", r"_{\1}", plain)


def summary(groups: Sequence[PrintedGroup]) -> Bundle:
    """The groups that one form has printed, as equations."""
    named = [(*_name(heading), group) for heading, group in groups]
    latex = [f"${name} = {group._repr_latex_().strip('$')}$" for _, name, group in named]
    return {
        "text/plain": ", ".join(f"{name} = {group}" for name, _, group in named),
        "text/latex": r", $\quad$ ".join(latex),
    }


def progress_bar(label: str, done: int, total: int) -> Bundle:
    bar = f'<progress value="{done}" max="{total}"></progress>'
    return {
        "text/plain": f"{label} {done}/{total}",
        "text/html": f"{escape(label)} {bar} {done}/{total}",
    }
