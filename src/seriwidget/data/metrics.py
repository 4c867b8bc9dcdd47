"""Pair a feature table with the metric that compares its rows."""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from seriwidget.core.arrays import Floats
from seriwidget.core.errors import InputError, choose
from seriwidget.core.memory import require_memory
from seriwidget.core.progress import checkpoint
from seriwidget.data import checks
from seriwidget.data.features import FeatureStore
from seriwidget.data.gower import gower, gower_table
from seriwidget.data.names import as_names, index_names, mention
from seriwidget.data.tables import as_finite_table, as_pandas, is_pandas, is_sparse

Metric: TypeAlias = str | Callable[..., float]

_SCIPY_METRICS = (
    *("braycurtis", "canberra", "chebyshev", "cityblock", "correlation", "cosine", "dice"),
    *("euclidean", "hamming", "jaccard", "jensenshannon", "mahalanobis", "minkowski"),
    *("rogerstanimoto", "russellrao", "seuclidean", "sokalsneath", "sqeuclidean", "yule"),
)
_SYNONYMS = {"manhattan": "cityblock", "l1": "cityblock", "l2": "euclidean", "matching": "hamming"}
_SPARSE_METRICS = ("euclidean", "cityblock", "cosine")
_SMALL_SPARSE_CELLS = 1 << 20
_TRIED_BOTH_WAYS = 5
#: The share by which the directions may differ, as those of an approximate metric do.
_APPROXIMATION = 0.02
_GAPS = "Fill them in, drop those rows, or pass metric='gower', which skips gaps."


def feature_store(data: Any, metric: Metric, names: Any, options: dict[str, Any]) -> FeatureStore:
    """Check the table and the metric, and keep a copy of the table."""
    if not callable(metric):
        metric = choose("metric", metric, (*_SCIPY_METRICS, "gower", *_SYNONYMS))
        metric = _SYNONYMS.get(metric, metric)
    if (frame := as_pandas(data)) is not data:
        # A first column of text that repeats holds categories, which Gower's metric can use.
        data = frame.reset_index() if metric == "gower" and not frame.index.is_unique else frame
    if is_sparse(data) and (
        np.prod(data.shape) <= _SMALL_SPARSE_CELLS or metric not in _SPARSE_METRICS or options
    ):
        data = _densified(data)
    table: Any
    measure: Callable[[Any, Any], Floats]
    if callable(metric):
        table, measure = _objects(data), partial(_pair_by_pair, metric, options)
        dtype = getattr(table[0], "dtype", None)
    elif metric == "gower":
        if options:
            raise InputError(f"The gower metric takes no options. Remove {', '.join(options)}.")
        table, measure, dtype = gower_table(data), gower, None
    elif is_sparse(data):
        table, measure, dtype = _sparse_table(data), partial(_sparse, metric), data.dtype
    else:
        table = _dense_table(data)
        options = _with_scales(table, metric, options)
        measure, dtype = partial(_scipy, metric, options), table.dtype
    if names is None and (is_pandas(data, "DataFrame") or is_pandas(data, "Series")):
        names = index_names(data.index)
    store = FeatureStore(table, measure, metric, options, dtype, as_names(names, table.shape[0]))
    if callable(metric):
        _require_symmetry(store)
    return store


def _require_symmetry(store: FeatureStore) -> None:
    """Try a few pairs both ways, since all others are measured in one direction only."""
    few = np.unique(np.linspace(0, store.size - 1, _TRIED_BOTH_WAYS).astype(np.int64))
    values = store.block(few, few[::-1])[:, ::-1]
    faults = checks.differ(values, values.T, checks.absolute_noise(values), _APPROXIMATION)
    if faults.any():
        i, j = np.argwhere(faults)[0]
        raise InputError(
            f"The metric is not symmetric: between objects {mention(store.names, few[i])} and "
            f"{mention(store.names, few[j])} it gives {values[i, j]:g} one way and "
            f"{values[j, i]:g} the other. Pass lambda a, b: (metric(a, b) + metric(b, a)) / 2."
        )


def _dense_table(data: Any) -> Floats:
    values = as_finite_table(data, _GAPS).values
    require_memory(values.nbytes, "A copy of these features", "Use fewer columns, or float32.")
    return np.array(values, order="C")


def _with_scales(points: Floats, metric: str, options: dict[str, Any]) -> dict[str, Any]:
    """Estimate from all rows what SciPy would estimate from each block."""
    if metric == "seuclidean" and "V" not in options and len(points) > 1:
        variances = points.var(axis=0, ddof=1, dtype=np.float64)
        return {**options, "V": np.where(variances > 0, variances, 1.0)}
    if metric == "mahalanobis" and "VI" not in options and len(points) > 1:
        return {**options, "VI": np.linalg.pinv(np.atleast_2d(np.cov(points.T)))}
    return options


def _scipy(metric: str, options: dict[str, Any], some: Floats, others: Floats) -> Floats:
    from scipy.spatial.distance import cdist

    try:
        some, others = (rows.astype(np.float64, copy=False) for rows in (some, others))
        return np.asarray(cdist(some, others, metric, **options))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"The {metric} metric failed with options {sorted(options)}: "
            f"{str(error).splitlines()[0]} See scipy.spatial.distance for what it takes."
        ) from None


def _densified(data: Any) -> Any:
    remedy = f"Choose a metric that keeps it sparse: {', '.join(_SPARSE_METRICS)}."
    require_memory(16 * int(np.prod(data.shape)), "This metric on these sparse features", remedy)
    return data.toarray()


def _sparse_table(data: Any) -> Any:
    from scipy.sparse import csr_matrix

    table = data.tocsr().astype(np.float64)
    # Built anew, it gets 32-bit indices where they suffice. scikit-learn's cityblock needs them.
    table = csr_matrix((table.data, table.indices, table.indptr), table.shape)
    if not np.isfinite(table.data).all():
        row = np.searchsorted(table.indptr, np.argmin(np.isfinite(table.data)), "right") - 1
        raise InputError(f"NaN or infinity in row {row}. Fill it in, or drop that row.")
    return table


def _sparse(metric: str, some: Any, others: Any) -> Floats:
    from sklearn.metrics import pairwise_distances

    return np.asarray(pairwise_distances(some, others, metric=metric))


def _objects(data: Any) -> NDArray[np.object_]:
    """Hold objects of any kind: rows, texts, sets. Rows of numbers become arrays of our own."""

    def held(row: Any) -> Any:
        numeric_list = isinstance(row, list) and all(isinstance(v, int | float) for v in row)
        return np.array(row) if numeric_list or isinstance(row, np.ndarray) else row

    rows = data.to_numpy() if is_pandas(data, "DataFrame") else data
    if isinstance(rows, str) or not hasattr(rows, "__len__") or not len(rows):
        raise InputError("A callable metric needs a sequence of at least one object.")
    return np.fromiter(map(held, rows), dtype=object, count=len(rows))


def _pair_by_pair(
    metric: Callable[..., float], options: dict[str, Any], some: Any, others: Any
) -> Floats:
    values, count = np.zeros((len(some), len(others))), len(some)
    # Calls may be slow. Where `others` begins with `some`, each pair among those needs only one.
    mirrored = count <= len(others) and all(map(operator.is_, some, others))
    for i, one in enumerate(some):
        checkpoint()
        start = i + 1 if mirrored else 0
        found = [metric(one, other, **options) for other in others[start:]]
        try:
            values[i, start:] = np.array(found, np.float64).reshape(len(found))
        except (TypeError, ValueError):
            raise InputError(
                f"The metric must return one number for two objects, not {found[0]!r:.60}."
            ) from None
    if mirrored:
        values[:, :count] += values[:, :count].T
    return values
