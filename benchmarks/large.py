"""Time, memory and quality at sizes where SciPy's `pdist` and `linkage` give out.

Run `python -m benchmarks.large`. It needs Linux, and 10 GB in the temporary folder.
The exit status is 1 if a target is missed.
"""

import multiprocessing
import re
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import pdist
from scipy.stats import spearmanr

import seriwidget as sw
from benchmarks.report import machine, table_row
from seriwidget.core.arrays import Floats, Indices, bands, inverse

BASELINE_SIZE = 20_000
GROUPS, DIMENSIONS = 10, 32


class Cost(NamedTuple):
    """Wall seconds, and bytes of private memory before and at the peak."""

    seconds: float
    before: int
    peak: int


def points(size: int, groups: int = GROUPS, spread: float = 2.0) -> tuple[Floats, Indices]:
    """Draw shuffled Gaussian groups. A smaller size gives the first rows of a larger one."""
    centres, picks, noise = np.random.default_rng(0).spawn(3)
    labels = picks.integers(groups, size=size)
    X = noise.normal(size=(size, DIMENSIONS))
    X += centres.normal(scale=spread, size=(groups, DIMENSIONS))[labels]
    return X, labels


def private_memory() -> int:
    """Return this process's resident bytes that no file backs."""
    return 1024 * int(re.findall(r"RssAnon:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def cost_of(call: Callable[[], object]) -> Cost:
    """Run a call while a thread watches the memory."""
    seen, done = [private_memory()], threading.Event()

    def watch() -> None:
        while not done.wait(0.005):
            seen.append(private_memory())

    threading.Thread(target=watch, daemon=True).start()
    start = time.perf_counter()
    call()
    done.set()
    return Cost(time.perf_counter() - start, seen[0], max(seen))


def open_features(size: int, labelled: bool) -> Cost:
    """Make the widget, which orders the objects and draws the overview."""
    X, labels = points(size)
    sw.SeriationWidget(X[:6000], labels[:6000] if labelled else None)  # Imports and compiles.
    return cost_of(lambda: sw.SeriationWidget(X, labels if labelled else None))


def open_matrix(path: Path, mapped: bool) -> Cost:
    """Make the widget for a precomputed matrix."""
    matrix = np.load(path, mmap_mode="r" if mapped else None)
    sw.SeriationWidget(np.array(matrix[:5001, :5001]))
    return cost_of(lambda: sw.SeriationWidget(matrix))


def baseline(method: str) -> Cost:
    """Cluster the first of the same points with SciPy."""
    X = points(BASELINE_SIZE)[0]
    return cost_of(lambda: linkage(pdist(X), method))


def afresh(measure: Callable[..., Cost], *arguments: Any) -> Cost:
    """Measure in a new process, so that no case inherits another's memory."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, *arguments).result()


def write_matrix(path: Path, size: int) -> None:
    """Write float32 distances. On a grid of 1/8, the dot products and the symmetry are exact."""
    X = (np.rint(8 * points(size)[0]) / 8).astype(np.float32)
    squares = (X**2).sum(axis=1)
    matrix = np.lib.format.open_memmap(path, "w+", np.float32, (size, size))
    for rows in bands(size, size // 8):
        np.sqrt(squares[rows, None] + squares - 2 * X[rows] @ X.T, out=matrix[rows])
    matrix.flush()


def kept_gain(groups: int, spread: float) -> float:
    """Compare a 100,000-object order with `LS` on a sample of 3,000, by LS above chance."""
    X = points(100_000, groups, spread)[0]
    d = sw.Dissimilarity.from_features(X[:3000])
    chance = d.matrix.sum() * (len(d) + 1) / 3
    inherited = inverse(sw.seriate(X, "LS").order)[: len(d)].argsort()
    orders = inherited, sw.seriate(d, "LS").order
    ours, direct = (sw.criterion(d, order, "LS") - chance for order in orders)
    return float(ours / direct)


def main() -> int:
    """Print a Markdown table, and return the exit status."""
    verdicts = []

    def row(case: str, result: str, target: str, met: bool | None = None) -> None:
        verdicts.append(met is not False)
        print(
            table_row([case, result, target, {None: "", True: "met", False: "MISSED"}[met]]),
            flush=True,
        )

    print(f"{machine()}\n\n| Case | Result | Target | |\n|---|---|---|---|")
    peers = {method: afresh(baseline, method) for method in ("single", "average")}
    for method, cost in peers.items():
        row(
            f"SciPy, 20,000, {method} linkage",
            f"{cost.seconds:.1f} s, {cost.peak / 1e9:.1f} GB",
            "",
        )
    for size, share in [(100_000, 0.2), (1_000_000, 1.0)]:
        for labelled in (False, True):
            cost = afresh(open_features, size, labelled)
            single, average = (cost.seconds / peer.seconds for peer in peers.values())
            row(
                f"{size:,} x {DIMENSIONS}, {'with' if labelled else 'no'} labels",
                f"{cost.seconds:.1f} s: {single:.2f}x single, {average:.2f}x average; "
                f"{cost.peak / 1e9:.2f} GB",
                f"{share:g}x the faster; 2 GB",
                max(single, average) <= share and cost.peak <= 2e9,
            )
    for groups, spread in [(GROUPS, 2.0), (25, 1.0)]:
        kept = kept_gain(groups, spread)
        row(
            f"LS gain kept, {groups} groups of spread {spread:g}",
            f"{kept:.2%}",
            "98%",
            kept >= 0.98,
        )
    line = np.random.default_rng(0).random((100_000, 1))
    rank = abs(spearmanr(line[sw.seriate(line).order, 0], np.arange(len(line))).statistic)
    row("A shuffled line of 100,000", f"rank correlation {rank:.8f}", "0.9999", bool(rank > 0.9999))
    with tempfile.TemporaryDirectory() as folder:
        write_matrix(path := Path(folder, "matrix.npy"), 20_000)
        cost = afresh(open_matrix, path, False)
        extra = (cost.peak - cost.before) / path.stat().st_size
        row(
            "float32, 20,000, in memory",
            f"{cost.seconds:.1f} s, {extra:.2f}x its size",
            "0.5x",
            extra <= 0.5,
        )
        write_matrix(path, 50_000)
        cost = afresh(open_matrix, path, True)
        row(
            "float32, 50,000, mapped",
            f"{cost.seconds:.1f} s, {cost.peak / 1e9:.2f} GB",
            "2 GB",
            cost.peak < 2e9,
        )
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
