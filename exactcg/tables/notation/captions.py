"""What a caption, a title or a footnote says of the dimension."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ..vocabulary import fold
from .markup import printed

_COUNTS = "one two three four five six seven eight nine ten eleven twelve"
_WORDS = {word: count for count, word in enumerate(_COUNTS.split(), 1)}
_WORDS |= dict.fromkeys(("quatro", "cuatro", "quatre", "vier"), 4) | dict.fromkeys(("seis", "sechs"), 6)
_WORDS |= dict.fromkeys(("oito", "ocho", "huit", "acht"), 8)
_COUNT = rf"(?:\d{{1,4}}|{'|'.join(_WORDS)})"
_MORE = r"(?:,?\ (?:and|or|to|e|y|et|und|ou|oder|a|bis)\ |,\ ?(?:\.\.\.,?\ ?)?|-{1,2})"
_LIST = rf"{_COUNT}(?:{_MORE}{_COUNT}){{0,20}}"
_ENDS = r"(?!\w|\.\d|\ ?[-+*/^]\ ?\w|\ (?:points|[km])\b)"
_DIMENSION = re.compile(
    rf"""(?-i:\b(?:I?R|E)\ ?\^\ ?|\b(?:in|IN|e[mn]|[dn]o|im|de|dans)\ R|^R)(?P<space>\d{{1,4}}\b|\(\d{{1,4}}\))(?!\ ?/)
    | (?-i:\bS?O)\((?P<orthogonal>\d{{1,3}})\)
    | \b(?:euclidean|real)\ (?P<real>{_COUNT})-space\b
    | (?-i:\bS\ ?\^\ ?)(?P<sphere>\d{{1,4}}\b|\(\d{{1,4}}\))
    | (?<![\w.+-])(?P<named_sphere>{_COUNT})-sphere\b(?!-|\ pack)
    | \bdim(?:ension(?:s|es|en)?|ensao|ensoes)?\.?\ ?(?:(?-i:[a-zN])\ ?=|[=:])?\ ?(?P<after>{_LIST}){_ENDS}
    | (?<![\w.])(?P<before>{_LIST})
      (?:(?-i:-?D\b)
        |[-\ ]?dimens(?:ion(?:al(?:e[nr]?)?|e?s|en)|oes)\b)
      (?=$|[^\w ]|\ [^\w]|(?<=s)|(?<=onen)|[ ]
        (?:(?:optim\w+|commutative|abelian|cyclic|group|spherical|euclidean|real|signal|and)\ )*
        (?:(?:gruppen)?codes?|spaces?|raum|constellations?|formats?|modulations?|sets?|cases?|results?|optima
          |and|or)\b)""",
    re.VERBOSE | re.IGNORECASE,
)
_NO_NOUN = (
    r"(?! (?!(?:and|or|with|for|in|on|where|by|as|from|dimensions?|found|using|obtained|the|we|our|are|is"
    r"|com|con|avec|mit|et|und|para|pour|fur)\b)[a-z]{2})"
)
_VALUE = re.compile(rf"(?<![\w^_/+*-])([a-zN])\ ?=\ ?({_LIST}){_ENDS}{_NO_NOUN}")
_FORMULA = re.compile(r"\b([RESC]) ?\^ ?\(? ?(\d?) ?([a-zN])\b ?(?:([-+]) ?(\d))?")
_PRODUCT = re.compile(r"\(?\b[RS] ?\^ ?\(?\d+\)?(?:(?: ?[×x⊕] ?[RS] ?\^ ?\(?\d+\)?)+|\) ?\^ ?\(?\w+\)?)")
_SPACE = r"(?:dimension|[RS] ?\^|n ?=)"
_VAGUE = re.compile(
    rf"""\b(?:higher|lower|other|larger|smaller|more|several|various|next|complex|half)[- ](?:the\ )?dimension
    | \b(?:odd|even)\ dimensions
    | \b(?:up\ to|at\ most|at\ least|beyond|above|below|than|except|not|unlike|from|of\ those|compared|versus|vs\.?|
        extend\w*|lifted|projected|embedded|onto|into|tor(?:us|i)\ of|lattices?|sphere\ of(?!\ R\ ?\^))
      \ (?!d\b|\d+\ points)(?:\w+\ ){{0,2}}{_SPACE.replace(" ", "[ ]")}
    | \b(?:and|or)\ (?:higher|above|beyond|more|up|less|lower|below)\b(?!\ bound)
    | \bup\ to\ \w+\ dimensions
    | \b(?:ate|hasta|jusqu\W\w+|bis)\ (?:\w+\ ){{0,2}}dimens | \bdimens\w+\ (?:superior|superieur|maior|mayor|complex)
    | \b(?:reticul|resea|gitter|tor[oe]|hoher)\w*\ (?:de|der|em|en|dans|im|in)?\ ?(?:dimens|R\ ?\^)
    | (?-i:\bC\ ?\^\ ?\(?\d) | (?:\bn|dimensions?)\ ?[<>≤≥≠] | [<≤]\ ?n\b | \d,\ ?\.\.\.""",
    re.VERBOSE | re.IGNORECASE,
)
_FILLER = re.compile(
    r"\b(?:optimum|optimal|commutative|group|codes?|results?|in|on|for|the|case|space|sphere|euclidean"
    r"|some|best|of|order|m|codigos|em|en|dans|im|caso|cas|fall)\b|^\(?[a-z]\)|\W",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Dimensions:
    """What one text says of the dimension."""

    named: frozenset[int]
    vague: bool
    """Whether it also speaks of dimensions that it does not name, or names one in passing."""
    formulas: dict[str, tuple[int, int]]
    """For a letter x, the a and b with which it gives the dimension as a x + b."""


@lru_cache(maxsize=256)
def words(text: str) -> str:
    return " ".join(printed(text).split())


def _unaccented(text: str) -> str:
    return re.sub(r"[À-ÖØ-öø-ÿ]", lambda letter: fold(letter[0]), words(text))


def _counts(text: str) -> list[int]:
    return [_WORDS.get(count) or int(count) for count in re.findall(rf"\b{_COUNT}\b", text.lower())]


@lru_cache(maxsize=256)
def dimensions(title: str) -> Dimensions:
    r"""Return what a caption says of the dimension.

    >>> [sorted(dimensions(text).named) for text in (r"In $\mathbb{R}^{4}$ and dimension five", "On S^n, n = 3")]
    [[4, 5], [4]]
    """
    text = _PRODUCT.sub(" ", _unaccented(title))
    found, vague = set(), _VAGUE.search(text) is not None
    formulas: dict[str, tuple[int, int]] = {}
    for space, factor, letter, sign, shift in _FORMULA.findall(text):
        times, plus = int(factor or 1), int(sign + shift or 0)
        formula = (2 * times, 2 * plus) if space == "C" else (times, plus + (space == "S"))
        vague |= formulas.setdefault(letter, formula) != formula
    for factor, letter in re.findall(r"\b(?:[dD]imension |n ?= ?)(\d)([a-z])\b(?! ?[-+])", text):
        formulas.setdefault(letter, (int(factor), 0))
    formulas |= dict.fromkeys(re.findall(r"\b([a-z])-sphere\b", text), (1, 1))
    for match in _DIMENSION.finditer(text):
        found |= {
            count + (match.lastgroup in ("sphere", "named_sphere")) for count in _counts(match[match.lastgroup or 0])
        }
    for letter, values in _VALUE.findall(text):
        if letter in formulas or (letter == "n" and not formulas):
            times, plus = formulas.get(letter, (1, 0))
            found |= {times * count + plus for count in _counts(values)}
    return Dimensions(frozenset(found), vague, formulas)


def without_dimension(text: str) -> str:
    return _VALUE.sub("", _FORMULA.sub("", _DIMENSION.sub("", _unaccented(text))))


@lru_cache(maxsize=256)
def section_dimension(text: str) -> int | None:
    """Return the dimension, if the text gives one and says nothing else.

    >>> section_dimension("Codes in R^4"), section_dimension("improved in dimension 6")
    (4, None)
    """
    said = dimensions(text)
    rest = _FILLER.sub("", without_dimension(text))
    marked = words(text).startswith(("*", "^", "†"))
    return min(said.named) if len(said.named) == 1 and not (said.vague or rest or marked) else None
