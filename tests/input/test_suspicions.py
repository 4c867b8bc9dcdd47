"""Input that is valid but would mislead gets a notice or an error, and ordinary input neither."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.cluster.hierarchy import cophenet, linkage
from scipy.spatial.distance import pdist, squareform
from sklearn import datasets

import seriwidget as sw
from tests.support import blobs

pytestmark = pytest.mark.filterwarnings("error::seriwidget.Notice")

from_features = sw.Dissimilarity.from_features
RNG = np.random.default_rng(0)
WINE = datasets.load_wine(as_frame=True).data
GROUPS = RNG.permutation(60) % 3
LINKS = np.triu(RNG.random((60, 60)) < np.where(GROUPS[:, None] == GROUPS, 0.8, 0.03), 1)
GRAPH = LINKS + LINKS.T


def test_a_dominant_column_is_named_in_python_and_in_the_widget(tmp_path):
    with pytest.warns(sw.Notice, match="wholly from 'proline', .*metric='seuclidean'") as caught:
        w = sw.SeriationWidget(WINE, method="Identity")
    assert [warning.filename for warning in caught] == [__file__]
    assert w._scene["notices"] == [str(caught[0].message)]
    w.save(tmp_path / "plot")
    assert sw.load(tmp_path / "plot")._scene["notices"] == w._scene["notices"]
    w.data = from_features(WINE, "seuclidean")
    assert w._scene["notices"] == []
    with pytest.warns(sw.Notice) as uploaded:
        sw.read(WINE.to_csv(index=False).encode())
    assert [str(warning.message) for warning in uploaded] == [str(caught[0].message)]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (WINE.to_numpy(np.float32), "column 12,"),
        (np.tile(WINE, (100, 1)), "column 12,"),
        (sparse.hstack([sparse.csr_array(WINE), sparse.csr_array((178, 9000))]), "column 12,"),
        (datasets.load_breast_cancer(as_frame=True).data, "'worst area', 'mean area',"),
        (pd.DataFrame(RNG.normal(size=(50, 2)) * [12, 9000], columns=["age", "pay"]), "'pay',"),
    ],
)
def test_dominant_columns_get_a_notice_unless_the_metric_is_named(table, words):
    with pytest.warns(sw.Notice, match=f"wholly from {words}"):
        from_features(table)
    from_features(table, "euclidean")


def test_ordinary_tables_stay_quiet():
    examples = ("iris", "ruspini", "votes", "munsingen", "townships")
    for table in (
        *(getattr(sw.datasets, name)().features for name in examples),
        datasets.load_digits().data[:300],
        datasets.load_diabetes().data,
        datasets.load_diabetes(scaled=False).data,
        datasets.load_linnerud().target,
        np.column_stack([np.arange(30), np.full((30, 5), 0.1)]),
        *(blobs([20, 20], seed)[0] for seed in range(20)),
    ):
        from_features(table)


@pytest.mark.parametrize(
    "graph",
    [
        GRAPH,
        squareform(GRAPH),
        GRAPH * squareform(RNG.lognormal(size=60 * 59 // 2)),
        pd.DataFrame(GRAPH.astype(int)),
        RNG.random(60 * 59 // 2) < 0.85,
        RNG.poisson(np.where(pdist(GROUPS[:, None]) == 0, 8, 1.5)),
        np.eye(4, k=1) + np.eye(4, k=-1),
    ],
)
def test_an_adjacency_matrix_gets_a_notice(graph):
    with pytest.warns(sw.Notice, match="adjacency matrix.*from_similarity"):
        w = sw.SeriationWidget(graph, method="Identity")
    assert "adjacency" in w._scene["notices"][0]
    assert (
        sw.SeriationWidget(graph, method="Identity", metric="precomputed")._scene["notices"] == []
    )


def test_a_large_adjacency_matrix_gets_it_too():
    with pytest.warns(sw.Notice, match="adjacency matrix"):
        sw.Dissimilarity(np.tile(GRAPH, (84, 84)))


def test_the_advice_for_a_sparse_graph_keeps_its_communities_together():
    data = sparse.csr_array(GRAPH)
    with pytest.raises(sw.InputError, match=r"from_similarity\(data.toarray\(\)\)"):
        sw.seriate(data)
    w = sw.SeriationWidget(sw.Dissimilarity.from_similarity(data.toarray()))
    assert np.count_nonzero(np.diff(GROUPS[w.order])) == 2


def test_zeros_between_like_objects_are_no_graph():
    sw.Dissimilarity(GROUPS[:, None] != GROUPS)
    sw.Dissimilarity(pdist(RNG.random((60, 2)) < 0.1))
    sw.Dissimilarity(np.zeros((5, 5)))
    sw.Dissimilarity(pdist(RNG.random((60, 8)) < 0.4, "yule"))
    sw.Dissimilarity(pdist(RNG.normal(size=(60, 3))) > 1.6)
    sw.Dissimilarity(np.floor(pdist(GROUPS[:, None] * 9 + RNG.random((60, 1)) * 1.5)))


@pytest.mark.parametrize("size", [3, 5, 30])
@pytest.mark.parametrize("take", [sw.seriate, sw.Dissimilarity, from_features, sw.SeriationWidget])
def test_a_linkage_is_refused_with_advice_that_works(size, take):
    points = blobs([size])[0]
    Z = linkage(points, "average")
    with pytest.raises(sw.InputError, match=f"SciPy linkage.* {size} objects.*cophenet"):
        take(Z)
    assert len(sw.Dissimilarity(cophenet(Z))) == size
    assert np.array_equal(cophenet(sw.seriate(points, "OLO", linkage=Z).linkage), cophenet(Z))
    assert len(from_features(Z, "euclidean")) == size - 1
