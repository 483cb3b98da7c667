"""What can be told of a form without running it."""

from collections.abc import Iterator

from ..lisp.values.data import QUOTE, Cons, Form, Symbol, split, symbol


def symbols(names: str) -> set[Symbol]:
    return set(map(symbol, names.split()))


HISTORY = [symbol("*"), symbol("**"), symbol("***")]
PICTURES = symbols("png-from-file svg-from-file")
_LOOK_UPS = symbols("k kd kd2 chcm mrph rdct hmeq smst smmr kan smgr ab-smgr clgb algb hopf")
_ASSIGNMENTS = symbols("setf setq def defvar defparameter defconstant defun")
_LAWS = symbols("*tdd* *bdd* *df-fd* *dg-gd* *id-fg* *id-gf-dh-hd* *hh* *fh* *hg*")


def operator_of(form: Form) -> Symbol | None:
    return form.car if type(form) is Cons and type(form.car) is Symbol else None


def lists_in(form: Form) -> Iterator[Cons]:
    """The lists of a form, apart from quoted data."""
    pending = [form]
    while pending:
        part = pending.pop()
        if type(part) is Cons and part.car is not QUOTE:
            yield part
            pending += split(part)[0]


def operators(form: Form) -> set[Symbol]:
    return {each.car for each in lists_in(form) if type(each.car) is Symbol}


def looked_up_number(call: Cons) -> int | None:
    """The K-number in a call such as `(k 12)`."""
    match split(call):
        case [Symbol() as operator, int(number)], None if operator in _LOOK_UPS:
            return number
    return None


def assigned(form: Form) -> list[Symbol]:
    """The names that a top-level form is there to set."""
    operator = operator_of(form)
    if operator is symbol("pre-check-rdct"):
        return list(_LAWS)
    if operator is None or operator not in _ASSIGNMENTS:
        return []
    names = split(form.cdr)[0][:: 2 if operator.name.startswith("SET") else 1 << 30]
    return [name for name in names if type(name) is Symbol and not name.constant]
