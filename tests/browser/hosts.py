"""Real JupyterLab and real Voilà on loopback, and their pages in a real Chromium.

with chromium() as browser, Voila() as host, host.open(browser, "w = ...; w") as tab:
    tab.run("w.palette = 'grey'")
    assert tab.get("w.palette") == "grey"
"""

import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

from playwright.sync_api import Browser, Page

from tests.browser.chromium import chromium, new_tab
from tests.browser.tab import PATIENCE, Tab

__all__ = ["Host", "JupyterLab", "Voila", "chromium", "new_tab"]

_SESSION = "window.jupyterapp?.shell.currentWidget?.sessionContext"


class Host:
    """A server with Jupyter directories of its own, which serves the folder `notebooks`.

    Its pages take their theme from the browser's colour scheme.
    """

    def __init__(self, python: str = sys.executable, env: Mapping[str, str] | None = None) -> None:
        self._python, self._env = python, env or {}
        self._token = secrets.token_hex(16)

    def __enter__(self) -> Self:
        self._home = Path(tempfile.mkdtemp(prefix="seriwidget-"))
        self.notebooks, self._runtime = self._home / "notebooks", self._home / "runtime"
        self.notebooks.mkdir()
        self._runtime.mkdir()
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self._port = probe.getsockname()[1]
        log = self._home / "server.log"
        with log.open("w") as output:
            self._server = subprocess.Popen(
                [self._python, "-m", *self._arguments()],
                cwd=self.notebooks,
                env=self._environment(),
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
            )
        deadline = time.monotonic() + PATIENCE
        while not self._listening():
            if self._server.poll() is not None or time.monotonic() > deadline:
                said = log.read_text()
                self.__exit__()
                raise RuntimeError(f"{type(self).__name__} did not start:\n{said}")
            time.sleep(0.05)
        return self

    def __exit__(self, *_: object) -> None:
        self._server.terminate()
        try:
            self._server.wait(PATIENCE)
        finally:
            self._server.kill()
            shutil.rmtree(self._home, ignore_errors=True)

    def write(self, *cells: str) -> str:
        """Save a notebook of these code cells, and return its name."""
        name = f"{secrets.token_hex(4)}.ipynb"
        blank = {"cell_type": "code", "execution_count": None, "outputs": ()}
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        notebook = {
            "cells": [{**blank, "metadata": {}, "source": cell} for cell in cells],
            "metadata": {"kernelspec": kernel},
            "nbformat": 4,
            "nbformat_minor": 4,
        }
        (self.notebooks / name).write_text(json.dumps(notebook))
        return name

    @contextmanager
    def open(self, browser: Browser, *cells: str, **options: Any) -> Iterator[Tab]:
        """Run these cells in a new kernel and page. `options` go to Playwright's context."""
        with new_tab(browser, **options) as tab:
            self.visit(tab, self.write(*cells))
            yield tab

    def visit(self, tab: Tab, name: str) -> None:
        """Run the notebook of this name, and connect `tab` to its kernel."""
        kernel = self._run(tab.page, name)
        tab.connect(next(self._runtime.rglob(f"kernel-{kernel}.json")))

    def convert(self, name: str) -> Path:
        """Run the notebook of this name with nbconvert, and return the page that it makes."""
        command = [self._python, "-m", "nbconvert", "--execute", "--to", "html", name]
        subprocess.run(command, cwd=self.notebooks, env=self._environment(), check=True)
        return (self.notebooks / name).with_suffix(".html")

    def _url(self, path: str) -> str:
        return f"http://127.0.0.1:{self._port}/{path}?token={self._token}"

    def _listening(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self._port)) == 0

    def _environment(self) -> dict[str, str]:
        folders = {
            "IPYTHONDIR": "ipython",
            "JUPYTER_CONFIG_DIR": "config",
            "JUPYTER_DATA_DIR": "data",
            "JUPYTER_RUNTIME_DIR": "runtime",
        }
        return {
            **{k: v for k, v in os.environ.items() if not k.startswith(("JUPYTER", "MPLBACKEND"))},
            **{name: str(self._home / folder) for name, folder in folders.items()},
            "PATH": os.pathsep.join([str(Path(self._python).parent), os.environ["PATH"]]),
            **self._env,
        }

    def _arguments(self) -> list[str]:
        raise NotImplementedError

    def _run(self, page: Page, name: str) -> str:
        """Show the notebook with all its cells started, and return its kernel's id."""
        raise NotImplementedError


class JupyterLab(Host):
    _MODULE = "jupyterlab"
    _OPTIONS: tuple[str, ...] = (
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    )

    def command(self, page: Page, name: str) -> None:
        """Start one of the application's commands."""
        page.evaluate("name => void jupyterapp.commands.execute(name)", name)

    def run_cell(self, page: Page, index: int) -> None:
        page.evaluate(f"jupyterapp.shell.currentWidget.content.activeCellIndex = {index}")
        self.command(page, "notebook:run-cell")

    def reload(self, page: Page) -> None:
        """Save the notebook, and load the page again."""
        page.evaluate("jupyterapp.shell.currentWidget.context.save()")
        page.reload()

    def restart(self, page: Page) -> None:
        """Restart the kernel, as the menu does once that is confirmed."""
        page.evaluate(f"{_SESSION}.restartKernel().then(() => null)")

    def _arguments(self) -> list[str]:
        settings = self._home / "config/lab/user-settings/@jupyterlab/apputils-extension"
        settings.mkdir(parents=True)
        (settings / "notification.jupyterlab-settings").write_text(
            json.dumps({"fetchNews": "false", "checkForUpdates": False})
        )
        (settings / "themes.jupyterlab-settings").write_text(json.dumps({"adaptive-theme": True}))
        return [
            self._MODULE,
            "--no-browser",
            "--allow-root",
            "--expose-app-in-browser",
            "--ip=127.0.0.1",
            f"--port={self._port}",
            "--ServerApp.port_retries=0",
            f"--IdentityProvider.token={self._token}",
            *self._OPTIONS,
        ]

    def _load(self, page: Page, name: str) -> None:
        # A workspace of its own keeps the notebooks of earlier pages from opening again.
        page.goto(self._url(f"lab/workspaces/{secrets.token_hex(4)}/tree/{name}"))

    def _run(self, page: Page, name: str) -> str:
        kernel = f"{_SESSION}?.session?.kernel"
        self._load(page, name)
        page.wait_for_function(f"{kernel}?.status === 'idle'")
        page.evaluate("jupyterapp.restored.then(() => jupyterapp.shell.collapseLeft())")
        self.command(page, "notebook:run-all-cells")
        page.locator(".jp-InputPrompt", has_text=re.compile(r"\[[*\d]")).first.wait_for()
        return str(page.evaluate(f"{kernel}.id"))


class Voila(Host):
    def address_of(self, name: str) -> str:
        return self._url(f"voila/render/{name}")

    def _arguments(self) -> list[str]:
        return [
            "voila",
            "--no-browser",
            "--Voila.ip=127.0.0.1",
            f"--port={self._port}",
            "--Voila.port_retries=0",
            f"--token={self._token}",
            f"--Voila.connection_dir_root={self._runtime}",
            "--show_tracebacks=True",
            "--VoilaConfiguration.extension_denylist=@jupyter-notebook/lab-extension",
        ]

    def _run(self, page: Page, name: str) -> str:
        dark = page.evaluate("matchMedia('(prefers-color-scheme: dark)').matches")
        page.goto(self.address_of(name) + ("&theme=dark" if dark else ""))
        return str(json.loads(page.text_content("#jupyter-config-data") or "")["kernelId"])
