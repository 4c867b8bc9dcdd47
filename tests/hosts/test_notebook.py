"""Notebook 7."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import ROOT
from tests.browser.lifecycle import Lifecycle
from tests.browser.plot import Plot, screenshot
from tests.hosts.servers import Notebook

CELLS = [
    "from tests.browser.kernel import *\nfrom sklearn.datasets import load_wine\n"
    "X = load_wine().data",
    "w = sw.MatrixWidget(X[:30] / X.max(axis=0), method='Mean', height=300)\nw",
    "explorer = sw.Explorer(X, k=3, method='Identity')\nexplorer",
]


@pytest.fixture(scope="module")
def host():
    with Notebook(env={"PYTHONPATH": str(ROOT)}) as host:
        yield host


class TestNotebook(Lifecycle):
    pass


def test_a_matrix_and_the_explorer_in_the_dark(host, browser):
    window = {"color_scheme": "dark", "viewport": {"width": 1200, "height": 1800}}
    with host.open(browser, *CELLS, **window) as tab:
        expect(tab.page.locator(".seriwidget")).to_have_count(2)
        Plot(tab).settle().assert_matches_python()
        plot = Plot(tab, "explorer.matrix", nth=1).settle()
        plot.assert_matches_python()
        assert screenshot(plot.root.locator(".sw-status")).mean() < 60
        tab.until(lambda: tab.page.locator(".bqplot .dot").count() >= 178)
        tab.page.mouse.click(*plot.cluster_bar(5))
        first_cluster = tab.get("explorer.matrix.arrangement.bounds[1]")
        tab.expect("len(explorer.selection)", first_cluster)
