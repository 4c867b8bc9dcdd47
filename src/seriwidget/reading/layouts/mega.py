"""MEGA's distance file: commands, a "#name" line per object, then one triangle."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

import numpy as np

from seriwidget.core.arrays import Floats
from seriwidget.core.errors import InputError
from seriwidget.reading.cells.numbers import NumberParser, parse_values
from seriwidget.reading.content import Content
from seriwidget.reading.layouts import shapes
from seriwidget.reading.settings import Settings
from seriwidget.reading.sources.text import Line

_FORMATS = {"lowerleft": shapes.LOWER, "upperright": shapes.UPPER}


def _is_signature(line: str) -> bool:
    return line.strip().casefold() == "#mega"


def resembles_mega(head: Sequence[Line]) -> bool:
    """Tell whether the file says that it is MEGA's."""
    return any(_is_signature(line) for _, line in head[:5])


def read_mega(text: Iterable[Line], settings: Settings) -> Content:
    """Read the names and the values, which may be spread over lines in any way."""
    parser = NumberParser(settings.decimal, " ")
    commands: list[str] = []
    names: list[str] = []
    lines: list[Floats] = []
    for number, line in _without_comments(text):
        if _is_signature(line):
            names.clear()
        elif line.startswith("#") and not lines:
            names.append(line[1:].strip())
            settings.admit(len(names))
        elif not names:
            commands.append(line)
        else:
            if not lines:
                _require_distances(" ".join(commands))
            lines.append(parse_values(parser, number, line.split()))
    declared = " ".join(commands)
    _require_distances(declared)
    size, count = len(names), sum(map(len, lines))
    if (stated := _setting("n(?:taxa|seqs)", declared)) and stated.lstrip("0") != str(size):
        raise InputError(f"NTaxa is {stated}, but {size:,} names follow. Correct one of the two.")
    if not size or count != size * (size - 1) // 2:
        raise InputError(
            f"A MEGA file with {size:,} names needs {size * (size - 1) // 2:,} values, not "
            f"{count:,}. Check whether it was cut short, and write ? for a value not known."
        )
    shape = _find_shape(_setting("dataformat", declared), [*map(len, lines)], size)
    values = np.concatenate([np.empty(0), *lines])
    starts = [0, *accumulate(len(shape.span(i, size)) for i in range(size))]
    rows = [values[start:stop] for start, stop in pairwise(starts)]
    return Content("mega", f"MEGA {shape.form}", shape.fill(rows), names)


def _without_comments(text: Iterable[Line]) -> Iterator[Line]:
    """Drop what is in square brackets, which may nest and span lines, such as standard errors."""
    depth = 0
    for number, line in text:
        kept = []
        for piece in re.split(r"([\[\]])", line):
            if piece in ("[", "]"):
                depth = max(0, depth + (1 if piece == "[" else -1))
            elif not depth:
                kept.append(piece)
        if rest := " ".join(kept).strip():
            yield number, rest


def _setting(name: str, commands: str) -> str | None:
    found = re.search(rf"\b{name}\s*=\s*([\w-]+)", commands, re.IGNORECASE)
    return found[1].casefold().replace("-", "") if found else None


def _require_distances(commands: str) -> None:
    if (held := _setting("datatype", commands)) not in (None, "distance"):
        raise InputError(
            f"This MEGA file holds {held} data, not distances. Compute pairwise distances in "
            "MEGA, and export those."
        )


def _find_shape(declared: str | None, lengths: list[int], size: int) -> shapes.Shape:
    if size < 3:
        return shapes.LOWER
    rising = [*range(1, size)]
    seen = shapes.LOWER if lengths == rising else shapes.UPPER if lengths == rising[::-1] else None
    stated = _FORMATS.get(declared or "")
    if stated and seen and stated is not seen:
        raise InputError(f"The values are the {seen.form}, but DataFormat differs. Correct it.")
    if shape := stated or seen:
        return shape
    raise InputError(
        "Nothing tells which triangle this is. Add DataFormat=LowerLeft or DataFormat=UpperRight "
        "to the !Format command."
    )
