"""What the words over a file's values say that they are."""

import re

_DISTANCE = re.compile(r"dist(?!rib|rict|inct)|dissim|diverg|\b1 ?[-\u2212] ?[a-z]", re.IGNORECASE)
_CORRELATION = re.compile(
    r"correl|^(?:r|rho|corr?|(?:pearson|spearman|kendall)\S*)$", re.IGNORECASE
)
_SIMILARITY = re.compile(
    r"similarit|identit|affinit|kinship|relatedness|(?<![a-z])(?:ani|aai|sim)(?![a-z])"
    r"|^(?:dst|ibs|pi_hat|propibd|[pf]ident|p(?:ct|erc|ercent)?[ _.]?id|r\^?2|r[ _.]?squared"
    r"|(?:bit|tm)[ _-]?score|weights|ties)$",
    re.IGNORECASE,
)
#: These head similarities, but some tools put them over dissimilarities.
EITHER_KIND = re.compile(
    r"score|weight|proximity|overlap|(?:jaccard|cosine|dice|tanimoto)\S*", re.IGNORECASE
)


def kind_named_by(heading: str) -> str | None:
    """Return the kind of values that a heading or a title names, if it names one.

    Examples
    --------
    >>> [kind_named_by(text) for text in ("DST", "Distance (1 - identity)", "rho", "km")]
    ['similarity', 'dissimilarity', 'correlation', None]
    """
    kinds = {"dissimilarity": _DISTANCE, "correlation": _CORRELATION, "similarity": _SIMILARITY}
    usual = "similarity" if EITHER_KIND.fullmatch(heading) else None
    return next((kind for kind, words in kinds.items() if words.search(heading)), usual)
