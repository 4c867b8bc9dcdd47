"""Keep a notebook that is run without a page, as by nbconvert, at its widgets' last state.

A page made from it draws widgets with scripts from the web, and shows nothing if they cannot load.
So each plot is followed by an image, which the widget's style sheet hides once it has loaded.

A widget's method `_final_preview` finishes the work that a page would have started, and returns
its plot as a base64 PNG, or None.
"""

import sys
from dataclasses import dataclass
from typing import Any

from ipywidgets import Box, Widget

from seriwidget.core.hosts import in_batch_run


@dataclass
class _Image:
    widget: Widget
    png: str
    output: Any


_images: list[_Image] = []


def follow_batch_run() -> None:
    """In a batch run, bring the images up to date after each cell."""
    if in_batch_run():
        sys.modules["IPython"].get_ipython().events.register("post_run_cell", _after_cell)


def display_with_image(widget: Widget, bundle: dict[str, Any]) -> None:
    """Display the widget's `bundle`, and its image as an output of its own."""
    from IPython.display import display

    display({kind: data for kind, data in bundle.items() if kind != "image/png"}, raw=True)
    _add_image(widget)


def _add_image(widget: Widget) -> None:
    from IPython.display import display

    if png := widget._final_preview():
        _images.append(_Image(widget, png, display(_bundle(png), raw=True, display_id=True)))


def _after_cell(run: Any) -> None:
    _images[:] = [image for image in _images if image.widget.comm]
    for image in _images:
        if (png := image.widget._final_preview()) and png != image.png:
            image.png = png
            image.output.update(_bundle(png), raw=True)
    for widget in _plots_inside(getattr(run, "result", None)):
        _add_image(widget)


def _plots_inside(box: Any) -> list[Widget]:
    """List the plots in a user's box, which displays them without asking them."""
    if not isinstance(box, Box) or hasattr(box, "_final_preview"):
        return []
    return [
        plot
        for child in box.children
        for plot in ([child] if hasattr(child, "_final_preview") else _plots_inside(child))
        if plot.comm
    ]


def _bundle(png: str) -> dict[str, str]:
    image = f'<img class="seriwidget-image" alt="The plot" src="data:image/png;base64,{png}">'
    return {"text/html": image, "image/png": png}
