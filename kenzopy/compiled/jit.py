"""Kernels are plain Python functions on arrays, which numba compiles once that pays.

A kernel allocates nothing and never raises: it takes arrays and numbers, and returns nothing or one
integer, which may be FULL or OVERFLOW. So the same source also runs in the interpreter: on small
inputs, which then never load numba, and on arrays of Python integers, which never overflow.

Every kernel is run by `call`. It compiles a kernel once for each signature and stores the machine
code, which later processes load without importing numba. Where that is not known to work, numba
runs the kernel from its own cache, which watches the kernel's file but not those of its helpers.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..budget import off_the_clock
from ..errors import LimitError
from . import calling, store
from .primitives import Kernel
from .primitives import helper as helper
from .primitives import highest_bit as highest_bit
from .primitives import lowest_bit as lowest_bit
from .primitives import prefetch as prefetch

Array = NDArray[Any]

# What a kernel returns in place of a size when it has to be run again.
FULL, OVERFLOW = -1, -2

COEFFICIENT_LIMIT = 1 << 30  # below it, a product of two coefficients fits in 64 bits
_MAX_ROOM = 1 << 30

# The interpreter gets through this many cells in a fraction of the time that compiling takes.
_interpreter_allowance = 20_000
_lock = threading.Lock()
_ready: dict[tuple[Kernel, calling.Signature], Kernel] = {}
_loaded: dict[Kernel, list[Kernel]] = {}  # machine code, which checks its own signature


def worth_compiling(cells: int) -> bool:
    """Whether a complex of this size should use compiled kernels. Many small ones add up."""
    global _interpreter_allowance
    _interpreter_allowance -= cells
    return _interpreter_allowance < 0


def call(kernel: Kernel, arguments: tuple[Any, ...], compiled: bool) -> Any:
    """Run a kernel, in the interpreter unless it is `compiled` and all its arrays are numeric."""
    if not compiled:
        return kernel(*arguments)
    for function in _loaded.get(kernel, ()):
        if (result := function(*arguments)) is not NotImplemented:
            return result
    key = kernel, calling.signature(arguments)
    if key not in _ready:
        with off_the_clock, _lock:
            _ready[key] = _ready.get(key) or _prepare(*key, arguments)
    return _ready[key](*arguments)


def _prepare(kernel: Kernel, signature: calling.Signature, arguments: tuple[Any, ...]) -> Kernel:
    if any(isinstance(a, np.ndarray) and a.dtype.hasobject for a in arguments):
        return kernel
    if calling.is_supported(signature):
        with suppress(Exception):  # numba's own way remains, and reports a fault of the kernel
            function = _machine_code(kernel, signature, arguments)
            _loaded[kernel] = [function, *_loaded.get(kernel, ())]
            return function
    return _through_numba(kernel)


def _machine_code(
    kernel: Kernel, signature: calling.Signature, arguments: tuple[Any, ...]
) -> Kernel:
    place = store.Place(kernel, repr(signature), calling.host().description)
    stored = place.read()
    if stored is None:
        from .compiler import object_code

        code, has_result = object_code(kernel, arguments, place.symbol)
        place.write(stored := bytes([has_result]) + code)
    return calling.load(stored[1:], place.symbol, signature, has_result=bool(stored[0]))


@cache
def _through_numba(kernel: Kernel) -> Kernel:
    from .compiler import dispatcher

    try:
        function = dispatcher(kernel, cache=True)
    except RuntimeError:  # no folder for the cache can be written
        function = dispatcher(kernel)

    def run(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except OSError:  # numba could not write its cache, but it has kept the code in memory
            return function(*arguments)

    return run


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
