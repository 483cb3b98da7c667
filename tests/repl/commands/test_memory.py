"""Pictures that no variable holds are freed."""

import gc
import weakref

import pytest

from kenzopy_repl.bridge.declare import symbol

PICTURE = "(image '((1 1 1) (1 7 1) (1 1 2)) :filtration :sublevel)"


@pytest.fixture(autouse=True)
def rare_collections():
    """The command line makes the collector run seldom; here it never runs by itself."""
    before = gc.get_threshold()
    gc.set_threshold(0)
    yield
    gc.set_threshold(*before)


def test_cat_init_frees_a_picture_that_was_printed(lisp):
    lisp(f"(def k {PICTURE}) (barcode k) (homology k 1)")
    picture = weakref.ref(symbol("k").value)
    lisp(f"(def k {PICTURE}) (barcode k) (homology k 1) (cat-init)")
    assert picture() is None
    assert lisp("(homology-group k 0)") == "Z"


def test_a_loop_frees_its_pictures_with_no_cat_init(lisp, monkeypatch):
    monkeypatch.setattr("kenzopy_repl.bridge.catalogue._PIXELS_PER_COLLECTION", 20)
    lisp(f"(defun again () (def k {PICTURE}) (barcode k) (homology k 1) nil) (again)")
    picture = weakref.ref(symbol("k").value)
    lisp("(dotimes (i 3) (again))")
    assert picture() is None
