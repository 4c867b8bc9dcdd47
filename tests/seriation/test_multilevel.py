"""The kernels that order more objects than can be compared pair by pair."""

import numpy as np

import seriwidget as sw
from seriwidget.seriation.methods.multilevel.neighbours import gather_neighbours
from seriwidget.seriation.methods.multilevel.placement import place


def test_each_object_is_placed_where_its_summed_gain_peaks():
    d = sw.Dissimilarity.from_features(np.random.default_rng(0).random((80, 2)) * [3, 1])
    landmarks = sw.seriate(d.subset(slice(12))).order
    among = d.block(landmarks, landmarks)
    sides = np.sign(np.arange(12) - np.arange(12)[:, None])
    own_balances = (among * sides).sum(axis=1)
    gains = own_balances - d.block(slice(12, None), landmarks) @ sides.T
    passed = np.pad(gains.cumsum(axis=1), ((0, 0), (1, 0))).argmax(axis=1)
    assert np.array_equal(np.ceil(place(d, landmarks, among)[0][12:]).clip(0), passed)


def test_tight_groups_that_an_order_interleaves_are_gathered():
    rng = np.random.default_rng(0)
    groups = rng.permutation(64) % 8
    points = groups[:, None] + rng.normal(scale=1e-3, size=(64, 3))
    order = gather_neighbours(np.arange(64), points)
    assert sorted(order) == list(range(64))
    assert np.count_nonzero(np.diff(groups[order])) == 7
