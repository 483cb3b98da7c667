"""Machine code is stored once, checked, and loaded without numba."""

import os
import subprocess
import sys

import numpy as np
import pytest

from kenzopy.compiled import calling, jit

pytestmark = pytest.mark.skipif(not calling.is_supported(()), reason="numba runs the kernels here")

PROGRAM = """
import sys, numpy as np
from kenzopy.compiled.jit import call, helper
FACTOR = int(sys.argv[1])
@helper
def scaled(value):
    return FACTOR * value
def total(values):
    found = 0
    for value in values:
        found += scaled(value)
    return found
print(call(total, (np.arange(5),), True), "numba" in sys.modules)
"""


@pytest.fixture
def start(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    folders = {"NUMBA_CACHE_DIR": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    return lambda factor=2: subprocess.Popen(
        [sys.executable, tmp_path / "program.py", str(factor)],
        env=os.environ | folders,
        stdout=subprocess.PIPE,
        text=True,
    )


def output(process):
    return process.communicate()[0].split()


def test_two_processes_at_once_leave_one_file_which_spares_numba(start, tmp_path):
    assert [output(process)[0] for process in (start(), start())] == ["20", "20"]
    assert len(list((tmp_path / "kenzopy").iterdir())) == 1
    assert output(start()) == ["20", "False"]


def test_a_stale_cut_or_foreign_file_is_made_again(start, tmp_path):
    output(start(3))
    assert output(start()) == ["20", "True"]  # a constant of a helper has changed
    (file,) = (tmp_path / "kenzopy").iterdir()
    good = file.read_bytes()
    for damaged in good[: len(good) // 2], good[:400] + bytes(64) + good[464:], b"\x7fELF" * 99:
        file.write_bytes(damaged)
        assert output(start()) == ["20", "True"]
    file.chmod(0o666)  # anyone could have written it
    assert output(start()) == ["20", "True"]
    assert output(start()) == ["20", "False"]


def weigh(table, weight, shift, flag, out):
    out[0] = table[1, 2] * weight + shift
    return table.shape[0] * 10 + table.shape[1] if flag else -7


def pair(values):
    return values[0], values[1]


def refuse(values):
    if values[0]:
        raise ValueError("not zero")


def test_arguments_of_each_kind_arrive(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    table = np.arange(24, dtype=np.uint8).reshape(4, 6)
    for arguments in [
        (table, 0.5, -3, True),
        (table.T, np.float32(1.5), np.int8(-3), np.False_),
        (table[::-1, ::2], -np.inf, np.uint64(1 << 63), 1),
    ]:
        ours, plain = np.zeros(1), np.zeros(1)
        assert jit.call(weigh, (*arguments, ours), True) == weigh(*arguments, plain)
        assert ours == plain
    assert len(list((tmp_path / "kenzopy").iterdir())) == 3


def test_a_kernel_outside_the_rules_still_runs():
    assert jit.call(pair, (np.arange(2),), True) == (0, 1)
    assert jit.call(refuse, (np.zeros(1),), True) is None
    with pytest.raises((RuntimeError, ValueError)):
        jit.call(refuse, (np.ones(1),), True)


def test_other_platforms_go_through_numba(monkeypatch):
    monkeypatch.setattr(calling, "_is_tested_platform", lambda: False)
    out = np.zeros(1, np.float32)
    assert jit.call(weigh, (np.ones((3, 4)), 2, 1, True, out), True) == 34
    assert out[0] == 3


def corner(table, shift):
    return int(table[-1, -1]) + table.shape[1] + int(shift)


def test_machine_code_refuses_every_other_signature(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    table = np.arange(24, dtype=np.int32).reshape(4, 6)
    assert jit.call(corner, (table, 1), True) == 30
    (function,) = jit._loaded[corner]
    assert function(table[1:].view(table.dtype.newbyteorder("<")), -1) == 28
    frozen = table.copy()
    frozen.flags.writeable = False
    arrays = table.astype("u4"), table.astype(">i4"), table.astype(object), table[0], table.T
    for other in *arrays, table[:, ::2], frozen, table.tolist():
        assert function(other, 1) is NotImplemented
    for arguments in (table,), (table, 1, 1), (table, 1.0), (table, True), (table, table):
        assert function(*arguments) is NotImplemented
    with pytest.raises(OverflowError):
        function(table, 1 << 63)
