"""Damaged copies of sample files are read, or refused with one of kenzopy's own errors.

The run is seeded and takes a few seconds. For a longer one, set KENZOPY_FUZZ_ROUNDS, and
KENZOPY_FUZZ_SEED for other cases.
"""

import io
import os
import random
import re
from pathlib import Path

import pytest

import kenzopy as kz
from kenzopy.decoding import decode_text
from kenzopy.images.readers.text import read_matrix
from kenzopy_repl.lisp.text.printer import prin1_text
from kenzopy_repl.lisp.text.reader import skimming_reader
from kenzopy_repl.lisp.text.streams import Input
from kenzopy_repl.lisp.text.typed import typed_forms
from kenzopy_repl.toplevel import quiet_session
from kenzopy_repl.transcripts.reading import dialect_of, read_transcript, version_of

DATA = Path(__file__).parent / "data"
ROUNDS = int(os.environ.get("KENZOPY_FUZZ_ROUNDS", 400))
SEED = int(os.environ.get("KENZOPY_FUZZ_SEED", 0))

NUMBERS = ["0", "-1", "2.5", "1e999", "nan", "-inf", "1,5", "1.200,5", "²", "٣", "9" * 30]
NUMBERS += ["9" * 400, "9" * 5000]
SIGNS = [*"\n\t ,;|\"'()[]{}\\#:.-\0\x1bß\ufeff", "\n\n", "\r"]
JSON = ["null", "true", "[]", "{}", '""', '"x"', "[[1]]", "[-1]", "NaN", "Infinity", '"\\ud800"']
LISP = ["#(", "#2A", "#0A", "#3(", "#.", "#+", "#-", "#S", "#\\", "#x", "#3r", "#*", "#:", "#|"]
LISP += ["|#", "`", ",@", " . ", "#'", "#P", "1/0", "1d999", "#C", "#1=", "::", "nil"]
PROMPTS = ["\n> ", "\n* ", " ==>\n", "\nCAT(3): ", "\n[1] CAT(4): ", ":ld ", "\nError: "]
_TOKEN = re.compile(r'"[^"\n]{0,40}"|\[[^][]{0,40}\]|[\w.+-]+|.', re.S)


def samples(*patterns):
    paths = sorted(path for pattern in patterns for path in DATA.glob(pattern))
    assert paths
    return [decode_text(path.read_bytes())[:1500] for path in paths]


def damaged(texts, words):
    """Texts in which a few tokens are replaced, added, dropped or repeated, or the end is cut."""
    chance = random.Random(SEED)
    originals = [_TOKEN.findall(text) for text in texts]
    for _ in range(ROUNDS):
        tokens = list(chance.choice(originals))
        for _ in range(chance.choice([1, 1, 2, 4])):
            start = chance.randrange(len(tokens) + 1)
            stop = start + chance.choice([0, 1, 1, 1, 3, 20, len(tokens)])
            word = chance.choice(chance.choice([words, NUMBERS, SIGNS]))
            borrowed = chance.choice(originals)[start:stop]
            choices = [[word], [word], [word], [], tokens[start:stop] * 2, borrowed]
            tokens[start:stop] = chance.choice(choices)
        yield "".join(tokens)


def lisp(text):
    list(typed_forms(Input(text)))
    for form in skimming_reader(text):
        prin1_text(form.value)


def transcript(text):
    exchanges = read_transcript(text)
    dialect_of(exchanges), version_of(exchanges)


def matrix(text):
    assert read_matrix(io.BytesIO(text.encode()), "matrix.txt").values.size


def barcodes(text):
    Path("bars").write_bytes(text.encode())
    for bars in kz.load_barcodes("bars"):
        str(bars), list(bars), bars._repr_html_()
        bars.save("again.json", force=True)
        assert kz.load_barcodes("again.json") == [bars]


PARSERS = {
    lisp: (["kenzo/lisp-*.lisp"], LISP),
    transcript: (["transcripts/*"], PROMPTS + JSON + LISP),
    matrix: (["formats/*.txt", "variants/*.txt", "variants/*sv"], ["total", "x", "[[", "]]"]),
    barcodes: (["stored/*/*.json", "stored/*/*.csv"], JSON),
}


@pytest.mark.parametrize("parse", PARSERS)
def test_damaged_text_is_read_or_refused(parse, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    quiet_session()
    patterns, words = PARSERS[parse]
    refused = 0
    for text in damaged(samples(*patterns), words):
        try:
            parse(text)
        except kz.KenzopyError:
            refused += 1
        except Exception as error:
            error.add_note(f"The text was {text!r}")
            raise
    assert 0 < refused < ROUNDS
