"""Give a file's values their meaning: dissimilarities, similarities, correlations or features."""

import re

import numpy as np

from seriwidget.core.arrays import Floats
from seriwidget.core.errors import InputError
from seriwidget.data import checks
from seriwidget.data.dissimilarity import Dissimilarity
from seriwidget.data.names import mention
from seriwidget.reading.cells.names import unguarded
from seriwidget.reading.content import Content
from seriwidget.reading.settings import Settings

_SIMILARITY_HEADING = re.compile(r"(?<!dis)similar|correl(?!.*dist)|identity|^ani$", re.IGNORECASE)
_LEAST_IDENTITY = 0.7  # fastANI reports percentages, and none much below 80.
_SAY_WHICH = "Pass kind='similarity', kind='correlation' or kind='dissimilarity'."


def interpret(content: Content, settings: Settings, name: str) -> tuple[Dissimilarity, str]:
    """Return the dissimilarity, and the kind that the values were taken for."""
    try:
        with np.errstate(over="raise"):
            return _convert(content, settings, name)
    except FloatingPointError:
        raise InputError("The values are too large to compute with. Scale them down.") from None


def _convert(content: Content, settings: Settings, name: str) -> tuple[Dissimilarity, str]:
    values, names = content.values, content.names and [*map(unguarded, content.names)]
    if settings.annotate and not content.annotations:
        raise InputError(
            f"Unknown column {settings.annotate[0]!r}: a {content.form} has no columns that "
            "describe the objects. Give them in a file of their own."
        )
    if content.layout == "features":
        d = Dissimilarity.from_features(values, settings.metric or "euclidean", names)
        return d.with_annotations(content.annotations), "features"
    kind = "dissimilarity" if settings.expects_distances else settings.kind
    on_disk = isinstance(values, np.memmap)  # Mending directions would copy it into memory.
    if values.ndim == 2 and values.shape[0] == values.shape[1] and values.dtype.kind == "f":
        if kind == "dissimilarity":
            _refuse_filled_diagonal(values, names)
        if not on_disk and np.isnan(values.diagonal()).all():
            _settle_absent_diagonal(content, settings, name)
    convert = {
        "dissimilarity": Dissimilarity,
        "similarity": Dissimilarity.from_similarity,
        "correlation": Dissimilarity.from_correlation,
    }[kind]
    symmetrize = settings.symmetrize or (None if on_disk else "slight")
    d = convert(values, names, missing=settings.missing, symmetrize=symmetrize, copy=False)
    return d.with_annotations(content.annotations), kind


def _refuse_filled_diagonal(matrix: Floats, names: list[str] | None) -> None:
    diagonal = matrix.diagonal()
    if len(filled := np.flatnonzero(np.abs(diagonal) > checks.absolute_noise(matrix))):
        raise InputError(
            f"Dissimilarities have zeros on the diagonal, but object {mention(names, filled[0])} "
            f"has {diagonal[filled[0]]:g}. If the values are something else, pass "
            "kind='similarity', kind='correlation' or kind='features'."
        )


def _settle_absent_diagonal(content: Content, settings: Settings, name: str) -> None:
    """With no diagonal to betray them, similarities would pass for dissimilarities."""
    matrix = content.values
    lowest, highest = np.fmin.reduce(matrix, axis=None), np.fmax.reduce(matrix, axis=None)
    whole = content.hundred_percent
    percentages = _LEAST_IDENTITY * whole <= lowest and highest <= whole
    identity_by_state = ".mibs" in name.lower()
    if settings.kind == "similarity" and (percentages or (identity_by_state and highest <= 1)):
        np.fill_diagonal(matrix, whole if percentages else 1)
    if settings.kind != "auto":
        return
    if _SIMILARITY_HEADING.search(content.heading):
        raise InputError(f"The values are headed {content.heading!r}. {_SAY_WHICH}")
    if identity_by_state:
        raise InputError("PLINK's .mibs files hold similarities. Pass kind='similarity'.")
    if percentages and content.layout != "mega" and (np.nan_to_num(matrix) % 1).any():
        raise InputError(
            f"All values lie between {lowest:g} and {highest:g}, as percent identities such as "
            f"fastANI's do. {_SAY_WHICH}"
        )
