import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform
from scipy.stats import spearmanr

import seriwidget as sw
from tests.reference import dissimilarity
from tests.support import blobs


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("grid", [(2, 2), (2, 3), (3, 3)])
def test_neighbouring_cells_hold_neighbouring_regions(grid, seed):
    d = dissimilarity("eurodist")
    som = sw.kohonen(d, grid, seed)
    steps = pdist(som.positions[som.labels], "cityblock")
    roads = squareform(d.matrix)
    assert roads[steps == 0].mean() < roads[steps == 1].mean() < roads[steps > 1].mean()
    cell = dict(zip(d.names, som.positions[som.labels], strict=True))
    assert np.abs(cell["Lisbon"] - cell["Madrid"]).sum() <= 1
    assert np.abs(cell["Lisbon"] - cell["Stockholm"]).sum() > 1


@pytest.mark.parametrize("grid", [6, (6,), (1, 6), (6, 1)])
def test_a_chain_follows_a_line(grid):
    line = np.random.default_rng(0).random((120, 1))
    som = sw.kohonen(line, grid)
    assert abs(spearmanr(line[som.prototypes, 0], range(6)).statistic) == pytest.approx(1)


def test_a_grid_unfolds_on_a_square():
    points = np.random.default_rng(0).random((400, 2))
    som = sw.kohonen(points, (4, 4))
    assert np.corrcoef(pdist(points[som.prototypes]), pdist(som.positions))[0, 1] > 0.9


def test_objects_belong_to_their_nearest_prototype():
    d = dissimilarity("ruspini")
    som = sw.kohonen(d, (2, 3), seed=1)
    assert np.array_equal(som.labels, d.matrix[som.prototypes].argmin(axis=0))
    assert np.array_equal(som.labels, sw.kohonen(d, (2, 3), seed=1).labels)


@pytest.mark.parametrize("d", [np.zeros((6, 6)), [[0]] * 5 + [[1]] * 4, [[i] for i in range(6)]])
def test_no_cell_is_empty(d):
    som = sw.kohonen(d, (2, 3))
    assert som.labels[som.prototypes].tolist() == list(range(6))
    assert np.isfinite(som.embed().coordinates).all()


def test_the_projection_runs_from_sammons_map_to_the_grid():
    d = dissimilarity("eurodist")
    som = sw.kohonen(d)
    steps = pdist(som.positions[som.labels])
    steps *= d.largest / steps.max()
    assert som.embed(0).stress == pytest.approx(sw.embed(d, "sammon").stress, rel=0.01)
    assert pdist(som.embed(1).coordinates) == pytest.approx(steps, abs=1)
    hybrid, mixed = som.embed(0.8), 0.2 * squareform(d.matrix) + 0.8 * steps
    stress = ((mixed - pdist(hybrid.coordinates)) ** 2 / mixed).sum() / mixed.sum()
    assert hybrid.stress == pytest.approx(stress)


def test_many_objects_are_mapped_from_a_sample(monkeypatch):
    monkeypatch.setattr("seriwidget.clusters.kohonen.EXACT_LIMIT", 200)
    points, truth = blobs([1500] * 4, dimensions=4)
    d = sw.Dissimilarity.from_features(points)
    som = sw.kohonen(d)
    assert som.estimated
    assert "estimated" in repr(som)
    assert np.array_equal(truth[som.prototypes][som.labels], truth)
    embedding = som.embed()
    assert embedding.estimated
    places = embedding.coordinates
    nearest = np.linalg.norm(places[:, None] - places[som.prototypes], axis=2).argmin(axis=1)
    assert np.array_equal(nearest, som.labels)
    assert not d.in_memory


@pytest.mark.parametrize(
    ("grid", "words"),
    [
        ((2, 2), "at most 3 cells"),
        ((1, 1, 1), "rows, columns"),
        (0, "at least 1"),
        ("2x2", "whole"),
    ],
)
def test_bad_grids_are_named(grid, words):
    with pytest.raises(sw.InputError, match=words):
        sw.kohonen([1, 2, 3], grid)


def test_alpha_is_a_share():
    with pytest.raises(sw.InputError, match="alpha"):
        sw.kohonen([1, 2, 3], 2).embed(1.5)
