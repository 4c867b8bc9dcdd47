"""Shorten the path through an order by small moves, so that adjacent rows look alike."""

import numpy as np

from seriwidget.core.arrays import Floats, Indices, inverse
from seriwidget.core.jit import kernel
from seriwidget.core.progress import checkpoint

#: No object ends farther from where it stood than one step in so many objects, or so many steps.
#: Longer moves would shorten the path little more, and blur gradients and the edges of groups.
_OBJECTS_PER_STEP, _MOST_STEPS = 40, 4
_SWEEPS = 6


def smooth(matrix: Floats, order: Indices) -> Indices:
    """Return the order after sweeps of 2-opt and insertion, each O(n x reach)."""
    reach = min(1 + len(order) // _OBJECTS_PER_STEP, _MOST_STEPS)
    order, homes = np.pad(order, 1, constant_values=-1), inverse(order) + 1
    for done in range(_SWEEPS):
        checkpoint(done / _SWEEPS)
        if not _sweep(matrix, order, homes, reach):
            break
    return order[1:-1]


@kernel(_nrt=False)
def _step(matrix: Floats, one: int, other: int) -> float:
    """Return the dissimilarity, or 0 for a step off either end of the path."""
    return (
        0.0 if min(one, other) < 0 else float(np.float64(matrix[np.uint64(one), np.uint64(other)]))
    )


@kernel(_nrt=False)
def _sweep(matrix: Floats, order: Indices, homes: Indices, reach: int) -> bool:
    """Make the best moves that start at each position, and tell whether any was made.

    A move reverses the run from i to j, or takes one of its ends to the other. `order` begins and
    ends with -1, which stays, and no object leaves the `reach` of its home.
    """
    changed, i = False, 1
    while i < len(order) - 2:
        before, head, second = order[i - 1], order[i], order[i + 1]
        opening, closed = _step(matrix, before, head), _step(matrix, before, second)
        best, end, move = 0.0, 0, 0
        # What each move needs of the objects passed so far: the range of i + j that a reversal
        # allows, and whether all can take a step left, or right.
        low, high = i + homes[head] - reach, i + homes[head] + reach
        left, right = True, i < homes[head] + reach
        for j in range(i + 1, min(i + 2 * reach, len(order) - 2) + 1):
            tail, after, last = order[j], order[j + 1], order[j - 1]
            low, high = max(low, j + homes[tail] - reach), min(high, j + homes[tail] + reach)
            left &= j > homes[tail] - reach
            ends = opening + _step(matrix, tail, after)
            gain = ends - _step(matrix, before, tail) - _step(matrix, head, after)
            if gain > best and low <= i + j <= high:
                best, end, move = gain, j, 0
            ends -= _step(matrix, head, tail)
            gain = ends + _step(matrix, head, second) - closed - _step(matrix, head, after)
            if gain > best and left and j <= homes[head] + reach:
                best, end, move = gain, j, 1
            gain = (
                ends
                + _step(matrix, last, tail)
                - _step(matrix, before, tail)
                - _step(matrix, last, after)
            )
            if gain > best and right and i >= homes[tail] - reach:
                best, end, move = gain, j, 2
            right &= j < homes[tail] + reach
        if best > 1e-6 * (opening + _step(matrix, head, second)):
            changed = True
            # Taking an end across is two reversals: of the rest, and then of the whole.
            for turn in range(1 if move == 0 else 0, 2):
                a, b = i + (move == 1 and turn == 0), end - (move == 2 and turn == 0)
                for k in range((b - a + 1) // 2):
                    order[a + k], order[b - k] = order[b - k], order[a + k]
        else:
            i += 1
    return changed
