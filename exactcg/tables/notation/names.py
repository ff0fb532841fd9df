"""What the name of a column means. A name is understood whole, with all its tiers, or not at all."""

import re
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from exactcg.checker.errors import InputError
from exactcg.tables.decoding import quote
from exactcg.tables.model import CLAIM_KINDS, MEASURES
from exactcg.tables.notation.captions import dimensions, section_dimension, without_dimension
from exactcg.tables.notation.markup import printed, unmarked
from exactcg.tables.vocabulary import Term, column_names, fold, kinds_in, terms

SEPARATIONS = frozenset({*MEASURES, "angle"})
CLAIMS = SEPARATIONS | {"radii", "squared_radii", "initial_vector", "group", "generators", "bound"}
DIMENSIONS = {"dim": (1, 0), "sphere": (1, 1), "planes": (2, 0)}
"""The fields that give the dimension: a cell x stands for a x + b."""
FIELDS = ("points", *DIMENSIONS, *sorted(CLAIMS), "modulus", "signs", "family", "claim", "optimal", "cyclic", "ignore")
FIGURES = "figures"
"""The field of a column that is named only for whose figures it holds, as "Cyclic" or "R^4" is."""

_THETA = r"(?:theta|phi)(?:min|[mn])?"
_RADII = r"(?:delta|rho|r)[ij]?|(?:(?:delta|rho|r)\d){2,}|(?:delta|rho|r)1(?:delta|rho|r)[kmn]"
_ENTRIES = r"[abgkmu]?(?:[abgkmu]i?\d){2,}|[abgkmu]1[abgkmu][kmn]"
_SYMBOLS = {  # A name is the word, the symbol, or both in either order.
    "points": "m",
    "dim": "n",
    "distance": r"d|dmin|mind|dopt",
    "squared_distance": r"d(?:min|opt)?\^2|d\^2(?:min|opt)|d(?:min)?2|d2min",
    "angle": _THETA,
    "cosine": rf"cos{_THETA}",
    "radii": _RADII.replace("[ij]?", "[ij]"),
    "squared_radii": r"(?:radii)?(?:delta|rho|r)(?:[ij]\^2|\^2[ij])|(?:(?:delta|rho|r)\d\^2){2,}",
    "initial_vector": r"x0",
    "group": "g",
    "generators": rf"bij|{_ENTRIES}",
    "bound": "ub",
    "optimal": "opt",
    "cyclic": "cyclic",
    "family": "family",
    "claim": "claim",
    "modulus": "mod",
    "signs": "signs",
}
_BESIDE_A_WORD = {
    "points": r"n|\|[gc]\|",
    "distance": r"de|delta|rho",
    "radii": _RADII,
    "squared_radii": _RADII,
    "initial_vector": rf"[suvwx]0?|{_RADII}|(?:(?:delta|rho|r|x)\d0?){{2,}}",
    "generators": r"[abgku][ij]?|1[abk]|ab|abc",
}
"""Symbols that name a field only beside its word."""
_IN_A_PAPER = {
    "distance": r"d(?:e|emin|mine|min|free)?(?:\^?\*)?(?:[mn]|mn|nm)?|med",
    "squared_distance": r"d(?:e|emin|mine|[mn])\^2|d\^2(?:e|emin|mine|(?:min)?[mn])|dmin\^2m|m?sed",
}
"""Names that a paper uses so, and a script may use for anything."""
_NUMBERED_RADIUS = re.compile(
    r"(?:initialvector)?(squared?|sq)?(?:radii|radius|(?:radii|radius)?(?:delta|rho|r))"
    r"(?:(\^2)(?P<late>\d)|(?P<index>\d{1,3})(\^2|squared)?)|radiisquared(?:delta|rho|r)(?P<under>\d{1,3})"
)
_NUMBERED_GENERATOR = re.compile(r"(?:generators?|gen|(?:generators?)?g)(\d{1,3})")
_UNIT = re.compile(r"(.+?)(?:(?<!m)in|em|en)?(?:(degs?|degrees?|°|graus|grados|degres|grad)|rad|radian(?:s|os|es)?)")
_CITATION = re.compile(r"\^?\(?\[(?:\d+|[A-Z][A-Za-z+]*\d\d[a-z]?)(?:[-,;] ?\w[\w. ]{0,12})*\]\)?")
_LOOSE_NUMBER = re.compile(r"^-|\^\(\(|(?<![\^_(])\(\d|\bd(?:_?\(?min\)?)?(?:[-_ ,.:=]+\(?|\))\d|min, ?\d")
_UMBRELLA = re.compile(
    r"(?:code )?parameters|(?:our |optimum |optimal |best )?(?:results?|codes?|values?)|this (?:work|paper)|proposed",
    re.IGNORECASE,
)
_WHOSE = {
    "cyclic",
    "all",
    "rotation",
    "optimum",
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
_ALIASES = {"cos": "cosine", "degrees": "angle_degrees", "radians": "angle_radians", "dimension": "dim"}
_ALIASES |= {"angle_deg": "angle_degrees", "angle_rad": "angle_radians"}


@dataclass(frozen=True)
class Sense:
    """What a column holds."""

    field: str
    number: int | None = None
    """Its number, where it is one of several radii or generators."""
    dim: int | None = None
    """The dimension that a tier of its name gives."""
    claim: str | None = None
    given: bool = False
    """Whether the caller said so."""
    forced_claim: bool = False
    family: str | None = None
    whose: str = ""
    """The words of its name that set it apart from other columns of its field, such as "cyclic" or "ours"."""
    guessed: bool = False
    """Whether the field comes from the caption, or from the figures, and not from the name."""


def cites(name: str) -> bool:
    return r"\cite" in name or _CITATION.search(printed(name)) is not None


def is_english(name: str) -> bool:
    return any(pattern.fullmatch(_spelt(name)[1]) for pattern in _patterns(english=True).values())


@cache
def _patterns(*, english: bool = False) -> dict[str, re.Pattern[str]]:
    patterns = {}
    for field, symbol in _SYMBOLS.items():
        word, beside = column_names(field, english=english), f"{symbol}|{_BESIDE_A_WORD.get(field, symbol)}"
        if field.startswith("squared_"):
            word += rf"|(?:{column_names(field.removeprefix('squared_'))})\^2"
        patterns[field] = re.compile(rf"(?:{word})(?:{beside})?|(?:{symbol})(?:{word})?")
    return patterns


def _spelt(name: str) -> tuple[str, str]:
    """Return a name without its marks and citations, and the same without spaces and punctuation."""
    text = fold(" ".join(unmarked(line) for line in _CITATION.sub("", printed(name[:1000])).split("\n"))).strip()
    return text, re.sub(r"\bn ?\.?°|[\s_().,;:=#?¿\[\]\"-]", lambda match: "n" * ("°" in match[0]), text)


@lru_cache(maxsize=4096)
def meaning(name: str) -> tuple[str, int | None] | None:
    r"""Return the field that a column holds, and its number if it is one of several; None for an unknown name.

    >>> meaning(r"$d_{\min}$ [2]"), meaning("δ₂"), meaning("time (s)")
    (('distance', None), ('radii', 2), None)
    """
    text, key = _spelt(name)
    if re.fullmatch(r"(?:m ?= ?)?(?:\| ?[gc] ?\||# ?[gc])", text):
        return "points", None
    if len(key) > 60 or _LOOSE_NUMBER.search(text.replace("(1,", "(,")):
        return None
    key = re.sub(r"^(?:raio|radio|rayon)(?=\d)", "radius", re.sub(r"^(?:gerador|generador|erzeuger)(?=\d)", "g", key))
    if radius := _NUMBERED_RADIUS.fullmatch(key):
        squared = radius[1] or radius[2] or radius[5] or radius["under"]
        return "squared_radii" if squared else "radii", int(radius["late"] or radius["index"] or radius["under"])
    if generator := _NUMBERED_GENERATOR.fullmatch(key):
        return "generators", int(generator[1])
    if (unit := _UNIT.fullmatch(key)) and (
        _patterns()["angle"].fullmatch(unit[1].replace("separation", "angle"))
        or _patterns()["angle"].fullmatch(unit[1])
    ):
        return "angle_degrees" if unit[2] else "angle_radians", None
    return next(((field, None) for field, pattern in _patterns().items() if pattern.fullmatch(key)), None)


def meaning_in_a_paper(name: str) -> tuple[str, int | None] | None:
    """The same for names that count only in a table with words about it.

    >>> meaning_in_a_paper("$d_E^2$"), meaning_in_a_paper("$k_2$")
    (('squared_distance', None), ('generators', 2))
    """
    key = _spelt(name)[1]
    if entry := re.fullmatch(rf"(?:{column_names('generators')})?[abku](\d)", key):
        return "generators", int(entry[1])
    if entry := re.fullmatch(rf"(?:{column_names('initial_vector')})(?:x|v|u)(\d)", key):
        return "initial_vector", int(entry[1])
    return next(((field, None) for field, pattern in _IN_A_PAPER.items() if re.fullmatch(pattern, key)), None)


def label(tiers: Sequence[str]) -> str:
    """Return a column's name as messages show it, and as `--column` takes it."""
    return re.sub(r"([_^]) ?(?:\( ?(\w+)\))?", r"\1\2", " ".join(" ".join(map(printed, tiers)).split()))


def _key(name: str) -> str:
    key = re.sub(r"[\s_(){}$\\]", "", printed(name))
    return key.lower() if len(key) > 1 else key  # n and N may be two columns.


class Names:
    """The meanings of names: those that the caller gives, and then the known ones."""

    def __init__(self, columns: Mapping[str, str] | None = None) -> None:
        if not isinstance(columns, Mapping | None):
            raise InputError(f"columns must map names to fields, such as {{'d_E': 'distance'}}, not {columns!r}")
        self.given: dict[str, Sense] = {}
        self.spelt: dict[str, str] = {}
        self.used: set[str] = set()
        self.outer: Names | None = None
        for name, value in (columns or {}).items():
            field, _, claim = str(value).strip().lower().replace("-", "_").replace(" ", "_").partition(":")
            field = _ALIASES.get(field, field)
            if field not in FIELDS or claim not in ("", *CLAIM_KINDS):
                raise InputError(
                    f"the column {quote(str(name))} cannot hold {quote(str(value))}: the fields are "
                    f"{', '.join(FIELDS)}, and :optimum, :achieved or :largest may follow"
                )
            self.given[_key(str(name))] = Sense(field, claim=claim or None, given=True, forced_claim=bool(claim))
            self.spelt[_key(str(name))] = str(name)

    def with_columns(self, columns: Mapping[str, str]) -> "Names":
        """Return these names for one table, with more that are given for it alone."""
        names = Names(columns)
        names.given, names.outer = self.given | names.given, self
        return names

    def knowing(self, letters: set[str], field: str) -> "Names":
        """Return these names for one table, in which some letters hold this field."""
        names = copy(self)
        names.given = {_key(letter): Sense(field, guessed=True) for letter in letters} | self.given
        return names

    def unused(self) -> list[str]:
        return [name for key, name in self.spelt.items() if key not in self.used]

    def sense(self, tiers: Sequence[str], column: int | None = None) -> Sense | None:
        """Return what the column under these tiers holds."""
        dims = {tier: dim for tier in tiers if len(tiers) > 1 and (dim := section_dimension(tier))}
        if len(set(dims.values())) > 1:
            return None
        dim = next(iter(dims.values()), None)
        whole = " ".join(tiers)
        for key in map(
            _key, [whole, *reversed(tiers), f"#{(-1 if column is None else column) + 1}"] * bool(self.given)
        ):
            if sense := self.given.get(key):
                for names in filter(None, (self, self.outer)):
                    names.used.add(key)
                kinds = kinds_in(label(tiers))
                weak = "achieved" if _claim_of(kinds) == "achieved" else None
                return replace(sense, dim=dim, claim=sense.claim or weak, family=_family_of(kinds))
        found = _stacked_meaning([tier for tier in tiers if tier not in dims])
        return Sense(*found, dim=dim) if found else None

    def field(self, text: str) -> str | None:
        """Return the field that one cell names, by itself or with words for whose figures it holds."""
        sense = self.sense([text]) or qualified((text,))
        return sense.field if sense else None


def _stacked_meaning(tiers: list[str]) -> tuple[str, int | None] | None:
    rest = [tier for tier in tiers[:-1] if not _UMBRELLA.fullmatch(printed(tier))] + tiers[-1:]
    found = meaning("\n".join(rest))
    if not found and len(rest) == 2 and (upper := meaning(rest[0])) and (lower := meaning(rest[1])):
        # A general name above a particular one.
        pairs = ("distance bound", "radii squared_radii", "group generators", "distance squared_distance")
        agreed = upper[0] == lower[0] or f"{upper[0]} {lower[0]}" in (*pairs, "initial_vector radii")
        return lower if agreed else None
    return found


def _claim_of(kinds: set[str]) -> str | None:
    if "achieved" in kinds or ("found" in kinds and kinds & {"best", "most"}):
        return "achieved"
    return "optimum" if "optimum" in kinds else None


def _family_of(kinds: set[str]) -> str | None:
    families = kinds & {"cyclic", "rotation", "all"}
    return min(families) if len(families) == 1 else None


@lru_cache(maxsize=4096)
def qualified(tiers: tuple[str, ...]) -> Sense | None:
    """Return the sense of a name that also says whose figures the column holds, or says only that.

    >>> [(s.field, s.family, s.dim) for s in map(qualified, [("$d_{cyclic}$",), ("Abelian codes", "$M$"), ("R^4",)])]
    [('distance', 'cyclic', None), ('points', 'all', None), ('figures', None, 4)]
    """
    whose: list[Term] = []
    rest, dims = [], set()
    for tier in tiers:
        text = _SUBSCRIPT.sub(lambda match: f" {match[1] or ''} ", _CITATION.sub("", printed(tier[:200])))
        text = re.sub(r"^N ?\.?°", "numero ", text, flags=re.IGNORECASE)
        dims |= dimensions(text).named
        found = terms(text := re.sub(r"\bexact\b", "optimum", without_dimension(text), flags=re.IGNORECASE))
        if meaning(tier) and tiers != (tier,):
            rest.append(tier)
            continue
        whose += [term for term in found if term.kind in _WHOSE]
        whose += [Term("modest", "group codes")] * ({"group", "code"} <= {term.kind for term in found} and not whose)
        dropped = {*_WHOSE, "code", *["group"] * any(term.kind in ("cyclic", "all", "code") for term in found)}
        for skipped in ((), ("filler",), ("filler", "least")):
            name = text
            for term in (term for term in found if term.kind in dropped or term.kind in skipped):
                name = re.sub(rf"(?<!\w){re.escape(term.text)}(?!\w)", " ", name, count=1)
            if not (name := re.sub(r"\( *\)|^[ ,:]+|[ ,:.-]+$", "", name).strip()) or meaning(name):
                break
        rest += [name] * bool(name)
    kinds = {term.kind for term in whose}
    if not (whose or dims or rest) or len(dims) > 1 or len(kinds & {"cyclic", "rotation", "all"}) > 1:
        return None
    known = (_stacked_meaning(rest) or meaning_in_a_paper("\n".join(rest))) if rest else (FIGURES, None)
    if known is None or ("most" in kinds and known[0] not in (FIGURES, "points", "distance", "squared_distance")):
        return None
    if not (whose or dims or (meaning(rest[0]) and not _stacked_meaning(list(tiers)))) or (
        "most" in kinds and known[0] != "points" and len(kinds) == 1
    ):
        return None
    claim = _claim_of(kinds) or ("largest" if kinds & {"most", "largest"} and known[0] in ("points", FIGURES) else None)
    field = "points" if "largest" in kinds and known[0] == FIGURES else known[0]
    apart = _family_of(kinds) or " ".join(fold(term.text) for term in whose if claim != "largest")
    return Sense(field, known[1], min(dims, default=None), claim, family=_family_of(kinds), whose=apart)
