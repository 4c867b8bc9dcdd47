"""Tell from a table's first rows which columns may hold two names and a value."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from seriwidget.core.errors import InputError
from seriwidget.reading.cells.names import shared_names
from seriwidget.reading.cells.numbers import is_gap, is_number, is_text
from seriwidget.reading.sources.text import extent
from seriwidget.reading.tables.table import Table, find_columns

_WIDEST = 20
_PAIR_HEADINGS = re.compile(
    r"#?(?:to\tfrom|(?:from|source|origin)\t(?:to|target|destination)|i\tj|row\tcol(?:umn)?"
    r"|(?:ref|query).*\t(?:ref|query|subject|target).*|level_0\tlevel_1"
    r"|(var|id|sample|name|seq|sequence|genome|item|node|object)([ _.]?)[1a]\t\1\2[2b])",
    re.IGNORECASE,
)
_STACKED = ["", "", "0"]  # How pandas heads a stacked matrix.
_VALUE_HEADING = re.compile(r"dist|dissim|similar|correl|identity|^ani$", re.IGNORECASE)


@dataclass(frozen=True)
class PairColumns:
    """Where a pair stands in a row. Unless `certain`, the whole list has yet to bear it out."""

    first: int
    second: int
    value: int
    headings: list[str] | None
    certain: bool


def find_pair_columns(table: Table) -> PairColumns | None:
    """Return the columns, or None if the table cannot be a list of pairs."""
    settings = table.settings
    if settings.layout != "pairs" and not settings.columns and len(table.head[-1].cells) > 1000:
        return None  # Spares a large matrix the closer look.
    top, *body = ([cell.strip() for cell in row.cells[: extent(row.cells)]] for row in table.head)
    body = [cells for cells in body if len(cells) > 1 and cells[1]]
    width = max(map(len, body or [top]))
    if len(top) == width - 1 and all(map(is_text, top)):
        top = ["", *top]  # R's write.table has no heading over the row numbers.
    has_header = settings.header
    if has_header is None:
        has_header = bool(body) and len(top) > 2 and not any(map(is_number, top))
        has_header &= not any(map(is_gap, top[2:3]))
        has_header |= top == _STACKED or (top[2:] == ["0"] and _heads_pair(top[:2]))
    headings = top if has_header else None
    rows = body if has_header else [top, *body]
    asked = settings.layout == "pairs"
    if settings.columns is not None:
        return _choose_columns(settings.columns, headings, width, asked)
    side = [cells[0] for cells in body]
    like_matrix = shared_names(side, top) > 2 and (width > 3 or len(set(side)) == len(side))
    if not asked and like_matrix and not any(is_text(cells[1]) for cells in body):
        return None  # The top row is a matrix's header, however much it looks like a pair.
    first = int(has_header and not top[0] and width > 3)  # A column of row numbers.
    if not rows or width < first + 3:
        if asked:
            raise InputError("A list of pairs needs two names and a value a row. Check separator=.")
        return None
    known = (j for j, heading in enumerate(headings or ()) if _VALUE_HEADING.search(heading))
    value = next(known, first + 2)
    if value == first + 1 or (value == first and all(is_text(cells[first]) for cells in rows)):
        value = first + 2
    first += value == first
    ends = [cells[first : first + 2] for cells in rows]
    certain = (
        asked
        or (has_header and (top == _STACKED or _heads_pair(top[first : first + 2])))
        or all(re.fullmatch(r"\d+/\d+", "".join(cells[4:])) for cells in rows)  # Mash's hashes.
        or (len(rows) == 1 and width == 3 and all(map(is_text, ends[0])))
    )
    if certain or (width <= _WIDEST and _may_be_names(ends, width)):
        return PairColumns(first, first + 1, value, headings, certain)
    return None


def _choose_columns(
    wanted: Sequence[str | int], headings: list[str] | None, width: int, asked: bool
) -> PairColumns | None:
    """Take the caller's three columns for a pair's, though they may yet prove to be features."""
    if len(wanted) == 3:
        first, second, value = find_columns(wanted, headings or [""] * width)
        return PairColumns(first, second, value, headings, asked)
    if asked:
        raise InputError("For a list of pairs, give three columns=: two names and the value.")
    return None


def _heads_pair(headings: list[str]) -> bool:
    return bool(_PAIR_HEADINGS.fullmatch("\t".join(headings)))


def _may_be_names(ends: list[list[str]], width: int) -> bool:
    """Numbers such as 1.2 are measurements, unless they recur as a list's names do."""
    cells = [cell for pair in ends for cell in pair]
    if not any(is_number(cell) and re.search("[.,]", cell) for cell in cells):
        return all(cells)
    left, right = set(cells[::2]), set(cells[1::2])
    recur = len(left) < len(ends) and (len(left) == 1 or len(left - right) <= 1)
    return width == 3 and recur and all(cells)
