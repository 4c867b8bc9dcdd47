"""marimo. The test holds a twin of the widget, which says what the page should show."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import seriwidget as sw
from tests.browser.colors import expected_colors
from tests.browser.conftest import ROOT
from tests.browser.plot import Plot, screenshot
from tests.hosts.servers import Marimo

CELLS = [
    "import weakref, marimo as mo, seriwidget as sw\n"
    "from tests.browser.kernel import noise, release",
    "made = weakref.WeakSet()\nagain = mo.ui.button(label='Again')\n"
    "mo.hstack([again, go := mo.ui.button(label='Go', on_click=lambda _: release.set())])",
    "plot = mo.ui.anywidget(sw.SeriationWidget(noise(1100), method='Identity', height=400))\nplot",
    "mo.md(f'Python has {plot.selection} and {plot.method}')",
    "again\nbare = sw.SeriationWidget(noise(20), method='Identity', height=200)\n"
    "made.add(bare)\nbare",
    "mo.md(f'{len(made)} alive, the last is {bare.model_id}')",
]


class Twin(Plot):
    """A plot whose colours are expected from a widget in this process."""

    def __init__(self, tab, size, nth):
        super().__init__(tab, nth=nth)
        features = np.random.default_rng(0).random((size, 3))
        self.twin = sw.SeriationWidget(features, method="Identity")
        expect(self.root).to_have_attribute("data-pending", "0")

    def expected_colors(self, rows, columns):
        return expected_colors(self.twin, rows, columns)


@pytest.fixture(scope="module")
def host():
    with Marimo(env={"PYTHONPATH": str(ROOT)}) as host:
        yield host


@pytest.fixture(scope="module")
def tab(host, browser):
    window = {"color_scheme": "dark", "viewport": {"width": 1200, "height": 1900}}
    with host.open(browser, *CELLS, **window) as tab:
        expect(tab.page.locator(".seriwidget[data-version]")).to_have_count(2)
        yield tab
        tab.assert_quiet()


@pytest.fixture(scope="module")
def plot(tab):
    return Twin(tab, 1100, nth=0)


def said(tab, pattern):
    return tab.page.locator(".markdown").filter(has_text=re.compile(pattern))


def test_a_selection_reruns_the_cells_that_use_it_and_tiles_follow_the_zoom(tab, plot):
    plot.root.get_by_role("combobox", name="Find an object").fill("1017")
    tab.page.keyboard.press("Enter")
    expect(said(tab, "Python has")).to_contain_text("[1017]")
    expect(plot.root).to_have_attribute("data-step", "1")
    plot.assert_matches_python()


def test_a_method_from_the_menu_shows_progress_and_then_reruns_those_cells(tab, plot):
    plot.choose("method", "Held")
    expect(plot.message).to_have_text("Ordering with Held")
    tab.until(lambda: float(plot.root.locator("progress").get_attribute("value") or 0) > 0.2)
    expect(said(tab, "Python has")).to_contain_text("Identity")
    tab.page.get_by_role("button", name="Go", exact=True).click()
    expect(said(tab, "Python has")).to_contain_text("Held")
    expect(plot.root).to_have_attribute("data-version", "2")


def test_exports_download(plot):
    assert len(plot.download("order").path().read_text().splitlines()) == 1101
    assert plot.download("png").path().read_bytes().startswith(b"\x89PNG")


def test_the_widget_has_the_pages_dark_background(tab, plot):
    own = screenshot(plot.root)[1, 1]
    assert own.max() < 60
    assert np.array_equal(own, screenshot(tab.page)[5, 600])


def test_a_bare_widget_draws_and_its_reruns_do_not_pile_up(tab):
    report = said(tab, "alive")
    for _ in range(4):
        last = report.inner_text()
        tab.page.get_by_role("button", name="Again").click()
        expect(report).not_to_have_text(last)
    assert int(report.inner_text().split()[0]) <= 2
    Twin(tab, 20, nth=1).assert_matches_python()


def test_the_manuals_example(host, browser):
    manual = (ROOT / "docs/hosts.md").read_text("utf-8")
    with host.open(browser, *re.findall(r"```py\n(.*?)\n```", manual, re.DOTALL)) as tab:
        plot = Plot(tab)
        expect(plot.root).to_have_attribute("data-pending", "0")
        tab.page.mouse.click(*plot.cluster_bar(5))
        expect(tab.page.get_by_text("50 rows").first).to_be_attached()
