"""The machine code between a tuple of Python objects and a compiled kernel. See `calling`."""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.np.arrayobj import populate_array

from . import calling

_BYTE, _INT, _WORD = map(ir.IntType, (8, 32, 64))


def entry(kernel: Any, symbol: str, kinds: calling.Signature) -> ir.Module:
    """The function `symbol` of two tuples: the arguments, and the classes that they must have."""
    context, signature = kernel.target_context, kernel.signature
    module = context.create_module(symbol)
    function = ir.Function(module, ir.FunctionType(_WORD, [_WORD, _WORD]), symbol)
    code, (arguments, classes) = _Builder(context, function), function.args
    code.require("==", code.python("PyTuple_Size", arguments), _WORD(len(kinds)))
    values = []
    for index, (kind, wanted) in enumerate(zip(signature.args, kinds)):
        argument, its_class = (
            code.python("PyTuple_GetItem", items, _WORD(index)) for items in (arguments, classes)
        )
        code.require("==", code.word(argument, calling.TYPE), its_class)
        if isinstance(kind, types.Array):
            code.require_array(argument, *wanted[1:])
            values.append(code.array(argument, kind))
        else:
            values.append(code.number(argument, kind))
    code.require("==", code.python("PyErr_Occurred"), _WORD(0))  # ctypes raises it

    thread, returned = code.python("PyEval_SaveThread"), signature.return_type
    status, value = context.call_conv.call_function(
        code, context.declare_function(module, kernel.fndesc), returned, signature.args, values
    )
    code.python("PyEval_RestoreThread", thread, result=ir.VoidType())
    value = _WORD(0) if returned == types.none else context.cast(code, value, returned, types.int64)
    code.ret(code.select(status.is_error, _WORD(calling.FAILED), value))
    return module


class _Builder(ir.IRBuilder):
    """Instructions on Python objects, whose addresses are plain words."""

    def __init__(self, context: Any, function: ir.Function) -> None:
        super().__init__(function.append_basic_block())
        self._context = context

    def python(self, name: str, *operands: Any, result: Any = _WORD) -> Any:
        kind = ir.FunctionType(result, [_WORD] * len(operands))
        return self.call(cgutils.get_or_insert_function(self.module, kind, name), operands)

    def at(self, address: Any, offset: int, kind: Any) -> Any:
        return self.load(self.inttoptr(self.add(address, _WORD(offset)), kind.as_pointer()))

    def word(self, address: Any, index: int, kind: Any = _WORD) -> Any:
        return self.at(address, 8 * index, kind)

    def require(self, relation: str, one: Any, other: Any) -> None:
        with self.if_then(self.not_(self.icmp_signed(relation, one, other)), likely=False):
            self.ret(_WORD(calling.MISMATCH))

    def require_array(
        self, array: Any, character: str, is_native: bool, axes: int, layout: int
    ) -> None:
        dtype, flags = self.word(array, calling.DTYPE), self.word(array, calling.FLAGS, _INT)
        order = self.at(dtype, calling.BYTE_ORDER, _BYTE)
        self.require("==", self.at(dtype, calling.CHARACTER, _BYTE), _BYTE(ord(character)))
        self.require("!=" if is_native else "==", order, _BYTE(ord(">")))
        self.require("==", self.word(array, calling.AXES, _INT), _INT(axes))
        self.require("==", self.and_(flags, _INT(calling.LAYOUT)), _INT(layout))

    def array(self, source: Any, kind: Any) -> Any:
        context = self._context
        array, item = context.make_array(kind)(context, self), context.get_data_type(kind.dtype)
        shape, strides = (
            [self.word(self.word(source, field), axis) for axis in range(kind.ndim)]
            for field in (calling.SHAPE, calling.STRIDES)
        )
        data = self.word(source, calling.DATA, item.as_pointer())
        size = _WORD(context.get_abi_sizeof(item))
        populate_array(array, data, shape, strides, size, meminfo=None)
        return array._getvalue()

    def number(self, source: Any, kind: Any) -> Any:
        if isinstance(kind, types.Float):
            value = self.python("PyFloat_AsDouble", source, result=ir.DoubleType())
            return self._context.cast(self, value, types.float64, kind)
        if kind == types.boolean:
            value = self.python("PyObject_IsTrue", source, result=_INT)
            return self._context.cast(self, value, types.int32, kind)
        name = "PyLong_AsUnsignedLongLongMask" if kind == types.uint64 else "PyLong_AsLongLong"
        return self._context.cast(self, self.python(name, source), types.int64, kind)
