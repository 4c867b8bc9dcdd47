"""The dashboard's page, and the notices that stand in for it. Only the server imports this."""

import math
from http import HTTPStatus
from time import monotonic
from typing import Any

from tornado.web import RequestHandler, authenticated
from voila.tornado.handler import TornadoVoilaHandler

from seriwidget.app.kernels import Page

_RETRY = 5  # Seconds until a page that found no free kernel asks again.
_WAITING = "seriwidget-waiting"  # A cookie that tells those requests from reloads.


def _send_notice(handler: RequestHandler, status: HTTPStatus, name: str, **values: Any) -> None:
    template = handler.settings["voila_jinja2_env"].get_template(f"{name}.html")
    handler.set_status(status)
    handler.set_header("Cache-Control", "no-store")
    handler.finish(template.render(**values))


class PageHandler(TornadoVoilaHandler):  # type: ignore[misc]
    """Serves the dashboard if there is room for its kernel."""

    _page: Page | None = None
    _abandoned = False

    @authenticated
    async def get(self, path: str = "") -> None:
        """Start a kernel, and send the page as it is rendered."""
        if path:
            self.send_error(HTTPStatus.NOT_FOUND)
            return
        kernels = self.kernel_manager
        visitor, is_retry = self.current_user.username, bool(self.get_cookie(_WAITING))
        self._page = page = await kernels.admit(visitor, may_be_reload=not is_retry)
        if page is None:
            self.set_cookie(_WAITING, "1", max_age=2 * _RETRY)
            self.set_header("Retry-After", _RETRY)
            status = HTTPStatus.SERVICE_UNAVAILABLE
            _send_notice(self, status, "full", limit=kernels.max_kernels, retry=_RETRY)
            return
        sent = False
        try:
            if self._abandoned:
                return
            _ = self.xsrf_token  # Sets the cookie with which a closing page ends its kernel.
            async for html in self.get_generator():
                if page.kernel_id not in kernels:
                    return
                self.write(html)
                self.flush()
            sent = not self._abandoned
        finally:
            if sent:
                page.last_seen = monotonic()
            else:
                await kernels.shutdown_kernel(page.kernel_id)

    def on_connection_close(self) -> None:
        """Offer the kernel's place to others, since its page will never arrive."""
        self._abandoned = True
        if self._page:
            self._page.last_seen = -math.inf


class LoginHandler(RequestHandler):
    """Asks for the token. Jupyter's form would also offer to write a password to disk."""

    def get(self) -> None:
        """Send a form that leads back to the dashboard."""
        was_wrong = "token=" in self.get_argument("next", "")
        home = self.settings["base_url"]
        _send_notice(self, HTTPStatus.FORBIDDEN, "token", home=home, was_wrong=was_wrong)


class ForeignHostHandler(RequestHandler):
    """Refuses a request that was addressed to another host."""

    def prepare(self) -> None:
        """Refuse, whatever the method."""
        _send_notice(self, HTTPStatus.FORBIDDEN, "foreign", host=self.request.host_name)
