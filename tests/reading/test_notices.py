"""Nothing is dropped or moved without a word, and a notebook shows what was understood."""

import pytest
from IPython.core.formatters import DisplayFormatter

import seriwidget as sw
from seriwidget.reading.read import read_source

SQUARE = ",a,b,c\na,0,3,4\nb,3,0,5\nc,4,5,0\n"
PAIRS = "from,to,km\na,b,3\na,c,4\nb,c,5\n"
POINTS = "id,x,y\na,0,0\nb,3,0\nc,0,4\n"


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("Our sites\n" + SQUARE, "line 1 ('Our sites')"),
        (SQUARE.replace("b,3", "# b moved\nb,3"), "line 3 ('# b moved')"),
        (PAIRS + "a,b,3\n" * 70 + "# d,a,none\n", "line 75 ('# d a none')"),
        (PAIRS + "Source: us\n", "line 5 ('Source: us')"),
        (PAIRS.replace("c,4", "c,4,by air"), "not on line 3"),
        ("from,to,km,by\na,b,3,air\na,c,4,sea\nb,c,5,air\n", "Not read: 'by'"),
        ("p,q,n,distance\na,b,9,3\na,c,9,4\nb,c,9,5\n", "Not read: 'n'"),
        ("Run A\n3\na\nb 3\nc 4 5\n# done\n", "line 1 ('Run A'), line 6 ('# done')"),
        (POINTS.replace("y\n", "y\n,mm,mm\n"), "line 2 ('mm mm')"),
        ("id,x,z,w,y\na,0,NA,,0\nb,3,NA,,0\nc,0,NA,,4\n", "hold no values, and were skipped: 'z'"),
        ("0,0\n3,0\n0,4\n", "no header"),
    ],
)
def test_what_is_left_out_is_mentioned(text, notice):
    reading = read_source(text.encode())
    assert reading.dissimilarity.matrix[0].tolist() == [0, 3, 4]
    assert notice in " ".join(reading.notices)


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (PAIRS.replace("a,c,4", "a,c,2019,4"), 3),
        (PAIRS.replace("a,b,3", "a,b,3,5"), 2),
        ("a,b,3\na,c,4\nb,c,5\na,d,1\nb,d,2,5\nc,d,1\n", 5),
        (POINTS.replace("b,3", "b,1,3") + "d,1,1\ne,2,2\n", 3),
    ],
)
@pytest.mark.parametrize("missing", ["error", "max"])
def test_a_cell_too_many_moves_nothing(text, line, missing):
    with pytest.raises(sw.InputError, match=f"Line {line} has"):
        sw.read(text.encode(), missing=missing)


def test_a_cell_too_few_is_mentioned():
    features = read_source(b"id,x,y\na,0,0\nb,3\nc,0,4\n", metric="gower")
    assert "lacking or to spare on line 3" in features.notices[0]
    triangle = read_source(b"a\nb,1\nc,2,3\nd,4,5,6\ne,6,7,8,9\nf,1,2,3,4\n", missing="max")
    assert "Line 6 has too few values" in triangle.notices[0]


def test_a_notebook_shows_how_the_file_was_understood_as_text():
    with pytest.warns(sw.Notice):
        d = sw.read(f"<b>$1 & $2</b>\n{SQUARE}".encode())
    shown, _ = DisplayFormatter().format(d)
    for form in ("text/plain", "text/html"):
        assert "3 objects, dissimilarity: square matrix, comma-separated" in shown[form]
    assert "<b>$1 & $2</b>" in shown["text/plain"]
    assert "&lt;b&gt;$1 &amp; $2&lt;/b&gt;" in shown["text/html"]
    part = d.subset([0, 1])
    assert DisplayFormatter().format(part)[0] == {"text/plain": repr(part)}


@pytest.mark.parametrize(
    "text",
    [
        "id,x,y,note\na,1,2,u\nb,1,5,2,\nc,4,5,v\nd,7,8,u\ne,3,3,\n",
        "from,to,distance,note\na,b,3,u\na,c,4,5,\nb,c,5,\n",
    ],
)
def test_an_extra_cell_before_an_empty_last_one_is_mentioned(text):
    assert any("line 3" in notice for notice in read_source(text.encode()).notices)
    padded = text.replace("5,2,", "2,").replace("4,5,\n", "4,\n").replace("\n", ",\n")
    assert not any("line" in notice for notice in read_source(padded.encode()).notices)


def test_a_last_column_of_class_codes_is_mentioned():
    text = "x,y,kind\n" + "".join(f"{i / 4},{i % 5 / 2},{i % 3}\n" for i in range(12))
    (notice,) = read_source(text.encode()).notices
    assert "annotate=['kind']" in notice
    assert not read_source(text.encode(), annotate=["kind"]).notices
    assert not read_source(text.replace(".", "").encode(), metric="cityblock").notices


def test_numbers_can_name_the_rows_of_a_triangle():
    reading = read_source(b"101\n205,0.3\n150,0.4,0.5\n")
    assert reading.dissimilarity.names == ["101", "205", "150"]
    assert "row_names=False" in reading.notices[0]
    assert len(sw.read(b"101\n205,3\n150,4,5\n")) == 4


def test_the_row_of_a_triangle_with_an_extra_cell_is_named():
    with pytest.raises(sw.InputError, match="line 5 differs"):
        sw.read(b"a\nb,1\nc,2,4\nd,3,5,6\ne,1,2,3,4,5\n")
