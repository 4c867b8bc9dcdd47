"""Samples that stand in for more objects than can be compared pair by pair."""

from collections.abc import Sequence

import numpy as np

from seriwidget.core.arrays import Indices

#: Up to this many objects, the matrix is built and everything about it is computed exactly.
EXACT_LIMIT = 5000


def sample(size: int, count: int, rng: np.random.Generator) -> Indices:
    """Draw `count` of `size` indices, or take them all, ascending."""
    return np.arange(size) if size <= count else np.sort(rng.choice(size, count, replace=False))


def evenly_spaced(size: int, count: int) -> Indices:
    """Return the middles of `count` equal runs of `size` positions."""
    return (2 * np.arange(count) + 1) * size // (2 * count)


def stratified(members: Sequence[Indices], count: int, rng: np.random.Generator) -> list[Indices]:
    """Draw about `count` objects: half in equal parts from each group, and half by size.

    Small groups thus keep enough members to be measured, and what they leave goes to the rest.
    """
    sizes = np.array([len(group) for group in members])
    even = np.minimum(sizes, max(2, count // (2 * len(sizes))))
    spare = sizes - even
    quotas = even + spare * max(0, count - even.sum()) // max(1, spare.sum())
    return [group[sample(len(group), q, rng)] for group, q in zip(members, quotas, strict=True)]
