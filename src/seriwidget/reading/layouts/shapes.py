"""The ways in which rows of values fill a square."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seriwidget.core.arrays import Floats
from seriwidget.core.progress import checkpoint
from seriwidget.data.stores import new_square


@dataclass(frozen=True)
class Shape:
    """A square or a triangle, with a row for every object, even if it is empty."""

    form: str
    lower: bool
    upper: bool
    diagonal: bool = True

    def span(self, row: int, size: int) -> range:
        """Return the columns that a row covers."""
        start = 0 if self.lower else row + (not self.diagonal)
        return range(start, size if self.upper else row + self.diagonal)

    def fill(self, rows: Sequence[Floats]) -> Floats:
        """Return a square with the rows in their places, and NaN elsewhere."""
        size = len(rows)
        matrix = new_square(size, np.dtype(np.float64))
        for i, row in enumerate(rows):
            checkpoint()
            start = self.span(i, size).start
            matrix[i] = np.nan
            matrix[i, start : start + len(row)] = row
        return matrix


SQUARE = Shape("square matrix", lower=True, upper=True)
LOWER = Shape("lower triangle", lower=True, upper=False, diagonal=False)
UPPER = Shape("upper triangle", lower=False, upper=True, diagonal=False)
LOWER_WITH_DIAGONAL = Shape("lower triangle", lower=True, upper=False)
UPPER_WITH_DIAGONAL = Shape("upper triangle", lower=False, upper=True)
