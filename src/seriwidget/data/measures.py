"""Compare two sets of rows by a named metric, alike whether they are dense or sparse."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from seriwidget.core.arrays import Floats
from seriwidget.core.errors import InputError
from seriwidget.core.progress import checkpoint
from seriwidget.data.tables import is_sparse

Measure: TypeAlias = Callable[[Any, Any], Floats]

#: These compare which features are present. Given counts, SciPy's answer depends on its version.
BINARY = ("dice", "jaccard", "rogerstanimoto", "russellrao", "sokalsneath", "yule")
#: Where a square is below this share of the terms that it is the difference of, digits are lost.
_CANCELLATION = 1e-6
_PART_CELLS = 1 << 21


def dense(metric: str, options: Mapping[str, Any], some: Floats, others: Floats) -> Floats:
    """Measure with SciPy, in float64."""
    from scipy.spatial.distance import cdist

    try:
        a, b = (
            rows != 0 if metric in BINARY else rows.astype(np.float64, copy=False)
            for rows in (some, others)
        )
        values = np.asarray(cdist(a, b, metric, **options))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"The {metric} metric failed with options {sorted(options)}: "
            f"{str(error).splitlines()[0]} See scipy.spatial.distance for what it takes."
        ) from None
    if metric == "jensenshannon":  # Proportional rows round to the root of a negative number.
        np.fmax(values, 0, out=values)
    return values


def sparse(metric: str, some: Any, others: Any) -> Floats:
    """Measure sparse rows without making them dense."""
    if metric == "euclidean":
        return _sparse_euclidean(some, others)
    from sklearn.metrics import pairwise_distances

    if metric == "cosine":  # scikit-learn takes a row of very small numbers for an empty one.
        some, others = _unit_sized(some), _unit_sized(others)
    return np.asarray(pairwise_distances(some, others, metric=metric))


def blank_rows(metric: str, table: Any) -> NDArray[np.bool_]:
    """Mark the rows that are all zero or, for correlations, constant."""
    if is_sparse(table):
        return np.asarray(np.diff(table.indptr) == 0)
    if metric == "correlation":
        return np.asarray(table.min(axis=1) == table.max(axis=1))
    return np.asarray(~table.any(axis=1))


def with_blank_rows(metric: str, measure: Measure, some: Floats, others: Floats) -> Floats:
    """Give values to the pairs for which the metric's formula is 0 / 0."""
    values, rows, columns = measure(some, others), *(blank_rows(metric, x) for x in (some, others))
    if metric in ("cosine", "correlation"):
        values[rows] = values[:, columns] = 1
    else:
        values[np.ix_(rows, columns)] = 0
    return values


def _sparse_euclidean(some: Any, others: Any) -> Floats:
    """Use |a|^2 + |b|^2 - 2 a.b, and subtract the rows of those pairs where that cancels."""
    from sklearn.utils.extmath import row_norms, safe_sparse_dot

    sizes = row_norms(some, squared=True)[:, None] + row_norms(others, squared=True)
    squares = safe_sparse_dot(some, others.T, dense_output=True)
    squares *= -2
    squares += sizes
    sizes *= _CANCELLATION
    rows, columns = np.nonzero(squares < sizes)
    step = 1 + _PART_CELLS * some.shape[0] // (1 + some.nnz)
    for start in range(0, len(rows), step):
        checkpoint()
        i, j = rows[start : start + step], columns[start : start + step]
        squares[i, j] = row_norms(some[i] - others[j], squared=True)
    return np.asarray(np.sqrt(squares, out=squares))


def _unit_sized(rows: Any) -> Any:
    counts = np.diff(rows.indptr)
    largest = np.maximum.reduceat(np.abs(rows.data), rows.indptr[:-1][counts > 0])
    values = rows.data / np.repeat(largest, counts[counts > 0])
    return type(rows)((values, rows.indices, rows.indptr), rows.shape)
