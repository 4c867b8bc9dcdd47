"""Sort the runs of an order that are one straight gradient, or one cloud, along their main axis.

Nearest neighbours tell little about a noisy gradient, and an order built on them alone wanders
through a cloud and shows small blocks that are not there. The main axis uses every pair.
"""

import numpy as np

from seriwidget.core.arrays import Floats, Indices, inverse
from seriwidget.core.progress import checkpoint
from seriwidget.data.stores import pick
from seriwidget.scoring.affinity import Graph, typical_value

#: A run is straight if its axis stretches its edges by no more than this factor. Noisy lines
#: need up to 1.1, because the order was fitted to those very edges; faint groups give 1.2 or more.
_STRETCH = 1.13
#: The axis must also stretch the edges inside no distinct group by more than this.
_GROUP_STRETCH = 1.6
_LEAST_RUN = 40
_POWER_STEPS = 8


def straighten(
    graph: Graph, matrix: Floats, groups: Indices, order: Indices
) -> tuple[Indices, list[slice]]:
    """Return the order, and its straight runs.

    A run that is not straight is split where the fewest edges cross for the sizes of its halves.
    """
    positions, order = inverse(order), order.copy()
    forward = positions[graph.sources] < positions[graph.targets]
    sources, targets = graph.sources[forward], graph.targets[forward]
    firsts, lasts, weights = positions[sources], positions[targets], graph.weights[forward]
    inside = np.where(groups[sources] == groups[targets], groups[sources] + 1, 0)
    matrix = pick(matrix, order, order)
    np.minimum(matrix, 2 * typical_value(matrix, 0.9), out=matrix)  # Or an outlier is the axis.

    runs, straight = [(0, len(order), np.arange(len(weights)))], []
    while runs:
        start, stop, edges = runs.pop()
        checkpoint(start / len(order))
        size = stop - start
        first, last, weight = firsts[edges] - start, lasts[edges] - start, weights[edges]
        if size < min(_LEAST_RUN, len(order)) or not len(edges):
            continue
        along = _main_axis(matrix[start:stop, start:stop]).argsort(kind="stable")
        moved = inverse(along)
        before = np.bincount(inside[edges], weight * (last - first))
        after = np.bincount(inside[edges], weight * np.abs(moved[last] - moved[first]))
        torn = after[1:] > _GROUP_STRETCH * before[1:]
        if after.sum() <= _STRETCH * before.sum() and not torn.any():
            order[start:stop] = order[start:stop][along]
            straight.append(slice(start, stop))
            continue
        cuts = (np.bincount(first, weight, size) - np.bincount(last, weight, size)).cumsum()[:-1]
        left = np.arange(1, size)
        split = int(((cuts + 1e-3) / (left * (size - left))).argmin()) + 1
        runs.append((start + split, stop, edges[first >= split]))
        runs.append((start, start + split, edges[last < split]))
    return order, straight


def _main_axis(matrix: Floats) -> Floats:
    """Approach the leading eigenvector of the centred matrix, from the present positions."""
    axis: Floats = np.linspace(-1, 1, len(matrix), dtype=np.float32)
    for _ in range(_POWER_STEPS):
        axis = matrix @ axis
        axis = axis.mean() - axis
        axis /= np.abs(axis).max() or 1.0
    return axis
