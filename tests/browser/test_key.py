"""The colour key's controls, the line that explains the plot, and the Order menu."""

import numpy as np
import pytest
from playwright.sync_api import expect

CONCENTRATED = "np.random.default_rng(0).normal(size=(60, 300)), method='Identity'"


def test_the_scale_is_fitted_and_changes_by_click_drag_and_typing(show, tmp_path):
    plot = show(CONCENTRATED)
    clipped, mouse = plot.root.locator(".sw-share"), plot.page.mouse
    fitted = plot.assert_matches_python()
    expect(clipped).to_have_text("15% clipped")
    with plot.tab.busy(tmp_path / "busy"):
        plot.button("Full").click()
        expect(clipped).to_have_text("")
    plot.tab.expect("w.contrast", "full")
    assert np.abs(plot.assert_matches_python() - fitted).max() > 30

    chart = plot.root.locator(".sw-chart").bounding_box()
    mouse.move(chart["x"], y := chart["y"] + chart["height"] - 5)
    mouse.down()
    mouse.move(chart["x"] + 0.75 * chart["width"], y, steps=4)
    mouse.up()
    largest = plot.tab.get("w.data.largest")
    plot.tab.expect("w.limits or ()", [pytest.approx(0.75 * largest, abs=0.2), largest])
    plot.assert_matches_python()

    field = plot.root.get_by_role("textbox", name="Upper limit")
    field.fill("3")
    field.press("Enter")
    assert field.evaluate("field => field.validationMessage").startswith("Type a number above")
    field.fill("24.5")
    field.press("Enter")
    plot.tab.expect("w.limits[1]", 24.5)
    plot.assert_matches_python()
    plot.button("Fitted").click()
    plot.tab.expect("w.contrast, w.limits", ["auto", None])
    assert np.array_equal(plot.assert_matches_python(), fitted)


@pytest.mark.parametrize("sign", ["1", "np.sign(noise(30)[:, :1] - 0.5)"])
def test_ranks_of_very_different_sizes_are_drawn_as_in_python(show, sign):
    values = f"{sign} * 10 ** np.random.default_rng(0).uniform(-9, 3, (30, 20))"
    plot = show(f"{values}, 'Identity', transform='rank'", "MatrixWidget")
    assert len(np.unique(plot.assert_matches_python()[..., 1])) > 100


def test_one_line_explains_the_colours_and_the_triangles(iris):
    guide = iris.root.locator(".sw-guide")
    expect(guide).to_have_text(
        "Dark means close. Above the diagonal: each pair of objects. "
        "Below: averages between clusters."
    )
    iris.tab.run("w.palette, w.labels = ['#000000', '#ffff00'], None")
    expect(guide).to_have_text("Light means close. Both triangles show each pair of objects.")
    iris.choose("palette", "blue-red")
    expect(guide.locator(".sw-swatch")).to_have_count(2)
    iris.choose("palette", "custom")
    iris.tab.expect("w.palette", ["#000000", "#ffff00"])


def test_the_order_menu_leads_with_a_few_methods_and_unfolds_the_rest(cities):
    items = cities.root.get_by_role("menuitemradio")
    cities.root.locator(".sw-method").click()
    expect(items.first).to_have_attribute("data-value", "auto")
    assert 3 <= items.count() <= 6
    cities.root.locator(".sw-more").click()
    expect(items).to_have_count(cities.tab.get("len(sw.methods())"))
    cities.root.locator("[data-value=Reverse]").click()
    cities.tab.expect("w.method", "Reverse")
    cities.root.locator(".sw-method").click()
    expect(items.last).to_have_attribute("aria-checked", "true")
    cities.page.keyboard.press("Escape")
