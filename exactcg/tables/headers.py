"""What the names of columns mean, and what a caption says of the dimension."""

import re
from functools import lru_cache

from exactcg.checker.errors import InputError
from exactcg.tables.markup import plain, unmarked

CLAIMS = frozenset({"distance", "squared_distance", "radii", "group", "generators", "bound"})

_DISTANCE = r"(?:min|minimum|minimal|best|optimum|optimal)?(?:euclidean)?dist(?:ance)?"
_SQUARE = r"d(?:min)?\^2|d\^2min|d(?:min)?2|d2min"
_NAMES = {  # A name is the word, the symbol, or both in either order.
    "points": (r"(?:numberof|noof|num|nr|n)?(?:points|pts|codewords)|(?:group|code)?(?:order|size)|cardinality", "m"),
    "dim": (r"dim|dimension|dimensions", "n"),
    "distance": (_DISTANCE, r"d|dmin|mind|dopt"),
    "squared_distance": (
        rf"(?:min|minimum|minimal)?(?:squared?|sq)(?:{_DISTANCE}|d)|(?:{_DISTANCE}|d|dmin)(?:squared?|sq|\^2)",
        _SQUARE,
    ),
    "radii": (r"radii|radius", r"(?:delta|rho|r)[ij]|(?:(?:delta|rho|r)\d){2,}"),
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
_NUMBERED = re.compile(r"(?:(?P<radii>radius|radii|delta|rho|r)|generator|gen|g)(?P<index>\d{1,3})")

_COUNTS = "one two three four five six seven eight nine ten eleven twelve"
_WORDS = {word: count for count, word in enumerate(_COUNTS.split(), 1)}
_COUNT = rf"(?:\d{{1,4}}|{'|'.join(_WORDS)})"
_MORE = r"(?:,?\ (?:and|or|to)\ |,\ ?(?:\.\.\.,?\ ?)?|-{1,2})"
_LIST = rf"{_COUNT}(?:{_MORE}{_COUNT}){{0,20}}"
_DIMENSION = re.compile(
    rf"""(?-i:\b(?:I?R|E)\ ?\^\ ?|\bin\ R)(?P<space>\d{{1,4}}\b|\(\d{{1,4}}\))
    | (?-i:\bS\ ?\^\ ?)(?P<sphere>\d{{1,4}}\b|\(\d{{1,4}}\))
    | (?:\bdim(?:ensions?)?\.?\ ?(?:n\ ?=|[=:])?|(?-i:\bn\ ?=))\ ?(?P<after>{_LIST})
      (?!\w|\.\d|\ ?[-+*/^]\ ?\w|\ (?:points|[km])\b)
    | (?<![\w.])(?P<before>{_LIST})
      (?:(?-i:-?D\b)|[-\ ]dimension(?:al|s)\b)(?!\ (?:flat\ )?(?:tor[iu]|lattice|subspace|sphere))""",
    re.VERBOSE | re.IGNORECASE,
)


@lru_cache(maxsize=1024)
def meaning(name: str) -> tuple[str, int | None] | None:
    r"""Return the field that a column holds, and its number if it is one of several; None for an unknown name.

    >>> meaning(r"$d_{\min}$"), meaning("δ₂"), meaning("time (s)")
    (('distance', None), ('radii', 2), None)
    """
    try:
        text = unmarked(plain(name)).lower()
    except InputError:
        return None
    if re.fullmatch(r"(?:m ?= ?)?(?:\| ?[gc] ?\||# ?[gc])", text):
        return "points", None
    key = re.sub(r"[\s_().,:=#\[\]\"-]", "", text)
    if len(key) > 60 or re.match(r"d_\(?2", text):
        return None
    if numbered := _NUMBERED.fullmatch(key):
        return "radii" if numbered["radii"] else "generators", int(numbered["index"])
    return next(((field, None) for field, pattern in _PATTERNS.items() if pattern.fullmatch(key)), None)


def dimensions(title: str) -> frozenset[int]:
    r"""Return every dimension that a caption names.

    >>> sorted(dimensions(r"Codes in $\mathbb{R}^{4}$ and in dimension five, not R^{2k}"))
    [4, 5]
    """
    found = set()
    for match in _DIMENSION.finditer(" ".join(plain(title).split())):
        for count in re.findall(rf"\b{_COUNT}\b", match[match.lastgroup or 0].lower()):
            found.add((_WORDS.get(count) or int(count)) + (match.lastgroup == "sphere"))
    return frozenset(found)
