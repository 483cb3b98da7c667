"""Calling a kernel's machine code with neither numba nor a linker.

The code takes the tuple of arguments as Python has it, since packing them in Python would take
longer than a small picture's kernels do. It checks that they have its signature, reads the data,
the shape and the strides from each array object, and runs the kernel without the GIL.
"""

import ctypes
import os
import sys
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from .primitives import Kernel

Signature = tuple[tuple[Any, ...], ...]

TYPE = 1  # the word of a Python object that has its type
DATA, AXES, SHAPE, STRIDES, DTYPE, FLAGS = 2, 3, 4, 5, 7, 8  # words of an array, by numpy's C API
CHARACTER, BYTE_ORDER = 25, 26  # bytes of a dtype, likewise
LAYOUT = 0x503  # the flags that numba's types tell apart: both orders, aligned and writeable
FAILED, MISMATCH = -(1 << 63), 1 - (1 << 63)  # the kernel raised, or the signature is another

PYTHON_API = (  # what the code calls in the interpreter
    "PyTuple_Size",
    "PyTuple_GetItem",
    "PyObject_IsTrue",
    "PyFloat_AsDouble",
    "PyLong_AsLongLong",
    "PyLong_AsUnsignedLongLongMask",
    "PyErr_Occurred",
    "PyEval_SaveThread",
    "PyEval_RestoreThread",
)
_ENTRY = ctypes.PYFUNCTYPE(ctypes.c_int64, ctypes.py_object, ctypes.py_object)
_CLASSES = np.ndarray, int, float, np.integer, np.bool_, np.float32


def signature(arguments: tuple[Any, ...]) -> Signature:
    """What decides the machine code: the type of each argument, and the kind of each array."""
    return tuple(
        (type(a), a.dtype.char, a.dtype.isnative, a.ndim, a.flags.num & LAYOUT)
        if isinstance(a, np.ndarray)
        else (type(a),)
        for a in arguments
    )


def is_supported(kinds: Signature) -> bool:
    return _is_tested_platform() and all(issubclass(kind[0], _CLASSES) for kind in kinds)


@cache
def _is_tested_platform() -> bool:
    if sys.platform != "linux" or sys.implementation.name != "cpython":
        return False
    if os.uname().machine != "x86_64" or object.__basicsize__ != 16:
        return False
    if {"NUMBA_DISABLE_JIT", "NUMBA_BOUNDSCHECK"} & os.environ.keys():
        return False
    probe = np.zeros((3, 5), ">i2")
    words = (ctypes.c_int64 * (FLAGS + 1)).from_address(id(probe))
    return (
        (words[TYPE], words[DATA]) == (id(np.ndarray), probe.ctypes.data)
        and (words[DTYPE], words[AXES] & 0xFF) == (id(probe.dtype), probe.ndim)
        and words[FLAGS] & LAYOUT == probe.flags.num & LAYOUT
        and ctypes.string_at(words[DTYPE] + CHARACTER, 2) == b"h>"
        and all(
            tuple((ctypes.c_int64 * 2).from_address(words[field])) == expected
            for field, expected in ((SHAPE, probe.shape), (STRIDES, probe.strides))
        )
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
    for name in PYTHON_API:
        llvm.add_symbol(name, ctypes.cast(ctypes.pythonapi[name], ctypes.c_void_p).value)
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
    """The function of an object file that `compiler.object_code` made.

    It answers arguments of another signature with NotImplemented.
    """
    from llvmlite.binding import ObjectFileRef

    engine = host().engine
    if not engine.get_function_address(symbol):
        engine.add_object_file(ObjectFileRef.from_data(code))
        engine.finalize_object()
    if not (address := engine.get_function_address(symbol)):
        raise LookupError(symbol)
    entry, classes = _ENTRY(address), tuple(kind[0] for kind in kinds)

    def run(*arguments: Any) -> Any:
        result = entry(arguments, classes)
        if result > MISMATCH:
            return result if has_result else None
        if result == FAILED:
            raise RuntimeError(f"the kernel {symbol} failed")
        return NotImplemented

    return run
