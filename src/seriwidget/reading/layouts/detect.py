"""Recognise a file's layout from its content, and pass it to that layout's reader."""

from dataclasses import dataclass, replace
from itertools import islice

from seriwidget.core.errors import InputError
from seriwidget.core.notices import notify
from seriwidget.reading.cells.numbers import signs_in
from seriwidget.reading.content import Content
from seriwidget.reading.layouts import npy
from seriwidget.reading.layouts.columns import take_annotations
from seriwidget.reading.layouts.features import read_features
from seriwidget.reading.layouts.matrix import read_condensed, read_matrix, resembles_matrix
from seriwidget.reading.layouts.mega import read_mega, resembles_mega
from seriwidget.reading.layouts.pairs import read_pairs
from seriwidget.reading.layouts.phylip import read_phylip, resembles_phylip
from seriwidget.reading.settings import Settings
from seriwidget.reading.sources.encodings import find_encoding
from seriwidget.reading.sources.source import Source
from seriwidget.reading.sources.text import Delimited, Text, find_separator
from seriwidget.reading.sources.workbook import Sheet, find_sheet
from seriwidget.reading.tables.edges import read_grid
from seriwidget.reading.tables.table import Table, find_table

_HEAD_LINES = 40


@dataclass(frozen=True)
class Dialect:
    """How a file was written, as far as that applies to it."""

    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None


def read_content(source: Source, settings: Settings, size: int | None) -> tuple[Content, Dialect]:
    """Read any file. `size` is the number of objects, if a companion file lists them."""
    if source.packing == "xlsx":
        if settings.layout in ("phylip", "mega"):
            raise InputError(f"A workbook cannot have layout={settings.layout!r}. Leave that out.")
        sheet = Sheet(source, find_sheet(source, settings.sheet), settings.skip or 0)
        return _read_table(find_table(sheet, None, settings), size), Dialect(sheet=sheet.title)
    if source.start(len(npy.MAGIC)) == npy.MAGIC:
        return npy.read_npy(source, settings), Dialect()
    text = Text(source, find_encoding(source, settings.encoding), settings.skip or 0)
    head = list(islice(text, _HEAD_LINES))
    if not head:
        raise InputError("There is no text in it. Check the file, and skip= if you gave it.")
    automatic = settings.layout == "auto"
    if settings.layout == "mega" or (automatic and resembles_mega(head)):
        return read_mega(text, settings), Dialect(text.encoding)
    separator = settings.separator or find_separator(head)
    if settings.layout == "phylip" or (automatic and resembles_phylip(head, separator)):
        return read_phylip(text, head, settings), Dialect(text.encoding)
    table = find_table(Delimited(text, separator), separator, settings)
    return _read_table(table, size), Dialect(text.encoding, separator)


def _read_table(table: Table, size: int | None) -> Content:
    content = _read_layout(table, size)
    rows = table.head[1:] or table.head
    if content.layout != "features" and any("%" in signs_in(row.cells[1:]) for row in rows):
        notify("Percentages were read as fractions: 5% is 0.05.")
        return replace(content, hundred_percent=1)
    return content


def _read_layout(table: Table, size: int | None) -> Content:
    settings = table.settings
    if settings.layout in ("auto", "pairs") and (pairs := read_pairs(table)):
        return pairs
    table = table.with_names_first()
    grid = read_grid(table)
    if settings.layout == "condensed":
        return read_condensed(grid)
    if settings.layout == "features" or (settings.kind == "auto" and settings.columns is not None):
        return read_features(table, grid)
    shorter, longer = sorted([grid.width, len(grid.rows)])
    if settings.layout == "auto" and grid.names is grid.header is None and shorter == 1 < longer:
        raise InputError(
            "A single row or column of numbers may be a condensed matrix or features. Pass "
            "layout='condensed' or layout='features', or check separator=."
        )
    if (settings.layout, settings.kind) == ("auto", "auto") and not resembles_matrix(
        grid, settings
    ):
        return read_features(table, grid)
    annotations = take_annotations(table, grid)
    return replace(read_matrix(grid, settings, size), annotations=annotations)
