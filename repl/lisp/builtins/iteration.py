"""Loops. They all come down to `%until`."""

from functools import partial
from typing import Any

from ..compiler.bindings import parse_body
from ..compiler.forms import compile_each
from ..compiler.scope import Code, Frame, Scope
from ..names.conversions import Number
from ..names.declarations import builtin, macro, special_form
from ..text.printer import brief
from ..values.data import Cons, Symbol, form, gensym, items, wrong_type
from ..values.errors import syntax_error


@special_form("%until")
def until(scope: Scope, many: bool, test: Any, *forms: Any) -> Code:
    is_over, *steps = scope.loop(partial(compile_each, (test, *forms)))

    def run(frame: Frame) -> None:
        while is_over(frame) is None:
            for step in steps:
                step(frame)

    return run


def _statements(forms: Any) -> list[Any]:
    """The forms of a loop's body, which is a `tagbody` if it has tags."""
    has_tags = any(type(each) is not Cons for each in forms)
    return [form("tagbody", *forms)] if has_tags else list(forms)


def _do(let: str, assign: str, variables: list[Any], ending: Cons, body: tuple[Any, ...]) -> Any:
    bindings, steps = [], []
    for variable in variables:
        parts = items(variable) if type(variable) is Cons else [variable]
        if len(parts) > 3:
            raise syntax_error(f"{brief(variable)} must be (name start step) at most")
        bindings.append(parts[:2])
        if len(parts) == 3:
            steps += parts[::2]
    forms, declarations, _ = parse_body(body)
    test, *results = ending
    stepping = form("setq" if len(steps) <= 2 else assign, *steps)
    loop = form("%until", test, *_statements(forms), stepping)
    return form("block", None, form(let, bindings, *declarations, loop, *results))


@macro("do")
def do(variables: list[Any], ending: Cons, *body: Any) -> Any:
    return _do("let", "psetq", variables, ending, body)


@macro("do*")
def do_star(variables: list[Any], ending: Cons, *body: Any) -> Any:
    return _do("let*", "setq", variables, ending, body)


def _header(operator: str, header: Cons, what: str) -> tuple[Symbol, Any, list[Any]]:
    name, *others = header
    if len(others) not in (1, 2):
        raise syntax_error(f"{operator} starts with (name {what} [result]), not {brief(header)}")
    return name, others[0], others[1:]


@macro("dotimes")
def dotimes(header: Cons, *body: Any) -> Any:
    name, times, results = _header("DOTIMES", header, "count")
    end = gensym()
    variables = [[end, form("%repetitions", times)], [name, 0, form("1+", name)]]
    return form("do", variables, [form(">=", name, end), *results], *body)


@macro("dolist")
def dolist(header: Cons, *body: Any) -> Any:
    name, elements, results = _header("DOLIST", header, "list")
    rest = gensym()
    forms, declarations, _ = parse_body(body)
    ending = [form("endp", rest), form("let", [name], *results)]
    round_ = form("let", [[name, form("car", rest)]], *declarations, *_statements(forms))
    return form("do", [[rest, elements, form("cdr", rest)]], ending, round_)


def _prog(let: str, bindings: Any, body: tuple[Any, ...]) -> Any:
    forms, declarations, _ = parse_body(body)
    return form("block", None, form(let, bindings, *declarations, form("tagbody", *forms)))


@macro("prog")
def prog(bindings: Any, *body: Any) -> Any:
    return _prog("let", bindings, body)


@macro("prog*")
def prog_star(bindings: Any, *body: Any) -> Any:
    return _prog("let*", bindings, body)


@macro("loop")
def loop(*clauses: Any) -> Any:
    if all(type(clause) is Cons for clause in clauses):
        return form("block", None, form("%until", None, *clauses))
    from ..compiler.loop import expand_loop  # large, and most scripts do without it

    return expand_loop(clauses)


@builtin("%repetitions")
def repetitions(count: Any) -> Any:
    if type(count) is not int:
        raise wrong_type(count, "an integer, as the count of DOTIMES must be")
    return count


@builtin("%loop-step")
def loop_step(step: Number) -> Any:
    if step <= 0:
        raise wrong_type(step, "a positive step for LOOP; count down with DOWNTO or ABOVE")
    return step
