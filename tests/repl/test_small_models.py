"""Every command follows *SMALL-MODELS*."""

import pytest

import kenzopy as kz
from kenzopy.algebra.routes import Chooser
from kenzopy_repl import Session


@pytest.mark.parametrize(
    "form",
    [
        "(homology (k-z 2) 2)",
        "(cohomology-ring (k-z 2) 4)",
        "(serre-whitehead-spectral-sequence (suspension (sphere 1)))",
        "(homotopy-list (sphere 2) 3)",
        "(long-exact-sequence (k-z 2) (idnt-mrph (k-z 2)) :max-degree 2)",
    ],
)
def test_no_theorem_is_taken(lisp, monkeypatch, form):
    choose, routes = Chooser._choose, []
    monkeypatch.setattr(Chooser, "_choose", lambda *x: routes.append(choose(*x)) or routes[-1])
    lisp(f"(setf *small-models* nil) {form}")
    assert routes and all(route.is_general for route in routes)


def test_the_library_follows_the_variable_only_while_the_lisp_runs():
    session = Session()
    session["ask"] = kz.small_models
    assert session.evaluate("(list (let (*small-models*) (funcall ask)) (funcall ask))") == [
        None,
        True,
    ]
    later = session.evaluate("(setf *small-models* nil) (lambda () (funcall ask))")
    assert later() is None and kz.small_models()
