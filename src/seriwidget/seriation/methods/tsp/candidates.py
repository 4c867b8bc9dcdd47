"""The few cities that a search tries to link each city to."""

import numpy as np

from seriwidget.core.arrays import Floats, Indices, bands
from seriwidget.core.jit import kernel
from seriwidget.core.progress import checkpoint

_NEAREST = 6
_OUTLYING = 2


def candidate_lists(costs: Floats) -> Indices:
    """List for each city the depot, its nearest cities, and a few in other directions.

    Nearest cities alone never lead out of a cluster. So the rest are the nearest that no
    city on the list already stands in front of. Short lists repeat an entry. Cheapest first.
    """
    size = len(costs)
    nearest = min(_NEAREST, size - 2)
    lists = np.full((size, 1 + nearest + _OUTLYING), size - 1, np.int64)
    for rows in bands(size, size * _NEAREST):
        _choose(costs, lists, nearest, rows.start, rows.stop)
        checkpoint(rows.stop / size)
    lists[-1, 0] = lists[-1, 1]
    rising = np.take_along_axis(costs, lists, axis=1).argsort(axis=1, kind="stable")
    return np.take_along_axis(lists, rising, axis=1)


@kernel
def _choose(costs: Floats, lists: Indices, nearest: int, start: int, stop: int) -> None:
    """Fill the lists of some cities, in one O(n) pass for each entry."""
    depot = len(costs) - 1
    exposed = np.empty(depot, np.float32)
    for city in range(start, stop):
        # Going round from the city itself spreads tied choices over all cities.
        filled, bar = 0, np.inf
        for step in range(1, depot + 1):
            other = city + step - (depot if city + step >= depot else 0)
            other = 0 if other == depot else other
            cost = costs[city, other]
            if cost < bar and other != city:
                filled = slot = min(filled + 1, nearest)
                while slot > 1 and costs[city, lists[city, slot - 1]] > cost:
                    lists[city, slot] = lists[city, slot - 1]
                    slot -= 1
                lists[city, slot] = other
                if filled == nearest:
                    bar = costs[city, lists[city, nearest]]
        for other in range(depot):
            exposed[other] = np.inf if other == city else costs[city, other]
        for slot in range(1, lists.shape[1]):
            if slot > nearest:
                choice, least = lists[city, slot - 1], np.inf
                for other in range(depot):
                    if exposed[other] < least:
                        choice, least = other, exposed[other]
                lists[city, slot] = choice
            listed = lists[city, slot]
            for other in range(depot):
                hidden = costs[listed, other] < exposed[other]
                exposed[other] = np.float32(np.inf) if hidden else exposed[other]
            exposed[listed] = np.inf
