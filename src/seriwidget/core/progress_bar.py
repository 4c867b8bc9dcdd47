"""A progress bar that appears once work turns out to be long, and leaves no trace."""

import sys
import time
from html import escape
from typing import Any, Self

from seriwidget.core.hosts import in_jupyter, in_voila

_DELAY = 1.0
_WIDTH = 24


class ProgressBar:
    """Draws in the notebook cell, or on standard error when that is a terminal."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _DELAY
        self._closed = False
        self._display: Any = None
        self._line = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._closed = True
        if self._display:
            self._display.update({"text/plain": ""}, raw=True)
        if self._line:
            self._write("")

    def show(self, message: str, fraction: float | None) -> None:
        """Draw the bar; a fraction of None means that the end is not in sight."""
        # Voilà shows a cell only once it is over, and cannot take a bar out of an Output widget.
        if self._closed or time.monotonic() < self._due or in_voila():
            return
        if in_jupyter():
            value = "" if fraction is None else f' value="{fraction:.3f}"'
            html = f"<progress{value}></progress> {escape(message)}"
            self._publish({"text/html": html, "text/plain": message})
        elif sys.stderr and sys.stderr.isatty():
            if fraction is not None:
                message += f" [{'#' * int(fraction * _WIDTH):.<{_WIDTH}}] {fraction:4.0%}"
            self._write(message)

    def _publish(self, bundle: dict[str, str]) -> None:
        if self._display:
            self._display.update(bundle, raw=True)
        else:
            from IPython.display import display

            self._display = display(bundle, raw=True, display_id=True)

    def _write(self, line: str) -> None:
        sys.stderr.write(f"\r{line:<{len(self._line)}}\r")
        sys.stderr.flush()
        self._line = line
