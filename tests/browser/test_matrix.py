"""Data matrices and correlations on the page."""

import numpy as np
from playwright.sync_api import expect


def test_a_table_has_names_and_trees_on_both_axes_and_selects_on_each(show):
    plot = show("sw.datasets.townships().features", "MatrixWidget")
    plot.assert_matches_python()
    expect(plot.message).to_have_text("16 rows, 9 columns")
    x, y, width, height = plot.matrix
    above = plot.marks_at(np.arange(y - 40, y - 10), np.arange(x, x + width))
    beside = plot.marks_at(np.arange(y, y + height), np.arange(x + width + 10, x + width + 40))
    assert above[..., 3].any(axis=1).all()
    assert beside[..., 3].any(axis=0).all()

    assert plot.exact_value(2, 7) == plot.tab.get("w.to_frame().iloc[2, 7]")
    names = plot.tab.get("w.to_frame().index[2], w.to_frame().columns[7]")
    expect(plot.tooltip.locator(".sw-name")).to_have_text(names)
    plot.page.mouse.click(*np.add(plot.point(2.5, 0), (-8, 0)))
    plot.page.mouse.click(*np.add(plot.point(16, 7.5), (0, 12)))
    expect(plot.root.locator(".sw-selection")).to_have_text("1 row, 1 column selected")
    chosen = plot.tab.get("[w.row_order[2]], [w.column_order[7]]")
    plot.tab.expect("w.selection, w.column_selection", chosen)

    for key in ("Escape", "Enter", "s", "c", "Shift+ArrowRight"):
        plot.surface.press(key)
    chosen = plot.tab.get("[w.row_order[8]], np.sort(w.column_order[4:6])")
    plot.tab.expect("w.selection, w.column_selection", chosen)

    plot.choose("method", "Reverse")
    plot.tab.expect("w.column_order", list(range(8, -1, -1)))
    plot.settle().assert_matches_python()


def test_a_tall_signed_table_zooms_to_single_rows_in_every_transform(show):
    plot = show("noise(5000) - 0.4, 'Random'", "MatrixWidget")
    expect(plot.root.locator(".sw-note")).to_contain_text("× 1 cells")  # noqa: RUF001
    plot.button("Zoom in").click()
    plot.assert_viewport(1250, 3750, 0, 3)
    plot.tab.run("w.viewport = (4950, 5000, 0, 3)")
    plot.assert_viewport(4950, 5000, 0, 3)
    for change in ("", "w.transform = 'power'", "w.transform = 'logistic'", "w.limits = (0, 1)"):
        plot.tab.run(change)
        plot.assert_matches_python()


def test_correlations_are_shown_as_such(show):
    plot = show("sw.datasets.psych24().correlation", "MatrixWidget")
    plot.assert_matches_python()
    expect(plot.root.locator(".sw-key-head")).to_contain_text("correlation")
    expect(plot.root.get_by_role("textbox", name="Lower limit")).to_have_value("-1")
    assert plot.exact_value(20, 3) == plot.tab.get("w.to_frame().iloc[20, 3]")
