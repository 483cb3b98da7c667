"""Backquote."""

from typing import Any

from ..names.declarations import macro
from ..values.data import (
    QUASIQUOTE,
    UNQUOTE,
    UNQUOTE_SPLICING,
    Cons,
    form,
    is_vector,
    make_list,
    quoted,
    symbol,
)
from ..values.errors import syntax_error


def _marker(template: Any) -> Any:
    """The backquote or comma that the reader put around a form, if any."""
    if type(template) is Cons and type(template.cdr) is Cons and template.cdr.cdr is None:
        head = template.car
        if head is QUASIQUOTE or head is UNQUOTE or head is UNQUOTE_SPLICING:
            return head
    return None


@macro("quasiquote")
def quasiquote(template: Any) -> Any:
    """The code that builds a template. Of nested backquotes, the innermost is expanded first."""
    if is_vector(template):
        return form("coerce", quasiquote(make_list(template.active())), quoted(symbol("vector")))
    if type(template) is not Cons:
        return quoted(template)
    marker = _marker(template)
    if marker is UNQUOTE:
        return template.cdr.car
    if marker is QUASIQUOTE:
        return quasiquote(quasiquote(template.cdr.car))
    if marker is UNQUOTE_SPLICING:
        raise syntax_error(",@ must stand for elements of a list")
    segments = []
    while type(template) is Cons and _marker(template) is None:
        element, template = template.car, template.cdr
        is_spliced = _marker(element) is UNQUOTE_SPLICING
        segments.append(element.cdr.car if is_spliced else form("list", quasiquote(element)))
    if template is not None:
        segments.append(quasiquote(template))
    return form("append", *segments)
