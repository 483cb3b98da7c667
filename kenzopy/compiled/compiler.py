"""Kernels through numba, which is imported only when a kernel has no stored machine code."""

import struct
from ctypes import CDLL
from functools import cache
from typing import Any

import llvmlite.binding as llvm
import numba
from llvmlite import ir
from numba.core import cgutils, event, types
from numba.core.compiler_lock import global_compiler_lock
from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros
from numba.extending import intrinsic, overload, register_jitable

from .. import progress
from ..budget import off_the_clock
from . import calling
from .entries import entry
from .primitives import Kernel, highest_bit, lowest_bit, new_helpers, prefetch
from .store import has_folder

# Without numba's runtime there are no reference counts to keep on array views.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}
_kernels: set[Kernel] = set()


def dispatcher(kernel: Kernel, **options: bool) -> Any:
    """numba's own callable for a kernel."""
    _extend_numba()
    _kernels.add(kernel)
    while new_helpers:
        register_jitable(forceinline=True, **_OPTIONS)(new_helpers.pop())
    settings: dict[str, Any] = _OPTIONS | options | {"nogil": True, "no_cfunc_wrapper": True}
    return numba.njit(**settings)(kernel)


def object_code(kernel: Kernel, arguments: tuple[Any, ...], symbol: str) -> tuple[bytes, bool]:
    """An object file whose one function `symbol` runs the kernel on arguments of these types.

    The flag tells whether the kernel has a result. See `calling` for how arguments arrive.
    """
    compiled = dispatcher(kernel, no_cpython_wrapper=True)
    compiled.compile(tuple(map(numba.typeof, arguments)))
    (result,) = compiled.overloads.values()
    returned = result.signature.return_type
    if not isinstance(returned, types.NoneType | types.Integer | types.Boolean):
        raise TypeError(f"a kernel returns nothing or an integer, not {returned}")
    module = llvm.parse_assembly(result.library.get_llvm_str())
    context = result.target_context
    with global_compiler_lock, context.push_code_library(context.codegen().create_library(symbol)):
        wrapper = entry(result, symbol, calling.signature(arguments))
        module.link_in(llvm.parse_assembly(str(wrapper)))
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name != symbol and not value.name.startswith("llvm."):
            value.linkage = "internal"
    code = calling.host().machine.emit_object(module)
    # Loading an object with a symbol that nothing defines would abort the process.
    needed = [name for name in _undefined(code) if name not in calling.PYTHON_API]
    if missing := [name for name in needed if not hasattr(CDLL("libm.so.6"), name)]:
        raise TypeError(f"a kernel stands alone, but this one needs {missing}")
    return code, returned != types.none


def _undefined(code: bytes) -> list[str]:
    """The symbols that an ELF object takes from elsewhere."""
    file, wanted = llvm.ObjectFileRef.from_data(code), (b".strtab", b".symtab")
    sections = {part.name(): part.data() for part in file.sections() if part.name() in wanted}
    names, symbols = map(sections.__getitem__, wanted)
    return [
        names[start : names.index(0, start)].decode()
        for start, section in struct.iter_unpack("<I2xH16x", symbols)
        if start and not section
    ]


class _Announcer(event.Listener):
    announced = False

    def on_start(self, happening: Any) -> None:
        if not self.announced and happening.data["dispatcher"].py_func in _kernels:
            self.announced = True
            progress.notice(
                "compiling the kernels; this takes a few seconds on the first run only"
                if has_folder()
                else "compiling the kernels; this takes a few seconds on every run, until "
                "NUMBA_CACHE_DIR names a folder that you can write to"
            )

    def on_end(self, happening: Any) -> None:
        pass


class _Timekeeper(event.Listener):
    """numba holds its lock while it compiles a kernel or loads one from its cache."""

    def on_start(self, happening: Any) -> None:
        off_the_clock.__enter__()

    def on_end(self, happening: Any) -> None:
        off_the_clock.__exit__()


@cache
def _extend_numba() -> None:
    """Give numba three instructions, and hear when it compiles rather than loads a kernel."""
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

    event.register("numba:compiler_lock", _Timekeeper())
    event.register("numba:compile", _Announcer())
