"""Names that say more than a field, such as whose figures a column holds, or that count only in a paper."""

import re
from functools import lru_cache

from ..vocabulary import Term, column_names, fold, terms
from .captions import dimensions, without_dimension
from .markup import printed
from .names import CITATION, FIGURES, Names, Sense, claim_of, family_of, meaning, spelt, stacked_meaning

_IN_A_PAPER = {
    "distance": r"d(?:e|emin|mine|min|free)?(?:\^?\*)?(?:[mncx]|mn|nm)?|med",
    "squared_distance": r"d(?:e|emin|mine|[mn])\^2|d\^2(?:e|emin|mine|(?:min)?[mn])|dmin\^2m|m?sed",
}
"""Names that a paper uses so, and a script may use for anything."""
_WHOSE = {
    "cyclic",
    "all",
    "rotation",
    "optimum",
    "exhaustive",
    "achieved",
    "best",
    "found",
    "reached",
    "most",
    "largest",
    "modest",
    "threshold",
}
"""The kinds of word that say whose figures a column holds."""
_SUBSCRIPT = re.compile(r"_ ?\(?(?!min|opt\b)([^\W\d_]{3,})\)?|(?<=[^\W\d_]{3})_")
"""A lowered word, or the mark that joins two words in a script's name."""


def meaning_in_a_paper(name: str) -> tuple[str, int | None] | None:
    """Return the field and the number for a name that counts only in a table with words about it.

    >>> meaning_in_a_paper("$d_E^2$"), meaning_in_a_paper("$k_2$")
    (('squared_distance', None), ('generators', 2))
    """
    key = spelt(name)[1]
    if entry := re.fullmatch(rf"(?:{column_names('generators')})?[abku](\d)", key):
        return "generators", int(entry[1])
    if entry := re.fullmatch(rf"(?:{column_names('initial_vector')})(?:x|v|u)(\d)", key):
        return "initial_vector", int(entry[1])
    return next(((field, None) for field, pattern in _IN_A_PAPER.items() if re.fullmatch(pattern, key)), None)


def field_of(text: str, names: Names) -> str | None:
    """Return the field that one cell names, by itself or with words for whose figures it holds."""
    sense = names.sense([text]) or qualified((text,))
    return sense.field if sense else None


def _parted(tier: str) -> tuple[list[Term], frozenset[int], str]:
    """Return the words of a tier that say whose figures stand under it, the dimensions that it names, and the rest."""
    text = _SUBSCRIPT.sub(lambda match: f" {match[1] or ''} ", CITATION.sub("", printed(tier[:200])))
    dims, text = dimensions(text).named, re.sub(r"(?i)^N ?\.?°", "numero ", without_dimension(text))
    found = terms(text := re.sub(r"(?i)\bexact\b", "optimum", text))
    kinds, whose = {term.kind for term in found}, [term for term in found if term.kind in _WHOSE]
    dropped = {*_WHOSE, "code", *["group"] * bool(kinds & {"cyclic", "all", "code"})}
    for skipped in (dropped, dropped | {"filler"}, dropped | {"filler", "least"}):
        rest = text
        for term in (term for term in found if term.kind in skipped):
            rest = re.sub(rf"(?<!\w){re.escape(term.text)}(?!\w)", " ", rest, count=1)
        if not (rest := re.sub(r"\( *\)|^[ ,:]+|[ ,:.-]+$", "", rest).strip()) or meaning(rest):
            break
    return whose or [Term("modest", "group codes")] * ({"group", "code"} <= kinds), dims, rest


@lru_cache(maxsize=4096)
def qualified(tiers: tuple[str, ...]) -> Sense | None:
    """Return the sense of a name that also says whose figures the column holds, or says only that.

    >>> [(s.field, s.family, s.dim) for s in map(qualified, [("$d_{cyclic}$",), ("Abelian codes", "$M$"), ("R^4",)])]
    [('distance', 'cyclic', None), ('points', 'all', None), ('figures', None, 4)]
    """
    parted = [([], frozenset(), tier) if tiers[1:] and meaning(tier) else _parted(tier) for tier in tiers]
    whose = [term for words, _, _ in parted for term in words]
    dims, rest = {dim for _, named, _ in parted for dim in named}, [name for _, _, name in parted if name]
    kinds = {term.kind for term in whose}
    if not (whose or dims or rest) or len(dims) > 1 or len(kinds & {"cyclic", "rotation", "all"}) > 1:
        return None
    known = (stacked_meaning(rest) or meaning_in_a_paper("\n".join(rest))) if rest else (FIGURES, None)
    if known is None or ("most" in kinds and known[0] not in (FIGURES, "points", "distance", "squared_distance")):
        return None
    if not (whose or dims or (meaning(rest[0]) and not stacked_meaning(list(tiers)))) or (
        "most" in kinds and known[0] != "points" and len(kinds) == 1
    ):
        return None
    claim = claim_of(kinds) or ("largest" if kinds & {"most", "largest"} and known[0] in ("points", FIGURES) else None)
    field = "points" if "largest" in kinds and known[0] == FIGURES else known[0]
    apart = family_of(kinds) or " ".join(fold(term.text) for term in whose if claim != "largest")
    return Sense(field, known[1], min(dims, default=None), claim, family=family_of(kinds), whose=apart)
