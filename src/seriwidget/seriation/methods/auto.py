"""The default method: LS where one straight axis shows the data, and Affinity elsewhere."""

from dataclasses import replace

import numpy as np

from seriwidget.core.arrays import Floats, Indices, bands
from seriwidget.core.progress import checkpoint, stage
from seriwidget.data.dissimilarity import Dissimilarity
from seriwidget.seriation.methods.affinity import OPTIONS, Landmarks
from seriwidget.seriation.methods.anti_robinson.ls import EXACT_SIZE, ls
from seriwidget.seriation.registry import register_method
from seriwidget.seriation.result import Seriation

_PROBE_SIZE = 12


@register_method(
    "auto",
    family="Anti-Robinson",
    summary="The best all-round picture, fast at any size.",
    criterion="Affinity",
    options={
        **OPTIONS,
        "landmarks": replace(
            OPTIONS["landmarks"],
            description="Order this many directly and place the rest; by default all up to 5,000.",
        ),
    },
)
def auto(
    d: Dissimilarity, *, rng: np.random.Generator, restarts: int = 1, landmarks: int | None = None
) -> Seriation | Indices:
    """Return the very order that LS or Affinity gives for the same seed and options.

    It is LS's for up to 16 objects, for a Robinson matrix, and where Affinity's first search
    finds all objects on one straight gradient. The choice never depends on `restarts`.
    """
    seed = rng.bit_generator.seed_seq.entropy  # type: ignore[attr-defined]

    def fresh() -> np.random.Generator:
        return np.random.default_rng(seed)

    if min(len(d), landmarks or len(d)) > EXACT_SIZE:
        chosen = Landmarks.of(d, landmarks, fresh())
        found = chosen.order(1, fresh())
        if not found.straight and not _is_robinsonian(chosen.among, fresh()):
            return chosen.order_all(found if restarts == 1 else chosen.order(restarts, fresh()))
    return ls(d, rng=fresh(), restarts=restarts, landmarks=landmarks)


def _is_robinsonian(d: Dissimilarity, rng: np.random.Generator) -> bool:
    """Tell whether LS finds an order in which no value falls away from the diagonal.

    Every part of such a matrix has one too, so a few objects rule most matrices out at once.
    """
    few = d.subset(np.linspace(0, len(d) - 1, _PROBE_SIZE).astype(np.int64))
    with stage(0.0):
        return all(_is_robinson(part.matrix, ls(part, rng=rng).order) for part in (few, d))


def _is_robinson(matrix: Floats, order: Indices) -> bool:
    steps = np.arange(len(order) - 1)
    for rows in bands(*matrix.shape):
        checkpoint()
        values = matrix[order[rows]].take(order, axis=1)
        outward = np.where(steps < np.arange(rows.start, rows.stop)[:, None], -1, 1)
        if (np.diff(values) * outward < -4 * np.finfo(values.dtype).eps * values.max()).any():
            return False
    return True
