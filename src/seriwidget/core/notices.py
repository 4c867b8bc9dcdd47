"""Notices: warnings to a script, and a list to code that shows them itself."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

from seriwidget.core.errors import Notice

# `warnings.catch_warnings` would take other threads' warnings too.
_collected: ContextVar[list[str] | None] = ContextVar("seriwidget_notices", default=None)


def notify(message: str, stacklevel: int = 1) -> None:
    """Warn with a `Notice` at the user's own line, unless notices are being collected."""
    collected = _collected.get()
    if collected is None:
        frame: FrameType | None = sys._getframe(stacklevel)
        while frame and frame.f_globals.get("__name__", "").startswith("seriwidget."):
            frame, stacklevel = frame.f_back, stacklevel + 1
        warnings.warn(message, Notice, stacklevel=stacklevel + 1)
    elif message not in collected:
        collected.append(message)


@contextmanager
def collected_notices() -> Iterator[list[str]]:
    """Gather the enclosed work's notices, each once, instead of warning."""
    collected: list[str] = []
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)
