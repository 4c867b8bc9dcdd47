"""Grids of cells, which are numbered row by row."""

import math
from typing import Any

import numpy as np

from seriwidget.core.arrays import Floats, Indices
from seriwidget.core.errors import InputError
from seriwidget.core.options import check_integer


def squarest_grid(cells: int) -> tuple[int, int]:
    """Return the grid of exactly so many cells that is nearest to a square."""
    rows = max(r for r in range(1, math.isqrt(cells) + 1) if cells % r == 0)
    return rows, cells // rows


def check_grid(grid: Any) -> tuple[int, int]:
    """Read a chain's length, or a number of rows and of columns."""
    sides = list(grid) if isinstance(grid, tuple | list | np.ndarray) else [grid]
    if len(sides) not in (1, 2):
        raise InputError(f"grid must be a length or (rows, columns), not {grid!r}.")
    rows, columns = (check_integer("Each side of the grid", side) for side in [1, *sides][-2:])
    return rows, columns


def positions_on(grid: tuple[int, int]) -> Indices:
    """Return each cell's row and column."""
    return np.indices(grid).reshape(2, -1).T


def grid_distances(grid: tuple[int, int]) -> Floats:
    """Return the Euclidean distances between the cells."""
    positions = positions_on(grid)
    return np.asarray(np.linalg.norm(positions[:, None] - positions, axis=2))
