"""The transformer in a pipeline."""

import numpy as np
import pytest
from gudhi.representations import BettiCurve, PersistenceImage
from sklearn.base import clone
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.pipeline import make_pipeline

from kenzopy import InputError
from kenzopy.sklearn import DiagramTransformer

PIT = [[1, 1, 1], [1, 7, 1], [1, 1, 1]]


def test_degrees_flat_rows_and_endless_bars():
    ((components, holes),) = DiagramTransformer().fit_transform([PIT])
    assert (components.tolist(), holes.tolist()) == ([[1, np.inf]], [[1, 7]])
    flat = clone(DiagramTransformer(0, shape=(3, 3), endless=255))
    assert flat.transform(np.reshape(PIT, (1, 9)))[0].tolist() == [[1, 255]]
    with pytest.raises(InputError, match="picture 1: 2 values do not fill"):
        flat.transform([range(9), [1, 2]])


def test_a_pipeline_tells_rings_from_plains():
    pictures, labels = np.random.default_rng(0).random((12, 5, 5)), np.arange(12) % 2
    pictures[labels == 1, 2, 2] = 5
    curve = BettiCurve(predefined_grid=np.linspace(0, 4, 9))
    pipeline = make_pipeline(DiagramTransformer(1), curve, LogisticRegression())
    assert cross_val_score(pipeline, pictures, labels, cv=2).tolist() == [1, 1]


def test_one_picture_and_flat_rows_are_not_taken_silently(recwarn):
    for rows in PIT, np.array(PIT):
        with pytest.warns(UserWarning, match=r"3 signals of 3 values.*\[X\].*shape="):
            assert len(DiagramTransformer(0).transform(rows)) == 3
    assert len(DiagramTransformer(0, shape=(-1,)).transform(PIT)) == 3 and not recwarn
    with pytest.raises(InputError, match="list of pictures"):
        DiagramTransformer().transform("one.png")


def test_endless_bars_and_descending_stages():
    def diagram(**options):
        return DiagramTransformer(0, **options).transform([[[5, 1, 3]]])[0].tolist()

    assert diagram(endless="last") == [[1, 5]] and diagram(endless="drop") == []
    assert diagram(endless="last", filtration="superlevel", ascending=True) == [[-5, -1], [-3, -1]]


def test_a_grid_search_on_several_processes():
    pictures, labels = np.random.default_rng(0).random((12, 5, 5)), np.arange(12) % 2
    pictures[labels == 1, 2, 2] = 5
    diagrams = DiagramTransformer(0, endless="last")
    parallel = clone(diagrams).set_params(n_jobs=2).transform(pictures)
    assert all(map(np.array_equal, parallel, diagrams.transform(pictures)))
    pipeline = make_pipeline(diagrams, PersistenceImage(), LogisticRegression())
    grid = {
        "diagramtransformer__endless": ["drop", "last"],
        "diagramtransformer__construction": ["vertex"],
    }
    search = GridSearchCV(pipeline, grid, cv=2, n_jobs=2, error_score="raise").fit(pictures, labels)
    alone = cross_val_score(search.best_estimator_, pictures, labels, cv=2)
    assert search.best_score_ == alone.mean() > 0.8
