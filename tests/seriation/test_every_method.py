"""What every registered method owes its callers."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.cluster.hierarchy import is_valid_linkage, leaves_list

import seriwidget as sw
from tests.support import blobs, random_dissimilarity

AWKWARD = {
    "one": np.zeros((1, 1)),
    "two": np.array([[0.0, 2], [2, 0]]),
    "three": np.array([[0.0, 2, 1], [2, 0, 4], [1, 4, 0]]),
    "all zero": np.zeros((6, 6)),
    "all equal": 1 - np.eye(7),
    "duplicates": sw.Dissimilarity.from_features([[0], [5], [0], [5], [0], [2], [9]]).to_numpy(),
    "ties": random_dissimilarity(9, levels=3).to_numpy(),
    "tiny": random_dissimilarity(8).to_numpy() * 1e-12,
    "huge": random_dissimilarity(8).to_numpy() * 1e12,
}
#: Less effort for the slow methods, where the order's quality is not the point.
BRIEF = {
    "GA": {"population": 10, "patience": 3},
    "TSNE": {"max_iter": 300},
    "TSP": {"kicks": 1},
    "UMAP": {"max_iter": 20},
}


def for_each(names):
    """umap-learn compiles at length in each process that uses it, so its tests share a worker."""
    marks = {"UMAP": pytest.mark.xdist_group("umap")}
    return pytest.mark.parametrize(
        "method", [pytest.param(n, marks=marks.get(n, ())) for n in names]
    )


@for_each(sw.methods())
def test_awkward_input_gives_a_valid_order_and_is_left_alone(method):
    for case, matrix in AWKWARD.items():
        given = matrix.copy()
        given.flags.writeable = case != "ties"
        result = sw.seriate(given, method, **BRIEF.get(method, {}))
        assert sorted(result.order) == list(range(len(matrix))), case
        assert result.method == method
        assert np.array_equal(given, matrix), case
        if result.linkage is not None:
            assert is_valid_linkage(result.linkage), case
            assert list(leaves_list(result.linkage)) == list(result.order), case


@for_each(sw.methods())
def test_a_seed_gives_one_order_on_any_number_of_cores(method, monkeypatch):
    size = min(30, sw.methods()[method].max_size or 30)
    d = sw.Dissimilarity.from_features(blobs([10, 10, 10], dimensions=3)[0][:size])
    orders = []
    for cores in (1, 3):
        monkeypatch.setattr("seriwidget.core.threads.core_count", lambda cores=cores: cores)
        orders.append(list(sw.seriate(d, method.lower(), seed=7, **BRIEF.get(method, {})).order))
    assert orders[0] == orders[1]


@for_each(name for name, entry in sw.methods().items() if entry.randomized and name != "Random")
def test_restarts_on_an_executor_give_the_order_of_a_plain_run(method):
    # Tight clusters, among which TSP settles a route of its own first.
    d = sw.Dissimilarity.from_features(blobs([2] * 14, dimensions=8, spread=30)[0])
    options = {"seed": 3, "restarts": 3, **BRIEF.get(method, {})}
    with ThreadPoolExecutor(1) as executor:
        spread = sw.seriate(d, method, executor=executor, **options)
    assert list(spread.order) == list(sw.seriate(d, method, **options).order)


@pytest.mark.parametrize("method", sw.methods())
def test_it_describes_itself(method):
    entry = sw.methods()[method]
    assert entry.summary.endswith(".")
    assert len(entry.summary) <= 90
    assert all(option.description for option in entry.options.values())
