"""An installed Firefox, driven through Marionette, since Playwright needs a build of its own."""

import io
import json
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from marionette_driver.marionette import Marionette, WebElement
from PIL import Image

from tests.browser.tab import PATIENCE

_SWITCHED_OFF = [
    "app.normandy.enabled",
    "app.update.enabled",
    "browser.newtabpage.enabled",
    "browser.region.update.enabled",
    "browser.safebrowsing.downloads.enabled",
    "browser.safebrowsing.malware.enabled",
    "browser.safebrowsing.phishing.enabled",
    "browser.search.update",
    "datareporting.healthreport.uploadEnabled",
    "datareporting.policy.dataSubmissionEnabled",
    "dom.push.connection.enabled",
    "extensions.getAddons.cache.enabled",
    "extensions.systemAddon.update.enabled",
    "extensions.update.enabled",
    "media.gmp-manager.updateEnabled",
    "network.captive-portal-service.enabled",
    "network.connectivity-service.enabled",
    "toolkit.telemetry.enabled",
    "toolkit.telemetry.unified",
]
_PREFERENCES = {
    **dict.fromkeys(_SWITCHED_OFF, False),
    "browser.startup.page": 0,
    "marionette.port": 0,
    "network.dns.disabled": True,  # Pages on loopback need no names, and nothing else is wanted.
    "network.proxy.type": 0,
    "network.trr.mode": 5,
}


class Firefox:
    """One window. Elements are named by CSS selectors, and the first that matches is taken."""

    def __init__(self, client: Marionette) -> None:
        self.client = client

    def until(self, condition: Callable[[], Any]) -> Any:
        return _until(condition)

    def find(self, selector: str) -> WebElement:
        """Wait for an element."""
        return _until(lambda: self.client.find_elements("css selector", selector))[0]

    def screenshot(self, selector: str) -> np.ndarray:
        """Return the RGB that the screen shows of an element."""
        png = self.client.screenshot(self.find(selector), format="binary")
        return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)

    def drag(self, selector: str, start: tuple[int, int], end: tuple[int, int]) -> None:
        """Drag between two places, in pixels from the element's centre."""
        element = self.find(selector)
        mouse = self.client.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(*start, origin=element).pointer_down()
        mouse.pointer_move(*end, duration=100, origin=element).pointer_up().perform()

    def wheel(self, selector: str, x: int, y: int, amount: int) -> None:
        wheel = self.client.actions.sequence("wheel", "wheel")
        wheel.scroll(x, y, 0, amount, origin=self.find(selector)).perform()


@contextmanager
def firefox() -> Iterator[Firefox]:
    """Start Firefox with a new profile that can reach only loopback."""
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    assert program, "Install Firefox, so that firefox-esr or firefox is on PATH."
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        lines = (f'user_pref("{name}", {json.dumps(v)});\n' for name, v in _PREFERENCES.items())
        Path(profile, "user.js").write_text("".join(lines))
        command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            port = Path(profile, "MarionetteActivePort")
            client = Marionette(
                "127.0.0.1", int(_until(lambda: port.exists() and port.read_text()))
            )
            client.start_session()
            client.set_window_rect(width=1200, height=1000)
            yield Firefox(client)
            client.delete_session()
        finally:
            process.terminate()
            process.wait(PATIENCE)


def _until(condition: Callable[[], Any]) -> Any:
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "Gave up waiting."
        time.sleep(0.1)
    return result
