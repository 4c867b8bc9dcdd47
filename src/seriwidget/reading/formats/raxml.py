"""RAxML's pairwise distances: two names with a space between them, then a tab and the value."""

import re
from dataclasses import replace
from itertools import takewhile

from seriwidget.reading.content import DISTANCES, Content
from seriwidget.reading.formats.file import InputFile
from seriwidget.reading.layouts.registry import read_table
from seriwidget.reading.sources.text import Delimited
from seriwidget.reading.tables.table import find_table

_ROW = re.compile(r"\s*(\S+) (\S+)( ?)\t *[\d.]\S*\s*")


def recognize(file: InputFile) -> bool:
    """Tell by RAxML's space before the tab or, where that is lost, by names on both sides."""
    rows = [row for _, line in file.head if (row := _ROW.fullmatch(line))]
    if 2 * len(rows) <= len(file.head) or file.settings.layout not in ("auto", "pairs"):
        return False
    left, right = ({row[side] for row in rows} for side in (1, 2))
    return all(row[3] for row in rows) or (len(left) > 1 and len(left - right) == 1 < len(right))


def read(file: InputFile) -> Content:
    """Read the lines below any titles as a list of pairs that any white space separates."""
    titles = dict(takewhile(lambda line: not _ROW.fullmatch(line[1]), file.head))
    skip = max(titles, default=file.text.skip)
    settings = replace(file.settings, layout="pairs", header=False, skip=skip)
    table = find_table(Delimited(replace(file.text, skip=skip), " "), " ", settings)
    table.skipped.update(titles)
    content = read_table(table)
    return replace(content, form=f"RAxML {content.form}", heading=DISTANCES)
