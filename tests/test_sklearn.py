"""The transformer in a pipeline."""

import numpy as np
import pytest
from gudhi.representations import BettiCurve
from sklearn.base import clone
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import cross_val_score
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
