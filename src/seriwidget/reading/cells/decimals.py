"""Millions of plain decimals as floats, each the very one that Python's `float` would give.

pandas' fast parser drops digits, and Python's exact one is several times slower than it.
"""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from seriwidget.core.arrays import Floats
from seriwidget.core.jit import kernel

_SPACE, _PLUS, _MINUS, _ZERO, _NINE, _N, _A, _SMALL_E, _CAPITAL_E = b" +-09NAeE"
_FULL = 10**14  # One more digit, and a whole number may no longer be exact as a float.
_REACH = 250  # Within 10 ** ±250, no partial product overflows or loses digits to underflow.
_MARGIN = 1e-27  # A hundred times the relative error of `_scale` before it rounds.


def _powers_of_ten() -> Floats:
    """Return each power as the nearest float and what that leaves out."""
    powers = (Fraction(10) ** exponent for exponent in range(-_REACH, _REACH + 1))
    return np.array([(float(power), float(power - Fraction(float(power)))) for power in powers])


_POWERS = _powers_of_ten()


def parse_decimals(cells: str, count: int, separator: str, mark: str) -> Floats:
    """Convert `count` joined cells: NaN for a blank or NA, and infinity for any in doubt.

    The separator must be an ASCII character that is no part of a number or of NA, nor a space.

    Examples
    --------
    >>> parse_decimals("0,1;NA;-2e3;reef", 4, ";", ",").tolist()
    [0.1, nan, -2000.0, inf]
    """
    values = np.empty(count)
    text = np.frombuffer(f"{cells}{separator}".encode(errors="replace"), np.uint8)
    if not _parse(text, ord(separator), ord(mark), _POWERS, values):
        values.fill(np.inf)
    return values


@kernel(_nrt=False)  # It allocates nothing, so the arrays need no counting of references.
def _parse(text: NDArray[np.uint8], end: int, mark: int, powers: Floats, values: Floats) -> bool:
    """Fill `values`, and tell whether there was a cell for each. `end` follows every cell."""
    i = 0
    for k in range(len(values)):
        if i == len(text):
            return False
        while text[i] == _SPACE:
            i += 1
        if text[i] == end:
            value = np.nan
        elif text[i] == _N and text[i + 1] == _A:
            value, i = np.nan, i + 2
        else:
            value, i = _number(text, i, mark, powers)
        while text[i] != end:
            if text[i] != _SPACE:
                value = np.inf
            i += 1
        values[k] = value
        i += 1
    return i == len(text)


@kernel(inline="always")
def _number(text: NDArray[np.uint8], i: int, mark: int, powers: Floats) -> tuple[float, int]:
    """Return the number at `i`, read as (head + tail / unit) * 10 ** exponent, and its end."""
    sign, start = _sign(text[i]), i + (text[i] == _MINUS or text[i] == _PLUS)
    head, tail, unit, point, after_head = 0, 0, 1, -1, 0
    i = start
    while True:
        digit = _digit(text, i)
        while digit <= 9 and head < _FULL:
            head, i = 10 * head + digit, i + 1
            digit = _digit(text, i)
        while digit <= 9:
            if unit <= _FULL:
                tail, unit = 10 * tail + digit, 10 * unit
            after_head, i = after_head + 1, i + 1
            digit = _digit(text, i)
        if text[i] != mark or point >= 0 or not _ZERO <= text[i + 1] <= _NINE:
            break
        point = i
        i += 1
    exponent = after_head - (i - point - 1 if point >= 0 else 0)
    if i == start:
        return np.inf, i
    if text[i] == _SMALL_E or text[i] == _CAPITAL_E:
        direction, stated = _sign(text[i + 1]), 0
        start = i = i + 1 + (text[i + 1] == _MINUS or text[i + 1] == _PLUS)
        while _ZERO <= text[i] <= _NINE and stated < _REACH:
            stated = 10 * stated + int(text[i]) - _ZERO
            i += 1
        if i == start:
            return np.inf, i
        exponent += direction * stated
    if abs(exponent) > _REACH:
        return np.inf, i
    row = exponent + _REACH
    return sign * _scale(float(head), tail / unit, powers[row, 0], powers[row, 1]), i


@kernel(inline="always")
def _digit(text: NDArray[np.uint8], i: int) -> int:
    """Return more than 9 for any other character. An unsigned index is not checked for wrapping."""
    return int((text[np.uint64(i)] - _ZERO) & 255)


@kernel
def _sign(character: int) -> int:
    return -1 if character == _MINUS else 1


@kernel
def _scale(head: float, fraction: float, power: float, remainder: float) -> float:
    """Round (head + fraction) (power + remainder), or return infinity if it is too near a tie.

    Dekker's product recovers the rounding error of head * power, which gives 29 digits in all.
    """
    product = head * power
    (a, b), (c, d) = _halves(head), _halves(power)
    rest = (a * c - product + a * d + b * c + b * d) + head * remainder + fraction * power
    low, high = product + (rest - product * _MARGIN), product + (rest + product * _MARGIN)
    return low if low == high else np.inf


@kernel
def _halves(value: float) -> tuple[float, float]:
    """Split a float into two of 26 bits, whose products are exact."""
    spread = value * (2**27 + 1)
    high = spread - (spread - value)
    return high, value - high
