"""A list with a row per pair: two names and a value, as Mash, fastANI and `melt` write it."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from seriwidget.core.arrays import Floats
from seriwidget.core.errors import InputError
from seriwidget.core.notices import notify
from seriwidget.core.progress import checkpoint
from seriwidget.data.stores import new_square
from seriwidget.reading.cells.names import loosely
from seriwidget.reading.cells.numbers import is_gap, is_number, is_text, not_a_number
from seriwidget.reading.content import Content
from seriwidget.reading.layouts.pair_columns import PairColumns, find_pair_columns
from seriwidget.reading.sources.text import Row
from seriwidget.reading.tables.table import Table

_BATCH = 50_000


@dataclass(frozen=True)
class _Pairs:
    names: list[str]
    ends: NDArray[np.int32]  # A row of two objects per pair.
    values: Floats


def read_pairs(table: Table) -> Content | None:
    """Return the list as a matrix, or None if the table is something else."""
    columns = find_pair_columns(table)
    if columns is None:
        return None
    pairs = _collect(table, columns)
    if pairs is None:
        return None
    if not pairs.names:
        raise InputError("No line names a pair. Check separator= and columns=.")
    table.settings.admit(len(pairs.names))
    headings = columns.headings or []
    heading = headings[columns.value] if columns.value < len(headings) else ""
    numbers = sum(map(is_number, table.head[-1].cells[columns.second + 1 :]))
    if heading and numbers > 1 and table.settings.columns is None:
        notify(f"The values are those of column {heading!r}. For another, pass columns=.")
    matrix = _fill(pairs)
    if doubt := _find_respelling(matrix, pairs.names):
        if table.settings.missing == "error":
            raise InputError(
                f"{doubt} Spell them alike or, if they are two objects, pass missing=."
            )
        notify(f"{doubt} They were taken for two objects.")
    return Content("pairs", "list of pairs", matrix, pairs.names, heading=heading)


def _find_respelling(matrix: Floats, names: list[str]) -> str | None:
    """Describe two names that look like one object's, and that no value sets apart."""
    first: dict[str, int] = {}
    for j, name in enumerate(names):
        i = first.setdefault(loosely(name).strip("."), j)
        if i != j and np.isnan(matrix[i, j]) and np.isnan(matrix[j, i]):
            return f"{names[i]!r} and {name!r} are spelt almost alike, and their pair has no value."
    return None


def _batches(table: Table, columns: PairColumns) -> Iterator[list[Row]]:
    rows = islice(table, columns.headings is not None, None)
    while batch := list(islice(rows, _BATCH)):
        yield batch


def _collect(table: Table, columns: PairColumns) -> _Pairs | None:
    """Take objects in order of appearance. A fault is reported only in a list of pairs."""
    first, second, value = columns.first, columns.second, columns.value
    needed = max(first, second) + 1
    parser = table.parser()
    index: dict[str, int] = {}
    ends = [np.empty(0, np.int32)]
    values: list[Floats] = [np.empty(0)]
    fault = None
    notes = []
    for batch in _batches(table, columns):
        rows = [row for row in batch if len(row.cells) >= needed and row.cells[second].strip()]
        if len(rows) < len(batch):
            notes += [r.line for r in batch if len(r.cells) < needed or not r.cells[second].strip()]
        names = [row.cells[j].strip() for row in rows for j in (first, second)]
        ends.append(np.array([index.setdefault(name, len(index)) for name in names], np.int32))
        cells = [row.cells[value] if value < len(row.cells) else "" for row in rows]
        numbers, texts = parser(cells)
        values.append(numbers)
        if texts and fault is None:
            fault = not_a_number(rows[texts[0]].line, cells[texts[0]])
        table.settings.admit(len(index) // 2)
    names, merged = _merge_spellings(list(index))
    pairs = _Pairs(names, merged[np.concatenate(ends)].reshape(-1, 2), np.concatenate(values))
    if not (columns.certain or _is_pair_list(pairs)):
        return None
    if fault:
        raise fault
    if notes:
        notify(f"{len(notes):,} lines name no pair and were skipped, from line {notes[0]:,} on.")
    return pairs


def _merge_spellings(spellings: list[str]) -> tuple[list[str], NDArray[np.int32]]:
    """Make one object of an "é" that is one character here and two there, as macOS has it."""
    objects: dict[str, tuple[int, str]] = {}
    merged = [
        objects.setdefault(unicodedata.normalize("NFC", name), (len(objects), name))[0]
        for name in spellings
    ]
    return [name for _, name in objects.values()], np.array(merged, np.int32)


def _is_pair_list(pairs: _Pairs) -> bool:
    """Tell pairs from features: the two columns draw on one set of names."""
    size, (one, other) = len(pairs.names), pairs.ends.T
    left, right = (np.bincount(side, minlength=size) > 0 for side in (one, other))
    shared = [pairs.names[i] for i in np.flatnonzero(left & right)]
    # Features with a column such as "parent" share some names too, but each row has its own.
    if sum(map(is_text, shared)) > (len(one) // 2 if left.sum() == len(one) > 3 else 0):
        return True
    dense = (
        size > 2 and 4 * len(one) >= size * (size - 1) and max(left.sum(), right.sum()) < len(one)
    )
    crossed = len(one) == left.sum() * right.sum() and min(left.sum(), right.sum()) > 1
    if not (dense or crossed):
        return False
    if len(np.unique(one.astype(np.int64) * size + other)) < len(one):
        return False
    low, high = np.sort(pairs.ends[one != other]).T
    complete = len(np.unique(low.astype(np.int64) * size + high)) == size * (size - 1) // 2
    if complete and len(np.unique(pairs.values[one == other])) <= 1:
        return True
    if any(map(is_gap, pairs.names)) or len(one) < 5:
        return False
    raise InputError(
        "This may be a list of pairs that lacks some, or a table of features. "
        "Pass layout='pairs' or layout='features'."
    )


def _fill(pairs: _Pairs) -> Floats:
    matrix = new_square(len(pairs.names), np.dtype(np.float64))
    matrix.fill(np.nan)
    known = ~np.isnan(pairs.values)
    for start in range(0, len(known), _BATCH):
        checkpoint()
        part = slice(start, start + _BATCH)
        (one, other), values = pairs.ends[part][known[part]].T, pairs.values[part][known[part]]
        earlier = matrix[one, other]
        matrix[one, other] = values
        rival = np.where(np.isnan(earlier) | (earlier == values), matrix[one, other], earlier)
        if len(clashes := np.flatnonzero(rival != values)):
            k = clashes[0]
            raise InputError(
                f"The pair ({pairs.names[one[k]]!r}, {pairs.names[other[k]]!r}) is listed with "
                f"both {rival[k]:g} and {values[k]:g}. Keep one, or pass layout='features' if "
                "the rows are not pairs."
            )
    return matrix
