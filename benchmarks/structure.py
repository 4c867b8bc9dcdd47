"""How well each method shows structure that is known to be there, and the race with rastermap.

Run `python -m benchmarks.structure`. The race needs `pip install rastermap`, which is GPL and is
only called. The exit status is 1 if a target is missed.
"""

import sys
import time
from collections.abc import Callable, Iterator
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np
from sklearn import datasets
from sklearn.preprocessing import scale

import seriwidget as sw
from benchmarks.report import machine, table_row
from seriwidget.core.arrays import Indices
from tests import structure as known

PEERS = ("LS", "OLO_ward", "OLO_average", "TSP", "Spectral")
#: How far `auto` may fall below the best peer on any case.
SLACK = 0.03


def small_cases() -> Iterator[tuple[str, known.Case]]:
    """Yield real and simulated sets that every peer can take."""
    yield "Digits", known.shuffled(*datasets.load_digits(return_X_y=True))
    X, labels = datasets.load_wine(return_X_y=True)
    yield "Wine, standardised", known.shuffled(scale(X), labels)
    yield "Blood cells", known.real("pbmc")
    yield "MNIST", known.real("mnist", "cosine")
    yield "Satellite", known.real("satellite")
    yield "Zoo", known.real("zoo")
    yield "Two moons", known.shuffled(*datasets.make_moons(600, noise=0.07, random_state=5))
    yield "6 groups", known.groups(60, 6, 25, 1.2)
    yield "120 groups", known.groups(1800, 120, 48, 1.2)
    yield "6 faint groups", known.groups(1500, 6, 150, 0.3)
    yield "Mutants", known.mutants(1000, 14, 60, 0.2)
    yield "Mutants, many identical", known.mutants(1200, 5, 16, 0.04)
    yield "Documents", known.documents(1000, 15, 500, "jaccard")
    yield "Line in noise", known.line(1200, 20, 9)
    yield "Helix", known.helix(700, 4, 0.06)
    yield "Cycle", known.phases(900, 80, 2)
    yield "Gradients in groups", known.lineages(1500, 6, 24)


def large_cases() -> Iterator[tuple[str, known.Case]]:
    """Yield sets whose matrix is never built."""
    yield "Documents", known.documents(30_000, 25, 500, "cosine")
    yield "Mutants", known.mutants(50_000, 30, 80, 0.18)
    yield "Cycle", known.phases(200_000, 40, 3)
    yield "150 groups", known.groups(200_000, 150, 32, 1.6)
    yield "Gradients in groups", known.lineages(1_000_000, 6, 24)
    yield "40 unequal groups", known.groups(1_000_000, 40, 32, 1.6, skew=1)


def _compare(cases: Iterator[tuple[str, known.Case]], peers: tuple[str, ...]) -> bool:
    """Print a table of scores, and tell whether `auto` keeps up on every case."""
    print(
        table_row(["Data", "n", "Metric", "auto", *peers]),
        "|---" * (4 + len(peers)) + "|",
        sep="\n",
    )
    rows = []
    for name, case in cases:
        d = sw.Dissimilarity.from_features(case.X, case.metric)
        rows.append([case.score(sw.seriate(d, method).order) for method in ("auto", *peers)])
        cells = [name, f"{len(d):,}", case.metric, *(f"{score:.3f}" for score in rows[-1])]
        print(table_row(cells), flush=True)
    print(table_row(["Mean", "", "", *(f"{mean:.3f}" for mean in np.mean(rows, axis=0))]) + "\n")
    return all(row[0] >= max(row) - SLACK for row in rows)


def _rastermap(X: Any) -> Indices:
    model = import_module("rastermap").Rastermap(n_PCs=min(128, X.shape[1] - 2), verbose=False)
    return np.asarray(model.fit(X.astype(np.float32)).isort)


def _timed(order: Callable[[Any], Indices], case: known.Case) -> tuple[float, float]:
    order(case.X[:6000])  # Compiles.
    start = time.perf_counter()
    found = order(case.X)
    return time.perf_counter() - start, case.score(found)


def _race() -> bool:
    """Print the times beside rastermap's, and tell whether we are as much faster as we must be."""
    print("| Data | auto | rastermap | Times faster |\n|---|---|---|---|")
    met = True
    for name, case, target in [
        ("Digits", known.shuffled(*datasets.load_digits(return_X_y=True)), 1),
        ("100,000 in 40 unequal groups", known.groups(100_000, 40, 32, 1.6, skew=1), 10),
    ]:
        ours, theirs = _timed(lambda X: sw.seriate(X).order, case), _timed(_rastermap, case)
        cells = [f"{seconds:.2f} s, score {score:.3f}" for seconds, score in (ours, theirs)]
        print(table_row([name, *cells, f"{theirs[0] / ours[0]:.1f}"]), flush=True)
        met &= theirs[0] >= target * ours[0]
    return met


def main() -> int:
    """Print the tables, and return the exit status."""
    print(machine(), end="\n\n")
    verdicts = [_compare(small_cases(), PEERS), _compare(large_cases(), ("LS",))]
    if find_spec("rastermap"):
        verdicts.append(_race())
    else:
        print("The race with rastermap was not run, because it is not installed.")
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
