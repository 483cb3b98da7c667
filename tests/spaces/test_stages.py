"""Stages and components, as pictures, spaces and complexes."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
from sample_spaces import by_the_general_route, groups
from scipy import ndimage

import kenzopy as kz


def grey(seed, shape=(5, 4), **options):
    values = np.random.default_rng(seed).integers(0, 6, shape)
    return kz.image(values, **{"filtration": "sublevel"} | options)


def points(count):
    return np.random.default_rng(count).integers(0, 12, (count, 2))


@pytest.mark.parametrize(
    "build",
    [
        lambda: grey(1),
        lambda: grey(2, (3, 3, 4), cells="simplicial", periodic=True),
        lambda: grey(3, filtration="superlevel", construction="vertex"),
        lambda: grey(4, (1, 5), periodic=True).simplices,
        lambda: grey(5, block=3),
        lambda: kz.image(np.float32([[0.1, 2.5, 1], [np.inf, 0, 4]]), filtration="sublevel"),
        lambda: grey(6).filtered(lambda n, cell: n + 1),
        lambda: kz.cartesian_product(grey(7, (3, 3)), grey(8, (4,))),
        lambda: kz.suspension(grey(9)),
        lambda: kz.rips_complex(points(9)),
        lambda: kz.rips_complex(points(60), threshold=3),
        lambda: kz.chain_complex_from_matrices([[[0]], [[4, 2]]], stages=[[1], [1], [2, 3]]),
        lambda: kz.total_space(kz.hopf_twisting(3)).filtered(kz.base_dimension),
        lambda: kz.sphere(2),
    ],
)
def test_a_stage_has_the_groups_that_persistence_gives_it(build):
    whole = build()
    for t in -1, 1, Fraction(5, 2), np.int64(4), np.inf:
        stage = whole.stage(t)
        expected = [whole.persistent_group(t, t, n) for n in range(3)]
        assert groups(stage, 2) == groups(stage.effective_complex, 2) == expected
        assert not any(map(stage.d, stage.homology(1).generators))


def test_a_stage_keeps_its_kind_and_its_stages():
    picture = grey(0, (6, 6))
    stage = picture.stage(3)
    assert isinstance(stage, kz.Picture) and np.array_equal(stage.enters, picture.pixels <= 3)
    assert stage.persistent_group(1, 2, 1) == picture.persistent_group(1, 2, 1)
    disk = kz.simplicial_complex([(0, 1), (1, 2), (0, 2), (0, 1, 2)], [1, 1, 2, 5])
    assert [kz.fundamental_group(disk.stage(t)).count for t in (1, 2, 5)] == [0, 1, 0]


def test_stages_and_components_pickle():
    rips = kz.rips_complex(points(60), threshold=3)
    for part in (
        grey(0).stage(3),
        grey(0).simplices.component((1, 1)),
        kz.sphere(2).stage(1),
        rips.stage(2),
    ):
        assert groups(pickle.loads(pickle.dumps(part)), 2) == groups(part, 2)


def test_no_question_lists_the_cells_of_a_picture(monkeypatch):
    voxels = np.ones((12, 12, 12), bool)
    voxels[4:6, 4:6, 4:6] = False
    shell, three = kz.image(voxels), kz.sphere(3)
    for kind in type(shell._cells), type(shell.simplices._cells):
        monkeypatch.setattr(kind, "_numbers", None)
        monkeypatch.setattr(kind, "_walks", None, raising=False)
    cell = kz.attach_cell(shell, "cell", [shell.simplices.point(2)] * 4)
    for space in (
        kz.suspension(shell),
        kz.wedge(shell, three),
        kz.cartesian_product(shell, three),
        cell,
    ):
        assert len(space.homology(3).generators) == 1
    assert len(kz.loop_space(shell).homology(2).generators) == 1
    assert by_the_general_route(lambda: kz.homotopy_group(shell, 3)).rank == 1
    assert kz.homotopy_group(kz.join(shell, shell), 5).rank == 1


def test_a_stage_is_a_subcomplex_or_an_error():
    with pytest.raises(kz.HypothesisError, match="but not its face"):
        kz.standard_simplex(1).filtered(lambda n, x: -n).stage(-1).homology(1)
    for whole in grey(0), kz.sphere(1), kz.rips_complex(points(60), threshold=3):
        with pytest.raises(kz.InputError, match="must be a number"):
            whole.stage(np.nan)


@pytest.mark.parametrize("construction", ["top", "vertex"])
def test_the_components_of_a_picture_are_scipys(construction):
    pixels = np.random.default_rng(0).random((9, 8, 3)) < 0.2
    picture, is_top = kz.image(pixels, construction=construction), construction == "top"
    labels, _ = ndimage.label(pixels, np.ones((3, 3, 3)) if is_top else None)
    for place in np.argwhere(pixels):
        part = picture.component(tuple(2 * place + is_top))
        assert np.array_equal(part.enters, labels == labels[tuple(place)])


@pytest.mark.parametrize("seed", range(4))
def test_alexander_duality_on_a_stage_of_a_random_volume(seed):
    """The complement is taken in a box, which adds a cavity to the complement in the sphere."""
    values = np.pad(np.random.default_rng(seed).random((6, 6, 6)), 1, constant_values=2)
    inside = kz.image(values, filtration="sublevel").stage(level := 0.3 + seed / 10)
    outside = kz.image(values > level, construction="vertex")
    ranks = [group.rank for group in groups(outside, 2)]
    lifted = kz.suspension(inside)
    found = by_the_general_route(lambda: [lifted.cohomology(n).rank for n in (1, 2, 3)])
    assert found == [ranks[2] - 1, ranks[1], ranks[0] - 1]
    vertices = [next(iter(cycle)) for cycle in inside.homology(0).generators]
    assert sum(kz.fundamental_group(inside, v).abelianization.rank for v in vertices) == ranks[1]


@pytest.mark.parametrize("cells", ["cubical", "simplicial"])
def test_the_triangulation_reduces_onto_the_pictures_own_critical_cells(cells):
    picture = grey(0, (3, 2, 3), cells=cells, periodic=[0, 1, 0])
    space = picture.simplices
    assert space.effective_complex is picture.effective_complex
    assert space.effective_homology.verify(3)
    space.check_faces(3)
    assert space.barcode().diagram(1).tolist() == picture.barcode().diagram(1).tolist()
