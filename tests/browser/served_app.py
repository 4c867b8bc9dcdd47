"""The real `seriwidget app` command as a host."""

import json
import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPResponse
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import Browser, Page

from tests.browser.chromium import new_tab
from tests.browser.hosts import Host
from tests.browser.tab import PATIENCE, Tab


def kernel_of(html: str) -> str:
    """Return the id of a page's kernel."""
    return str(re.findall(r'"kernelId": "([\w-]+)"', html)[0])


class ServedApp(Host):
    """Runs the command with these arguments, in the folder `notebooks`."""

    def __init__(self, *arguments: object) -> None:
        super().__init__()
        self._given = [str(argument) for argument in arguments]

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self._port}"

    @property
    def process(self) -> psutil.Process:
        return psutil.Process(self._server.pid)

    def log(self) -> str:
        return (self._home / "server.log").read_text()

    @contextmanager
    def request(self, path: str = "/", **headers: str) -> Iterator[HTTPResponse]:
        """Yield the reply once its headers are in. Leaving the block hangs up."""
        with closing(HTTPConnection("127.0.0.1", self._port, timeout=PATIENCE)) as connection:
            connection.request("GET", path, headers=headers)
            with connection.getresponse() as reply:
                yield reply

    def get(self, path: str = "/", **headers: str) -> tuple[int, str]:
        """Return the status and the text, without following a redirect."""
        with self.request(path, **headers) as reply:
            return reply.status, reply.read().decode()

    def kernels(self) -> list[Path]:
        """Return the connection files of the kernels that are running."""
        return list(self._runtime.rglob("kernel-*.json"))

    @contextmanager
    def page(self, browser: Browser, theme: str = "light", **options: Any) -> Iterator[Tab]:
        """Open the app, whose kernel knows it as `app`."""
        with new_tab(browser, **options) as tab:
            self.visit(tab, f"?theme={theme}")
            yield tab

    def _arguments(self) -> list[str]:
        return ["seriwidget", "app", "--no-browser", f"--port={self._port}", *self._given]

    def _environment(self) -> dict[str, str]:
        # Voilà keeps its kernels' connection files in the temporary directory.
        return {**super()._environment(), "TMPDIR": str(self._runtime)}

    def _run(self, page: Page, name: str) -> str:
        page.goto(f"{self.address}/{name}")
        return str(json.loads(page.text_content("#jupyter-config-data") or "")["kernelId"])
