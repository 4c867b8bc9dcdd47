"""A table's columns one by one: their headings, their text, and those that become annotations."""

import unicodedata
from typing import Any, TypeAlias

import numpy as np

from seriwidget.reading.cells.names import shared_names
from seriwidget.reading.tables.grid import Grid
from seriwidget.reading.tables.table import Table, find_columns

#: The cells of some columns, by their places among the values, with None for a gap.
Texts: TypeAlias = dict[int, list[str | None]]

_NAMES = -1  # The place of the names, counted among the columns of values.


def headings_of(grid: Grid, width: int) -> list[str]:
    """Give each column a heading of its own."""
    headings: dict[str, None] = {}
    for j, heading in enumerate(grid.header or [""] * width, grid.offset):
        while not heading or heading in headings:
            heading = f"{heading} (column {j})" if heading else f"column {j}"
        headings[heading] = None
    return list(headings)


def find_asked(table: Table, grid: Grid, headings: list[str]) -> set[int]:
    """Return the places among the values of the columns in `annotate`."""
    corner = grid.corner if grid.names else ""
    return {j - 1 for j in find_columns(table.settings.annotate, [corner, *headings])}


def read_texts(table: Table, grid: Grid, columns: set[int]) -> Texts:
    """Read some columns again, so that a "01" among their text stays as it was typed."""
    texts: Texts = {j: [] for j in columns}
    lines = set(grid.lines)
    for line, cells in table if columns else ():
        if line in lines:
            for j, column in texts.items():
                cell = cells[j + grid.offset].strip() if j + grid.offset < len(cells) else ""
                column.append(_as_category(cell))
    return texts


def annotations_of(
    grid: Grid, headings: list[str], texts: Texts, columns: set[int]
) -> dict[str, Any]:
    """Return some columns under their headings: as text if they are in `texts`, else as numbers."""
    annotations: dict[str, Any] = {}
    for j in sorted(columns):
        if j == _NAMES:
            annotations[grid.corner] = [*map(_as_category, grid.names or ())]
        else:
            annotations[headings[j]] = texts[j] if j in texts else _numbers(grid, j)
    return annotations


def take_annotations(table: Table, grid: Grid) -> dict[str, Any]:
    """Remove and return the columns beside a matrix: those of text, and those asked for."""
    headings = headings_of(grid, len(grid.header or ()))
    extra = find_asked(table, grid, headings) | _find_remarks(grid)
    if not extra:
        return {}
    columns = sorted(extra - {_NAMES})
    grid.drop_footer(keep=len(headings) - len(columns))
    texts = read_texts(table, grid, {j for j in columns if j + grid.offset in grid.text_counts})
    annotations = annotations_of(grid, headings, texts, extra)
    grid.drop_columns(columns)
    return annotations


def _find_remarks(grid: Grid) -> set[int]:
    """Find the columns of text beside a matrix whose rows and columns are named."""
    names, header = grid.names, grid.header
    if not (names and header and grid.text_counts) or 2 * shared_names(names, header) < len(names):
        return set()
    remarks = {
        j
        for j in range(len(header))
        if j + grid.offset in grid.text_counts
        and not shared_names(names, [header[j]])
        and all(np.isnan(row[j : j + 1]).all() for row in grid.rows)
    }
    return remarks if len(names) >= len(header) - len(remarks) else set()


def _numbers(grid: Grid, column: int) -> list[float | None]:
    """Return a column, as integers if it can be, so that codes serve as labels."""
    values = np.array([row[column] if column < len(row) else np.nan for row in grid.rows])
    known = ~np.isnan(values)
    whole = all(value.is_integer() for value in values[known].tolist())
    convert = int if whole else float
    return [convert(value) if given else None for value, given in zip(values, known, strict=True)]


def _as_category(cell: str) -> str | None:
    """Spell an "é" one way, be it one character or two as macOS has it."""
    return None if cell in ("", "NA") else unicodedata.normalize("NFC", cell)
