"""Race a registered method against a peer, and score both orders by our criteria."""

from functools import cache, partial
from typing import Any

import numpy as np

import seriwidget as sw
from benchmarks import digits, r
from benchmarks.case import Case
from benchmarks.report import NotRun, Quality, Result
from benchmarks.timing import Run, measure_compiled
from seriwidget.scoring.registry import find_criterion
from seriwidget.seriation.registry import Method, find_method

#: "No worse" allows this share of the peer's gain over a random order.
SLACK = 1e-4

#: Where R spells the same algorithm differently. Its plain tree methods use complete linkage.
_R_SPELLINGS = {
    "LS": ("ARSA", "NULL"),
    "MDS_sammon": ("MDS", "list(method = 'sammon')"),
    **{name: (name, "list(method = 'average')") for name in ("HC", "GW", "OLO")},
}
_R_PLUG_INS = {
    "GA": "GA",
    "DendSer": "DendSer",
    "OPTICS": "dbscan",
    "TSNE": "Rtsne",
    "UMAP": "umap",
}


def against_r(
    name: str, size: int, target: float, kind: str = "dissimilarity", no_worse: bool = False
) -> Case:
    """Set a method against R's of the same name, each with its default options."""

    def race(size: int) -> Result | NotRun:
        r_name, control = _R_SPELLINGS.get(name, (name, "NULL"))
        if r_name not in r.methods(kind):
            plug_in = _R_PLUG_INS.get(name)
            reason = f"it needs the further package {plug_in}" if plug_in else "it has none"
            return NotRun(name, f"no counterpart was run in R's seriation: {reason}.")
        data, symbol = (digits.features, "x") if kind == "matrix" else (digits.dissimilarity, "d")
        peer = r.run(f"seriate({symbol}, '{r_name}', control = {control})", data, size)
        peer = Run(peer.value.astype(np.int64), peer.seconds)
        return judge(name, kind, size, f"R {r_name}", peer, target, no_worse)

    return Case(name, size, race)


def judge(
    name: str, kind: str, size: int, peer_name: str, peer: Run, target: float, no_worse: bool
) -> Result:
    """Run our method, and compare it with a peer's run, whose value is an order."""
    method, ours, quality = find_method(name, kind), _our_run(name, kind, size), None
    if method.family != "Baseline":
        criterion = find_criterion(_aim(method), kind)
        score = partial(_score, criterion.name, kind, size)
        peers, slack = score(peer.value), None
        if no_worse:  # The input is shuffled, so its own order is a random one.
            slack = SLACK * abs(peers - score(None))
        quality = Quality(criterion.name, score(ours.value), peers, criterion.better, slack)
    return Result(name, size, peer_name, ours.seconds, peer.seconds, target, quality)


def _aim(method: Method) -> str:
    return method.criterion or ("Moore_stress" if method.kind == "matrix" else "Path_length")


@cache
def _our_run(name: str, kind: str, size: int) -> Run:
    if kind == "matrix":
        run = measure_compiled(partial(sw.seriate_matrix, digits.features(size), name))
        return Run(np.concatenate([run.value.rows, run.value.columns]), run.seconds)
    return measure_compiled(partial(sw.seriate, digits.dissimilarity(size), name))


def _score(criterion: str, kind: str, size: int, order: Any) -> float:
    """Score an order; a data matrix's is that of its rows followed by that of its columns."""
    if kind == "matrix":
        margins = () if order is None else (order[:size], order[size:])
        return sw.matrix_criteria(digits.features(size), *margins)[criterion]
    return sw.criterion(digits.dissimilarity(size), order, criterion)
