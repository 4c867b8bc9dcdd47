"""Data whose structure is known, and scores from 0 to 1 for how well an order shows it."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.stats import kendalltau

from seriwidget.core.arrays import Floats, Indices

Score = Callable[[Indices], float]


class Case(NamedTuple):
    X: Any
    score: Score
    metric: str = "euclidean"


def in_blocks(labels: Indices) -> Score:
    """The largest share of objects that agree with a cut of the order into a run per group."""

    def score(order: Indices) -> float:
        sequence = labels[order]
        starts = np.flatnonzero(np.diff(sequence, prepend=-1))
        groups = np.unique(labels).size
        # agreeing[r, g]: the most so far with r + 1 runs, the last of which stands for group g.
        agreeing = np.zeros((groups, labels.max() + 1))
        for group, length in zip(sequence[starts], np.diff(starts, append=len(order)), strict=True):
            agreeing[1:, group] = np.maximum(agreeing[1:, group], agreeing[:-1].max(axis=1))
            agreeing[:, group] += length
        return float(agreeing.max() / len(order))

    return score


def along(truth: Floats) -> Score:
    """Kendall's tau with the true positions, in either direction."""
    return lambda order: abs(float(kendalltau(truth[order], np.arange(len(order))).statistic))


def around(truth: Floats) -> Score:
    """The same for positions from 0 to 1 round a cycle, from the best of 50 starts."""
    return lambda order: max(along((truth + start / 50) % 1)(order) for start in range(50))


def along_in_blocks(labels: Indices, truth: Floats) -> Score:
    """The blocks' score times the mean score of the gradients inside them."""

    def score(order: Indices) -> float:
        inside = [along(truth)(order[labels[order] == group]) for group in np.unique(labels)]
        return in_blocks(labels)(order) * float(np.mean(inside))

    return score


def real(name: str, metric: str = "euclidean") -> Case:
    """One of the labelled sets in data/structure, shuffled."""
    with np.load(Path(__file__).parent / f"data/structure/{name}.npz") as data:
        return shuffled(data["X"], data["y"], metric)


def shuffled(X: Any, labels: Any, metric: str = "euclidean") -> Case:
    rows = np.random.default_rng(0).permutation(len(X))
    return Case(X[rows].astype(float), in_blocks(labels[rows].astype(np.int64)), metric)


def groups(size: int, count: int, features: int, spread: float, skew: float = 0) -> Case:
    """Gaussian groups, whose sizes fall as rank ** -skew."""
    rng = np.random.default_rng(size + count)
    shares = np.arange(1.0, count + 1) ** -skew
    labels = rng.choice(count, size, p=shares / shares.sum())
    centres = rng.normal(scale=spread, size=(count, features))
    return Case(centres[labels] + rng.normal(size=(size, features)), in_blocks(labels))


def mutants(size: int, count: int, sites: int, rate: float) -> Case:
    """Binary sequences that differ from their group's ancestor at random sites."""
    rng = np.random.default_rng(size + sites)
    labels = rng.integers(count, size=size)
    X = (rng.random((count, sites)) < 0.5)[labels] ^ (rng.random((size, sites)) < rate)
    return Case(X, in_blocks(labels), "hamming")


def documents(size: int, topics: int, words: int, metric: str) -> Case:
    """Word counts of short texts of very different lengths, half of each from its topic."""
    rng = np.random.default_rng(size + words)
    labels = rng.integers(topics, size=size)
    rates = (rng.dirichlet(np.full(words, 0.05), topics) + 1 / words) / 2
    return Case(
        rng.multinomial(rng.integers(15, 90, size), rates[labels]), in_blocks(labels), metric
    )


def line(size: int, features: int, length: float) -> Case:
    """One straight gradient under unit noise."""
    rng = np.random.default_rng(size + features)
    truth, X = rng.random(size), rng.normal(size=(size, features))
    X[:, 0] += length * truth
    return Case(X, along(truth))


def helix(size: int, turns: float, noise: float) -> Case:
    """A curve whose turns lie closer together than its diameter."""
    rng = np.random.default_rng(size)
    truth = rng.permutation(size) / size
    angles = 2 * np.pi * turns * truth
    X = np.column_stack([np.cos(angles), np.sin(angles), 0.7 * turns * truth])
    return Case(X + rng.normal(scale=noise, size=X.shape), along(truth))


def phases(size: int, features: int, strength: float) -> Case:
    """Features that each peak at their own phase of a cycle, as genes do."""
    rng = np.random.default_rng(size + features)
    truth = rng.random(size)
    waves = np.cos(2 * np.pi * (truth[:, None] - rng.random(features)))
    X = strength * np.exp(4 * (waves - 1)) + rng.normal(size=waves.shape)
    return Case(X, around(truth), "correlation")


def lineages(size: int, count: int, features: int) -> Case:
    """Separate groups, each stretched along a gradient of its own."""
    rng = np.random.default_rng(size + count)
    labels, truth = rng.integers(count, size=size), rng.random(size)
    origins, directions = rng.normal(scale=3, size=(2, count, features))[:, labels]
    X = origins + truth[:, None] * directions + rng.normal(size=(size, features))
    return Case(X, along_in_blocks(labels, truth))
