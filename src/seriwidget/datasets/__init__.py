"""Small public data sets to try things on. Each carries its credit."""

from seriwidget.datasets.examples import (
    Dataset,
    digits,
    eurodist,
    iris,
    munsingen,
    psych24,
    ruspini,
    townships,
    votes,
)

__all__ = [
    "Dataset",
    "digits",
    "eurodist",
    "iris",
    "munsingen",
    "psych24",
    "ruspini",
    "townships",
    "votes",
]
