"""Ordered categories keep their order, and gaps stay gaps, whichever library holds them."""

import datetime

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import seriwidget as sw

LEVELS = ["low", "mid", "high"]
VALUES = ["high", "low", None, "mid", "low", "high"]
X = np.arange(6.0)[:, None]
ARROW = pa.DictionaryArray.from_arrays(pa.array([2, 0, None, 1, 0, 2]), LEVELS, ordered=True)
COLUMNS = {
    "pandas": (pd.Categorical(VALUES, LEVELS, ordered=True), pd.DataFrame),
    "pandas on arrow": (pd.Series(pd.arrays.ArrowExtensionArray(ARROW)), pd.DataFrame),
    "polars": (pl.Series(VALUES, dtype=pl.Enum(LEVELS)), pl.DataFrame),
    "polars in a dict": (pl.Series(VALUES, dtype=pl.Enum(LEVELS)), dict),
    "arrow": (pa.chunked_array([ARROW[:3], ARROW[3:]]), pa.table),
}


def legend(w):
    return w._scene["rows"]["legends"][0]["labels"]


def cluster_order(w):
    return [label for label in w.arrangement.cluster_order if label is not None]


@pytest.mark.parametrize("kind", COLUMNS)
def test_the_order_shows_in_legends_and_blocks_and_is_saved(kind, tmp_path):
    column, table = COLUMNS[kind]
    w = sw.SeriationWidget(X, column, annotations=table({"x": column}), cluster_method="Identity")
    assert (legend(w), cluster_order(w), w.annotations["x"]) == (LEVELS, LEVELS, VALUES)
    w.save(tmp_path / "plot")
    loaded = sw.load(tmp_path / "plot")
    loaded.method = "OLO"
    assert (legend(loaded), cluster_order(loaded)) == (LEVELS, LEVELS)


@pytest.mark.parametrize("kind", COLUMNS)
def test_gower_counts_the_steps_between_categories(kind):
    column, table = COLUMNS[kind]
    d = sw.Dissimilarity.from_features(table({"x": column, "same": [1] * 6}), "gower")
    assert d.matrix[1].tolist() == [0.5, 0, 0, 0.25, 0, 0.5]


@pytest.mark.parametrize("values", [["a", None, "b", "c"], [1, None, 2, 9]])
@pytest.mark.parametrize("nulls", ["mask", "encode"])
def test_nulls_in_an_arrow_dictionary_are_gaps(values, nulls):
    table = pa.table({"same": [1] * 4, "x": pa.array(values).dictionary_encode(nulls)})
    d = sw.Dissimilarity.from_features(table, "gower")
    assert d.matrix[:2].tolist() == [[0, 0, 0.5, 0.5], [0, 0, 0, 0]]
    assert d.with_annotations(table).annotations["x"] == values
    with pytest.raises(sw.InputError, match=r"not numbers|row 1 column 'x'"):
        sw.Dissimilarity.from_features(table)


def test_the_order_outlasts_subsets_new_data_and_repairs():
    frame, (column, _) = pd.DataFrame(X, [*"abcdef"]), COLUMNS["pandas"]
    d = sw.Dissimilarity.from_features(frame).with_annotations({"x": column})
    assert legend(sw.SeriationWidget(d.subset([0, 1, 3]))) == LEVELS
    explorer = sw.Explorer(d, column, annotations={"x": column}, cluster_method="Identity")
    explorer.data = frame[::-1]
    assert legend(explorer.matrix) == cluster_order(explorer.matrix) == LEVELS
    explorer.rename("mid", "a")
    explorer.split("low")
    assert cluster_order(explorer.matrix) == ["low", "low 2", "a", "high"]
    explorer.undo()
    assert cluster_order(explorer.matrix) == ["low", "a", "high"]
    explorer.close()


def test_numbers_in_an_order_of_their_own_are_no_ramp():
    doses = pd.Categorical([0.5, 2.5, 1.5] * 2, [2.5, 1.5, 0.5], ordered=True)
    assert legend(sw.SeriationWidget(X, annotations={"x": doses})) == ["2.5", "1.5", "0.5"]


def test_gower_measures_dates_in_days():
    days = pd.DataFrame({"day": [datetime.date(2024, 1, day) for day in (1, 2, 5)]})
    assert sw.Dissimilarity.from_features(days, "gower").matrix[0].tolist() == [0, 0.25, 1]
