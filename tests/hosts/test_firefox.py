"""The widgets in Firefox. The test holds a twin of each, which says what the page should show."""

import numpy as np
import pytest
from marionette_driver.keys import Keys

import seriwidget as sw
from tests.browser.colors import expected_colors
from tests.browser.hosts import Voila
from tests.hosts.firefox import firefox

DATA = "np.random.default_rng(0).random((1100, 3))"
PLOT = f"""import ipywidgets, numpy as np, seriwidget as sw
w = sw.SeriationWidget({DATA}, method="Identity", height=550)
said = ipywidgets.Label().add_class("said")
def say(_):
    said.value = f"{{len(w.selection)}} {{w.power}}"
w.observe(say, ["selection", "power"])
ipywidgets.VBox([w, said])"""
EXPLORER = """import seriwidget as sw
from sklearn.datasets import load_wine
sw.Explorer(load_wine().data, k=3, method="Identity")"""
DRAWN = ".seriwidget[data-version][data-pending='0']"


@pytest.fixture(scope="module")
def window():
    with firefox() as window:
        yield window


@pytest.fixture(scope="module")
def voila():
    with Voila() as host:
        yield host


@pytest.fixture
def twin():
    return sw.SeriationWidget(np.random.default_rng(0).random((1100, 3)), method="Identity")


def viewport(window):
    return [float(side) for side in window.find(DRAWN).get_attribute("data-viewport").split(",")]


def zoom_in(window):
    """Turn the wheel until each cell is several pixels wide, but too small for its number."""
    window.find(DRAWN)
    window.client.execute_script("document.querySelector('.sw-plot').focus()")
    while (view := viewport(window))[1] - view[0] > 110:
        window.wheel(".sw-cells", 100, -100, -100)
        window.until(lambda: viewport(window) != view)


def shows(window, twin):
    """Tell whether the middle of each cell on the screen has its own colour."""
    top, bottom, left, right = viewport(window)
    rows, columns = (
        np.arange(int(top) + 2, int(bottom) - 2),
        np.arange(int(left) + 2, int(right) - 2),
    )
    pixels = window.screenshot(".sw-cells")
    ys = ((rows + 0.5 - top) / (bottom - top) * pixels.shape[0]).astype(int)
    xs = ((columns + 0.5 - left) / (right - left) * pixels.shape[1]).astype(int)
    errors = np.abs(pixels[np.ix_(ys, xs)] - expected_colors(twin, rows, columns)[..., :3])
    return errors.max() <= 2


def test_zooming_shading_ordering_and_selecting(window, voila, twin):
    window.client.navigate(voila.address_of(voila.write(PLOT)))
    zoom_in(window)
    window.drag(".sw-status", (0, 0), (0, 0))  # The pointer's mark would cover a cell.
    window.until(lambda: shows(window, twin))

    window.drag(".sw-panel input[type=range]", (0, 0), (40, 0))
    twin.transform = "power"
    window.until(lambda: window.find(".said").text)

    def follows_the_slider():
        twin.power = float(window.find(".said").text.split()[1])
        return shows(window, twin)

    window.until(follows_the_slider)
    assert twin.power > 1

    window.find(".sw-method").click()
    window.find(".sw-more").click()
    window.find("[role=menuitemradio][data-value=Reverse]").click()
    window.find(".seriwidget[data-version='2']")
    assert not shows(window, twin)
    twin.method = "Reverse"
    window.until(lambda: shows(window, twin))

    window.find(".sw-search input").send_keys("1017", Keys.ENTER)
    window.until(lambda: window.find(".said").text.startswith("1 "))


def test_a_saved_page_zooms(window, twin, tmp_path):
    twin.to_html(tmp_path / "plot.html")
    window.client.navigate((tmp_path / "plot.html").as_uri())
    zoom_in(window)
    window.drag(".sw-status", (0, 0), (0, 0))
    window.until(lambda: shows(window, twin))


def test_the_explorer_maps_every_object_and_changes_k(window, voila):
    window.client.navigate(voila.address_of(voila.write(EXPLORER)))
    window.until(lambda: window.find(".sw-message").text == "178 objects in 3 clusters")
    window.until(lambda: len(window.client.find_elements("css selector", ".bqplot .dot")) >= 178)
    window.find(".noUi-handle").send_keys(Keys.ARROW_RIGHT)
    window.until(lambda: window.find(".sw-message").text == "178 objects in 4 clusters")
    assert window.screenshot(".sw-cells").std() > 20
