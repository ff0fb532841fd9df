"""What the name of a column means. A name is understood whole, with all its tiers, or not at all."""

import re
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from ...checker.errors import InputError
from ..decoding import quote
from ..model import CLAIM_KINDS, MEASURES
from ..vocabulary import column_names, fold, kinds_in
from .captions import section_dimension
from .markup import printed, unmarked

SEPARATIONS = frozenset({*MEASURES, "angle"})
CLAIMS = SEPARATIONS | {"radii", "squared_radii", "initial_vector", "group", "generators", "bound"}
DIMENSIONS = {"dim": (1, 0), "sphere": (1, 1), "planes": (2, 0)}
"""The fields that give the dimension: a cell x stands for a x + b."""
FIELDS = ("points", *DIMENSIONS, *sorted(CLAIMS), "modulus", "signs", "family", "claim", "optimal", "cyclic", "ignore")
HALVES = ("half_distance", "half_angle_degrees", "half_angle_radians")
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
_NUMBERED_RADIUS = re.compile(
    r"(?:initialvector)?(squared?|sq)?(?:radii|radius|(?:radii|radius)?(?:delta|rho|r))"
    r"(?:(\^2)(?P<late>\d)|(?P<index>\d{1,3})(\^2|squared)?)|radiisquared(?:delta|rho|r)(?P<under>\d{1,3})"
)
_ORDER = re.compile(r"(?:m ?= ?)?(?:\| ?[gc] ?\||# ?[gc])")
_NUMBERED_GENERATOR = re.compile(r"(?:generators?|gen|(?:generators?)?g)(\d{1,3})")
_UNIT = re.compile(r"(.+?)(?:(?<!m)in|em|en)?(?:(degs?|degrees?|°|graus|grados|degres|grad)|rad|radian(?:s|os|es)?)")
CITATION = re.compile(r"\^?\(?\[(?:\d+|[A-Z][A-Za-z+]*\d\d[a-z]?)(?:[-,;] ?\w[\w. ]{0,12})*\]\)?")
_LOOSE_NUMBER = re.compile(r"^-|\^\(\(|(?<![\^_(])\(\d|\bd(?:_?\(?min\)?)?(?:[-_ ,.:=]+\(?|\))\d|min, ?\d")
_UMBRELLA = re.compile(
    r"(?:code )?parameters|(?:our |optimum |optimal |best )?(?:results?|codes?|values?)|this (?:work|paper)|proposed",
    re.IGNORECASE,
)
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
    halved: bool = False
    guessed: bool = False
    """Whether the field comes from the caption, or from the figures, and not from the name."""


def cites(name: str) -> bool:
    return r"\cite" in name or CITATION.search(printed(name)) is not None


def is_plain(name: str) -> bool:
    """Tell whether a name is one that holds in every table.

    >>> [is_plain(name) for name in ("angle (deg)", "separation_rad", "|G|", "distância")]
    [True, True, True, False]
    """
    text, key = spelt(name)
    is_angle = _UNIT.fullmatch(key) and meaning(name)
    is_order = _ORDER.fullmatch(text)
    return bool(is_angle or is_order) or any(pattern.fullmatch(key) for pattern in _patterns(plain=True).values())


@cache
def _patterns(*, plain: bool = False) -> dict[str, re.Pattern[str]]:
    patterns = {}
    for field, symbol in _SYMBOLS.items():
        word, beside = column_names(field, plain=plain), f"{symbol}|{_BESIDE_A_WORD.get(field, symbol)}"
        if field.startswith("squared_"):
            word += rf"|(?:{column_names(field.removeprefix('squared_'))})\^2"
        patterns[field] = re.compile(rf"(?:{word})(?:{beside})?|(?:{symbol})(?:{word})?")
    return patterns


def spelt(name: str) -> tuple[str, str]:
    """Return a name without its marks and citations, and the same without spaces and punctuation."""
    text = fold(" ".join(unmarked(line) for line in CITATION.sub("", printed(name[:1000])).split("\n"))).strip()
    return text, re.sub(r"\bn ?\.?°|[\s_().,;:=#?¿\[\]\"-]", lambda match: "n" * ("°" in match[0]), text)


@lru_cache(maxsize=4096)
def meaning(name: str) -> tuple[str, int | None] | None:
    r"""Return the field that a column holds, and its number if it is one of several; None for an unknown name.

    >>> meaning(r"$d_{\min}$ [2]"), meaning("δ₂"), meaning("time (s)")
    (('distance', None), ('radii', 2), None)
    """
    text, key = spelt(name)
    if _ORDER.fullmatch(text) or re.fullmatch(r"m ?= ?(?:[a-z]\^\(?\w\)?|2\^\(?[a-z]\)?)", text):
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
            if field not in FIELDS + HALVES or claim not in ("", *CLAIM_KINDS):
                raise InputError(
                    f"the column {quote(str(name))} cannot hold {quote(str(value))}: the fields are "
                    f"{', '.join(FIELDS + HALVES)}, and :optimum, :achieved or :largest may follow"
                )
            self.given[_key(str(name))] = Sense(
                field.removeprefix("half_"),
                claim=claim or None,
                given=True,
                forced_claim=bool(claim),
                halved=field in HALVES,
            )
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
                weak = "achieved" if claim_of(kinds) == "achieved" else None
                return replace(sense, dim=dim, claim=sense.claim or weak, family=family_of(kinds))
        if whole in HALVES:  # As the plain form has it.
            return Sense(whole.removeprefix("half_"), halved=True, whose="half")
        found = stacked_meaning([tier for tier in tiers if tier not in dims])
        return Sense(*found, dim=dim) if found else None


def stacked_meaning(tiers: list[str]) -> tuple[str, int | None] | None:
    rest = [tier for tier in tiers[:-1] if not _UMBRELLA.fullmatch(printed(tier))] + tiers[-1:]
    found = meaning("\n".join(rest))
    if not found and len(rest) == 2 and (upper := meaning(rest[0])) and (lower := meaning(rest[1])):
        # A general name above a particular one.
        pairs = ("distance bound", "radii squared_radii", "group generators", "distance squared_distance")
        agreed = upper[0] == lower[0] or f"{upper[0]} {lower[0]}" in (*pairs, "initial_vector radii")
        return lower if agreed else None
    return found


def claim_of(kinds: set[str]) -> str | None:
    if "achieved" in kinds or ("found" in kinds and kinds & {"best", "most"}):
        return "achieved"
    return "optimum" if kinds & {"optimum", "exhaustive"} else None


def family_of(kinds: set[str]) -> str | None:
    families = kinds & {"cyclic", "rotation", "all"}
    return min(families) if len(families) == 1 else None
