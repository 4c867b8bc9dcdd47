"""A table with a row per object: its numbers are features, and its text is annotations."""

import re
from collections import Counter
from typing import Any

import numpy as np

from seriwidget.core.arrays import Floats
from seriwidget.core.errors import InputError, listing
from seriwidget.core.memory import require_memory
from seriwidget.core.notices import notify
from seriwidget.reading.cells.names import shared_names
from seriwidget.reading.cells.numbers import not_a_number
from seriwidget.reading.content import Content
from seriwidget.reading.tables.grid import Grid
from seriwidget.reading.tables.table import Table, find_columns

_NUMBER_WITH_UNIT = re.compile(r"[<>~$€£]?\s*-?[\d.,]+\s*(?:[%$€£]|\s[^\W\d]{1,3})?")
_NAMES = -1  # The place of the names, counted among the columns of values.


def read_features(table: Table, grid: Grid) -> Content:
    """Split the columns into features and annotations. Gower's metric takes text as features."""
    import pandas as pd

    grid.drop_footer(keep=1 if grid.width else 0)
    if not grid.rows:
        raise InputError("There are no rows of values in it. Check the file, and separator=.")
    values = _rectangle(grid)
    headings = _headings(grid, values.shape[1])
    gower = str(table.settings.metric).casefold() == "gower"
    empty = [np.isnan(column).all() for column in values.T]
    textual = {column - grid.offset for column in grid.text_counts}
    texts = _read_texts(table, grid, textual)
    asked = _find_asked(table, grid, headings)
    names = None if _NAMES in asked and _repeats(grid.names) else grid.names
    if _repeats(names):
        notify("Most names repeat. If each row is a pair, pass layout='pairs'.")
    if table.settings.columns is None:
        chosen = [j for j in range(len(headings)) if (gower if j in textual else not empty[j])]
        _check_text_columns(grid, values, headings, textual - asked)
    else:
        wanted = find_columns(table.settings.columns, [grid.corner] * grid.offset + headings)
        chosen = [column - grid.offset for column in wanted if column >= grid.offset]
        if not gower and (faulty := textual.intersection(chosen)):
            raise not_a_number(*grid.first_texts[min(faulty) + grid.offset])
    chosen = [j for j in chosen if j not in asked]
    if not chosen:
        example = "".join(
            f" (line {n:,} has {cell[:30]!r})" for n, cell in sorted(grid.first_texts.values())[:1]
        )
        raise InputError(
            f"No column of numbers is there to compare{example}. Remove any units, check "
            "separator=, or pass metric='gower' to compare text."
        )
    features = pd.DataFrame(values[:, chosen], names, [headings[j] for j in chosen])
    for place, j in enumerate(chosen):
        if j in textual:
            features.isetitem(place, np.array(texts[j], dtype=object))
    others = {j for j in range(len(headings)) if not empty[j]}.difference(chosen) | textual | asked
    annotations = _annotations(grid, headings, texts, others)
    form = f"table of {len(chosen):,} feature{'s' * (len(chosen) != 1)}"
    return Content("features", form, features, names, annotations)


def take_annotations(table: Table, grid: Grid) -> dict[str, Any]:
    """Remove and return the columns beside a matrix: those of text, and those asked for."""
    headings = _headings(grid, len(grid.header or ()))
    extra = _find_asked(table, grid, headings) | _find_remarks(grid)
    if not extra:
        return {}
    columns = sorted(extra - {_NAMES})
    grid.drop_footer(keep=len(headings) - len(columns))
    texts = _read_texts(table, grid, {j for j in columns if j + grid.offset in grid.text_counts})
    annotations = _annotations(grid, headings, texts, extra)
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


def _find_asked(table: Table, grid: Grid, headings: list[str]) -> set[int]:
    """Return the places among the values of the columns in `annotate`."""
    corner = grid.corner if grid.names else ""
    return {j - 1 for j in find_columns(table.settings.annotate, [corner, *headings])}


def _annotations(
    grid: Grid, headings: list[str], texts: dict[int, list[str | None]], columns: set[int]
) -> dict[str, Any]:
    annotations: dict[str, Any] = {}
    for j in sorted(columns):
        if j == _NAMES:
            annotations[grid.corner] = [*map(_as_category, grid.names or ())]
        else:
            annotations[headings[j]] = texts[j] if j in texts else _numbers(grid, j)
    return annotations


def _numbers(grid: Grid, column: int) -> list[float | None]:
    """Return a column, as integers if it can be, so that codes serve as labels."""
    values = np.array([row[column] if column < len(row) else np.nan for row in grid.rows])
    known = ~np.isnan(values)
    whole = all(value.is_integer() for value in values[known].tolist())
    convert = int if whole else float
    return [convert(value) if given else None for value, given in zip(values, known, strict=True)]


def _as_category(cell: str) -> str | None:
    return None if cell in ("", "NA") else cell


def _repeats(names: list[str] | None) -> bool:
    return names is not None and 2 * len(set(names)) <= len(names)


def _rectangle(grid: Grid) -> Floats:
    width = len(grid.header) if grid.header else Counter(grid.widths).most_common(1)[0][0]
    require_memory(8 * width * len(grid.rows), "The table", "Use a sample of the objects.")
    for line, row in zip(grid.lines, grid.rows, strict=True):
        if len(row) > width:
            raise InputError(
                f"Line {line:,} has {len(row):,} values, but the table has {width:,} columns. "
                "Put cells that hold the separator in quotes, or pass separator=."
            )
    values = np.full((len(grid.rows), width), np.nan)
    for target, row in zip(values, grid.rows, strict=True):
        target[: len(row)] = row
    return values


def _headings(grid: Grid, width: int) -> list[str]:
    """Give each column a heading of its own."""
    headings: dict[str, None] = {}
    for j, heading in enumerate(grid.header or [""] * width, grid.offset):
        while not heading or heading in headings:
            heading = f"{heading} (column {j})" if heading else f"column {j}"
        headings[heading] = None
    return list(headings)


def _read_texts(table: Table, grid: Grid, columns: set[int]) -> dict[int, list[str | None]]:
    """Read some columns again, so that a "01" among their text stays as it was typed."""
    texts: dict[int, list[str | None]] = {j: [] for j in columns}
    lines = set(grid.lines)
    for line, cells in table if columns else ():
        if line in lines:
            for j, column in texts.items():
                cell = cells[j + grid.offset].strip() if j + grid.offset < len(cells) else ""
                column.append(_as_category(cell))
    return texts


def _check_text_columns(grid: Grid, values: Floats, headings: list[str], texts: set[int]) -> None:
    """Keep a slip of the hand, or a unit, from silently turning a feature into an annotation."""
    with_units = []
    for j in sorted(texts):
        line, cell = grid.first_texts[j + grid.offset]
        if np.isfinite(values[:, j]).sum() >= grid.text_counts[j + grid.offset]:
            remedy = (
                f"Correct it, or, if column {headings[j]!r} is not a feature, name it in "
                "annotate= or leave it out of columns=."
            )
            raise not_a_number(line, cell, remedy)
        if _NUMBER_WITH_UNIT.fullmatch(cell.strip()):
            with_units.append(f"{headings[j]!r} ({cell.strip()!r})")
    if with_units:
        notify(f"These columns were read as text, not as numbers: {listing(with_units)}.")
