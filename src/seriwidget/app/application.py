"""Voilà with the app's handlers: the process that `serve` starts."""

import json
import os
import sys
import threading
import webbrowser
from collections.abc import Callable
from copy import deepcopy
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from jupyter_server.utils import url_path_join
from tornado.httputil import HTTPServerRequest
from tornado.routing import Matcher, Rule
from traitlets import List, Unicode
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from seriwidget.app.handlers import ForeignHostHandler, LoginHandler, PageHandler
from seriwidget.app.hosts import is_allowed
from seriwidget.app.kernels import PageKernels
from seriwidget.app.server import SETTINGS_VARIABLE, ServerSettings
from seriwidget.app.websocket import KernelSocket

_LARGEST_BODY = 1 << 16  # Uploads come over the websocket.


class _ForeignHost(Matcher):
    def __init__(self, allows: Callable[[str], bool]) -> None:
        self._allows = allows

    def match(self, request: HTTPServerRequest) -> dict[str, Any] | None:
        return None if self._allows(request.host) else {}


class Dashboard(Voila):  # type: ignore[misc]
    """Serves the one notebook."""

    allowed_hosts = List(Unicode()).tag(config=True)

    def load_config_file(self, *arguments: Any, **options: Any) -> None:
        """Read the user's voila.json, as for a `base_url`, but let our own settings win."""
        ours = deepcopy(self.config)
        super().load_config_file(*arguments, **options)
        self.update_config(ours)

    @property
    def display_url(self) -> str:
        """Return the address to open, with the token if there is one."""
        host = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.ip, str(self.ip))
        query = f"?{urlencode({'token': self.token})}" if self.token else ""
        return f"{self._url(f'[{host}]' if ':' in host else host)}{query}"

    def init_settings(self) -> dict[str, Any]:
        """Take every error page from our templates. Jupyter's own fail to render in Voilà."""
        settings = super().init_settings()
        return {**settings, "jinja2_env": settings["voila_jinja2_env"]}

    def init_handlers(self) -> list[Any]:
        """Put our routes before Voilà's. The first that matches wins."""
        allows = partial(is_allowed, bound=self.ip, allowed=self.allowed_hosts)
        route = partial(url_path_join, self.server_url)
        return [
            Rule(_ForeignHost(allows), ForeignHostHandler),
            (route(r"/api/kernels/(?P<kernel_id>[\w-]+)/channels"), KernelSocket),
            *([(route("/login"), LoginHandler)] if self.token else []),
            *(
                (pattern, PageHandler if handler is TornadoVoilaHandler else handler, *rest)
                for pattern, handler, *rest in super().init_handlers()
            ),
        ]

    def listen(self) -> None:
        """Serve until stopped. Tornado would take 100 MB with each request, logged in or not."""
        self.app.listen = partial(self.app.listen, max_body_size=_LARGEST_BODY)
        try:
            super().listen()
        except OSError as error:
            self.stop()
            print(
                f"seriwidget: error: Cannot listen on {self.ip!r} ({error.strerror}). "
                "Give --host an address of this computer.",
                file=sys.stderr,
            )
            sys.exit(2)

    def launch_browser(self) -> None:
        """Open the page. Voilà would go by way of a file that lacks the token, and stays behind."""
        threading.Thread(target=webbrowser.open, args=[self.display_url], daemon=True).start()


def _configuration(settings: ServerSettings) -> Config:
    config = Config()
    config.Voila.ip, config.Voila.port = settings.host, settings.port
    config.Voila.open_browser = settings.browser
    if settings.token:
        config.Voila.token = settings.token
    config.Dashboard.allowed_hosts = list(settings.allowed_hosts)
    config.PageKernels.max_kernels = settings.max_kernels
    config.PageKernels.cull_idle_timeout = settings.idle
    config.PageKernels.cull_interval = max(1, settings.idle // 4)
    config.VoilaConfiguration.update(
        template="seriwidget",
        allow_template_override="NO",
        multi_kernel_manager_class=PageKernels,
        file_denylist=[".*"],
        # Where Notebook 7 is installed, Voilà would load its extension, which fails there.
        extension_denylist=["@jupyter-notebook/lab-extension"],
    )
    return config


def main() -> None:
    """Serve with the settings in the environment, which the kernels do not inherit."""
    config = _configuration(ServerSettings(**json.loads(os.environ.pop(SETTINGS_VARIABLE))))
    application = Dashboard.instance(config=config)
    application.initialize([str(Path(__file__).with_name("app.ipynb"))])
    application.start()


if __name__ == "__main__":
    main()
