"""Calling a kernel's machine code with neither numba nor a linker.

The code takes one 64-bit word for each argument: an integer, the bits of a double, or the address
of a numpy array object, from which it reads the data, the shape and the strides.
"""

import ctypes
import os
import struct
import sys
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from .primitives import Kernel

Signature = tuple[object, ...]

DATA, SHAPE, STRIDES = 2, 4, 5  # words of an array object, fixed by numpy's C interface
FAILED = -(1 << 63)  # the result of a kernel that raised
_LAYOUT = 0x503  # the flags that numba's types tell apart: both orders, aligned and writeable
_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_char_p)  # a call releases the GIL
_NUMBERS = int, float, np.integer, np.bool_, np.float32


def signature(arguments: tuple[Any, ...]) -> Signature:
    """What decides the machine code: the type of each number, and the kind of each array."""
    return tuple(
        [
            (a.dtype, a.ndim, a.flags.num & _LAYOUT) if isinstance(a, np.ndarray) else type(a)
            for a in arguments
        ]
    )


def is_supported(kinds: Signature) -> bool:
    return _is_tested_platform() and all(
        not isinstance(kind, type) or issubclass(kind, _NUMBERS) for kind in kinds
    )


@cache
def _is_tested_platform() -> bool:
    if sys.platform != "linux" or sys.implementation.name != "cpython":
        return False
    if os.uname().machine != "x86_64" or object.__basicsize__ != 16:
        return False
    if {"NUMBA_DISABLE_JIT", "NUMBA_BOUNDSCHECK"} & os.environ.keys():
        return False
    probe = np.zeros((3, 5), np.int16)
    words = (ctypes.c_int64 * (STRIDES + 1)).from_address(id(probe))
    return words[DATA] == probe.ctypes.data and all(
        tuple((ctypes.c_int64 * 2).from_address(words[field])) == expected
        for field, expected in ((SHAPE, probe.shape), (STRIDES, probe.strides))
    )


class Host(NamedTuple):
    """This processor: what makes code for it, what runs that, and what the code depends on."""

    machine: Any
    engine: Any
    description: str


@cache
def host() -> Host:
    import llvmlite
    import llvmlite.binding as llvm

    if llvm.llvm_version_info < (20,):  # later versions do this themselves, and refuse the call
        llvm.initialize()
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    processor = {
        "cpu": llvm.get_host_cpu_name(),
        "features": llvm.get_host_cpu_features().flatten(),
    }
    target = llvm.Target.from_triple(llvm.get_process_triple())
    machine, owned = (
        target.create_target_machine(**processor, opt=3, reloc="static", jit=True) for _ in "12"
    )
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), owned)
    return Host(machine, engine, f"{llvmlite.__version__} {target.triple} {processor}")


def load(code: bytes, symbol: str, kinds: Signature, has_result: bool) -> Kernel:
    """The function of an object file that `compiler.object_code` made."""
    from llvmlite.binding import ObjectFileRef

    engine = host().engine
    if not engine.get_function_address(symbol):
        engine.add_object_file(ObjectFileRef.from_data(code))
        engine.finalize_object()
    if not (address := engine.get_function_address(symbol)):
        raise LookupError(symbol)
    entry, pack = _ENTRY(address), struct.Struct("".join(map(_format, kinds))).pack
    as_words = [_converter(kind) for kind in kinds]

    def run(*arguments: Any) -> int | None:
        result: int = entry(pack(*[word(a) for word, a in zip(as_words, arguments)]))
        if result == FAILED:
            raise RuntimeError(f"the kernel {symbol} failed")
        return result if has_result else None

    return run


def _converter(kind: object) -> Any:
    if not isinstance(kind, type):
        return id
    return float if issubclass(kind, float | np.floating) else int


def _format(kind: object) -> str:
    return "d" if _converter(kind) is float else "Q" if kind is np.uint64 else "q"
