"""The ways in which rows of values fill a square."""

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
        """Return the columns that a row covers. Those of a square close up over no diagonal."""
        start = 0 if self.lower else row + (not self.diagonal)
        stop = size - (self.lower and not self.diagonal) if self.upper else row + self.diagonal
        return range(start, stop)

    def fill(self, rows: list[Floats]) -> Floats:
        """Move the rows to their places in a square, with NaN elsewhere, and empty the list.

        The square takes memory only as it is written, while the rows give theirs back.
        """
        size = len(rows)
        matrix = new_square(size, np.dtype(np.float64))
        for i in reversed(range(size)):
            checkpoint()
            row, start = rows.pop(), self.span(i, size).start
            if self is SQUARE_WITHOUT_DIAGONAL:
                row = np.insert(row, i, np.nan)
            matrix[i] = np.nan
            matrix[i, start : start + len(row)] = row
        return matrix


SQUARE = Shape("square matrix", lower=True, upper=True)
SQUARE_WITHOUT_DIAGONAL = Shape("square matrix", lower=True, upper=True, diagonal=False)
LOWER = Shape("lower triangle", lower=True, upper=False, diagonal=False)
UPPER = Shape("upper triangle", lower=False, upper=True, diagonal=False)
LOWER_WITH_DIAGONAL = Shape("lower triangle", lower=True, upper=False)
UPPER_WITH_DIAGONAL = Shape("upper triangle", lower=False, upper=True)


def find_declared_shape(side: str, diagonal: bool) -> Shape:
    """Return the shape that a file declares: "lower", "upper" or "both" triangles."""
    if side == "lower":
        return LOWER_WITH_DIAGONAL if diagonal else LOWER
    if side == "upper":
        return UPPER_WITH_DIAGONAL if diagonal else UPPER
    return SQUARE if diagonal else SQUARE_WITHOUT_DIAGONAL
