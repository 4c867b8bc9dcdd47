"""Real Notebook 7 and real marimo on loopback."""

import secrets
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from playwright.sync_api import Browser, Page

from tests.browser.chromium import new_tab
from tests.browser.hosts import Host, JupyterLab
from tests.browser.tab import Tab

_MARIMO_SETTINGS = """
[display]
theme = "system"
[runtime]
auto_instantiate = true
"""


class Notebook(JupyterLab):
    _MODULE = "notebook"
    _OPTIONS = ()

    def _load(self, page: Page, name: str) -> None:
        page.goto(self._url(f"notebooks/{name}"))


class Marimo(Host):
    """marimo's editor. Its kernels have no side door, so what they know must be shown in cells."""

    def write(self, *cells: str) -> str:
        name = f"{secrets.token_hex(4)}.py"
        bodies = (f"@app.cell\ndef _():\n{textwrap.indent(cell, '    ')}\n" for cell in cells)
        (self.notebooks / name).write_text(
            "\n".join(["import marimo\napp = marimo.App()\n", *bodies])
        )
        return name

    @contextmanager
    def open(self, browser: Browser, *cells: str, **options: Any) -> Iterator[Tab]:
        with new_tab(browser, **options) as tab:
            file = self.write(*cells)
            tab.page.goto(f"http://127.0.0.1:{self._port}/?access_token={self._token}&file={file}")
            yield tab

    def _arguments(self) -> list[str]:
        settings = self._home / "config/marimo"
        settings.mkdir(parents=True)
        (settings / "marimo.toml").write_text(_MARIMO_SETTINGS)
        return [
            *("marimo", "edit", "--headless", "--skip-update-check", "--no-sandbox"),
            "--host=127.0.0.1",
            f"--port={self._port}",
            f"--token-password={self._token}",
        ]

    def _environment(self) -> dict[str, str]:
        folders = {
            "XDG_CONFIG_HOME": "config",
            "XDG_STATE_HOME": "state",
            "XDG_CACHE_HOME": "cache",
        }
        own = {name: str(self._home / folder) for name, folder in folders.items()}
        return {**super()._environment(), **own}
