"""Criteria from samples, where a pass over all pairs is out of reach.

Criteria of the whole shape are measured on evenly spaced positions and scaled up. Those of
neighbouring cells are measured on evenly spaced steps of the path, and those of a band round the
diagonal on a few stretches of it.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from seriwidget.core.arrays import Floats, Indices
from seriwidget.core.progress import stage
from seriwidget.data.dissimilarity import Dissimilarity
from seriwidget.data.sampling import evenly_spaced
from seriwidget.scoring.gaps import band_weights
from seriwidget.scoring.registry import Criterion
from seriwidget.scoring.reordered import Reordered
from seriwidget.scoring.triples import window_of

_SAMPLE = 2000
_STRETCHES, _STRETCH, _LEAST_BAND = 8, 500, 50
#: The power of the number of objects that a criterion grows with. Others are left unscaled.
_GROWTH = {
    **dict.fromkeys(["AR_deviations", "AR_events", "Gradient_raw", "Gradient_weighted", "LS"], 3),
    **dict.fromkeys(["2SUM", "Inertia"], 4),
    "Affinity": 1,
}


class Estimate(float):
    """A number that comes from a sample. It prints with a sign that says so."""

    estimated = True

    def __repr__(self) -> str:
        return f"≈{float(self):.4g}"


class SampledOrder:
    """An order of a large matrix, and the samples that its criteria share."""

    def __init__(self, d: Dissimilarity, order: Indices) -> None:
        self._d, self._order, self._size = d, order, len(order)

    def score(self, criterion: Criterion, **options: Any) -> Estimate:
        """Estimate a criterion. A user's own is the value that it has on the sample."""
        special: dict[str, Callable[..., Any]] = {
            "BAR": lambda b=None: self._bar(criterion, b),
            "RGAR": lambda **window: self._rgar(criterion, **window),
            "Cor_R": self._correlation,
            "Least_squares": self._least_squares,
            "Path_length": lambda: (self._size - 1) * self._steps.mean(),
            "Lazy_path_length": self._lazy_path_length,
            "ME": lambda: 2 * self._size**2 * (self._squares[0] * self._squares[1]).mean(),
            "Neumann_stress": lambda: self._stress(diagonals=False),
            "Moore_stress": lambda: self._stress(diagonals=True),
        }
        if criterion.built_in and criterion.name in special:
            return Estimate(special[criterion.name](**options))
        growth = _GROWTH.get(criterion.name, 0) if criterion.built_in else 0
        scale = (self._size / len(self._spaced)) ** growth
        return Estimate(criterion.evaluate(self._spaced, **options) * scale)

    def _view(self, positions: Indices) -> Reordered:
        with stage(0.0):
            matrix = self._d.subset(self._order[positions]).matrix
        return Reordered(matrix, np.arange(len(matrix)), np.arange(len(matrix)))

    @cached_property
    def _spaced(self) -> Reordered:
        return self._view(evenly_spaced(self._size, _SAMPLE))

    @cached_property
    def _pairs(self) -> Floats:
        """The values among evenly spaced positions, each followed by the next one."""
        firsts = evenly_spaced(self._size - 1, _SAMPLE // 2)
        return self._view((firsts[:, None] + np.arange(2)).ravel()).values.astype(np.float64)

    @cached_property
    def _steps(self) -> Floats:
        return self._pairs.diagonal(1)[::2]

    @cached_property
    def _squares(self) -> list[Floats]:
        """The similarities in the four corners of 2 x 2 squares off the diagonal, row by row."""
        off = ~np.eye(len(self._steps), dtype=bool)
        return [1 / (1 + self._pairs[i::2, j::2][off]) for i in range(2) for j in range(2)]

    def _lazy_path_length(self) -> float:
        weights = self._size - 1 - evenly_spaced(self._size - 1, len(self._steps))
        return float((self._size - 1) * (weights * self._steps).mean())

    def _stress(self, diagonals: bool) -> float:
        a, b, c, d = self._squares
        squares = 4 * (a - b) ** 2 + diagonals * 2 * ((a - d) ** 2 + (b - c) ** 2)
        at_diagonal = (8 + 8 * diagonals) * (self._steps / (1 + self._steps)) ** 2
        return float(self._size**2 * squares.mean() + self._size * at_diagonal.mean())

    def _least_squares(self) -> float:
        places = evenly_spaced(self._size, _SAMPLE)
        errors = (self._spaced.values - np.abs(places[:, None] - places)) ** 2
        return float(errors.mean() * self._size**2)

    def _correlation(self) -> float:
        weights = 1 / (1 + self._spaced.values.astype(np.float64))
        np.fill_diagonal(weights, weights.diagonal(1).mean())  # Its ones would weigh too much.
        totals, places = weights.sum(axis=1), np.arange(len(weights))
        centred = places - np.average(places, weights=totals)
        return float(centred @ weights @ centred / (totals @ centred**2))

    def _stretches(self, band: int) -> tuple[list[Reordered], int]:
        """Return views in which a band of this width is wide enough to measure, and its width."""
        stride = max(1, band // _LEAST_BAND)
        if stride * _STRETCH >= self._size:
            return [self._spaced], max(2, band * len(self._spaced) // self._size)
        starts = evenly_spaced(self._size - stride * _STRETCH, _STRETCHES)
        return [self._view(s + stride * np.arange(_STRETCH)) for s in starts], band // stride

    def _bar(self, criterion: Criterion, b: int | None) -> float:
        def total_weight(size: int, weights: Floats) -> float:
            return float(weights @ (size - np.arange(1, len(weights) + 1)))

        weights = band_weights(self._size, b)
        views, band = self._stretches(len(weights))
        mean = np.mean([criterion.evaluate(view, b=band) for view in views])
        size = len(views[0])
        return float(
            mean * total_weight(self._size, weights) / total_weight(size, band_weights(size, band))
        )

    def _rgar(
        self,
        criterion: Criterion,
        w: int | None = None,
        pct: float | None = None,
        relative: bool = True,
    ) -> float:
        window = window_of(self._size, w, pct) or self._size - 1
        views, band = self._stretches(window)
        share = np.mean([criterion.evaluate(view, w=band) for view in views])
        gaps = np.arange(2.0, window + 1)
        return float(share * (1 if relative else 2 * (gaps - 1) @ (self._size - gaps)))
