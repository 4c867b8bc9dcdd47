"""Text with a row to a line and a separator between cells: CSV, TSV and their like."""

from seriwidget.reading.content import Content
from seriwidget.reading.formats.file import InputFile
from seriwidget.reading.layouts.registry import read_table
from seriwidget.reading.sources.text import Delimited
from seriwidget.reading.tables.table import find_table


def recognize(file: InputFile) -> bool:
    """Accept any text. Its table is refused unless one of the layouts recognises it."""
    return bool(file.head)


def read(file: InputFile) -> Content:
    """Read the table in whichever layout it has."""
    rows = Delimited(file.text, file.separator)
    return read_table(find_table(rows, file.separator, file.settings, file.size))
