"""A limited number of kernels, one for each page. Only the server's process imports this."""

import asyncio
import math
from contextvars import ContextVar
from dataclasses import dataclass, field
from time import monotonic
from typing import Any
from uuid import uuid4

from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from traitlets import Integer

_LOADING = 120  # Seconds that a page may take to connect, once it has been sent.
_RESERVED = 30  # Seconds until a page without a connection gives way to another visitor's.
_RELOADING = 2  # Seconds by which a reload's request may precede the old page's closing.

_admitted: ContextVar[str] = ContextVar("seriwidget_kernel_id")


@dataclass
class Page:
    """A page's claim on a kernel, from its request until the kernel has ended."""

    visitor: str
    kernel_id: str = field(default_factory=lambda: str(uuid4()))
    connections: int = 0
    has_connected: bool = False
    #: When the page was sent, or last disconnected. Infinite while it is still being sent.
    last_seen: float = math.inf

    @property
    def absence(self) -> float:
        """Return the seconds without a request or a connection; negative while there is one."""
        return -math.inf if self.connections else monotonic() - self.last_seen


class PageKernels(AsyncMappingKernelManager):
    """Starts at most `max_kernels`, and ends each once its page has gone.

    Jupyter counts idle time from the last message. It would end a kernel whose page is still
    loading, or whose reader has paused and then loses the connection for a moment.
    """

    max_kernels = Integer().tag(config=True)

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)  # type: ignore[no-untyped-call]
        self._pages: dict[str, Page] = {}
        self._lock = asyncio.Lock()

    async def admit(self, visitor: str, may_be_reload: bool) -> Page | None:
        """Reserve the kernel that this task starts next, or return None if all are in use.

        A reload need not wait for the visitor's old page to be given up.
        """
        owner = visitor if may_be_reload else None
        deadline = monotonic() + _RELOADING
        while True:
            async with self._lock:
                if len(self._pages) < self.max_kernels or await self._make_room(owner):
                    page = Page(visitor)
                    self._pages[page.kernel_id] = page
                    _admitted.set(page.kernel_id)
                    return page
            if monotonic() > deadline or all(p.visitor != owner for p in self._pages.values()):
                return None
            await asyncio.sleep(0.1)

    def new_kernel_id(self, **arguments: Any) -> str:
        """Return the id that `admit` reserved. Without one, no kernel can start."""
        return _admitted.get()

    def notify_connect(self, kernel_id: str) -> None:
        """Stop counting the page's absence."""
        super().notify_connect(kernel_id)  # type: ignore[no-untyped-call]
        if page := self._pages.get(kernel_id):
            page.connections += 1
            page.has_connected = True

    def notify_disconnect(self, kernel_id: str) -> None:
        """Start counting the page's absence."""
        super().notify_disconnect(kernel_id)  # type: ignore[no-untyped-call]
        if page := self._pages.get(kernel_id):
            page.connections = max(0, page.connections - 1)  # Jupyter may report one twice.
            page.last_seen = monotonic()

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        """End the kernel if its page has gone, or is no longer expected."""
        page = self._pages.get(kernel_id)
        if page and page.absence > max(self.cull_idle_timeout, _LOADING * (not page.has_connected)):
            await self.shutdown_kernel(kernel_id)

    async def shutdown_kernel(self, kernel_id: str, *_: Any, **__: Any) -> None:  # type: ignore[override]
        """End the kernel, unless that has been done, and free its place."""
        async with self._lock:
            await self._end(kernel_id)

    async def _make_room(self, owner: str | None) -> bool:
        """End the kernel that has been without its page for longest, if one can be spared."""
        spare = [
            page
            for page in self._pages.values()
            if page.kernel_id in self and page.absence >= _RESERVED * (page.visitor != owner)
        ]
        if spare:
            await self._end(max(spare, key=lambda page: page.absence).kernel_id)
        return bool(spare)

    async def _end(self, kernel_id: str) -> None:
        try:
            if kernel_id in self:  # It holds nothing to save, and may be too busy to be asked.
                await super().shutdown_kernel(kernel_id, now=True)  # type: ignore[no-untyped-call]
        finally:
            self._pages.pop(kernel_id, None)
