"""What notebooks show of results, and progress in Python."""

import re
from xml.etree import ElementTree

import numpy as np

import kenzopy as kz
from kenzopy import progress


def cells(value):
    """The text of each row of a display, which must be well formed."""
    root = ElementTree.fromstring(f"<div>{re.sub('<img.*?>', 'view', value._repr_html_())}</div>")
    return [["".join(cell.itertext()) for cell in row] for row in root.iter("tr")]


def test_groups_and_chains():
    group = kz.AbelianGroup([0] * 12 + [2])
    assert group._repr_latex_() == r"$\mathbb{Z}^{12} \oplus \mathbb{Z}/2$"
    long = repr(kz.Chain(1, dict.fromkeys(range(2000), 1)))
    assert len(long) < 100 and "1,992 more terms" in long


def test_pictures_barcodes_and_reductions(tmp_path):
    path = tmp_path / "a&b.npy"
    np.save(path, [[1, 1, 1], [1, 7, 1], [1, 1, np.inf]])
    picture = kz.image(path, filtration="sublevel")
    assert cells(picture)[:2] == [["view"], ["file", str(path)]]
    assert [row[0] for row in cells(picture.barcode())][2:] == ["degree 1: 1 bar", "[1, 7)"]
    _, whole, *_, small = cells(picture.effective_homology)
    assert (whole[2:], small[2:]) == (["15", "22", "8"], ["1", "1", "1"])


def test_a_page():
    sequence = kz.serre_spectral_sequence(kz.total_space(kz.hopf_twisting(3)))
    assert cells(sequence) == [["1", "Z", "Z"], ["0", "Z", "Z"], ["q / p", "0", "2"]]


def test_progress_is_shown_on_request(capsys, monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    heard = []
    with kz.show_progress(lambda *step: heard.append(step)):
        list(kz.map_files(int, ["1", "2"]))
    assert heard[-1] == ("files", 2, 2) and not capsys.readouterr().err
    with kz.show_progress():
        list(kz.map_files(int, ["1", "2"]))
    assert "files" in capsys.readouterr().err and not progress.listeners
