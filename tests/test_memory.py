import gc
import subprocess
import sys
import weakref

import pytest

import kenzopy as kz
from kenzopy.memory import drop_memos, forget_constructions
from kenzopy.simplicial.products import ProductSimplex


def test_dropping_the_tables_changes_no_result():
    space = kz.loop_space(kz.projective_space(2))
    (cycle,) = space.homology(3).generators
    drop_memos()
    assert not space.faces
    assert space.homology(3).generators == [cycle]
    assert space.homology(3).coordinates(cycle) == [1]


def test_a_space_takes_its_tables_with_it():
    forget_constructions()
    drop_memos()
    before = len(ProductSimplex.of)
    space = kz.moore_space(2, 3)
    assert str(kz.homotopy_group(space, 5)) == "Z/4"
    assert len(ProductSimplex.of) > before + 50
    reference = weakref.ref(space)
    del space
    gc.collect()
    assert reference() is None
    assert str(kz.sphere(41).homology(41)) == "Z"  # the next computation clears up
    assert len(ProductSimplex.of) <= before


def test_a_time_limit_leaves_the_space_usable():
    sphere = kz.sphere(3)
    with pytest.raises(kz.BudgetError, match=r"time limit of 0\.3 s"), kz.limits(seconds=0.3):
        kz.homotopy_group(sphere, 14)
    assert str(kz.homotopy_group(sphere, 5)) == "Z/2"


def test_a_memory_limit_ends_a_computation():
    script = """
import kenzopy as kz
space = kz.loop_space(kz.sphere_wedge(2, 2, 2))
try:
    with kz.limits(seconds=60, memory=80 << 20):
        space.homology(12)
except kz.BudgetError as error:
    print(error, space.homology(2))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "stopped at the memory limit of 80 MB Z^9\n"
