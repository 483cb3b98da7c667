"""The numbers in the paper of Romero, Rubio and Sergeraert."""

import json
from collections import Counter
from math import inf
from pathlib import Path

import numpy as np
import pytest
from picture_checks import bars, check_cycles

import kenzopy as kz

PAPER = Path(__file__).parents[1] / "data" / "paper"
EXPECTED = json.loads((PAPER / "expected.json").read_text())
FIGURE, RING = EXPECTED["figure"], EXPECTED["ring"]
STAGE_FILES = [PAPER / f"stage{stage}.pbm" for stage in range(1, 5)]
STRATEGIES = ["lower-star", "greedy"]


def figure(**options):
    return kz.image(PAPER / "filtration.txt", filtration="stages", cells="simplicial", **options)


def sizes(complex):
    return [len(complex.basis(degree)) for degree in range(3)]


def one_pass(complex):
    """The vectors on d_1 and on d_2, and the critical cells."""
    vectors = []
    for degree in (1, 2):
        field = kz.vector_field(complex, "greedy", degrees=range(degree, degree + 1))
        vectors.append(len(field.vectors(degree - 1)))
        complex = field.reduction().bottom
    return {"vectors": vectors, "critical": sizes(complex)}, complex


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_the_ring(strategy):
    ring = kz.image(RING["pixels"], strategy=strategy)
    assert ring.cell_counts() == sizes(ring) == RING["cubical"]
    assert ring.critical_counts() == sizes(ring.effective_complex) == RING["critical"]
    assert [len(ring.field.vectors(degree)) for degree in (0, 1)] == RING["vectors"]
    assert ring.field.loop() == []
    assert not ring.effective_complex.d(1, *ring.effective_complex.basis(1))
    assert [ring.homology(degree).orders for degree in range(3)] == [(0,), (0,), ()]
    assert kz.image(RING["pixels"], cells="simplicial").cell_counts() == RING["triangulated"]


@pytest.mark.parametrize(("path", "right"), list(zip(STAGE_FILES, FIGURE["stages"])))
def test_each_stage_of_the_figure(path, right):
    for cells, name in (("cubical", "cubical"), ("simplicial", "triangulated")):
        picture = kz.image(path, cells=cells)
        assert picture.enters.sum() == right["pixels"]
        assert picture.cell_counts() == sizes(picture) == right[name]
        assert [picture.homology(degree).rank for degree in (0, 1)] == right["betti"]


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_the_groups_and_bars_of_the_figure(strategy):
    right = Counter({(n, i, k or inf, 0): times for n, i, k, times in FIGURE["barcode"]})
    from_files = kz.image(STAGE_FILES, cells="simplicial", strategy=strategy)
    for picture in (figure(strategy=strategy), from_files):
        assert picture.cell_counts() == FIGURE["cells"]
        assert picture.critical_counts() == FIGURE["min_critical"]
        assert bars(picture.barcode()) == right
        for degree, ranks in FIGURE["ranks"].items():
            for pair, rank in ranks.items():
                group = picture.persistent_group(*map(int, pair.split(",")), int(degree))
                assert group.orders == (0,) * rank
    check_cycles(from_files)


def test_greedy_in_lexicographic_order():
    assert one_pass(figure())[0] == FIGURE["greedy"]["lexicographic"]


def test_greedy_in_order_of_last_occurrence_gives_the_papers_counts():
    picture, scan = figure(), []
    for r, c in np.argwhere(picture.enters).tolist():
        for x, y, z in [((r, c), middle, (r + 1, c + 1)) for middle in ((r, c + 1), (r + 1, c))]:
            scan += [(x, y, z), (y, z), (x, z), (x, y), (z,), (y,), (x,)]
    order = list(dict.fromkeys(reversed(scan)))[::-1]
    reordered = kz.ChainComplex(
        picture.boundary,
        lambda degree: [cell for cell in order if len(cell) == degree + 1],
        degrees=range(3),
        filtration=picture.filtration,
    )
    counts, rest = one_pass(reordered)
    assert counts == {"vectors": [187, 201], "critical": [16, 20, 7]}
    assert one_pass(rest)[0]["critical"] == FIGURE["min_critical"]
