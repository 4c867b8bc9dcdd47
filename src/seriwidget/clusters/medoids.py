"""Partitioning around medoids, with the swaps of FasterPAM (Schubert and Rousseeuw, 2021)."""

import numpy as np

from seriwidget.core.arrays import Floats, Indices
from seriwidget.core.jit import kernel
from seriwidget.core.progress import checkpoint

#: Descents times cells. Small matrices get many descents, which cost next to nothing.
_WORK = 10_000_000
_FEWEST_DESCENTS, _MOST_DESCENTS = 2, 100
#: A swap must gain this share of the cost, or rounding error could swap for ever.
_LEAST_GAIN = 1e-12


def find_medoids(matrix: Floats, k: int, rng: np.random.Generator) -> Indices:
    """Return k distinct objects such that no swap brings the objects nearer to their nearest.

    One descent often ends in a poor optimum, so each further one starts from the best so far
    with some or all of its medoids drawn anew.
    """
    size = len(matrix)
    if k == 1:
        return np.array([matrix.sum(axis=1, dtype=np.float64).argmin()])
    descents = min(max(_WORK // size**2, _FEWEST_DESCENTS), _MOST_DESCENTS, size * 2)
    best, least = np.empty(0, np.int64), np.inf
    for descent in range(descents):
        checkpoint(descent / descents)
        medoids = _complete(matrix, rng.permutation(best)[: rng.integers(k)], k, rng)
        if (cost := descend(matrix, medoids)) < least or not descent:
            best, least = medoids, cost
    return best


def descend(matrix: Floats, medoids: Indices) -> float:
    """Swap two or more medoids in place until no swap helps, and return the total cost."""
    size = len(matrix)
    owners, gaps = np.empty((2, size), np.int64), np.empty((2, size))
    losses = np.empty((2, len(medoids)))
    untried = size
    while untried:
        checkpoint()
        untried = _sweep(matrix, medoids, owners, gaps, losses[0], losses[1], untried)
    return float(gaps[0].sum())


def _complete(matrix: Floats, kept: Indices, k: int, rng: np.random.Generator) -> Indices:
    """Draw the missing medoids, each with a chance in proportion to its distance from the rest."""
    medoids = kept.tolist() or [int(rng.integers(len(matrix)))]
    gaps = matrix[medoids].min(axis=0)
    while len(medoids) < k:
        totals = gaps.cumsum(dtype=np.float64)
        if totals[-1]:
            medoids.append(int(np.searchsorted(totals / totals[-1], rng.random(), side="right")))
        else:  # Only duplicates of the medoids are left.
            medoids.extend(np.setdiff1d(np.arange(len(matrix)), medoids)[: k - len(medoids)])
        gaps = np.minimum(gaps, matrix[medoids[-1]])
    return np.array(medoids, np.int64)


@kernel
def _sweep(
    matrix: Floats,
    medoids: Indices,
    owners: Indices,
    gaps: Floats,
    removal: Floats,
    change: Floats,
    untried: int,
) -> int:
    """Try the first `untried` objects as medoids, and all of them once a swap has been made.

    `owners` and `gaps` hold each object's two nearest medoids, and `removal` the cost of losing
    each medoid, so one O(n) pass scores a candidate against all k. Returns how many objects
    were tried before the last swap, and so need another try.
    """
    size, k = len(matrix), len(medoids)
    stale, slot, cost = 0, int(np.int64(-1)), 0.0  # A constant would compile `_update` twice.
    first, second, concerned = gaps[0], gaps[1], np.empty(size, np.uint32)
    changed = True
    for candidate in range(size):
        if changed:
            cost = _update(matrix, medoids, owners, gaps, removal, slot)
            changed = False
        if candidate >= untried:
            break
        for m in range(k):
            change[m] = removal[m]
        # Listing the few objects that the candidate concerns first avoids mispredicted branches.
        row, count = matrix[candidate], 0
        for i in range(size):
            concerned[np.uint64(count)] = i
            count += int(row[i] < second[i])
        shared = 0.0
        for place in range(count):
            j = concerned[place]
            shared += min(row[j] - first[j], 0.0)
            change[np.uint64(owners[0, j])] += max(row[j], first[j]) - second[j]
        best, free = 0, True
        for m in range(k):
            free &= medoids[m] != candidate
            if change[m] < change[best]:
                best = m
        if free and shared + change[best] < -_LEAST_GAIN * (cost + removal[best]):
            medoids[best] = candidate
            slot, changed, stale, untried = best, True, candidate + 1, size
    return stale


@kernel
def _update(
    matrix: Floats, medoids: Indices, owners: Indices, gaps: Floats, removal: Floats, slot: int
) -> float:
    """Account for a new medoid in `slot`, or in every slot if that is -1. Returns the cost."""
    cost = 0.0
    for m in range(len(medoids)):
        removal[m] = 0.0
    for i in range(len(matrix)):
        start, stop = slot, slot + 1
        if slot < 0 or owners[0, i] == slot or owners[1, i] == slot:
            start, stop = 0, len(medoids)
            gaps[0, i] = gaps[1, i] = np.inf
        for m in range(start, stop):
            value = matrix[medoids[m], i]
            if value < gaps[0, i]:
                owners[1, i], gaps[1, i] = owners[0, i], gaps[0, i]
                owners[0, i], gaps[0, i] = m, value
            elif value < gaps[1, i]:
                owners[1, i], gaps[1, i] = m, value
        removal[owners[0, i]] += gaps[1, i] - gaps[0, i]
        cost += gaps[0, i]
    return cost
