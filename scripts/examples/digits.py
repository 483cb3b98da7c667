"""Tell scikit-learn's handwritten digits apart by their topology alone.

Each 8 x 8 picture is made black and white, and is swept in eight directions and away from nine
points. The features are the numbers of pieces and of holes along each sweep. It needs the extra
`sklearn`.
"""

from itertools import product

import numpy as np
from sklearn.datasets import load_digits
from sklearn.model_selection import StratifiedKFold, cross_val_score
from sklearn.pipeline import make_pipeline, make_union
from sklearn.preprocessing import FunctionTransformer
from sklearn.svm import SVC

from kenzopy.sklearn import DiagramTransformer

STAGES = np.arange(-10, 10.5, 0.5)  # no height or radius in these pictures lies beyond


def betti_curves(pictures: list[list[np.ndarray]]) -> np.ndarray:
    """For each picture, the number of bars of each degree that are alive at each stage."""

    def alive(bars: np.ndarray) -> np.ndarray:
        return ((bars[:, :1] <= STAGES) & (bars[:, 1:] > STAGES)).sum(axis=0)

    return np.array([np.concatenate(list(map(alive, diagrams))) for diagrams in pictures])


def main() -> None:
    digits = load_digits()
    sweeps = [
        *(
            {"filtration": "height", "direction": v}
            for v in product((-1, 0, 1), repeat=2)
            if any(v)
        ),
        *({"filtration": "radial", "center": point} for point in product((1, 3.5, 6), repeat=2)),
    ]
    diagrams = [DiagramTransformer([0, 1], shape=(8, 8), threshold=7, **sweep) for sweep in sweeps]
    union = make_union(*(make_pipeline(x, FunctionTransformer(betti_curves)) for x in diagrams))
    # The features learn nothing from the data, so they are found once, outside the folds.
    features = union.fit_transform(digits.data)
    folds = StratifiedKFold(5, shuffle=True, random_state=0)
    scores = cross_val_score(SVC(C=10), features, digits.target, cv=folds)
    print(
        f"accuracy in 5 folds of {len(features):,} digits: {scores.mean():.1%} ± {scores.std():.1%}"
    )


if __name__ == "__main__":
    main()
