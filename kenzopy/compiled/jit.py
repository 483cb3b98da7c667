"""Kernels are plain Python functions on arrays, which numba compiles once that pays.

A kernel allocates nothing and never raises: it takes arrays and numbers, and returns nothing or one
integer, which may be FULL or OVERFLOW. So the same source also runs in the interpreter: on small
inputs, which then never load numba, and on arrays of Python integers, which never overflow.

Every kernel is run by `call`. numba's cache watches a kernel's own file only, so after editing a
helper, touch the files whose kernels use it.
"""

import threading
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .. import progress
from ..budget import off_the_clock
from ..errors import LimitError

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# What a kernel returns in place of a size when it has to be run again.
FULL, OVERFLOW = -1, -2

COEFFICIENT_LIMIT = 1 << 30  # below it, a product of two coefficients fits in 64 bits
_MAX_ROOM = 1 << 30

# The interpreter gets through this many cells in about the time that loading numba takes.
_interpreter_allowance = 20_000
_lock = threading.Lock()
_helpers: list[Callable[..., Any]] = []
_compiled: dict[Callable[..., Any], Any] = {}


def worth_compiling(cells: int) -> bool:
    """Whether a complex of this size should use compiled kernels. Many small ones add up."""
    global _interpreter_allowance
    _interpreter_allowance -= cells
    return _interpreter_allowance < 0


def helper(function: Function) -> Function:
    """Mark a function that kernels call."""
    _helpers.append(function)
    return function


def highest_bit(word: int) -> int:
    """The place of the highest set bit of a positive integer."""
    return int(word).bit_length() - 1


def lowest_bit(word: int) -> int:
    """The place of the lowest set bit of a positive integer."""
    return highest_bit(word & -word)


def prefetch(array: Any, index: int) -> None:
    """Ask the processor for an entry that is needed soon. It has no effect, whatever the index."""


def call(kernel: Callable[..., Any], arguments: tuple[Any, ...], compiled: bool) -> Any:
    """Run a kernel, in the interpreter unless it is `compiled` and all its arrays are numeric."""
    if not compiled or any(type(a) is np.ndarray and a.dtype.hasobject for a in arguments):
        return kernel(*arguments)
    function = _compiled.get(kernel) or _compile(kernel)
    try:
        return function(*arguments)
    except OSError:  # numba could not write its cache, but it has kept the code in memory
        return function(*arguments)


def borrow(space: Array | None, count: int) -> Array:
    """Room for 32-bit integers: the start of a work space that steps share, or else new memory.

    Freed memory often stays with the process, so steps that each took their own would add up.
    """
    return space[:count] if space is not None and len(space) >= count else np.empty(count, np.int32)


def integers_for(compiled: bool) -> tuple[Any, Any]:
    """The type of coefficients in kernels or in the interpreter, and their limit."""
    return (np.int32, COEFFICIENT_LIMIT) if compiled else (object, np.inf)


def with_room(attempt: Callable[[int, Any, Any], int], room: int, compiled: bool) -> int:
    """Repeat `attempt(room, integer type, coefficient limit)` until it gives a size.

    FULL brings more room, and OVERFLOW brings integers without a limit.
    """
    while True:
        room = min(room, _MAX_ROOM)
        result = attempt(room, *integers_for(compiled))
        if result == OVERFLOW:
            compiled = False
        elif result != FULL:
            return result
        elif room == _MAX_ROOM:
            raise LimitError(f"the matrices of this complex need over {_MAX_ROOM:,} entries")
        else:
            room *= 4


def _compile(kernel: Callable[..., Any]) -> Any:
    with off_the_clock, _lock:
        import numba
        from numba.extending import register_jitable

        _extend_numba()
        # Without numba's runtime there are no reference counts to keep on array views.
        options: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}
        while _helpers:
            register_jitable(forceinline=True, **options)(_helpers.pop())
        options |= {"nogil": True, "no_cfunc_wrapper": True}
        if kernel not in _compiled:
            try:
                _compiled[kernel] = numba.njit(cache=True, **options)(kernel)
            except RuntimeError:  # no folder for the cache can be written
                _compiled[kernel] = numba.njit(**options)(kernel)
        return _compiled[kernel]


@cache
def _extend_numba() -> None:
    """Give numba three instructions, and hear when it compiles rather than loads a kernel."""
    from llvmlite import ir
    from numba.core import cgutils, event, types
    from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros
    from numba.extending import intrinsic, overload

    leading: Any = leading_zeros
    trailing: Any = trailing_zeros
    overload(highest_bit, strict=False)(lambda word: lambda word: 63 - leading(word))
    overload(lowest_bit, strict=False)(lambda word: lambda word: trailing(word))

    def emit_prefetch(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, operands[0])
        address = builder.bitcast(builder.gep(array.data, operands[1:]), cgutils.voidptr_t)
        flags = [ir.IntType(32)(flag) for flag in (0, 3, 1)]  # to read, into every cache, data
        kind = ir.FunctionType(ir.VoidType(), [address.type, *(flag.type for flag in flags)])
        instruction = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(instruction, [address, *flags])
        return context.get_dummy_value()

    fetch: Any = intrinsic(lambda _, array, index: (types.none(array, types.intp), emit_prefetch))
    overload(prefetch, strict=False)(lambda array, index: lambda array, index: fetch(array, index))

    class Announcer(event.Listener):
        announced = False

        def on_start(self, happening: Any) -> None:
            if not self.announced and happening.data["dispatcher"].py_func in _compiled:
                self.announced = True
                progress.notice(
                    "compiling the kernels; this takes a few seconds on the first run only"
                )

        def on_end(self, happening: Any) -> None:
            pass

    class Timekeeper(event.Listener):
        """numba holds its lock while it compiles a kernel or loads one from its cache."""

        def on_start(self, happening: Any) -> None:
            off_the_clock.__enter__()

        def on_end(self, happening: Any) -> None:
            off_the_clock.__exit__()

    event.register("numba:compiler_lock", Timekeeper())
    event.register("numba:compile", Announcer())
