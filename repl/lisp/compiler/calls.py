"""Code for function calls, with the commonest built-ins done in place."""

import operator
from collections.abc import Callable
from typing import Any

from ..names.declarations import declaration_of, link, undefined_function
from ..values.data import Array, Cons, LispValue, Symbol, T, Values, call
from ..values.equality import eql
from ..values.errors import Position, is_catchable, locate
from .scope import Code, Frame


def _blame(error: Exception, name: Symbol, position: Position | None) -> None:
    # An unknown operator may have been meant as a macro, so it outranks errors in its arguments.
    if name.function is None and is_catchable(error):
        unknown = undefined_function(name)
        locate(unknown, position)
        raise unknown from None
    locate(error, position)


def global_call(name: Symbol, arguments: list[Code], position: Position | None, many: bool) -> Code:
    """A call through the symbol's function cell, so that later definitions take effect."""
    link(name)
    first, second, third = (arguments + [list] * 3)[:3]
    count = len(arguments)

    def run(frame: Frame) -> LispValue:
        try:
            if count == 1:
                result = name.function(first(frame))
            elif count == 2:
                result = name.function(first(frame), second(frame))
            elif count == 3:
                result = name.function(first(frame), second(frame), third(frame))
            else:
                result = name.function(*[argument(frame) for argument in arguments])
        except Exception as error:
            _blame(error, name, position)
            raise
        return result.first if type(result) is Values and not many else result

    return run


def computed_call(
    callee: Code, arguments: list[Code], position: Position | None, many: bool
) -> Code:
    """A call of the function that `callee` gives."""
    first, second = (arguments + [list] * 2)[:2]
    count = len(arguments)

    def run(frame: Frame) -> LispValue:
        try:
            if count == 1:
                result = callee(frame)(first(frame))
            elif count == 2:
                result = callee(frame)(first(frame), second(frame))
            else:
                result = callee(frame)(*[argument(frame) for argument in arguments])
        except Exception as error:
            locate(error, position)
            raise
        return result.first if type(result) is Values and not many else result

    return run


# Each maker below handles the usual case itself and leaves the rest, errors too, to `general`.
General = Callable[..., Any]
_SMALL = 1 << 4096  # products beyond this go the way that checks their size


def _arithmetic(operation: Callable[[int, int], int]) -> Callable[..., Code]:
    def make(general: General, left: Code, right: Code) -> Code:
        def run(frame: Frame) -> LispValue:
            a, b = left(frame), right(frame)
            return operation(a, b) if type(a) is int and type(b) is int else general(a, b)

        def run_with_constant(frame: Frame) -> LispValue:
            return operation(a, known) if type(a := left(frame)) is int else general(a, known)

        known: Any = getattr(right, "constant", None)
        return run_with_constant if type(known) is int else run

    return make


def _comparison(test: Callable[[int, int], bool]) -> Callable[..., Code]:
    def make(general: General, left: Code, right: Code) -> Code:
        def run(frame: Frame) -> LispValue:
            a, b = left(frame), right(frame)
            if type(a) is int and type(b) is int:
                return T if test(a, b) else None
            return general(a, b)

        def run_with_constant(frame: Frame) -> LispValue:
            if type(a := left(frame)) is int:
                return T if test(a, known) else None
            return general(a, known)

        known: Any = getattr(right, "constant", None)
        return run_with_constant if type(known) is int else run

    return make


def _product(general: General, left: Code, right: Code) -> Code:
    least = -_SMALL

    def run(frame: Frame) -> LispValue:
        a, b = left(frame), right(frame)
        if type(a) is int and type(b) is int and least < (product := a * b) < _SMALL:
            return product
        return general(a, b)

    return run


def _division(operation: Callable[[int, int], int]) -> Callable[..., Code]:
    def make(general: General, left: Code, right: Code) -> Code:
        def run(frame: Frame) -> LispValue:
            a, b = left(frame), right(frame)
            return operation(a, b) if type(a) is int and type(b) is int and b else general(a, b)

        return run

    return make


def _step(amount: int) -> Callable[..., Code]:
    return lambda general, number: (
        lambda frame: n + amount if type(n := number(frame)) is int else general(n)
    )


def _negative(general: General, number: Code) -> Code:
    return lambda frame: -n if type(n := number(frame)) is int else general(n)


def _integer_test(test: Callable[[int], object]) -> Callable[..., Code]:
    return lambda general, number: (
        lambda frame: (T if test(n) else None) if type(n := number(frame)) is int else general(n)
    )


def _car(general: General, pair: Code) -> Code:
    return lambda frame: x.car if type(x := pair(frame)) is Cons else general(x)


def _cdr(general: General, pair: Code) -> Code:
    return lambda frame: x.cdr if type(x := pair(frame)) is Cons else general(x)


def _second(general: General, pair: Code) -> Code:
    def run(frame: Frame) -> LispValue:
        x = pair(frame)
        return x.cdr.car if type(x) is Cons and type(x.cdr) is Cons else general(x)

    return run


def _vector_element(general: General, vector: Code, index: Code) -> Code:
    def run(frame: Frame) -> LispValue:
        x, i = vector(frame), index(frame)
        if type(x) is Array and type(i) is int and len(x.dimensions) == 1 and 0 <= i < len(x.data):
            return x.data[i]
        return general(x, i)

    return run


def _matrix_element(general: General, matrix: Code, row: Code, column: Code) -> Code:
    def run(frame: Frame) -> LispValue:
        x, i, j = matrix(frame), row(frame), column(frame)
        if type(x) is Array and type(i) is int and type(j) is int and len(x.dimensions) == 2:
            height, width = x.dimensions
            if 0 <= i < height and 0 <= j < width:
                return x.data[i * width + j]
        return general(x, i, j)

    return run


def _null(general: General, value: Code) -> Code:
    return lambda frame: T if value(frame) is None else None


def _endp(general: General, pair: Code) -> Code:
    return lambda frame: None if type(x := pair(frame)) is Cons else general(x)


def _consp(general: General, value: Code) -> Code:
    return lambda frame: T if type(value(frame)) is Cons else None


def _cons(general: General, car: Code, cdr: Code) -> Code:
    return lambda frame: Cons(car(frame), cdr(frame))


def _list_of_one(general: General, only: Code) -> Code:
    return lambda frame: Cons(only(frame), None)


def _list_of_two(general: General, first: Code, second: Code) -> Code:
    return lambda frame: Cons(first(frame), Cons(second(frame), None))


def _append(general: General, front: Code, back: Code) -> Code:
    def run(frame: Frame) -> LispValue:
        a, b = front(frame), back(frame)
        if type(a) is Cons and a.cdr is None:
            return Cons(a.car, b)
        return b if a is None else general(a, b)

    return run


def _equal(general: General, left: Code, right: Code) -> Code:
    def run(frame: Frame) -> LispValue:
        a, b = left(frame), right(frame)
        if type(a) is int or type(a) is Symbol or a is None:
            return T if type(a) is type(b) and a == b else None
        return general(a, b)

    return run


def _eql(general: General, left: Code, right: Code) -> Code:
    return lambda frame: T if eql(left(frame), right(frame)) else None


_IN_PLACE: dict[tuple[str, int], Callable[..., Code]] = {
    ("+", 2): _arithmetic(operator.add),
    ("-", 2): _arithmetic(operator.sub),
    ("*", 2): _product,
    ("MOD", 2): _division(operator.mod),
    ("FLOOR", 2): _division(operator.floordiv),
    ("MIN", 2): _arithmetic(min),
    ("MAX", 2): _arithmetic(max),
    ("LOGAND", 2): _arithmetic(operator.and_),
    ("LOGIOR", 2): _arithmetic(operator.or_),
    ("LOGXOR", 2): _arithmetic(operator.xor),
    ("=", 2): _comparison(operator.eq),
    ("/=", 2): _comparison(operator.ne),
    ("<", 2): _comparison(operator.lt),
    (">", 2): _comparison(operator.gt),
    ("<=", 2): _comparison(operator.le),
    (">=", 2): _comparison(operator.ge),
    ("-", 1): _negative,
    ("1+", 1): _step(1),
    ("1-", 1): _step(-1),
    ("ZEROP", 1): _integer_test(operator.not_),
    ("PLUSP", 1): _integer_test((0).__lt__),
    ("MINUSP", 1): _integer_test((0).__gt__),
    ("ODDP", 1): _integer_test((1).__and__),
    ("EVENP", 1): _integer_test(lambda n: not n & 1),
    ("CAR", 1): _car,
    ("FIRST", 1): _car,
    ("CDR", 1): _cdr,
    ("REST", 1): _cdr,
    ("CADR", 1): _second,
    ("SECOND", 1): _second,
    ("AREF", 2): _vector_element,
    ("SVREF", 2): _vector_element,
    ("AREF", 3): _matrix_element,
    ("NOT", 1): _null,
    ("NULL", 1): _null,
    ("ENDP", 1): _endp,
    ("CONSP", 1): _consp,
    ("CONS", 2): _cons,
    ("LIST", 1): _list_of_one,
    ("LIST", 2): _list_of_two,
    ("APPEND", 2): _append,
    ("EQUAL", 2): _equal,
    ("EQ", 2): _eql,
    ("EQL", 2): _eql,
}


def named_call(name: Symbol, arguments: list[Code], position: Position | None, many: bool) -> Code:
    """The quickest code for a call of a global function."""
    if name.name in ("+", "*") and len(arguments) > 2 and declaration_of(name):
        code = arguments[0]
        for argument in arguments[1:]:
            code = named_call(name, [code, argument], position, False)
        return code
    make = _IN_PLACE.get((name.name, len(arguments)))
    declaration = make and declaration_of(name)
    if make is None or declaration is None or (many and name.name == "FLOOR"):
        return global_call(name, arguments, position, many)

    def general(*values: Any) -> Any:
        try:
            return call(declaration.function, *values)
        except Exception as error:
            locate(error, position)
            raise

    return make(general, *arguments)
