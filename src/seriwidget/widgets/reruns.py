"""Let go of the widgets that a cell made, once it has run again and nobody else needs them.

ipywidgets keeps every widget until it is closed, and IPython keeps every cell's result. Left to
them, each run of a cell would add a matrix to the kernel and a model to the page.

A widget's method `_rest` stops the work that it does only for a page, since a thread would keep
it alive. `_hidden_parts` lists any widgets that it holds out of sight.
"""

import gc
import sys
from collections.abc import Iterator
from typing import Any
from weakref import WeakKeyDictionary, WeakMethod, WeakValueDictionary

from ipywidgets import Widget
from ipywidgets.widgets.widget import _instances

from seriwidget.core.hosts import in_jupyter


class _Cells:
    """Knows which cells, as last run, made or displayed each widget."""

    def __init__(self) -> None:
        self._cells: WeakKeyDictionary[Widget, set[str | None]] = WeakKeyDictionary()
        self._rerun = False

    def note(self, widget: Widget, shell: Any) -> None:
        # Outside a cell, as in a callback, there is no id, and so no rerun.
        cell = (shell.kernel.get_parent() or {}).get("metadata", {}).get("cellId")
        self._cells.setdefault(widget, set()).add(cell)
        shell.events.register("pre_run_cell", self._before)
        shell.events.register("post_run_cell", self._after)

    def _before(self, run: Any) -> None:
        for cells in self._cells.values():
            if run.cell_id and run.cell_id in cells:
                cells.remove(run.cell_id)
                self._rerun = True

    def _after(self, _: object) -> None:
        if self._rerun:
            self._rerun = False
            aside = _set_aside([widget for widget, cells in self._cells.items() if not cells])
            if aside:
                gc.collect()  # A widget closes itself as it goes.
                _instances.update({key: widget for key, widget in aside.items() if widget.comm})


_CELLS = _Cells()


def belongs_to_cell(widget: Widget) -> None:
    """Note that the running cell makes or displays `widget`."""
    if in_jupyter():
        _CELLS.note(widget, sys.modules["IPython"].get_ipython())
    elif "marimo" in sys.modules and _close_disconnected():
        gc.collect()


def parts_of(whole: Any) -> Iterator[Widget]:
    """Yield an open widget, or a collection's, and all they hold: children, marks, layouts."""
    if isinstance(whole, Widget) and whole.comm:
        yield whole
        yield from parts_of([getattr(whole, key) for key in whole.keys])
        yield from parts_of(getattr(whole, "_hidden_parts", list)())
    elif isinstance(whole, list | tuple | dict):
        for part in whole.values() if isinstance(whole, dict) else whole:
            yield from parts_of(part)


def _close_disconnected() -> bool:
    """Finish what marimo begins on a rerun: it closes a widget's connection, but not the widget."""
    ours = [w for w in list(_instances.values()) if type(w).__module__.startswith("seriwidget.")]
    parts = list(parts_of([widget for widget in ours if getattr(widget.comm, "_closed", False)]))
    for part in parts:
        part.close()
    return bool(parts)


def _set_aside(widgets: list[Widget]) -> WeakValueDictionary[str, Widget]:
    """Leave those that no page shows to the user's own references, and return them by id."""
    aside: WeakValueDictionary[str, Widget] = WeakValueDictionary()
    for widget in widgets:
        parts = list(parts_of(widget))
        if not any(part._view_count for part in parts):
            widget._rest()
            _forget_result(widget)
            for part in parts:
                _listen_weakly(part)
                aside[part.model_id] = _instances.pop(part.model_id, part)
    return aside


def _forget_result(widget: Widget) -> None:
    """Take `widget` out of `Out`, where it has the number of an output that is no more."""
    shell = sys.modules["IPython"].get_ipython()
    results = shell.history_manager.output_hist
    for number in [number for number, result in results.items() if result is widget]:
        shell.drop_by_id({f"_{number}": results.pop(number)})


def _listen_weakly(widget: Widget) -> None:
    handler = WeakMethod(widget._handle_msg)
    widget.comm.on_msg(lambda message: (handle := handler()) and handle(message))
