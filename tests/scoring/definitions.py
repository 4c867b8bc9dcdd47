"""Each criterion as its formula reads."""

from itertools import combinations, product

import numpy as np
from scipy.stats import spearmanr


def differences(d, window=None):
    triples = [t for t in combinations(range(len(d)), 3) if not window or t[2] - t[0] <= window]
    return np.array([d[i, j] - inner for i, k, j in triples for inner in (d[i, k], d[k, j])])


def bar(d, b):
    pairs = combinations(range(len(d)), 2)
    return sum((b + 1 - (j - i)) * d[i, j] for i, j in pairs if j - i <= b)


def of_matrix(x):
    cells = list(np.ndindex(x.shape))

    def neighbours(*distances):
        pairs = product(cells, cells)
        return [(x[p], x[q]) for p, q in pairs if np.square(np.subtract(p, q)).sum() in distances]

    four, correlation = neighbours(1), 0.0
    if x.min() < 0:
        correlation = np.nan
    elif min(x.any(axis=0).sum(), x.any(axis=1).sum()) > 1:
        covariance = np.cov(np.transpose(cells), aweights=x.ravel(), ddof=0)
        correlation = covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1])
    return {
        "ME": sum(a * b for a, b in four) / 2,
        "Neumann_stress": sum((a - b) ** 2 for a, b in four),
        "Moore_stress": sum((a - b) ** 2 for a, b in neighbours(1, 2)),
        "Cor_R": correlation,
    }


def affinities(d):
    """For a matrix in which the nearest neighbours of no object all tie."""
    n = len(d)
    count = min(max(15, min(n // 8, 30)), (n - 1) // 2)
    offsets = np.sort(d)[:, 1 : count + 1].mean(axis=1) / 2
    weights = np.zeros((n, n))
    for i in range(n):
        related = [j for j in range(n) if j != i and d[i, j] < d[i].max()]
        corrected = sorted([d[i, j] - offsets[j] for j in related] + [d[i].max() - offsets.min()])
        for j in related:
            weights[i, j] = max(corrected[min(count, len(related))] - d[i, j] + offsets[j], 0)
        weights[i] /= weights[i].sum()
    weights += weights.T
    return weights / np.sqrt(np.outer(weights.sum(axis=1), weights.sum(axis=1)))


def affinity(d):
    n = len(d)
    gap, visible = np.abs(np.arange(n)[:, None] - np.arange(n)), n / 50
    return np.exp(np.average(np.log(gap + visible), weights=affinities(d))) - visible


def of_dissimilarity(d):
    n = len(d)
    gap = np.abs(np.arange(n)[:, None] - np.arange(n))
    upper, rises = np.triu_indices(n, 1), differences(d)
    return {
        "Gradient_raw": np.sign(rises).sum(),
        "Gradient_weighted": rises.sum(),
        "AR_events": (rises < 0).sum(),
        "AR_deviations": -rises[rises < 0].sum(),
        "RGAR": (rises < 0).mean() if n > 2 else 0,
        "BAR": bar(d, max(1, n // 5)),
        "Path_length": d.diagonal(1).sum(),
        "Lazy_path_length": sum((n - 1 - i) * d[i, i + 1] for i in range(n - 1)),
        "LS": (d * gap).sum(),
        "Inertia": (d * gap**2).sum(),
        "2SUM": (gap**2 / (1 + d)).sum(),
        "Least_squares": ((d - gap) ** 2).sum(),
        "Rho": abs(spearmanr(d[upper], gap[upper])[0]) if len(set(d[upper])) > 1 else 0,
        **of_matrix(1 / (1 + d)),
    }
