"""Build a tour by inserting one city after another where it adds least.

The tour is a ring: `following[city]` comes next, at the cost `lengths[city]`. `cities` lists
those on the ring first, and those that wait after them.
"""

import numpy as np

from seriwidget.core.arrays import Floats, Indices, bands
from seriwidget.core.jit import kernel
from seriwidget.core.progress import checkpoint, out_of_time


def arbitrary_insertion(costs: Floats, queue: Indices, settled: int = 1) -> Indices:
    """Insert the cities in the order of `queue`, in O(n^2). The first `settled` form the start."""
    ring = _start(costs, queue, settled)
    for steps in bands(len(queue) - settled, len(costs)):
        _insert_in_turn(costs, *ring, steps.start + settled + 1, steps.stop + settled + 1)
        checkpoint(steps.stop / len(costs))
    return _unroll(ring[1])


def cheapest_insertion(costs: Floats, queue: Indices) -> Indices:
    """Start from the first city of `queue`, and always insert the one that adds least.

    It takes O(n^2) on most data. Once out of time, it inserts the rest in turn.
    """
    size = len(costs)
    cities, following, lengths = _start(costs, queue, 1)
    ring = costs, cities, following, lengths
    bounds, places = np.full(size, -np.inf), np.full(size, -1, np.int64)
    for steps in bands(size - 2, 16 * size):
        if out_of_time():
            _insert_in_turn(*ring, steps.start + 2, steps.stop + 2)
        else:
            _insert_cheapest(*ring, bounds, places, steps.start + 2, steps.stop + 2)
        checkpoint(steps.stop / size)
    return _unroll(following)


def tour_length(costs: Floats, tour: Indices) -> float:
    """Sum the costs all round the tour."""
    return float(costs[tour, np.roll(tour, 1)].sum(dtype=np.float64))


def _start(costs: Floats, queue: Indices, settled: int) -> tuple[Indices, Indices, Floats]:
    """Return a ring of the depot and the first few cities."""
    cities = np.append(len(queue), queue)
    following = np.zeros(len(cities), np.int64)
    following[cities[: settled + 1]] = np.roll(cities[: settled + 1], -1)
    return cities, following, costs[np.arange(len(cities)), following].astype(np.float64)


def _unroll(following: Indices) -> Indices:
    """List the ring from the depot on."""
    successors = following.tolist()
    tour = [len(successors) - 1]
    for _ in successors[1:]:
        tour.append(successors[tour[-1]])
    return np.array(tour, np.int64)


@kernel
def _best_place(
    costs: Floats, cities: Indices, following: Indices, lengths: Floats, placed: int, city: int
) -> tuple[float, int]:
    """Return the least that `city` adds to the ring, and the city that it then follows."""
    least, place = np.inf, 0
    for slot in range(placed):
        other = cities[slot]
        added = costs[city, other] - lengths[other] + costs[city, following[other]]
        if added < least:
            least, place = added, other
    return least, place


@kernel
def _link(costs: Floats, following: Indices, lengths: Floats, place: int, city: int) -> None:
    """Put `city` on the ring after `place`."""
    following[city], following[place] = following[place], city
    lengths[city], lengths[place] = costs[city, following[city]], costs[city, place]


@kernel
def _insert_in_turn(
    costs: Floats, cities: Indices, following: Indices, lengths: Floats, start: int, stop: int
) -> None:
    """Insert each waiting city from `start` to `stop` at its best place, in O(n) each."""
    for placed in range(start, stop):
        place = _best_place(costs, cities, following, lengths, placed, cities[placed])[1]
        _link(costs, following, lengths, place, cities[placed])


@kernel
def _insert_cheapest(
    costs: Floats,
    cities: Indices,
    following: Indices,
    lengths: Floats,
    bounds: Floats,
    places: Indices,
    start: int,
    stop: int,
) -> None:
    """Keep for each waiting city its best place, and what it would add there.

    When that place is taken, it becomes -1 and the figure remains as a lower bound. The ring
    is searched again only for a city whose bound could win.
    """
    for placed in range(start, stop):
        least, winner = np.inf, placed
        for slot in range(placed, len(cities)):
            if places[cities[slot]] >= 0 and bounds[cities[slot]] < least:
                least, winner = bounds[cities[slot]], slot
        for slot in range(placed, len(cities)):
            city = cities[slot]
            if bounds[city] < least:
                found = _best_place(costs, cities, following, lengths, placed, city)
                bounds[city], places[city] = found
                if bounds[city] < least:
                    least, winner = bounds[city], slot
        new = cities[winner]
        cities[winner], cities[placed] = cities[placed], new
        taken = places[new]
        _link(costs, following, lengths, taken, new)
        for slot in range(placed + 1, len(cities)):
            city = cities[slot]
            if places[city] == taken:
                places[city] = -1
            for place in (taken, new):
                added = costs[place, city] - lengths[place] + costs[following[place], city]
                if added <= bounds[city]:
                    bounds[city], places[city] = added, place
