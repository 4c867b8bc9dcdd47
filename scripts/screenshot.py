"""Retake the README's picture: `python -m scripts.screenshot`."""

import re
from io import BytesIO
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont
from playwright.sync_api import Browser

from tests.browser.chromium import chromium
from tests.browser.hosts import JupyterLab

ROOT = Path(__file__).parent.parent
_MARGIN, _TITLE = 24, 64


def _first_example(page: str) -> str:
    return str(re.findall(r"```python\n(.*?)\n```", (ROOT / page).read_text(), re.DOTALL)[0])


def _photograph(browser: Browser, host: JupyterLab, code: str) -> Image.Image:
    window = {"viewport": {"width": 1200, "height": 1200}, "device_scale_factor": 1.5}
    with host.open(browser, code, **window) as tab:
        widget = tab.page.locator(".seriwidget[data-version][data-pending='0']")
        widget.wait_for()
        tab.page.wait_for_timeout(3000)  # The output is drawn again once it has its preview.
        return Image.open(BytesIO(widget.screenshot()))


def _side_by_side(pictures: dict[str, Image.Image]) -> Image.Image:
    width, height = (max(picture.size[axis] for picture in pictures.values()) for axis in (0, 1))
    sheet = Image.new("RGB", (len(pictures) * (width + _MARGIN), height + _TITLE), "white")
    for column, (title, picture) in enumerate(pictures.items()):
        left = column * (width + _MARGIN) + _MARGIN // 2
        sheet.paste(picture, (left, _TITLE))
        ImageDraw.Draw(sheet).text((left, 8), title, "black", ImageFont.load_default(38))
    return sheet


def main() -> None:
    """Run the README's first example in JupyterLab, with the default order and without."""
    example, earlier = _first_example("README.md"), 'method="LS", contrast="full"'
    before = f"{example.removesuffix(')')}, {earlier})"
    codes = {f"Before: {earlier}": before, "After: the default": example}
    with chromium() as browser, JupyterLab() as host:
        pictures = {title: _photograph(browser, host, code) for title, code in codes.items()}
    sheet = _side_by_side(pictures)
    sheet.thumbnail((2000, 2000), Image.Resampling.LANCZOS)
    sheet.save(ROOT / "docs/images/digits.png", optimize=True)


if __name__ == "__main__":
    main()
