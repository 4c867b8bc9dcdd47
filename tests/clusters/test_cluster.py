import numpy as np
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import pdist
from sklearn.cluster import HDBSCAN
from sklearn.metrics import adjusted_rand_score, silhouette_score

import seriwidget as sw
from seriwidget.clusters.cluster import METHODS, Clusterer
from seriwidget.clusters.medoids import descend
from tests.reference import ONE_MODE, dissimilarity
from tests.support import blobs, random_dissimilarity

R_RUNS = [(name, k) for name, entry in ONE_MODE.items() for k in entry.get("pam", {})]


def medoid_cost(d, labels):
    blocks = (d.matrix[np.ix_(labels == c, labels == c)] for c in set(labels))
    return sum(block.sum(axis=0).min() for block in blocks) / len(d)


@pytest.mark.parametrize(("name", "k"), R_RUNS)
def test_pam_costs_no_more_than_rs(name, k):
    d = dissimilarity(name)
    for seed in range(8):
        cost = medoid_cost(d, sw.cluster(d, int(k), seed=seed))
        assert cost <= 1.001 * ONE_MODE[name]["pam"][k]["mean_cost"]


@pytest.mark.parametrize("levels", [None, 3])
@pytest.mark.parametrize("k", [2, 3, 7])
def test_a_descent_ends_where_no_swap_helps(k, levels):
    for seed in range(5):
        matrix = random_dissimilarity(25, seed, levels).matrix
        medoids = np.arange(k)
        cost = descend(matrix, medoids)
        assert len(set(medoids)) == k
        assert cost == pytest.approx(matrix[medoids].min(axis=0).sum())
        for slot, candidate in np.ndindex(k, 25):
            swapped = [*np.delete(medoids, slot), candidate]
            assert matrix[swapped].min(axis=0).sum() >= cost - 1e-9


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "d",
    [
        sw.Dissimilarity(np.zeros((1, 1))),
        sw.Dissimilarity(np.zeros((7, 7))),
        sw.Dissimilarity(1 - np.eye(7)),
        random_dissimilarity(9, levels=2),
        sw.Dissimilarity.from_features([[0.0]] * 5 + [[1.0]] * 4),
    ],
    ids=["one", "zeros", "equal", "ties", "duplicates"],
)
def test_there_are_exactly_k_clusters(d, method):
    clusterer = Clusterer(d, method)
    for k in range(1, len(d) + 1):
        labels = clusterer.labels(k)
        assigned = labels[labels >= 0] if method == "hdbscan" else labels
        assert list(dict.fromkeys(assigned)) == list(range(k))


@pytest.mark.parametrize("method", ["single", "complete", "average", "ward"])
def test_linkages_are_scipys(method):
    points = np.random.default_rng(0).random((60, 3))
    for k in (2, 5, 17):
        expected = fcluster(linkage(points, method), k, "maxclust")
        assert adjusted_rand_score(expected, sw.cluster(points, k, method)) == 1


@pytest.mark.parametrize("method", METHODS)
def test_blobs_are_found_from_dissimilarities_alone(method):
    points, truth = blobs([30, 20, 25, 15], dimensions=4)
    assert adjusted_rand_score(truth, sw.cluster(pdist(points), 4, method)) == 1


def test_kmeans_heeds_the_metrics_weights():
    points = np.random.default_rng(0).random((40, 2)) * [1, 100]
    points[20:, 0] += 5
    d = sw.Dissimilarity.from_features(points, w=[1, 0])
    assert list(sw.cluster(d, 2, "kmeans")) == [0] * 20 + [1] * 20


def test_hdbscan_leaves_strays_out():
    points, truth = blobs([30, 20, 25], dimensions=4)
    points = np.vstack([points, [[500, 0, 0, 0]]])
    assert adjusted_rand_score([*truth, -1], labels := sw.cluster(points, 3, "hdbscan")) == 1
    assert labels[-1] == -1
    own_choice = HDBSCAN(8, copy=True).fit_predict(points)
    assert (
        adjusted_rand_score(own_choice, sw.cluster(points, None, "hdbscan", min_cluster_size=8))
        == 1
    )


@pytest.mark.parametrize("method", ["pam", "ward", "kmeans"])
def test_a_clusterer_repeats_cluster_and_scores_each_k(method):
    points = np.random.default_rng(0).random((50, 2))
    clusterer = Clusterer(points, method, seed=3)
    for k, width in zip([5, 2, 3], clusterer.silhouettes([5, 2, 3]), strict=True):
        labels = sw.cluster(points, k, method, seed=3)
        assert np.array_equal(clusterer.labels(k), labels)
        assert width == pytest.approx(silhouette_score(points, labels))


@pytest.mark.parametrize("method", METHODS)
def test_many_objects_are_labelled_from_a_sample(method, monkeypatch):
    monkeypatch.setattr("seriwidget.clusters.cluster.EXACT_LIMIT", 300)
    monkeypatch.setattr("seriwidget.clusters.assignment._WORK", 1)
    points, truth = blobs([2400, 2000, 1600], dimensions=4)
    d = sw.Dissimilarity.from_features(points)
    clusterer = Clusterer(d, method)
    requests, block = [], d.block
    monkeypatch.setattr(d, "block", lambda *sides: requests.append(sides) or block(*sides))
    assert adjusted_rand_score(truth, clusterer.labels(3)) == 1
    assert len(requests) <= 1  # Each would be a computation of its own on a Dask array.
    assert clusterer.estimated
    assert not d.in_memory


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"k": 0}, "at least 1"),
        ({"k": 2.5}, "whole number"),
        ({"k": 4}, "k up to 3"),
        ({"k": None}, "hdbscan"),
        ({"k": 2, "method": "wart"}, "Did you mean 'ward'"),
        ({"k": 2, "seed": -1}, "seed"),
        ({"k": 2, "min_cluster_size": 3}, "no min_cluster_size"),
    ],
)
def test_bad_arguments_are_named(arguments, words):
    with pytest.raises(sw.InputError, match=words):
        sw.cluster([1, 2, 3], **arguments)
