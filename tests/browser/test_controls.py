"""Sliders, menus, selecting and finding, and what of them reaches Python."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.hosts import JupyterLab
from tests.browser.plot import Plot


def test_the_slider_recolours_while_dragged_and_while_the_kernel_is_busy(iris, tmp_path):
    def darkness():
        return 255 - iris.colors([75], [25])[0, 0, :3].mean()

    mouse = iris.page.mouse
    box = iris.root.get_by_role("slider", name="Power").bounding_box()
    middle = box["y"] + box["height"] / 2
    with iris.tab.busy(tmp_path / "busy"):
        mouse.move(box["x"] + box["width"] / 2, middle)
        mouse.down()
        for share in (0.6, 0.7, 0.8):
            before = darkness()
            mouse.move(box["x"] + share * box["width"], middle)
            iris.tab.until(lambda before=before: darkness() < before - 10, "a lighter picture")
        mouse.up()
    iris.tab.expect("w.transform, w.power", ["power", pytest.approx(4, abs=0.6)])
    iris.assert_matches_python()


def test_menus_and_sliders_set_the_shading_in_python(iris):
    iris.choose("palette", "greens")
    iris.choose("transform", "logistic")
    iris.root.get_by_role("slider", name="Threshold").fill("0.25")
    iris.root.get_by_role("slider", name="Scale").fill("-2")
    quarter = pytest.approx(iris.tab.get("w.data.to_numpy().max()") / 4, rel=0.03)
    iris.tab.expect(
        "w.palette, w.transform, w.threshold, w.scale", ["greens", "logistic", quarter, quarter]
    )
    iris.assert_matches_python()


def test_the_options_reach_python(iris):
    iris.button("Options").click()
    iris.root.get_by_label("Upper triangle").select_option("none")
    iris.root.get_by_label("Aggregation").select_option("hausdorff")
    iris.root.get_by_label("Cluster order").select_option("Reverse")
    iris.page.keyboard.press("Escape")
    iris.tab.expect("w.upper, w.aggregation, w.cluster_method", ["none", "hausdorff", "Reverse"])
    iris.assert_matches_python()


def test_a_drag_along_the_diagonal_selects_and_shift_adds(iris):
    order = iris.tab.get("w.order")
    iris.drag((10.5, 10.5), (29.5, 29.5))
    iris.tab.expect("w.selection", sorted(order[10:30]))
    iris.page.keyboard.down("Shift")
    iris.drag((109.5, 109.5), (100.5, 100.5))
    iris.page.keyboard.up("Shift")
    iris.tab.expect("w.selection", sorted(order[10:30] + order[100:110]))
    iris.button("Clear selection").click()
    iris.tab.expect("w.selection", [])


def test_a_click_on_a_clusters_name_selects_its_members(iris):
    x, y = iris.cluster_bar(75)
    iris.page.mouse.click(x - 20, y)
    iris.tab.expect("w.selection", iris.tab.get("np.flatnonzero(IRIS.classes == 'versicolor')"))


def test_pythons_selection_is_marked_and_follows_its_objects(cities):
    def marked():
        x, y, _, height = cities.matrix
        margin = cities.marks_at(y + (np.arange(21) + 0.5) * height / 21, [x - 3])
        return np.flatnonzero(margin[:, 0, 3] > 200).tolist()

    assert marked() == []
    cities.tab.run("w.selection = w.order[[3, 4, 9]]")
    expect(cities.root).to_have_attribute("data-selected", "3")
    assert marked() == [3, 4, 9]
    cities.tab.run("w.order = w.order[::-1]")
    cities.settle()
    assert marked() == [11, 16, 17]


def test_find_selects_an_object_and_goes_there(show):
    plot = show("sw.Dissimilarity.from_features(noise(200), names=[f'n{i}.' for i in range(200)])")
    position = 120
    index = plot.tab.get(f"w.order[{position}]")
    plot.surface.press("/")
    plot.page.keyboard.type(f"N{index}.")
    expect(plot.root.locator(".sw-results [role=option]")).to_have_text([f"n{index}."])
    plot.page.keyboard.press("Enter")
    plot.tab.expect("w.selection", [index])
    plot.assert_viewport(108, 133, 108, 133)


def test_the_method_menu_reorders_in_the_background_with_progress(cities):
    cities.choose("method", "Held")
    expect(cities.message).to_contain_text("Held")
    progress = cities.root.locator("progress")
    cities.tab.until(lambda: 0.2 < progress.evaluate("bar => bar.value") <= 0.4, "progress")
    assert cities.tab.get("w.method") == "auto"
    cities.assert_matches_python()
    cities.tab.run("release.set()")
    cities.tab.expect("w.method, w.order", ["Held", list(range(20, -1, -1))])
    expect(progress).to_be_hidden()
    cities.assert_matches_python()


def test_cancel_and_failure_keep_the_picture_and_put_the_menu_back(cities):
    menu, before = cities.root.locator(".sw-method"), cities.darkness()
    cities.choose("method", "Held")
    expect(menu).to_contain_text("Held")
    cities.button("Cancel").click()
    expect(menu).to_contain_text("auto")
    expect(cities.message).to_have_text("21 objects")

    cities.choose("method", "Failing")
    expect(cities.message).to_have_text("ZeroDivisionError: division by zero")
    expect(menu).to_contain_text("auto")
    assert cities.tab.get("w.method") == "auto"
    assert np.array_equal(cities.darkness(), before)


def test_the_newest_choice_of_method_wins(cities):
    cities.choose("method", "Held")
    expect(cities.message).to_contain_text("Held")
    cities.choose("method", "Identity")
    cities.tab.expect("w.method, w.order", ["Identity", list(range(21))])
    expect(cities.root).to_have_attribute("data-status", "idle")
    cities.assert_matches_python()


def test_a_choice_that_a_running_cell_holds_up_says_so(cities, host, tmp_path):
    with cities.tab.busy(tmp_path / "busy"):
        cities.choose("method", "Identity")
        # JupyterLab may hand widgets' messages to a thread of their own, where nothing waits.
        done = cities.page.locator(".seriwidget[data-version='2']")
        waiting = cities.message.filter(has_text="Waiting for the kernel")
        expect(waiting.or_(done) if isinstance(host, JupyterLab) else waiting).to_be_visible()
    cities.tab.expect("w.method", "Identity")
    expect(cities.message).to_have_text("21 objects")


def test_a_method_for_smaller_data_cannot_be_chosen(cities):
    cities.root.locator(".sw-method").click()
    cities.root.locator(".sw-more").click()
    expect(cities.root.locator("[data-value=Tiny]")).to_have_attribute("aria-disabled", "true")
    cities.page.keyboard.press("Escape")


def test_a_slow_first_picture_says_what_it_waits_for(tab):
    tab.run("w = sw.SeriationWidget(CITIES, method='Held'); stage.children = [w]")
    plot = Plot(tab)
    expect(plot.message).to_have_text("Ordering with Held")
    tab.run("release.set()")
    plot.settle().assert_matches_python()


def test_a_notice_about_the_data_shows_until_it_is_dismissed(show):
    plot = show("IRIS.features * [1, 1, 1000, 1]")
    notice = plot.tab.page.locator(".sw-notices")
    expect(notice).to_contain_text("almost wholly from")
    plot.button("Dismiss notice").click()
    expect(notice).to_be_hidden()
    plot.tab.run("w.data = IRIS.features * [1000, 1, 1, 1]")
    expect(notice).to_be_visible()
    plot.tab.run("w.data = IRIS.features")
    expect(notice).to_be_hidden()
