"""How text looks in a figure. Users' text is never read as TeX."""

import re
from typing import Any

INK = "#30343b"
TEXT: dict[str, Any] = {"fontsize": 8, "color": INK, "parse_math": False, "usetex": False}

_LONGEST_NAME = 40


def plain(text: str) -> str:
    """Shorten a text, and drop the control characters that SVG forbids."""
    text = re.sub(r"[\x00-\x1f\x7f]", " ", text)
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"
