"""Both spellings of the cup product follow *small-models*."""

import pytest

from kenzopy.theorems import small_diagonals


@pytest.mark.parametrize("product", ["cup", "*"])
@pytest.mark.parametrize("setting", ["t", "nil"])
def test_the_setting_chooses_the_diagonal(lisp, monkeypatch, product, setting):
    spaces, cuts = [], small_diagonals._cuts
    monkeypatch.setattr(small_diagonals, "_cuts", lambda space: spaces.append(space) or cuts(space))
    form = f"""(let ((*small-models* {setting}) (x (first (cohomology-gnrts (k-z 2) 2))))
                 (coordinates ({product} x x)))"""
    assert lisp(form).strip() == "(1)"
    assert bool(spaces) == (setting == "t")
