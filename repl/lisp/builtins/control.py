"""Branches, exits, function calls and multiple values."""

from collections.abc import Callable
from functools import partial
from typing import Any

from kenzopy import budget

from ..compiler.forms import compile_body, compile_each, compile_form, evaluate
from ..compiler.functions import compile_block
from ..compiler.scope import Code, Frame, Scope, constant
from ..names.conversions import Function
from ..names.declarations import builtin, macro, special_form
from ..session import session
from ..text.printer import brief
from ..values.data import (
    Cons,
    Symbol,
    T,
    Values,
    all_values,
    call,
    form,
    items,
    make_list,
    quoted,
    symbol,
    wrong_type,
)
from ..values.equality import eql, eql_key
from ..values.errors import LispError, Transfer, locate, syntax_error

_OTHERWISE = (T, symbol("otherwise"))


@special_form("quote")
def quote(scope: Scope, many: bool, datum: Any) -> Code:
    return constant(datum)


@special_form("progn")
def progn(scope: Scope, many: bool, *forms: Any) -> Code:
    return compile_body(forms, scope, many)


@special_form("if")
def if_(scope: Scope, many: bool, test: Any, then: Any, otherwise: Any = None) -> Code:
    holds = compile_form(test, scope)
    yes, no = compile_form(then, scope, many), compile_form(otherwise, scope, many)
    if otherwise is None:
        return lambda frame: None if holds(frame) is None else yes(frame)
    return lambda frame: no(frame) if holds(frame) is None else yes(frame)


@macro("when")
def when(test: Any, *forms: Any) -> Any:
    return form("if", test, form("progn", *forms))


@macro("unless")
def unless(test: Any, *forms: Any) -> Any:
    return form("if", test, None, form("progn", *forms))


@macro("cond")
def cond(*clauses: Cons) -> Any:
    expansion = None
    for test, *body in reversed(clauses):
        if not body:
            expansion = form("or", test, expansion)
        elif test is T:
            expansion = form("progn", *body)
        else:
            expansion = form("if", test, form("progn", *body), expansion)
    return expansion


@special_form("and")
def and_(scope: Scope, many: bool, *forms: Any) -> Code:
    tests = compile_each(forms[:-1], scope)
    last = compile_form(forms[-1] if forms else T, scope, many)

    def run(frame: Frame) -> Any:
        for test in tests:
            if test(frame) is None:
                return None
        return last(frame)

    return run


@special_form("or")
def or_(scope: Scope, many: bool, *forms: Any) -> Code:
    tests, last = compile_each(forms[:-1], scope), compile_body(forms[-1:], scope, many)

    def run(frame: Frame) -> Any:
        for test in tests:
            if (value := test(frame)) is not None:
                return value
        return last(frame)

    return run


def _case(scope: Scope, many: bool, key: Any, clauses: tuple[Cons, ...], exhaustive: bool) -> Code:
    value_of, position = compile_form(key, scope), scope.position
    branches: dict[Any, Code] = {}
    known = []
    otherwise = None if exhaustive else constant(None)
    for keys, *forms in clauses:
        body = compile_body(forms, scope, many)
        if not exhaustive and keys in _OTHERWISE:
            otherwise = body
            break
        for each in items(keys) if keys is None or type(keys) is Cons else [keys]:
            branches.setdefault(eql_key(each), body)
            known.append(each)

    def run(frame: Frame) -> Any:
        value = value_of(frame)
        branch = branches.get(eql_key(value), otherwise)
        if branch is None:
            error = wrong_type(value, f"one of the cases of ECASE, {brief(known)}")
            locate(error, position)
            raise error
        return branch(frame)

    return run


@special_form("case")
def case(scope: Scope, many: bool, key: Any, *clauses: Cons) -> Code:
    return _case(scope, many, key, clauses, exhaustive=False)


@special_form("ecase", "ccase")
def ecase(scope: Scope, many: bool, key: Any, *clauses: Cons) -> Code:
    return _case(scope, many, key, clauses, exhaustive=True)


def _first_then(first: Code, others: Code) -> Code:
    def run(frame: Frame) -> Any:
        result = first(frame)
        others(frame)
        return result

    return run


@special_form("prog1")
def prog1(scope: Scope, many: bool, first: Any, *forms: Any) -> Code:
    return _first_then(compile_form(first, scope), compile_body(forms, scope))


@special_form("multiple-value-prog1")
def multiple_value_prog1(scope: Scope, many: bool, first: Any, *forms: Any) -> Code:
    return _first_then(compile_form(first, scope, many), compile_body(forms, scope))


@macro("prog2")
def prog2(first: Any, second: Any, *forms: Any) -> Any:
    return form("progn", first, form("prog1", second, *forms))


@macro("the")
def the(type_: Any, value: Any) -> Any:
    return value


@macro("load-time-value")
def load_time_value(value: Any, read_only: Any = None) -> Any:
    return quoted(call(evaluate, value))


@special_form("block")
def block(scope: Scope, many: bool, name: Symbol | None, *forms: Any) -> Code:
    return compile_block(name, forms, scope, many)


def _transfer(target: Any, find_frame: Code, value: Code) -> Code:
    def run(frame: Frame) -> None:
        raise Transfer(target, find_frame(frame), value(frame))

    return run


@special_form("return-from")
def return_from(scope: Scope, many: bool, name: Symbol | None, value: Any = None) -> Code:
    target = scope.names.get(("block", name))
    if target is None:
        where = "a loop or a block named NIL" if name is None else f"a block or function {name}"
        raise syntax_error(f"there is nothing to return from: this is not inside {where}")
    target.is_used = True
    return _transfer(target, scope.frame_at(target.depth), compile_form(value, scope, target.many))


@macro("return")
def return_(value: Any = None) -> Any:
    return form("return-from", None, value)


class _Tagbody:
    def __init__(self, scope: Scope) -> None:
        self.depth = scope.layout.depth

    def __str__(self) -> str:
        return "the TAGBODY of this GO"


@special_form("tagbody")
def tagbody(scope: Scope, many: bool, *statements: Any) -> Code:
    target, forms = _Tagbody(scope), []
    for statement in statements:
        if type(statement) is Cons:
            forms.append(statement)
        else:
            scope = scope.define("tag", eql_key(statement), (target, len(forms)))
    if len(forms) == len(statements):
        return compile_body([*forms, None], scope)
    codes = scope.loop(partial(compile_each, forms))

    def run(frame: Frame) -> None:
        start = 0
        while True:
            try:
                for code in codes[start:]:
                    code(frame)
                return
            except Transfer as transfer:
                if transfer.target is not target or transfer.frame is not frame:
                    raise
                start = transfer.value

    return run


@special_form("go")
def go(scope: Scope, many: bool, tag: Any) -> Code:
    if ("tag", eql_key(tag)) not in scope.names:
        raise syntax_error(f"there is no tag {brief(tag)} to go to")
    target, index = scope.names["tag", eql_key(tag)]
    return _transfer(target, scope.frame_at(target.depth), constant(index))


class _CatchTags(list[Any]):
    """The tags of the `catch` forms that are running."""


@special_form("catch")
def catch(scope: Scope, many: bool, tag: Any, *forms: Any) -> Code:
    tag_of, body = compile_form(tag, scope), compile_body(forms, scope, many)

    def run(frame: Frame) -> Any:
        mine, tags = tag_of(frame), session().state(_CatchTags)
        depth = len(tags)
        try:
            tags.append(mine)
            return body(frame)
        except Transfer as transfer:
            if transfer.frame is not tags or not eql(transfer.target, mine):
                raise
            return transfer.value if many else transfer.value.first
        finally:
            del tags[depth:]

    return run


@macro("throw")
def throw(tag: Any, value: Any) -> Any:
    return form("multiple-value-call", quoted(symbol("%throw")), form("values", tag), value)


@builtin("%throw")
def throw_values(tag: Any, *values: Any) -> None:
    tags = session().state(_CatchTags)
    if not any(eql(tag, other) for other in tags):
        raise LispError(f"there is no CATCH for the tag {brief(tag)}", "CONTROL-ERROR")
    raise Transfer(tag, tags, Values(*values))


@special_form("unwind-protect")
def unwind_protect(scope: Scope, many: bool, protected: Any, *cleanup: Any) -> Code:
    body, clean_up = compile_form(protected, scope, many), compile_body(cleanup, scope)

    def run(frame: Frame) -> Any:
        try:
            return body(frame)
        finally:
            if not budget.overdue():  # or a clean-up that never ends would outlast the limits
                clean_up(frame)

    return run


@builtin("funcall")
def funcall(function: Function, *arguments: Any) -> Any:
    return function(*arguments)


@builtin("apply")
def apply(function: Function, argument: Any, *more: Any) -> Any:
    *leading, last = argument, *more
    return function(*leading, *items(last))


@builtin("identity")
def identity(value: Any) -> Any:
    return value


@builtin("constantly")
def constantly(value: Any) -> Callable[..., Any]:
    return lambda *arguments: value


@builtin("complement")
def complement(function: Function) -> Callable[..., Any]:
    return lambda *arguments: T if call(function, *arguments) is None else None


@builtin("values")
def values(*values: Any) -> Values:
    return Values(*values)


@builtin("values-list")
def values_list(values: list[Any]) -> Values:
    return Values(*values)


@special_form("multiple-value-list")
def multiple_value_list(scope: Scope, many: bool, source: Any) -> Code:
    result = compile_form(source, scope, many=True)
    return lambda frame: make_list(all_values(result(frame)))


@macro("multiple-value-call")
def multiple_value_call(function: Any, *forms: Any) -> Any:
    lists = [form("multiple-value-list", each) for each in forms]
    return form("apply", function, form("append", *lists))


@macro("nth-value")
def nth_value(index: Any, source: Any) -> Any:
    return form("nth", index, form("multiple-value-list", source))


@macro("multiple-value-setq")
def multiple_value_setq(names: list[Symbol], source: Any) -> Any:
    return form("values", form("setf", form("values", *names), source))
