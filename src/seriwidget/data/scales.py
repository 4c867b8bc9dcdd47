"""The scales by which a metric weighs a table's columns."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from seriwidget.core.arrays import Floats
from seriwidget.data.names import index_names, rows_of
from seriwidget.data.tables import is_pandas

#: An eigenvalue of the correlations below this share of the largest is their own rounding error.
_ROUNDING = 1e-13


def with_scales(
    points: Floats, headings: Sequence[str] | None, metric: str, options: Mapping[str, Any]
) -> dict[str, Any]:
    """Match given scales to the columns. Estimate others from all rows, not from each block."""
    options = {name: _in_column_order(value, headings) for name, value in options.items()}
    if metric == "seuclidean" and "V" not in options and len(points) > 1:
        variances = points.var(axis=0, ddof=1, dtype=np.float64)
        options["V"] = np.where(variances > 0, variances, 1.0)
    if metric == "mahalanobis" and "VI" not in options and len(points) > 1:
        options["VI"] = _inverse_covariance(points)
    return options


def _in_column_order(option: Any, headings: Sequence[str] | None) -> Any:
    """Reorder a Series or a DataFrame along each axis that holds the columns' headings."""
    if headings and (is_pandas(option, "Series") or is_pandas(option, "DataFrame")):
        for axis, index in enumerate(option.axes):
            if places := rows_of(index_names(index) or [], headings):
                option = option.take(places, axis=axis)
    return option


def _inverse_covariance(points: Floats) -> Floats:
    """Invert the correlations, so that no column's unit decides which directions are kept.

    A direction is left out if the rows vary along it by no more than their rounding, as happens
    when one column is the sum of others.
    """
    centred = points - points[0].astype(np.float64)
    centred -= centred.mean(axis=0)
    spreads = np.sqrt(np.einsum("ij,ij->j", centred, centred) / (len(points) - 1))
    weights = np.divide(1, spreads, out=np.zeros_like(spreads), where=spreads > 0)
    centred *= weights
    variances, directions = np.linalg.eigh(centred.T @ centred / (len(points) - 1))
    steps = np.spacing(np.maximum(points.max(axis=0), -points.min(axis=0))) * weights
    kept = variances > np.maximum(_ROUNDING * variances[-1], steps**2 @ directions**2 / 4)
    whitening = weights[:, None] * directions[:, kept] / np.sqrt(variances[kept])
    return np.asarray(whitening @ whitening.T)
