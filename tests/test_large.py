"""More objects than the matrix can be built for."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.stats import spearmanr
from sklearn.metrics import silhouette_samples

import seriwidget as sw
from seriwidget.core.arrays import inverse
from seriwidget.data.stores import Store
from seriwidget.shading.tiles import cell_means, overview
from tests.support import blobs, ls, path_length, same_up_to_reversal

X, LABELS = blobs([4000, 2500, 1400, 100], dimensions=8, spread=1.5)


@pytest.fixture(autouse=True)
def _never_the_whole_matrix(monkeypatch):
    whole = Store.whole
    monkeypatch.setattr(
        Store, "whole", lambda s: whole(s) if s.size <= 5000 else pytest.fail("Built.")
    )


def gain(d, order):
    return ls(d, order) - d.matrix.sum() * (len(d) + 1) / 3


@pytest.mark.parametrize("metric", ["euclidean", "cityblock", "cosine"])
def test_a_sample_keeps_nearly_all_the_gain_of_a_direct_order(metric):
    positions = inverse(sw.seriate(X, "LS", metric=metric, landmarks=500).order)
    d = sw.Dissimilarity.from_features(X[:1000], metric)
    assert gain(d, positions[:1000].argsort()) > 0.98 * gain(d, sw.seriate(d, "LS").order)


def test_a_line_comes_back_in_order():
    points = np.random.default_rng(0).exponential(size=(20_000, 1))
    order = sw.seriate(points, landmarks=200).order
    assert abs(spearmanr(points[order, 0], np.arange(len(order))).statistic) > 0.99999


def test_close_neighbours_stand_together():
    twins = np.concatenate([X, X + np.random.default_rng(0).normal(scale=1e-3, size=X.shape)])
    one, other = inverse(sw.seriate(twins, landmarks=200).order).reshape(2, -1)
    assert np.mean(np.abs(one - other) == 1) > 0.95


def test_the_order_does_not_depend_on_the_unit_or_on_duplicates():
    assert list(sw.seriate(X, landmarks=100).order) == list(
        sw.seriate(X * 1024, landmarks=100).order
    )
    for points in (np.zeros((6000, 1)), np.arange(6000)[:, None] % 3):
        order = sw.seriate(points, landmarks=100).order
        assert sorted(order) == list(range(6000))
        assert path_length(cdist(points[:3], points[:3]), order % 3) == np.ptp(points)


def test_estimates_are_close_and_marked():
    a = sw.arrange(X, LABELS, "Identity")
    groups = [X[label == LABELS][:1000] for label in a.cluster_order]
    np.testing.assert_allclose(
        a.between, [[cdist(g, h).mean() for h in groups] for g in groups], rtol=0.03
    )
    assert np.abs(a.silhouette - silhouette_samples(X, LABELS)).mean() < 0.03
    assert a.estimated
    assert "estimated" in repr(a)
    assert a.summary()["estimated"].all()
    assert not sw.arrange(X[:100], LABELS[:100], "Identity").estimated


def test_sampled_cells_are_fixed_unbiased_and_show_small_clusters():
    d, order = sw.Dissimilarity.from_features(X), LABELS.argsort()
    step, triangle = overview(d, order)
    means = cell_means(d, order, order[-400:], step)
    np.testing.assert_allclose(means[-50:][np.triu_indices(50)], triangle[-1275:])
    again = cell_means(d, order[80:160], order[-400:], step)
    np.testing.assert_allclose(again, means[10:20], rtol=1e-12)  # BLAS rounds by the block's shape.
    assert means.mean() == pytest.approx(cdist(X, X[order[-400:]]).mean(), rel=0.02)
    assert means[-12:, -12:].mean() < 0.8 * means[-50:-13, -12:].mean()
    assert means[-50:].diagonal().mean() == pytest.approx(means[-50:].diagonal(1).mean(), rel=0.1)


def test_criteria_are_estimated_and_marked(monkeypatch):
    d = sw.Dissimilarity.from_features(X[:3000])
    order = X[:3000, 0].argsort()
    asked = [("BAR", {"b": 3}), ("BAR", {"b": 200}), ("RGAR", {"w": 9, "relative": False})]

    def scores():
        return sw.criteria(d, order) | {str(a): sw.criterion(d, order, a[0], **a[1]) for a in asked}

    exact = scores()
    monkeypatch.setattr(sw.Dissimilarity, "needs_sampling", True)
    monkeypatch.setattr("seriwidget.scoring.estimates._SAMPLE", 1000)
    estimates = scores()
    assert all(repr(value).startswith("≈") for value in estimates.values())
    # Neighbours within a sample are farther apart.
    assert 1 < estimates.pop("Affinity") / exact.pop("Affinity") < 1.25
    assert estimates == pytest.approx(exact, rel=0.1)
    assert sw.compare(d, "Random", "LS")["estimated"].all()


def test_a_map_is_extended_from_a_sample():
    plane = X[:, :2]
    for method in ("classical", "sammon"):
        e = sw.embed(plane, method)
        assert e.estimated
        found, true = (cdist(points[:300], points[:300]) for points in (e.coordinates, plane))
        assert np.abs(found - true).mean() < (1e-9 if method == "classical" else 0.02)


def test_a_small_cluster_beside_large_ones_is_ordered_directly():
    small = np.flatnonzero(LABELS == 3)
    labels = np.where(LABELS == 3, "small", "large")
    order = sw.arrange(X, labels).order
    assert same_up_to_reversal(order[LABELS[order] == 3], small[sw.seriate(X[small]).order])


def test_more_clusters_than_can_be_compared_are_refused():
    values = np.arange(100_000)
    with pytest.raises(sw.InputError, match=r"Comparing 100,000 clusters needs .* annotations"):
        sw.arrange(values[:, None], values)
