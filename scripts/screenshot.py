"""Retake the README's picture in JupyterLab: `python -m scripts.screenshot`."""

import re
from pathlib import Path

from tests.browser.chromium import chromium
from tests.browser.hosts import JupyterLab

ROOT = Path(__file__).parent.parent


def main() -> None:
    """Run the README's first example, and photograph its widget."""
    example = re.findall(r"```python\n(.*?)\n```", (ROOT / "README.md").read_text(), re.DOTALL)[0]
    window = {"viewport": {"width": 1200, "height": 1200}, "device_scale_factor": 1.5}
    with chromium() as browser, JupyterLab() as host, host.open(browser, example, **window) as tab:
        widget = tab.page.locator(".seriwidget[data-version][data-pending='0']")
        widget.screenshot(path=ROOT / "docs/images/votes.png")


if __name__ == "__main__":
    main()
