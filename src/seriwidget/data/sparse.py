"""Compare sparse rows without making them dense."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sklearn.metrics import pairwise_distances
from sklearn.utils.extmath import row_norms, safe_sparse_dot

from seriwidget.core.arrays import Floats
from seriwidget.core.jit import kernel

#: Sparse rows: their squared norms, and the three arrays of CSR.
_Rows: TypeAlias = tuple[Floats, NDArray[Any], NDArray[Any], Floats]

#: Where a square is below this share of the terms that it is the difference of, digits are lost.
_CANCELLATION = 1e-6
_NO_COLUMN = 1 << 62


def measure_sparse(metric: str, some: Any, others: Any) -> Floats:
    """Measure rows in CSR form that hold no zeros and no repeated columns."""
    if metric == "euclidean":
        return _euclidean(some, others)
    if metric == "cosine":  # scikit-learn takes a row of very small numbers for an empty one.
        some, others = _unit_sized(some), _unit_sized(others)
    return np.asarray(pairwise_distances(some, others, metric=metric))


def _euclidean(some: Any, others: Any) -> Floats:
    values: Floats = safe_sparse_dot(some, others.T, dense_output=True)
    a, b = ((row_norms(x, squared=True), x.indptr, x.indices, x.data) for x in (some, others))
    _products_to_distances(values, a, b)
    return values


@kernel
def _products_to_distances(values: Floats, some: _Rows, others: _Rows) -> None:
    """Replace each a.b with the root of |a|^2 + |b|^2 - 2 a.b.

    Where that cancels, subtract the two rows instead, merging their ascending columns.
    """
    a_norms, a_starts, a_columns, a = some
    b_norms, b_starts, b_columns, b = others
    for i in range(len(a_norms)):
        for j in range(len(b_norms)):
            square = a_norms[i] + b_norms[j] - 2 * values[i, j]
            if square < _CANCELLATION * (a_norms[i] + b_norms[j]):
                square, p, q = 0.0, a_starts[i], b_starts[j]
                while p < a_starts[i + 1] or q < b_starts[j + 1]:
                    left = a_columns[p] if p < a_starts[i + 1] else _NO_COLUMN
                    right = b_columns[q] if q < b_starts[j + 1] else _NO_COLUMN
                    step = (a[p] if left <= right else 0.0) - (b[q] if right <= left else 0.0)
                    square += step * step
                    p, q = p + (left <= right), q + (right <= left)
            values[i, j] = np.sqrt(square)


def _unit_sized(rows: Any) -> Any:
    counts = np.diff(rows.indptr)
    largest = np.maximum.reduceat(np.abs(rows.data), rows.indptr[:-1][counts > 0])
    values = rows.data / np.repeat(largest, counts[counts > 0])
    return type(rows)((values, rows.indices, rows.indptr), rows.shape)
