"""Names for the arrays that pass between packages, and a way to walk large ones."""

from collections.abc import Iterator
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Indices: TypeAlias = NDArray[np.int64]

_Array = TypeVar("_Array", bound=NDArray[Any])

_BAND_CELLS = 1 << 20


def frozen(array: _Array) -> _Array:
    """Return a read-only view; the array itself stays as it is."""
    view = array.view()
    view.flags.writeable = False
    return view


def bands(rows: int, columns: int, multiple: int = 1) -> Iterator[slice]:
    """Split `rows` into runs of about a million cells, each a `multiple` of rows long.

    Working band by band bounds the temporaries, and the time between two checkpoints.
    """
    height = max(1, _BAND_CELLS // (max(columns, 1) * multiple)) * multiple
    return (slice(start, min(start + height, rows)) for start in range(0, rows, height))


def inverse(order: Indices) -> Indices:
    """Return each object's position in `order`."""
    positions = np.empty_like(order)
    positions[order] = np.arange(len(order))
    return positions


def oriented(order: Indices) -> Indices:
    """Return the order or its reverse, whichever begins with the lower index."""
    return order if order[0] < order[-1] else order[::-1]
