"""A criterion as searches use it: a loss to be made small."""

import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from seriwidget.core.arrays import Indices
from seriwidget.core.errors import InputError
from seriwidget.core.options import Option, check_options
from seriwidget.core.progress import stage
from seriwidget.data.dissimilarity import Dissimilarity
from seriwidget.scoring.registry import Criterion, find_criterion
from seriwidget.scoring.reordered import Reordered

Loss: TypeAlias = Callable[[Indices], float]

_ONE_BAND = 500


@dataclass(frozen=True)
class Scorer:
    """A criterion and its checked options, for a search to minimise."""

    criterion: Criterion
    options: Mapping[str, Any]

    @property
    def name(self) -> str:
        """The criterion's name."""
        return self.criterion.name

    def bind(self, d: Dissimilarity) -> Loss:
        """Return `loss(order)`: lower is better, whichever way the criterion points.

        The order must be a contiguous int64 permutation, and is not checked. Work that does
        not depend on it is done once. Several threads may call the loss.
        """
        sign = 1.0 if self.criterion.better == "low" else -1.0
        derived: dict[Hashable, Any] = {}

        def loss(order: Indices) -> float:
            view = Reordered(d.matrix, order, order, derived)
            value = self.criterion.evaluate(view, **self.options)
            if not math.isfinite(value):
                raise InputError(
                    f"The criterion {self.name} is {value} for some order. "
                    "A search needs a finite number for every order."
                )
            return sign * value

        # A search keeps count of its own progress. Small matrices report none, so spare them this.
        return loss if len(d) <= _ONE_BAND else stage(0.0)(loss)


def as_scorer(criterion: Any, **options: Any) -> Scorer:
    """Accept a criterion's name, or a function from the reordered matrix to a loss.

    Examples
    --------
    >>> import numpy as np
    >>> loss = as_scorer("LS").bind(Dissimilarity([3, 4, 5]))
    >>> loss(np.array([1, 0, 2]))
    -34.0
    """
    if isinstance(criterion, Scorer):
        criterion, options = criterion.criterion, {**criterion.options, **options}
    elif callable(criterion):
        name = getattr(criterion, "__name__", type(criterion).__name__)
        return Scorer(Criterion(name, criterion), options)
    else:
        criterion = find_criterion(criterion)
    return Scorer(criterion, check_options(criterion.name, criterion.options, options))


def _check_criterion(name: str, value: Any) -> Scorer:
    if isinstance(value, tuple) and len(value) == 2 and isinstance(value[1], Mapping):
        return as_scorer(value[0], **value[1])
    return as_scorer(value)


#: For methods that take any criterion. Their default is not checked: pass it to `as_scorer`.
CRITERION_OPTION = Option(
    "A criterion's name, a pair (name, options), or a loss function of the reordered matrix.",
    _check_criterion,
)
