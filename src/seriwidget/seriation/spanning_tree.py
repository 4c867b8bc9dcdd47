"""Prim's minimum spanning tree, from which VAT, iVAT and single linkage are all read."""

import numpy as np

from seriwidget.core.arrays import Floats, Indices, bands
from seriwidget.core.jit import kernel
from seriwidget.core.progress import checkpoint


def prim(matrix: Floats, root: int = 0) -> tuple[Indices, Floats]:
    """Return the order in which objects join the tree, and the edge that each joins by.

    Ties go to the lowest index. The largest edge between two positions of this order is the
    height at which single linkage joins their objects. It takes O(n^2).
    """
    size = len(matrix)
    order, edges = np.full(size, root, np.int64), np.zeros(size)
    waiting, gaps = np.arange(size, dtype=np.int64), np.full(size, np.inf)
    for steps in bands(size - 1, size):
        _grow(matrix, order, edges, waiting, gaps, steps.start, steps.stop)
        checkpoint(steps.stop / size)
    return order, edges


def single_linkage(matrix: Floats) -> Floats:
    """Return the linkage matrix: neighbours in Prim's order merge as the edges rise."""
    order, edges = prim(matrix)
    size, rising = len(order), 1 + np.argsort(edges[1:], kind="stable")
    # Each cluster is a run of positions, whose two ends know its node and each other.
    nodes, other_ends = order.tolist(), list(range(size))
    children, counts = [], []
    for node, seam in enumerate(rising.tolist(), size):
        first, last = other_ends[seam - 1], other_ends[seam]
        children.append((nodes[first], nodes[last]))
        counts.append(last - first + 1)
        nodes[first] = nodes[last] = node
        other_ends[first], other_ends[last] = last, first
    return np.column_stack([np.sort(children, axis=1), edges[rising], counts])


@kernel(_nrt=False)
def _grow(
    matrix: Floats,
    order: Indices,
    edges: Floats,
    waiting: Indices,
    gaps: Floats,
    start: int,
    stop: int,
) -> None:
    """Add an object per step. `gaps` says how far each `waiting` object is from the tree."""
    for step in range(start, stop):
        newest, kept, nearest, least = order[step], 0, 0, np.inf
        for slot in range(len(order) - step):
            other = waiting[slot]
            if other != newest:
                gap = min(gaps[slot], matrix[newest, other])
                waiting[kept], gaps[kept] = other, gap
                kept += 1
                if gap < least:
                    nearest, least = other, gap
        order[step + 1], edges[step + 1] = nearest, least
