"""What the name of a column means. A name is understood whole, with all its tiers, or not at all."""

import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from exactcg.checker.errors import InputError
from exactcg.tables.decoding import quote
from exactcg.tables.model import CLAIM_KINDS, MEASURES
from exactcg.tables.notation.captions import WEAK, section_dimension
from exactcg.tables.notation.markup import printed, unmarked

SEPARATIONS = frozenset({*MEASURES, "angle"})
CLAIMS = SEPARATIONS | {"radii", "squared_radii", "group", "generators", "bound"}
DIMENSIONS = {"dim": (1, 0), "sphere": (1, 1), "planes": (2, 0)}
"""The fields that give the dimension: a cell x stands for a x + b."""
FIELDS = ("points", *DIMENSIONS, *sorted(CLAIMS), "modulus", "signs", "family", "claim", "ignore")

_LEAST = r"(?:min|minimum|minimal|best|optimum|optimal)?"
_DISTANCE = rf"{_LEAST}(?:euclidean|chordal)?dist(?:ances?)?"
_SQUARE = r"d(?:min)?\^2|d\^2min|d(?:min)?2|d2min"
_ANGLE = rf"{_LEAST}(?:angles?|angular(?:separation|distance))"
_THETA = r"(?:theta|phi)(?:min)?"
_RADII = r"(?:delta|rho|r)[ij]|(?:(?:delta|rho|r)\d){2,}"
_COUNTED = r"(?:numberof|noof|num|nr|n)?(?:points|pts|codewords)"
_NAMES = {  # A name is the word, the symbol, or both in either order.
    "points": (rf"{_COUNTED}|(?:numberof)?pointsn|(?:group|code)?(?:order|size)|cardinality", "m"),
    "dim": (r"(?:ambient|space|real|embedding)?dim(?:ensions?)?", "n"),
    "distance": (_DISTANCE, r"d|dmin|mind|dopt"),
    "squared_distance": (
        rf"{_LEAST}(?:squared?|sq)(?:{_DISTANCE}|d|dmin)|(?:{_DISTANCE}|d|dmin)(?:squared?|sq|\^2)",
        _SQUARE,
    ),
    "angle": (_ANGLE, _THETA),
    "cosine": (
        rf"(?:max|maximum|maximal)?(?:cos|cosine)(?:of(?:the)?)?(?:{_ANGLE}|{_THETA})?|max(?:imum|imal)?innerproduct",
        rf"cos{_THETA}",
    ),
    "radii": (r"radii|radius", _RADII),
    "squared_radii": (
        rf"(?:squared?|sq)(?:radii|radius)(?:{_RADII})?|(?:radii|radius)(?:squared?|\^2)",
        r"(?:radii)?(?:delta|rho|r)(?:[ij]\^2|\^2[ij])",
    ),
    "group": (r"(?:abelian|commutative)?group(?:structure)?|structure|invariantfactors", "g"),
    "generators": (r"(?:gens?|generators?|generat(?:ing|or)(?:vectors?|matrix|set))(?:[bg][ij]?)?", "bij"),
    "bound": (r"(?:upper|torus)?bound", "ub"),
    "family": (r"family", "family"),
    "claim": (r"claim", "claim"),
    "modulus": (r"modulus|modulo", "mod"),
    "signs": (r"signs|signlines", "signs"),
}
_PATTERNS = {
    field: re.compile(rf"(?:{word})(?:{symbol})?|(?:{symbol})(?:{word})?") for field, (word, symbol) in _NAMES.items()
}
_NUMBERED_RADIUS = re.compile(
    r"(?:initialvector)?(squared?|sq)?(?:radii|radius|(?:radii|radius)?(?:delta|rho|r))"
    r"(?:(\^2)(?P<late>\d)|(?P<index>\d{1,3})(\^2|squared)?)|radiisquared(?:delta|rho|r)(?P<under>\d{1,3})"
)
_NUMBERED_GENERATOR = re.compile(r"(?:generators?|gen|(?:generators?)?g)(\d{1,3})")
_UNIT = re.compile(r"(.+?)(?:(?<!m)in)?(?:(deg|degs|degrees?|°)|rad|radians?)")
_CITATION = re.compile(r"\^?\(?\[(?:\d+|[A-Z][A-Za-z+]*\d\d[a-z]?)(?:[-,;] ?\w[\w. ]{0,12})*\]\)?")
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


def cites(name: str) -> bool:
    return r"\cite" in name or _CITATION.search(printed(name)) is not None


@lru_cache(maxsize=4096)
def meaning(name: str) -> tuple[str, int | None] | None:
    r"""Return the field that a column holds, and its number if it is one of several; None for an unknown name.

    >>> meaning(r"$d_{\min}$ [2]"), meaning("δ₂"), meaning("time (s)")
    (('distance', None), ('radii', 2), None)
    """
    text = " ".join(unmarked(line) for line in _CITATION.sub("", printed(name[:1000])).split("\n")).lower().strip()
    if re.fullmatch(r"(?:m ?= ?)?(?:\| ?[gc] ?\||# ?[gc])", text):
        return "points", None
    key = re.sub(r"[\s_().,:=#\[\]\"-]", "", text)
    if len(key) > 60 or _LOOSE_NUMBER.search(text):
        return None
    if radius := _NUMBERED_RADIUS.fullmatch(key):
        squared = radius[1] or radius[2] or radius[5] or radius["under"]
        return "squared_radii" if squared else "radii", int(radius["late"] or radius["index"] or radius["under"])
    if generator := _NUMBERED_GENERATOR.fullmatch(key):
        return "generators", int(generator[1])
    if (unit := _UNIT.fullmatch(key)) and (
        _PATTERNS["angle"].fullmatch(unit[1]) or re.fullmatch(f"{_LEAST}separation", unit[1])
    ):
        return "angle_degrees" if unit[2] else "angle_radians", None
    return next(((field, None) for field, pattern in _PATTERNS.items() if pattern.fullmatch(key)), None)


def label(tiers: Sequence[str]) -> str:
    """Return a column's name as messages show it, and as `--column` takes it."""
    return re.sub(r"([_^]) ?(?:\( ?(\w+)\))?", r"\1\2", " ".join(" ".join(map(printed, tiers)).split()))


def flag(name: str, field: str) -> str:
    return f"--column {shlex.quote(f'{name}={field}')}"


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
                self.used.add(key)
                weak = "achieved" if WEAK.search(printed(whole)) else None
                return replace(sense, dim=dim, claim=sense.claim or weak)
        rest = [tier for tier in tiers if tier not in dims]
        rest = [tier for tier in rest[:-1] if not _UMBRELLA.fullmatch(printed(tier))] + rest[-1:]
        found = meaning("\n".join(rest))
        if not found and len(rest) == 2 and (upper := meaning(rest[0])) and (lower := meaning(rest[1])):
            # A general name above a particular one.
            pair = (upper[0], lower[0])
            agreed = upper[0] == lower[0] or pair in (("distance", "bound"), ("radii", "squared_radii"))
            found = lower if agreed or pair in (("group", "generators"), ("distance", "squared_distance")) else None
        return Sense(*found, dim=dim) if found else None
