"""The graph of nearest neighbours, and the criterion that asks for them to stand together."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from seriwidget.core.arrays import Floats, Indices, inverse
from seriwidget.scoring.registry import built_in
from seriwidget.scoring.reordered import Reordered, map_bands

_LEAST_NEIGHBOURS, _MOST_NEIGHBOURS, _OBJECTS_PER_NEIGHBOUR = 15, 30, 8
#: Gaps below this share of the objects count in proportion, and longer ones by their logarithm.
_VISIBLE = 0.02
#: Rescaled values are held below this, so that their sums and squares stay finite.
_LARGEST = np.float32(1e15)


@dataclass(frozen=True, eq=False)
class Graph:
    """A symmetric weighted graph. Each edge is listed from both ends, sorted by `sources`."""

    size: int
    sources: Indices
    targets: Indices
    weights: Floats

    @classmethod
    def of(cls, size: int, ones: Indices, others: Indices, weights: Floats) -> Self:
        """List each edge from both ends, and add up those that join the same objects."""
        pairs = np.concatenate([ones * size + others, others * size + ones])
        pairs, edges = np.unique(pairs, return_inverse=True)
        totals = np.bincount(edges, np.tile(weights, 2)).astype(np.float64)
        return cls(size, pairs // size, pairs % size, totals)

    @cached_property
    def starts(self) -> Indices:
        """Where each object's edges begin, and where the last one's end."""
        return np.searchsorted(self.sources, np.arange(self.size + 1))

    @cached_property
    def degrees(self) -> Floats:
        """The total weight of each object's edges."""
        return self.sums(1.0)

    def sums(self, values: Floats | float) -> Floats:
        """Sum a value per edge over each object's edges, by weight."""
        return np.asarray(np.bincount(self.sources, self.weights * values, self.size), np.float64)

    def gaps(self, order: Indices) -> Indices:
        """Return how many positions apart the ends of each edge stand."""
        positions = inverse(order)
        return np.asarray(np.abs(positions[self.sources] - positions[self.targets]))

    def typical_gap(self, order: Indices) -> float:
        """Return the gap g at which log(g + s) has its weighted mean, or 0 without any edge.

        A long jump costs little more than a middling one, and gaps below s hardly show.
        """
        visible, total = _VISIBLE * self.size, self.weights.sum() or 1.0
        logs = self.weights * np.log1p(self.gaps(order) / visible)
        return visible * math.expm1(logs.sum() / total)


def unit_of(matrix: Floats) -> float:
    """Return what to divide by, so that `rescaled` values are the same in any unit."""
    # An irrational factor keeps round numbers off the edges between two floats.
    return math.sqrt(2) * typical_value(matrix, 0.5)


def typical_value(matrix: Floats, quantile: float) -> float:
    """Return a quantile of the positive values in a few rows, or 1 if there are none."""
    values = matrix[:: 1 + len(matrix) // 16]
    values = values[values > 0]
    rank = int(quantile * len(values))
    return float(np.partition(values, rank)[rank]) if len(values) else 1.0


def rescaled(values: Floats, unit: float) -> NDArray[np.float32]:
    """Divide, and round to single precision, which removes the rounding of a change of unit."""
    with np.errstate(over="ignore", under="ignore"):
        scaled = np.divide(values, np.float64(unit), out=np.empty(values.shape, np.float32))
    return np.fmin(scaled, _LARGEST, out=scaled)


def neighbour_count(size: int) -> int:
    """Return how many neighbours each of `size` objects has."""
    usual = min(max(size // _OBJECTS_PER_NEIGHBOUR, _LEAST_NEIGHBOURS), _MOST_NEIGHBOURS)
    return min(usual, (size - 1) // 2)


def hub_offsets(matrix: Floats, unit: float) -> Floats:
    """Return half of each object's mean dissimilarity to its neighbours, rescaled.

    In many dimensions a few central objects, the hubs, are near to everything. Subtracting these
    offsets from their columns takes that advantage away.
    """
    count = max(1, neighbour_count(len(matrix)))

    def of_rows(start: int, stop: int) -> Floats:
        values = rescaled(matrix[start:stop], unit)
        values.partition(min(count, len(matrix) - 1))
        return np.asarray(np.sort(values[:, : count + 1]).sum(axis=1) / np.float32(2 * count))

    return np.concatenate(map_bands(of_rows, len(matrix), len(matrix), share=0.3))


def neighbour_graph(matrix: Floats, unit: float, offsets: Floats) -> Graph:
    """Link each object to its nearest neighbours, in O(n^2) time and O(n) memory.

    A neighbour weighs as much as it is nearer than the first object that is none, so ties at
    that limit weigh nothing, unless all tie. Objects at a row's largest value may have nothing in
    common with it, and are never its neighbours. Each object's weights sum to 1 before the two
    directions are added and divided by the square roots of both ends' sums.
    """
    size, count = len(matrix), neighbour_count(len(matrix))

    def of_rows(start: int, stop: int) -> tuple[Indices, Floats]:
        values, rows = rescaled(matrix[start:stop], unit), np.arange(stop - start)[:, None]
        farthest = values.max(axis=1, keepdims=True)
        corrected = np.where(values < farthest, values - offsets, np.float32(np.inf))
        corrected[rows, rows + start] = np.inf
        nearest = corrected.argpartition(count)[:, : count + 1]
        near = corrected[rows, nearest].astype(np.float64)
        limit = np.minimum(near[:, count:], farthest - offsets.min())
        weights = np.maximum(limit - near[:, :count], 0)
        tied = ~weights.any(axis=1)
        weights[tied] = np.isfinite(near[tied, :count])
        return nearest[:, :count].copy(), weights / (weights.sum(axis=1, keepdims=True) + 1e-300)

    nearest, weights = map(np.concatenate, zip(*map_bands(of_rows, size, size), strict=True))
    graph = Graph.of(size, weights.nonzero()[0], nearest[weights > 0], weights[weights > 0])
    scales = np.sqrt(graph.degrees[graph.sources] * graph.degrees[graph.targets])
    return Graph(size, graph.sources, graph.targets, graph.weights / scales)


def _graph_of(matrix: Floats) -> Graph:
    unit = unit_of(matrix)
    return neighbour_graph(matrix, unit, hub_offsets(matrix, unit))


@built_in("Affinity", "low", "How many positions apart near neighbours typically stand.")
def affinity(view: Reordered) -> float:
    """Average the logarithms of the gaps, weighted by affinity."""
    return view.per_matrix(_graph_of).typical_gap(view.rows)
