"""The distribution of the values, which the rank transform and the colour key need."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from seriwidget.core.arrays import Floats
from seriwidget.shading.contrast import Limits

_EVEN_RANKS = 257
_EVEN_VALUES = 97


@dataclass(frozen=True, eq=False)
class Quantiles:
    """Some distinct `values`, ascending, and the share of all strictly `below` and `above` each."""

    values: Floats
    below: Floats
    above: Floats

    @classmethod
    def of(cls, sample: Floats, *ranges: Limits) -> Self:
        """Keep values at even ranks, more in the tails, and those next to even steps of `ranges`.

        The last of these mark where the sample has gaps.
        """
        ordered = np.sort(_rounded(sample)) if sample.size else np.zeros(1)
        count = len(ordered)
        tail = 2 ** np.arange(count.bit_length()) - 1
        steps = np.searchsorted(ordered, [np.linspace(*span, _EVEN_VALUES) for span in ranges])
        even = np.linspace(0, count - 1, _EVEN_RANKS).astype(np.int64)
        ranks = np.concatenate([even, tail, count - 1 - tail, *steps, *(steps - 1)])
        values = np.unique(ordered.take(ranks, mode="clip"))
        below, up_to = (np.searchsorted(ordered, values, side) for side in ("left", "right"))
        return cls(values, below / count, 1 - up_to / count)

    def share_stronger(self, values: Floats, polarity: str) -> Floats:
        """Return the share of all values that are more intense than each of these."""
        if polarity == "signed":
            sizes = np.abs(values)
            return self.share_stronger(-sizes, "low") + self.share_stronger(sizes, "high")
        shares = self.below if polarity == "low" else self.above
        return np.asarray(np.interp(values, self.values, shares))


def _rounded(values: Floats) -> Floats:
    """Drop the last bits, so that values that differ only by rounding have one rank."""
    bits = 20 if values.dtype == np.float32 else 42
    fractions, exponents = np.frexp(values.astype(np.float64))
    return np.asarray(np.ldexp(np.rint(np.ldexp(fractions, bits)), exponents - bits))
