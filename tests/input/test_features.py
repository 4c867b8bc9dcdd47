import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist, squareform

import seriwidget as sw
from seriwidget.data.metrics import _SCIPY_METRICS

from_features = sw.Dissimilarity.from_features
BINARY = ("dice", "hamming", "jaccard", "rogerstanimoto", "russellrao", "sokalsneath", "yule")


@pytest.mark.parametrize("metric", _SCIPY_METRICS)
def test_each_metric_equals_scipys_over_several_bands(metric):
    X = np.random.default_rng(0).random((300, 24))
    X = X < 0.5 if metric in BINARY else X
    found = from_features(X, metric.upper()).matrix
    np.testing.assert_allclose(found, squareform(pdist(X, metric)), atol=1e-12)
    assert np.array_equal(found, found.T)


def test_options_reach_the_metric():
    assert from_features([[0, 0], [1, 1]], "minkowski", p=3).largest == pytest.approx(2 ** (1 / 3))
    with pytest.raises(sw.InputError, match=r"euclidean metric failed with options \['p'\]"):
        from_features([[0, 0], [1, 1]], p=3)


def test_float32_stays_and_the_index_gives_names():
    d = from_features(pd.DataFrame(np.eye(2, 3, dtype=np.float32), index=["a", "b"]))
    assert (d.dtype, d.names) == (np.float32, ["a", "b"])


def test_a_callable_takes_any_objects():
    d = from_features(["a", "abc", "ab"], lambda one, other: abs(len(one) - len(other)))
    assert squareform(d.to_numpy()).tolist() == [2, 1, 1]
    with pytest.raises(sw.InputError, match="negative"):
        from_features([[1], [2]], lambda one, other: (one - other).sum())


def test_gower_averages_over_the_columns_that_both_rows_have():
    frame = pd.DataFrame(
        {
            "size": [0, 10, 5],
            "colour": ["red", "blue", None],
            "grade": pd.Categorical(["low", "mid", "high"], ["low", "mid", "high"], ordered=True),
            "constant": 1.0,
        }
    )
    expected = [(1 + 1 + 0.5) / 4, (0.5 + 1) / 3, (0.5 + 0.5) / 3]
    np.testing.assert_allclose(squareform(from_features(frame, "gower").to_numpy()), expected)


@pytest.mark.parametrize(
    ("X", "metric", "words"),
    [
        (pd.DataFrame({"x": [1, np.nan]}, ["a", "b"]), "euclidean", "row 'b' column 'x'.*gower"),
        (pd.DataFrame({"x": [1, 2], "kind": ["a", "b"]}), "euclidean", "'kind'.*gower"),
        ([[-1, -2], [1, 2]], "braycurtis", r"\(0, 1\).*another metric"),
        ([[0, 0], [1, 2]], "euclidian", "Did you mean 'euclidean'"),
        ([1, 2, 3], "euclidean", "reshape"),
        (np.arange(6000)[:, None] - 2750, "braycurtis", r"\(0, 5500\)"),
    ],
)
def test_bad_features_are_refused(X, metric, words):
    with pytest.raises(sw.InputError, match=words):
        from_features(X, metric)


@pytest.mark.parametrize("table", [pl.DataFrame, pa.table])
def test_polars_and_arrow_tables_take_names_from_a_first_text_column(table):
    features = table({"id": ["a", "b", "c"], "x": [0, 3, 0], "y": [0.0, 4.0, 1.0]})
    w = sw.SeriationWidget(features, labels=features["id"], annotations=features)
    assert (w.data.names, w.data.matrix[0, 1]) == (["a", "b", "c"], 5)
    assert w.labels.tolist() == w.annotations["id"] == ["a", "b", "c"]
    square = sw.Dissimilarity(table({"": ["a", "b"], "b": [2, 0], "a": [0, 2]}))
    assert (square.names, square.largest) == (["a", "b"], 2)


@pytest.mark.parametrize("metric", ["euclidean", "cosine", "cityblock", "jaccard"])
def test_sparse_features_equal_dense_ones(metric):
    X = sparse.random_array((40, 30_000), density=0.01, random_state=0)
    np.testing.assert_allclose(from_features(X, metric), from_features(X.toarray(), metric))
