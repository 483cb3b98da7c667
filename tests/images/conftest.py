import math

import pytest

from kenzopy.compiled import jit


@pytest.fixture
def compiled(monkeypatch):
    """Even the smallest picture goes through numba."""
    monkeypatch.setattr(jit, "_interpreter_allowance", -1)


@pytest.fixture
def interpreted(monkeypatch):
    """No picture goes through numba."""
    monkeypatch.setattr(jit, "_interpreter_allowance", math.inf)


@pytest.fixture(params=["interpreted", "compiled"])
def engine(request):
    request.getfixturevalue(request.param)
    return request.param
