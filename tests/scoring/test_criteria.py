"""The criteria equal their definitions and R's answers."""

from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

import seriwidget as sw
from tests import reference
from tests.scoring import definitions
from tests.support import random_dissimilarity, reordered


def close(expected):
    return pytest.approx(expected, rel=1e-9, abs=1e-11, nan_ok=True)


@st.composite
def ordered_dissimilarities(draw, smallest=1):
    size = draw(st.integers(smallest, 11))
    levels = draw(st.sampled_from([None, 1, 2, 5]))
    d = random_dissimilarity(max(size, 2), draw(st.integers(0, 99)), levels).subset(slice(size))
    dtype = draw(st.sampled_from([np.float32, np.float64]))
    return d.matrix.astype(dtype), draw(st.permutations(range(size)))


@pytest.mark.parametrize("name", reference.ONE_MODE)
def test_criteria_equal_the_reference(name):
    expected = reference.ONE_MODE[name]["criteria"]
    found = sw.criteria(reference.dissimilarity(name), expected["order"])
    del found["Affinity"]  # R has no such criterion.
    assert found == close(expected["values"])


@pytest.mark.parametrize("name", reference.TWO_MODE)
def test_matrix_criteria_equal_the_reference(name):
    expected = reference.TWO_MODE[name]["criteria"]
    found = sw.matrix_criteria(reference.table(name), expected["rows"], expected["columns"])
    assert found == close(expected["values"])


@given(ordered_dissimilarities())
def test_criteria_equal_their_definitions_together_and_alone(case):
    d, order = case
    found = sw.criteria(d, order)
    assert found == {name: sw.criterion(d, order, name.upper()) for name in found}
    assert 0 <= found.pop("Affinity") < len(d)
    assert found == close(definitions.of_dissimilarity(reordered(d, order)))


@pytest.mark.parametrize(("size", "levels"), [(5, None), (40, None), (40, 20), (300, None)])
def test_affinity_equals_its_definition_in_any_unit(size, levels):
    d = random_dissimilarity(size, levels=levels).matrix
    order = np.random.default_rng(0).permutation(size)
    expected = pytest.approx(definitions.affinity(reordered(d, order)), rel=1e-5)
    assert [sw.criterion(d * unit, order, "Affinity") for unit in (1, 1e-90, 1e90)] == [
        expected
    ] * 3


def test_objects_with_nothing_in_common_are_no_neighbours():
    pairs = 1 - np.kron(np.eye(20), np.ones((2, 2)))
    assert sw.criterion(pairs, None, "Affinity") == close(1)
    assert sw.criterion(pairs, np.arange(40).reshape(20, 2).T.ravel(), "Affinity") == close(20)


@given(ordered_dissimilarities(smallest=3), st.data())
def test_windows_and_bands_equal_their_definitions(case, data):
    d, order = case
    w, b = (data.draw(st.integers(least, len(d) - 1)) for least in (2, 1))
    violated = definitions.differences(reordered(d, order), w) < 0
    assert sw.criterion(d, order, "RGAR", w=w) == close(violated.mean())
    assert sw.criterion(d, order, "RGAR", w=w, relative=False) == violated.sum()
    assert sw.criterion(d, order, "BAR", b=b) == close(definitions.bar(reordered(d, order), b))


@pytest.mark.parametrize(("pct", "w"), [(0, 2), (10, 4), (25, 8), (55, 16), (100, 29)])
def test_a_percentage_gives_the_window_that_it_does_in_r(pct, w):
    d = random_dissimilarity(30)
    assert sw.criterion(d, None, "RGAR", pct=pct) == sw.criterion(d, None, "RGAR", w=w)


@given(
    st.sampled_from([0, -3]).flatmap(
        lambda least: arrays(
            st.sampled_from([np.float32, np.float64]),
            array_shapes(min_dims=2, max_dims=2, max_side=6),
            elements=st.integers(least, 9),
        )
    ),
    st.data(),
)
def test_matrix_criteria_equal_their_definitions(x, data):
    rows, columns = (data.draw(st.permutations(range(size))) for size in x.shape)
    expected = definitions.of_matrix(x.astype(float)[np.ix_(rows, columns)])
    assert sw.matrix_criteria(x, rows, columns) == close(expected)
    assert sw.matrix_criteria(x.T, columns, rows) == close(expected)


@pytest.mark.parametrize("matrix", [np.zeros((1, 1)), 3 - 3 * np.eye(2), 0.1 - 0.1 * np.eye(7)])
def test_tiny_and_constant_matrices(matrix):
    assert sw.criteria(matrix) == close({**definitions.of_dissimilarity(matrix), "Affinity": 0})


def test_working_band_by_band_changes_nothing(monkeypatch):
    d = random_dissimilarity(40, levels=50)
    whole = sw.criteria(d)
    monkeypatch.setattr("seriwidget.core.arrays._BAND_CELLS", 100)
    assert sw.criteria(d) == close(whole)


def test_counts_beyond_32_bits():
    n = 3000
    falling = n - np.abs(np.arange(n)[:, None] - np.arange(n))
    np.fill_diagonal(falling, 0)
    scores = sw.criteria(falling)
    assert scores["AR_events"] == -scores["Gradient_raw"] == 2 * comb(n, 3) > 2**32
    assert scores["AR_deviations"] == close(-scores["Gradient_weighted"])
    assert (scores["RGAR"], scores["Rho"]) == close((1, 1))


def test_an_order_can_be_a_result_or_left_out():
    d = random_dissimilarity(6)
    assert sw.criteria(d) == sw.criteria(d, range(6))
    assert sw.criteria(d, sw.seriate(d, "Reverse")) == sw.criteria(d, [5, 4, 3, 2, 1, 0])
    assert list(sw.criteria(d, None, ["ls", "bar"])) == ["LS", "BAR"]


@pytest.mark.parametrize(
    ("order", "name", "options", "message"),
    [
        (None, "AR_event", {}, "Did you mean 'AR_events'"),
        (None, "BAR", {"bb": 2}, "Did you mean 'b'"),
        (None, "BAR", {"b": 0}, "at least 1"),
        (None, "BAR", {"b": 5}, "at most 4"),
        (None, "RGAR", {"w": 5}, "at most 4"),
        (None, "RGAR", {"w": 3, "pct": 5}, "only one"),
        (None, "RGAR", {"relative": "no"}, "True or False"),
        ([0, 1, 2], "LS", {}, "3 entries for 5"),
        ([0, 1, 2, 3, 3], "LS", {}, "repeats"),
    ],
)
def test_bad_arguments_are_explained(order, name, options, message):
    with pytest.raises(sw.InputError, match=message):
        sw.criterion(random_dissimilarity(5), order, name, **options)


def test_gaps_in_a_data_matrix_are_refused():
    with pytest.raises(sw.InputError, match="NaN"):
        sw.matrix_criteria([[1, np.nan]])
