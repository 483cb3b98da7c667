import pytest

from kenzopy.compiled import jit

ALLOWANCE = jit._interpreter_allowance


@pytest.fixture(autouse=True)
def fresh_allowance(monkeypatch):
    """Whether a small picture is compiled, and says so, must not depend on the tests before it."""
    monkeypatch.setattr(jit, "_interpreter_allowance", ALLOWANCE)
