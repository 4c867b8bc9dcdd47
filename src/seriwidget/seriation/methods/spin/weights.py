"""The weight matrices of SPIN."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from seriwidget.core.arrays import Floats, Indices, inverse
from seriwidget.core.errors import InputError
from seriwidget.core.passes import row_bands
from seriwidget.core.progress import checkpoint
from seriwidget.data.dissimilarity import Dissimilarity

#: In Gaussian widths: bumps this dense, and this far past the ends, give W to six digits.
_BUMP_SPACING, _BUMP_REACH = 0.4, 2.0
_BALANCING_ROUNDS = 30


@dataclass(frozen=True)
class Weights:
    """The matrix W, or if `factored` a thin F with W = F F'."""

    matrix: Floats
    factored: bool = False

    def mismatch(self, d: Dissimilarity, order: Indices) -> Iterator[Floats]:
        """Yield, in bands, each object's weighted dissimilarity to each position's neighbours."""
        placed = self.matrix[inverse(order)]
        for band in row_bands(d.matrix):
            yield band @ placed @ self.matrix.T if self.factored else band @ placed


def gaussian(size: int, sigma: float) -> Weights:
    """Build W from narrower bumps, since a Gaussian is their convolution."""
    checkpoint()
    width, positions = math.sqrt(size * sigma), np.arange(size)[:, None]
    if thin := width * _BUMP_SPACING > 2:
        centres = np.arange(-_BUMP_REACH, size / width + _BUMP_REACH, _BUMP_SPACING)
        exponents = 2 * (positions / width - centres) ** 2
    else:
        exponents = ((positions - positions.T) / width) ** 2
    # Cutting the tails keeps subnormal numbers, which are slow, out of the products.
    matrix = np.where(exponents < 40, np.exp(-exponents), 0)
    scales = np.ones(size)
    for _ in range(_BALANCING_ROUNDS):
        checkpoint()
        scales = np.sqrt(scales / (matrix @ (scales @ matrix if thin else scales)))
    matrix *= scales[:, None]
    return Weights(matrix, factored=True) if thin else Weights(matrix * scales)


def as_weights(value: Any, shape: tuple[int, ...]) -> Floats:
    """Return a user's weights as an array of this shape, or raise."""
    try:
        weights = np.array(value, dtype=np.float64)
    except (TypeError, ValueError):
        weights = np.array(np.nan)
    if weights.shape != shape or not np.isfinite(weights).all():
        raise InputError(f"weights must be finite numbers of shape {shape}, to match d.")
    return weights
