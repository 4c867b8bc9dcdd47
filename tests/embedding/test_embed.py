import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform
from sklearn.isotonic import IsotonicRegression

import seriwidget as sw
from tests.reference import ONE_MODE, dissimilarity
from tests.support import blobs, random_dissimilarity

ITERATIVE = ["metric", "nonmetric", "sammon"]
METHODS = ["classical", *ITERATIVE]


def inner_products(d):
    centring = np.eye(len(d)) - 1 / len(d)
    return -centring @ np.asarray(d, dtype=float) ** 2 @ centring / 2


def obvious_stress(d, points, method):
    given, found = squareform(np.asarray(d, dtype=float)), pdist(points)
    if method == "classical":
        products = inner_products(d)
        return np.linalg.norm(products - points @ points.T) / np.linalg.norm(products)
    if method == "metric":
        return np.linalg.norm(given - found) / np.linalg.norm(given)
    if method == "sammon":
        apart = given > 0
        return ((given - found)[apart] ** 2 / given[apart]).sum() / given.sum()
    disparities = IsotonicRegression().fit_transform(given.round(10), found)
    return np.linalg.norm(found - disparities) / np.linalg.norm(found)


CASES = {
    "ties and zeros": random_dissimilarity(25, levels=4),
    "many levels": sw.Dissimilarity.from_features(blobs([100, 100], dimensions=6)[0]),
    "duplicates": dissimilarity("iris"),
    "all equal": sw.Dissimilarity(1 - np.eye(80)),
    "float32": sw.Dissimilarity(random_dissimilarity(20).to_numpy().astype(np.float32)),
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("dimensions", [1, 3])
def test_the_stress_is_that_of_the_coordinates(method, case, dimensions):
    e = sw.embed(CASES[case], method, dimensions)
    assert e.coordinates.shape == (len(CASES[case]), dimensions)
    assert e.coordinates.mean(axis=0) == pytest.approx(0, abs=1e-9)
    assert e.stress == pytest.approx(obvious_stress(CASES[case], e.coordinates, method), rel=1e-9)


@pytest.mark.parametrize("name", ONE_MODE)
def test_it_matches_r(name):
    d, answers = dissimilarity(name), ONE_MODE[name]["mds"]
    assert sw.embed(d).eigenvalues == pytest.approx(answers["eigenvalues"], rel=1e-9)
    for method, key in [("sammon", "sammon_stress"), ("nonmetric", "kruskal_stress")]:
        if key in answers:  # R refuses duplicate objects.
            assert sw.embed(d, method).stress <= 1.01 * answers[key] + 1e-20


@pytest.mark.parametrize("method", ITERATIVE)
def test_the_result_is_a_local_minimum(method):
    d = dissimilarity("psych24")
    e = sw.embed(d, method, tolerance=1e-12)
    for shake in np.random.default_rng(0).normal(scale=1e-4, size=(20, len(d), 2)):
        assert obvious_stress(d, e.coordinates + shake, method) > e.stress


@pytest.mark.parametrize("method", ITERATIVE)
def test_bands_add_up_alike_on_any_number_of_cores(method, monkeypatch):
    d = sw.Dissimilarity.from_features(blobs([550, 550], dimensions=4)[0].round())
    results = []
    for cores in (1, 3):
        monkeypatch.setattr("seriwidget.core.threads.core_count", lambda cores=cores: cores)
        results.append(sw.embed(d, method, max_iter=2))
    assert np.array_equal(results[0].coordinates, results[1].coordinates)
    assert results[0].stress == pytest.approx(obvious_stress(d, results[0].coordinates, method))


def test_a_circle_with_its_repeated_eigenvalue_is_recovered():
    turns = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    circle = np.c_[np.cos(turns), np.sin(turns)]
    e = sw.embed(circle, dimensions=3)
    assert pdist(e.coordinates) == pytest.approx(pdist(circle))
    assert e.eigenvalues == pytest.approx([100, 100, 0])


def test_rows_that_are_not_kept_give_the_same_result(monkeypatch):
    d = dissimilarity("wood")
    expected = sw.embed(d).coordinates
    monkeypatch.setattr("seriwidget.embedding.eigen._KEPT_CELLS", 0)
    assert sw.embed(d).coordinates == pytest.approx(expected)


def test_the_negative_share():
    d = dissimilarity("votes")
    values = np.linalg.eigvalsh(inner_products(d))
    expected = -values[values < 0].sum() / np.abs(values).sum()
    assert sw.embed(d).negative_share == pytest.approx(expected)
    assert sw.embed(dissimilarity("iris")).negative_share == 0


def test_nonmetric_scaling_sees_through_a_monotone_distortion():
    distances = pdist(np.random.default_rng(0).random((40, 2)))
    found = pdist(sw.embed(distances**3, "nonmetric").coordinates)
    assert np.corrcoef(found, distances)[0, 1] > 0.999


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("matrix", [[[0]], [[0, 2], [2, 0]], np.zeros((4, 4)), 1 - np.eye(3)])
@pytest.mark.parametrize("dimensions", [2, 5])
def test_the_smallest_inputs_fit_exactly(method, matrix, dimensions):
    e = sw.embed(matrix, method, dimensions)
    assert e.coordinates.shape == (len(matrix), dimensions)
    assert squareform(pdist(e.coordinates)) == pytest.approx(np.array(matrix))
    assert (e.stress, e.negative_share) == pytest.approx((0, 0), abs=1e-12)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_the_unit_does_not_matter(method, unit):
    d = dissimilarity("psych24")
    assert sw.embed(d.matrix * unit, method).stress == pytest.approx(sw.embed(d, method).stress)


@pytest.mark.parametrize("method", ITERATIVE)
@pytest.mark.parametrize("gap", [0, 1e-12, 1e-6])
def test_twins_stay_together_and_do_not_stall_the_descent(method, gap):
    points = blobs([20, 20], dimensions=5, spread=2)[0]
    twinned = np.vstack([points, points + gap * points[::-1]])
    e = sw.embed(twinned, method)
    assert e.coordinates[:40] == pytest.approx(e.coordinates[40:], abs=1e-3)
    assert e.stress <= 1.05 * sw.embed(points, method).stress


@pytest.mark.parametrize("method", ITERATIVE)
def test_it_descends_from_start(method):
    d = dissimilarity("wood")
    first = sw.embed(d, method)
    mirrored = first.coordinates * [-1, 1]
    again = sw.embed(d, method, start=mirrored)
    assert np.array_equal(mirrored, first.coordinates * [-1, 1])
    assert again.coordinates == pytest.approx(mirrored, abs=0.1)
    assert sw.embed(d, method, start=first).stress <= first.stress * (1 + 1e-12)


@pytest.mark.parametrize("method", ITERATIVE)
@pytest.mark.parametrize("spread", [0, 1e-9, 1e9])
def test_a_collapsed_or_misscaled_start_unfolds(method, spread):
    d = dissimilarity("wood")
    start = spread * sw.embed(d).coordinates
    assert sw.embed(d, method, start=start).stress < 1.5 * sw.embed(d, method).stress


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "samon"}, "Did you mean 'sammon'"),
        ({"dimensions": 0}, "dimensions must be a whole number"),
        ({"dimensions": 10**13}, "Use fewer"),
        ({"tolerance": -1}, "tolerance must be"),
        ({"start": np.zeros((3, 2))}, "Classical scaling has no start"),
        ({"method": "metric", "start": np.zeros((3, 3))}, r"shape \(3, 3\), not \(3, 2\)"),
        ({"method": "metric", "start": np.full((3, 2), np.nan)}, "NaN"),
        ({"method": "metric", "start": "pca"}, "not a table of numbers"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(sw.InputError, match=message):
        sw.embed([3, 4, 5], **arguments)
