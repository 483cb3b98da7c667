"""Pivots that are not units: tied values, endless torsion, four dimensions, and overflow."""

from collections import Counter
from itertools import combinations_with_replacement
from math import inf

import numpy as np
import pytest
from picture_checks import WOUND, bars, check_cycles, check_pixels, plain, seeded, variation

import kenzopy as kz
from kenzopy.compiled import jit, pools
from kenzopy.images.kernels import flow, matrices

POINT = (0, 1, inf, 0)


def sublevel(values, **options):
    return kz.image(values, filtration="sublevel", **options)


@pytest.mark.parametrize("cells", ["cubical", "simplicial"])
def test_the_wound_curve(cells, engine):
    picture = sublevel(WOUND, cells=cells)
    assert bars(picture.barcode()) == Counter([POINT, (1, 1, 3, 0), (1, 2, 3, 2)])
    assert bars(picture.barcode(2)) == Counter([POINT, (1, 1, 2, 0), (1, 2, 3, 0)])
    for field in ("Q", 3, 999_999_999_989):
        assert bars(picture.barcode(field)) == Counter([POINT, (1, 1, 3, 0)])
    assert picture.birth_death_group(2, 3, 1).orders == (2,)
    check_cycles(picture)
    check_pixels(picture)


def test_an_endless_bar_of_torsion_in_a_free_group(engine):
    picture = sublevel(WOUND, mask=WOUND == 3)
    assert bars(picture.barcode()) == Counter([POINT, (1, 1, inf, 0), (1, 2, inf, 2)])
    assert picture.homology(1).orders == (0,)
    check_cycles(picture)


def test_tied_stages_against_the_general_algorithm(compiled):
    random, with_torsion = seeded(0), 0
    for _ in range(30):
        picture = sublevel(variation(random))
        general = plain(picture)
        for coefficients in ("Z", 2):
            assert bars(picture.barcode(coefficients)) == bars(general.barcode(coefficients))
        if any(bar.order for bar in picture.barcode()):
            with_torsion += 1
            check_cycles(picture)
            check_cycles(picture, prime=2)
            check_pixels(picture)
            for i, j, k in combinations_with_replacement(range(1, 6), 3):
                for name, *stages in (("persistent", i, j), ("triple_persistent", i, j, k)):
                    ours, theirs = (getattr(x, f"{name}_group") for x in (picture, general))
                    assert ours(*stages, 1) == theirs(*stages, 1)
            assert (
                len(picture.persistent_group(3, 4, 1).generators)
                == general.persistent_group(3, 4, 1).rank
            )
    assert with_torsion > 10


@pytest.mark.parametrize("last", [3, inf])
@pytest.mark.parametrize("times_circle", [False, True])
def test_torsion_in_four_dimensions(last, times_circle, compiled):
    slab = np.where(WOUND == 3, last, WOUND)[None]
    if times_circle:
        picture = sublevel(slab, periodic=[True, False, False, False])
    else:  # filled at both ends, which suspends it
        picture = sublevel(np.concatenate([np.ones_like(slab), slab, np.ones_like(slab)]))
    assert (2, 2, last, 2) in bars(picture.barcode())
    general = plain(picture)
    assert bars(picture.barcode()) == bars(general.barcode())
    assert picture.persistent_group(2, 2, 2) == general.persistent_group(2, 2, 2)
    assert picture.homology(2) == general.homology(2)
    check_cycles(picture)


def check_group(picture, general, name, stages, degree):
    """The group is that of the general algorithm, and filling in its generators ends it."""
    group = getattr(picture.persistence, name)(*stages, degree)
    assert group == getattr(general.persistence, name)(*stages, degree), (name, stages)
    cycles, (i, j, *later) = group.generators, stages
    assert len(cycles) == len(group.orders) and not any(map(picture.d, cycles))
    entry, time = picture.filtration.entry, picture.filtration.time
    assert all(entry(degree, cell) <= time(i) for cycle in cycles for cell in cycle)
    if cycles:
        filled = plain(picture, [(cycle, j) for cycle in cycles]).persistence
        assert not getattr(filled, name)(*stages, degree)
        for k in later:  # and they end nothing else
            rest = general.persistence.surviving_group(i, k, degree)
            assert filled.persistent_group(i, j, degree) == rest


@pytest.mark.parametrize("form", ["volume", "superlevel", "periodic", "suspended"])
def test_groups_and_generators_where_a_pivot_is_no_unit(form, compiled):
    random = seeded(7)
    values, degree, levels = variation(random), 1, [1, 2, 3, 4, 5]
    while not any(bar.order for bar in sublevel(values).barcode()):
        values = variation(random)
    if form == "superlevel":
        picture, levels = kz.image(-values, filtration=form), [-level for level in levels]
    elif form == "suspended":
        ends = np.ones_like(WOUND)
        picture, degree, levels = sublevel(np.stack([ends, WOUND, ends])), 2, [2, 3]
    elif form == "periodic":
        picture = sublevel(np.pad(values, [(0, 1)] * 3, constant_values=5), periodic=True)
    else:
        picture = sublevel(values)
    birth = next(bar.birth for bar in picture.barcode().bars(degree) if bar.order)
    general = plain(picture)
    for i, j in combinations_with_replacement(levels[levels.index(birth) :][:2], 2):
        check_group(picture, general, "persistent_group", (i, j), degree)
        check_group(picture, general, "surviving_group", (i, j), degree)
        check_group(picture, general, "triple_persistent_group", (i, j, levels[-1]), degree)
    assert "effective_homology" not in vars(picture) and "_kernel_field" not in vars(picture)


def test_torsion_in_noise():
    for seed in range(100):
        picture = sublevel(seeded(seed).integers(0, 256, (32, 32, 32)))
        if any(table.orders is not None for table in picture.barcode().tables.values()):
            break
    else:
        pytest.fail("no volume has torsion")
    assert bars(picture.barcode()) == bars(picture.field.onto_critical.bottom.barcode())


@pytest.mark.parametrize("limit", [1, 2])
def test_overflow_switches_to_big_integers(limit, compiled, monkeypatch):
    monkeypatch.setattr(jit, "COEFFICIENT_LIMIT", limit)
    picture = sublevel(WOUND)
    assert bars(picture.barcode()) == Counter([POINT, (1, 1, 3, 0), (1, 2, 3, 2)])
    check_cycles(picture)


def test_kernels_that_run_out_of_room_start_again(engine, monkeypatch):
    values = variation(seeded(3))
    right = bars(sublevel(values).barcode())
    monkeypatch.setattr(matrices, "Pool", lambda _, fast: pools.Pool(16, fast))
    monkeypatch.setattr(
        flow, "with_room", lambda work, room, fast: jit.with_room(work, room // 256 + 8, fast)
    )
    picture = sublevel(values)
    assert bars(picture.barcode()) == right
    check_cycles(picture)
