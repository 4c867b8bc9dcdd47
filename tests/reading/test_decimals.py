"""The compiled parser gives what Python's `float` gives, or leaves the cell alone."""

import numpy as np
import pytest

from seriwidget.reading.cells.decimals import parse_decimals
from seriwidget.reading.read import read_source


def parse(cells, mark="."):
    return parse_decimals("\n".join(cells), len(cells), "\n", mark)


@pytest.mark.parametrize("form", ["%r", "%.17g", "%.18e", "%.4f", "%.40f", "%+.3E", " %.0f "])
@pytest.mark.parametrize("mark", ".,")
def test_values_are_exact(form, mark):
    rng = np.random.default_rng(0)
    values = rng.normal(size=5000) * 10.0 ** rng.integers(-200, 12, 5000)
    values[::2] = rng.uniform(0, 100, 2500)
    cells = [form % value for value in values.tolist()]
    parsed = parse([cell.replace(".", mark) for cell in cells], mark)
    assert parsed.tolist() == [float(cell) for cell in cells]


@pytest.mark.parametrize(
    "cell",
    [
        *("9007199254740993", "1.00000000000000011102230246251565404236316680908203126"),
        *("1e-320", "1e400", "1e99999999999999999999", "1e", "e1", "-", ".", "1.2.3", "1,5"),
        *("1 000", "1_0", "0x1", "NAME", "é", "1\n2"),
    ],
)
def test_ties_extremes_and_text_are_left_alone(cell):
    assert parse([cell]).tolist() == [np.inf]


def test_a_large_file_is_read_to_the_last_digit(monkeypatch):
    monkeypatch.setattr("seriwidget.reading.cells.numbers._COMPILED_AFTER", 0)
    cells = ["0.000000000000000000123456789012345678", "9007199254740993", "1e-320"]
    text = "0,{0},{1}\n{0},NA,{2}\n,n/a,0\n".format(*cells)
    matrix = read_source(text.encode(), header=False, row_names=False).dissimilarity.matrix
    assert matrix[np.triu_indices(3, 1)].tolist() == [float(cell) for cell in cells]
