"""Every other method for dissimilarities: none may be slower than R's."""

from collections.abc import Iterator

import seriwidget as sw
from benchmarks.case import Case
from benchmarks.races import against_r
from benchmarks.suites.targets import TARGETS

SIZE = 1000
#: Where R needs far more than a minute at `SIZE`: the last of 24, 50, 100 and 435 that it manages.
_SMALLER = {"LS": 435, "ARSA": 435, "SA": 50, "BBURCG": 24, "BBWRCG": 24}
_SMALLER |= dict.fromkeys(["QAP_LS", "QAP_2SUM", "QAP_BAR", "QAP_Inertia"], 435)


def cases() -> Iterator[Case]:
    """List the races, except those that the table of targets has at the same size."""
    for name in sw.methods():
        size = _SMALLER.get(name, SIZE)
        if name not in TARGETS or TARGETS[name][0] != size:
            yield against_r(name, size, target=1)
