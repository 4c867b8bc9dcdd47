"""Labels and other plain values as JSON, with their types kept."""

import math
from datetime import date, datetime
from typing import Any

from seriwidget.core.notices import notify


def to_json(value: Any) -> Any:
    """Return JSON's own types as they are, and tag infinity, tuples, bytes and dates."""
    if type(value) is float and not math.isfinite(value):
        return {"float": str(value)}
    if value is None or type(value) in (bool, int, float, str):
        return value
    if isinstance(value, tuple):
        return {"tuple": [to_json(part) for part in value]}
    if isinstance(value, bytes):
        return {"bytes": value.hex()}
    if isinstance(value, date):
        return {"datetime" if isinstance(value, datetime) else "date": value.isoformat()}
    if hasattr(value, "dtype") and hasattr(value, "item"):
        return to_json(value.astype("M8[us]").item() if value.dtype.kind == "M" else value.item())
    notify(f"Values of type {type(value).__name__} are saved as text.")
    return str(value)


def from_json(value: Any) -> Any:
    """Undo `to_json`."""
    match value:
        case {"float": text}:
            return float(text)
        case {"tuple": parts}:
            return tuple(map(from_json, parts))
        case {"bytes": digits}:
            return bytes.fromhex(digits)
        case {"datetime": text}:
            return datetime.fromisoformat(text)
        case {"date": text}:
            return date.fromisoformat(text)
        case list() | dict():
            raise ValueError("a label or an annotation has the wrong type")
    return value
