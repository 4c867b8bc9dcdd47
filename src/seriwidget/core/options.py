"""Declared options of methods and criteria: what each means, and which values it takes."""

import inspect
import math
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import Any

import numpy as np

from seriwidget.core.errors import InputError, choose


def _unchecked(name: str, value: Any) -> Any:
    return value


@dataclass(frozen=True)
class Option:
    """What a keyword argument of a registered method or criterion means, and takes.

    Parameters
    ----------
    description : str
        One sentence for the user.
    check : callable, optional
        `check(name, value)` returns the value to use, or raises an `InputError`.
    default : object
        Filled in from the function's signature when it is registered.

    Examples
    --------
    >>> import seriwidget as sw
    >>> sw.Option("Where to start.", check=lambda name, value: int(value)).check("anchor", "3")
    3
    >>> sw.methods()["OLO"].options["linkage"].default
    'average'
    """

    description: str
    check: Callable[[str, Any], Any] = _unchecked
    default: Any = None

    def __repr__(self) -> str:
        return f"Option({self.description!r}, default={self.default!r})"


def check_integer(name: str, value: Any, minimum: int = 1) -> int:
    """Return `value` as an int of at least `minimum`, or raise."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{name} must be a whole number of at least {minimum}, not {value!r}.")
    return int(value)


def check_real(
    name: str, value: Any, low: float = -math.inf, high: float = math.inf, *, closed: bool = False
) -> float:
    """Return `value` as a finite float between `low` and `high`, or raise.

    The bounds themselves pass only if `closed`.
    """
    number = math.nan
    if isinstance(value, Real) and not isinstance(value, bool):
        with suppress(OverflowError):
            number = float(value)
    if math.isfinite(number) and (low <= number <= high if closed else low < number < high):
        return number
    words = ("at least", "at most") if closed else ("above", "below")
    limits = zip(words, (low, high), strict=True)
    bounds = " and".join(f" {word} {limit:g}" for word, limit in limits if math.isfinite(limit))
    raise InputError(f"{name} must be a finite number{bounds}, not {value!r}.")


def check_interval(name: str, value: Any) -> tuple[float, float]:
    """Return `value` as two finite numbers, the lower first, or raise."""
    try:
        low, high = (check_real(name, bound) for bound in value)
    except (TypeError, ValueError):
        low = high = math.nan
    if not low < high:
        raise InputError(f"{name} must be two finite numbers, the lower first, not {value!r}.")
    return low, high


def check_seed(seed: Any) -> int | None:
    """Return a valid seed; None asks for a fresh one."""
    return None if seed is None else check_integer("seed", seed, minimum=0)


def check_time_limit(seconds: Any) -> float | None:
    """Return a valid time limit; None means that there is none."""
    return None if seconds is None else check_real("time_limit", seconds, 0, closed=True)


def integer(description: str, minimum: int = 1) -> Option:
    """Declare a whole number of at least `minimum`."""
    return Option(description, lambda name, value: check_integer(name, value, minimum))


def real(
    description: str, low: float = -math.inf, high: float = math.inf, *, closed: bool = False
) -> Option:
    """Declare a finite number between `low` and `high`."""
    return Option(description, lambda name, v: check_real(name, v, low, high, closed=closed))


def choice(description: str, *names: str) -> Option:
    """Declare one of a few names, in any letter case."""
    return Option(description, lambda name, value: choose(name, value, names))


def flag(description: str) -> Option:
    """Declare True or False."""

    def check(name: str, value: Any) -> bool:
        if not isinstance(value, bool | np.bool_):
            raise InputError(f"{name} must be True or False, not {value!r}.")
        return bool(value)

    return Option(description, check)


def options_of(
    function: Callable[..., Any], declared: Mapping[str, Option], supplied: Collection[str] = ()
) -> dict[str, Option]:
    """Pair the parameters after a function's first with their declarations and defaults.

    `supplied` names the parameters that the library fills in, not the user.
    """
    parameters = list(inspect.signature(function).parameters.values())[1:]
    options = {
        p.name: replace(declared.get(p.name, Option("")), default=p.default)
        for p in parameters
        if p.name not in supplied and p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)
    }
    if unknown := declared.keys() - options.keys():
        raise InputError(f"The function has no parameter {min(unknown)!r}. Add it, with a default.")
    for name, option in options.items():
        if option.default is inspect.Parameter.empty:
            raise InputError(f"The function's parameter {name!r} has no default. Give it one.")
    return options


def check_options(
    owner: str, options: Mapping[str, Option], given: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the given options, checked. None stands for the default."""
    named = {choose(f"{owner} option", name, options): value for name, value in given.items()}
    return {name: options[name].check(name, v) for name, v in named.items() if v is not None}
