import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seriwidget.shading import tiles
from seriwidget.shading.hcl import hcl_to_hex
from seriwidget.shading.palettes import DIVERGING, SEQUENTIAL, cluster_colors
from seriwidget.shading.quantiles import Quantiles
from seriwidget.shading.transforms import intensity, shade
from tests.reference import DATA
from tests.support import random_dissimilarity, reordered


def slow_means(matrix, step):
    rows, columns = (range(0, side, step) for side in matrix.shape)
    return np.array([[matrix[i : i + step, j : j + step].mean() for j in columns] for i in rows])


@pytest.mark.parametrize("case", json.loads((DATA / "transforms.json").read_text()))
def test_transforms_give_the_shared_vectors(case):
    settings = {key: case[key] for key in ("transform", "power", "threshold", "scale")}
    found = intensity(case["values"], case["range"], **settings)
    np.testing.assert_allclose(found, case["intensities"], atol=1e-9)


def test_ranks_give_the_shared_vectors():
    shared = json.loads((DATA / "ranks.json").read_text())
    quantiles = Quantiles.of(np.array(shared["sample"], float), (-2, 100))
    for name, column in shared["quantiles"].items():
        np.testing.assert_allclose(getattr(quantiles, name), column)
    for case in shared["cases"]:
        scale = case["range"], case["polarity"]
        found = shade(shared["values"], *scale, "rank", 1, None, None, quantiles)
        np.testing.assert_allclose(found, case["shades"], atol=1e-9)


def test_hcl_gives_the_srgb_primaries():
    found = hcl_to_hex(
        [12.18, 127.72, 265.87, 0], [179.04, 135.78, 130.69, 0], [53.24, 87.735, 32.3, 100]
    )
    assert found == ["#ff0000", "#00ff00", "#0000ff", "#ffffff"]


def luminance(stops):
    rgb = np.array([list(bytes.fromhex(stop[1:])) for stop in stops]) / 255
    return rgb**2.2 @ [0.2126, 0.7152, 0.0722]


@pytest.mark.parametrize("name", SEQUENTIAL)
def test_every_palette_darkens_steadily(name):
    assert (np.diff(luminance(SEQUENTIAL[name])) < 0).all()


@pytest.mark.parametrize("name", DIVERGING)
def test_a_diverging_palette_darkens_alike_either_way(name):
    levels = luminance(DIVERGING[name])
    assert (np.diff(levels[len(levels) // 2 :]) < 0).all()
    np.testing.assert_allclose(levels, levels[::-1], atol=0.03)


def test_data_is_shaded_by_size_and_signed_data_about_zero():
    assert shade([2, 3, 6], (2, 6), "high", "power", 2, None, None).tolist() == [0, 1 / 16, 1]
    found = shade([-2, -1, 0, 2, 4], (-2, 4), "signed", "threshold", 1, 2, None)
    assert found.tolist() == [0.25, 0.5, 0.5, 0.75, 1]


def test_clusters_keep_distinct_colours_as_more_arrive():
    assert len(set(cluster_colors(100))) == 100
    assert cluster_colors(100)[:15] == cluster_colors(15)


@given(st.integers(1, 20), st.integers(1, 20), st.integers(1, 7))
def test_reduced_cells_are_means(height, width, step):
    d, order = random_dissimilarity(20), np.random.default_rng(0).permutation(20)
    expected = slow_means(reordered(d, order)[:height, -width:], step)
    np.testing.assert_allclose(tiles.cell_means(d, order[:height], order[-width:], step), expected)


def test_the_overview_is_the_upper_triangle_of_the_means(monkeypatch):
    monkeypatch.setattr(tiles, "OVERVIEW_SIZE", 16)
    monkeypatch.setattr("seriwidget.core.arrays._BAND_CELLS", 400)
    d, order = random_dissimilarity(43), np.random.default_rng(0).permutation(43)
    step, values = tiles.overview(d, order)
    assert step == 3
    np.testing.assert_allclose(values, slow_means(reordered(d, order), 3)[np.triu_indices(15)])
