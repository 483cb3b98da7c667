"""Text matrices and Perseus files."""

import io
import random

import numpy as np
import pytest

from kenzopy import progress
from kenzopy.errors import InputError, KenzopyError
from kenzopy.images.readers import read_pixels
from kenzopy.images.readers.text import read_matrix


def read(text, name="matrix.txt"):
    return read_matrix(io.BytesIO(text.encode()), name)


@pytest.fixture
def notices(monkeypatch):
    heard = []
    monkeypatch.setattr(progress, "notice_listeners", [heard.append])
    return heard


@pytest.mark.parametrize(
    "text",
    [
        "1.5 -2 3\n4 5 6",
        "  1.5\t\t-2\t3\n  4\t5\t6\n",
        "1.5, -2, 3,\n4, 5, 6,\n,,,\n",
        "sep=;\n1,5;-2;3\n4;5;6\n",
        "1,5 -2 3\n4 5 6",
        "1,5\t-2\t3\n4\t5\t6",
        '"1,5","-2","3"\n"4","5","6"',
        "1.5 \u22122\u00a03\n4 5 6 # last row\n",
        "# saved by numpy\n1.5e0 -2e0 3e0\n4e0 5e0 6e0",
        "Scan 12; left hand, 2024\n\nx,y,z\n1.5,-2,3\n4,5,6",
        "2024 scan of a print\n1.5 -2 3\n4 5 6",
        ",0,1,2\n0,1.5,-2,3\n1,4,5,6",
        '"","V1","V2","V3"\n"1",1.5,-2,3\n"2",4,5,6',
        '"V1" "V2" "V3"\n"1" 1.5 -2 3\n"2" 4 5 6',
        "top,1.5,-2,3\nbottom,4,5,6",
        ",1.5,-2,3\n,4,5,6",
        "[[1.5, -2, 3], [4, 5, 6]]",
        "[[ 1.5 -2.   3. ]\n [ 4.   5.   6. ]]",
        "[1.5 -2 3;\n 4 5 6]",
        "| 1.5 | -2 | 3 |\n| 4 | 5 | 6 |",
    ],
)
def test_ways_to_write_one_matrix(text):
    assert read(text).values.tolist() == [[1.5, -2, 3], [4, 5, 6]]


@pytest.mark.parametrize("text", ["011\n100", "FALSE,TRUE,TRUE\nTrue,False,False"])
def test_ways_to_write_a_mask(text):
    assert read(text).values.tolist() == [[0, 1, 1], [1, 0, 0]]


def test_long_integers_keep_their_digits():
    assert read(f"{2**63 - 1} -1").values.tolist() == [[2**63 - 1, -1]]
    assert read(f"{2**64 - 1} 1").values.tolist() == [[2**64 - 1, 1]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 3\n\n4 5", "line 3 has 2 values, but line 1 has 3"),
        ("1 O 3\n4 5 6", "line 1, column 2: 'O' is not a number"),
        ("O 2\n4 5\n6 7", "line 1, column 1: 'O' is not a number"),
        ("1,2,3\n4,,6", "line 2, column 2: the value is missing"),
        ("1\t2\t3\n4\t\t6", "line 2, column 2: the value is missing"),
        ("1,2,#N/A\n4,5,#N/A\n", "line 1, column 3: '#N/A' is not"),
        ("1,234;5\n6;7", "decimal comma or a thousands separator"),
        ("1_0 2", "'1_0' is not a number"),
        ("NA,NA,1\n4,5,6", "line 1, column 1: 'NA' is not"),
        ("name,x,y\ntop,-,-\nlow,3,4", "line 2, column 1: '-' is not"),
        ("only words", "no rows of numbers"),
    ],
)
def test_a_fault_is_named_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_numbered_columns_are_pointed_out(notices):
    assert read("0,1,2,3\n5,5,5,5").values.shape == (2, 4)
    assert "numbers the columns" in notices[0]


def test_perseus(notices):
    pixels = read("2\n-2\n3\n0\n1\n2\ninf\n4\n-1\n")
    assert pixels.values.tolist() == [[0, 2, 4], [1, np.inf, -1]]
    assert (pixels.periodic, notices) == ((True, False), [])
    assert read("1\n3\n2\n-1\n1").values.tolist() == [2, np.inf, 1]
    assert "never enters" in notices.pop()
    assert read("2\n2\n2\n1\n1\n1").values.shape == (6, 1)
    assert "promises 4 values and 3 follow" in notices.pop()
    with pytest.raises(InputError, match="promises 4 values and 3 follow"):
        read("2\n2\n2\n1\n1\n1", "cube.perseus")


def test_random_matrices_come_back_however_they_are_saved(tmp_path):
    generator = random.Random(0)
    pick = generator.choice
    for _ in range(300):
        shape = generator.randint(1, 4), generator.randint(2, 4)
        values = np.random.default_rng(generator.randrange(999)).integers(-40, 40, shape) / 4
        separator = pick([" ", "   ", ",", ", ", ";", "\t"])
        point, quote = "." if "," in separator else pick(".,"), pick(["", "", '"'])
        rows = [
            separator.join(quote + str(value).replace(".", point) + quote for value in row)
            for row in values
        ]
        text = pick(["", "Größe, µm\n", "\n\n"]) + pick(["\n", "\r\n", "\r", "\n\n"]).join(rows)
        encoding = pick(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
        (tmp_path / "matrix").write_bytes(text.encode(encoding))
        assert np.array_equal(read_pixels(tmp_path / "matrix").values, values), text


def test_any_text_gives_a_matrix_or_a_message():
    generator = random.Random(0)
    pieces = [*'0112233 \n\n\n\t,;|"-.e#[]x', "inf", "nan", "true", "9" * 30, "²", "٣"]
    for _ in range(4000):
        text = "".join(generator.choices(pieces, k=generator.randrange(14)))
        try:
            assert read(text).values.size, text
        except KenzopyError:
            continue


@pytest.mark.parametrize(
    "text",
    [
        "a,1200.5,2\nb,3,4\nTotal,1203.5,6",
        "1200.5,2\n3,4\nSum:,6",
        ",x,y,Total\na,1200.5,2,1202.5\nb,3,4,7\nGrand total,1203.5,6,1209.5",
        "x,y,name\n1200.5,2,top\n3,4,row 2",
        "x;y\nmm;-\n1200,5;2\n3;4",
        "name,x,y\n,-,-\na,1200.5,2\nb,3,4",
        "\uff11200\uff0e5 2\n3 4",
        "x,y\n[mm],[%]\n1200.5,2\n3,4",
        '"1,200.5",2\n3,4',
        "1.200,5;2\n3;4",
        "1 200,5;2\n3;4",
        "1'200.5\t2\n3\t4",
        "array([[1200.5,\n 2. ],\n [3., 4.]], dtype=float32)",
        "{{1200.5, 2}, {3, 4}}",
        "A = [1200.5 2; 3 4]",
    ],
)
def test_tables_as_people_keep_them(text):
    assert read(text).values.tolist() == [[1200.5, 2], [3, 4]]


def test_one_clear_number_settles_the_marks_of_a_file():
    assert read("1.200,5;3.000").values.tolist() == [[1200.5, 3000]]
    assert read("1,200,000;3,000;1.5").values.tolist() == [[1200000, 3000, 1.5]]
    with pytest.raises(InputError, match=r"column 2: '2\.5' has other decimals than .*column 1"):
        read("1.200,5;2.5")


@pytest.mark.parametrize("shape", [(2, 3, 40), (1, 2, 3), (2, 1, 1, 2), (3, 1), (1, 3)])
def test_brackets_give_the_shape(shape):
    values = np.arange(np.prod(shape)).reshape(shape) - 5
    for text in (str(values), repr(values), str(values.tolist())):
        assert np.array_equal(read(text).values, values)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (str(np.zeros((40, 40))), "numpy has printed"),
        ("[[[1, 2], [3, 4]], [[5, 6]]]", "not nested evenly"),
        ("[[1, 2],\n [3]]", "line 2 has 1 values, but line 1 has 2"),
    ],
)
def test_brackets_that_give_no_shape(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_line_of_sizes_is_told_from_a_row_of_pixels(notices):
    assert read("2 3\n1 2 3 4 5 6").values.tolist() == [[1, 3, 5], [2, 4, 6]]
    assert read("1 2 3\n4 5 6\n7 8 9").values.shape == (3, 3)
    assert read("2 2\n1 2\n3 4").values.shape == (3, 2)
    assert not notices
    assert read("2 2\n\n1 2\n3 4").values.tolist() == [[1, 3], [2, 4]]
    assert "HomCloud" in notices.pop()
    assert read("5 2\n3 4\n\n5 6\n7 8").values.shape == (4, 2)
    assert "--shape 2,2,2" in notices.pop()
