"""Whether the words around a table give one of its columns another meaning than the plain one.

There is no end to the other meanings, so where a sentence defines a column's symbol or qualifies a distance, it is the
plain wordings that are listed, and any other is a doubt. Each function returns the words that raise it, or nothing.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

_PLAIN_WORDS = """
    a an the its their this that these those each every all any some no our whose which what both same such
    other two and or but with without of for in on at to by from as versus vs than where when whereas while if then not
    only also is are was were be been has have had here there we show give list report compare maximize maximise achieve
    attain obtain reach find found given known shown new exact true actual optimum optimal suboptimal maximum maximal
    max minimum minimal min maximin least good better large larger greater small smaller high higher low lower equal
    possible achievable attainable heuristic putative numerical theoretical approximate final initial previous overall
    usual standard ordinary euclidean chordal chord pairwise mutual straight line nearest neighbor neighbour inter point
    codeword code group cyclic commutative abelian signal constellation orbit order size dimension dimensional table
    column sheet test sample example reference paper search slepian claim upper bound value figure result quantity
    function objective one distance separation angle cosine inner product unit real d m n s"""
_PLAIN = frozenset(_PLAIN_WORDS.split())
_CHANGED = (
    r"half|halved|twice|doubled|tripled|cubed|inverted|weighted|shifted|averaged?|expected|second|quadratic|relative"
    r"|hamming|covering|packing|decoding|geodesic"
)
_NOT_PLAIN = re.compile(rf"{_CHANGED}|\w*(?:us|ss)")
_LEAST = r"(?:(?:minimum|minimal|min\.?|smallest|least|euclidean) )"
_NOT_UNIT = r"(?!(?:1(?:\.0+)?|one|unity)\b(?![.,/]\d))(?:\d|sqrt|two\b|three\b|four\b|(?-i:[nNR])\b)"
_SIZE = re.compile(
    rf"""\b(?:spheres?\ (?:\w+\ ){{0,2}}radius|radius\ of\ the\ sphere|norm|energy|(?:average|peak|signal)\ power)
      (?:\ of|\ is|\ equal\ to|(?:\ \S{{1,5}}?)?\ ?=)?\ ?{_NOT_UNIT}(?!\ ?=\ ?1\b(?![.,/]\d))
    | (?-i:\|{{1,2}}[a-z](?:_\w)?\|{{1,2}}(?:\^\(?2\)?)?|\bE_s)\ ?=\ ?{_NOT_UNIT}""",
    re.VERBOSE | re.IGNORECASE,
)
_SCALE = (
    r"halved|doubled|in (?:dB|decibels?|thousandths|hundredths|per ?cent|units of)|as a (?:fraction|percentage)"
    r"|per (?:\w+ )?(?:dimension|bit|symbol)|(?:re)?scaled|multiplied|divided|relative to"
    r"|normali[sz]ed(?! to (?:the )?(?:unit|1\b|one))"
)
_SQUARE = r"squared|(?:raised )?to the (?:second )?power"
_ARC = r"geodesic|angular|in (?:radians|degrees)|along the (?:sphere|surface)"
_LINK = r"(?: (?:here|below|above|listed|shown|given|reported|printed|expressed|measured|all|in the table)){0,3}"
_IN_A_PICTURE = (
    r"(?: by [^ ,]{1,20})? in (?:Fig(?:ure|\.)|the (?:plot|graph))(?: ?\d{1,3}[a-z]?)?(?: only)? ?(?:\.(?! ?\d)|$)"
)
"""The end of a sentence that confines its statement to a picture."""
_DEFINES = r"(?: here)? (?:is|be|denotes?|means|stands for|represents|gives|holds|equals|refers to) "
_PHRASE = r"(?P<phrase>(?:the|an?|its|their|one|half|twice|d_\w+)\b[^.;]{0,80})"
_PHRASE_END = re.compile(r"\b(?:of|between|among|over|in|on|for|to|at|by|from|that|which|and|we|as|with)\b|[,(\\]")
_GEOMETRY = re.compile(r"distance|radius|angle|diameter|coherence|cosine|\barc\b|\bd_", re.IGNORECASE)
_LENGTH = r"(?:packing|covering|decoding) radi\w+|diameter|coherence|diversity product|M?SED"
_MERIT = r"correlation|density|gain|loss|upper bounds? (?:on|for)"
_OTHER_QUANTITY = re.compile(rf"\b(?:{_LENGTH})\b|(?:^|(?<=[.,:;] ))(?:\w+ )?(?:{_MERIT})\b", re.IGNORECASE)
_DERIVED = re.compile(
    rf"\b(?:gain|loss|gap|difference|increase|inverse|reciprocal|root|half)s? (?:in|of) (?:the )?{_LEAST}{{0,3}}dist\w+"
    r"|\bdistances? (?:on|in|along) (?:the |a )?(?:flat tor\w+|projective)|\b(?:cuadrad|quadrad|carré|quadriert)\w*"
    r"|\bdecibels?\b|, per dimension|(?:\bL|\\ell) ?[_^] ?\(?(?:1|\\infty) ?\)?[- ]norm",
    re.IGNORECASE,
)
_PLAIN_FORMULA = re.compile(
    r"(?:max\S* )?min[^|]{0,40}\|{1,2}[^|]{1,30}\|{1,2}+(?:_2)?+(?! ?[_^/*])|2 ?sin|sqrt\(2 ?[-(]"
    r"|[\d.]+(?![\d.]| ?(?:[*/|]|[a-z]\b|min|d_))|sqrt\(?\d|d_\w+(?![\w^/])|arccos|2 ?\\?arcsin|min\w* dist"
)
_COUNTED = r"(?:(?!of )\w+ ){0,3}(?:points|code ?words|words|vectors|elements|signals|symbols|matrices)"


@dataclass(frozen=True)
class Measure:
    """A column that says how far apart the points are, with what the rest of its header may explain."""

    symbol: str
    """Its symbol, such as d_min, if it has one."""
    has_square: bool
    has_angle: bool
    """Whether the table has a column of angles or cosines."""
    others: str
    """The names of the columns that were not understood, and of the bound."""

    @property
    def mention(self) -> str:
        return _mention(self.symbol)

    @property
    def subject(self) -> str:
        return rf"(?:{self.mention}|\b(?i:distances?|values|entries|figures{'|angles?' * self.has_angle}))"

    @property
    def scale(self) -> str:
        return _SCALE + f"|{_SQUARE}" * (not self.has_square) + f"|{_ARC}" * (not self.has_angle)

    def explains(self, phrase: str) -> bool:
        """Tell whether the name of another column has a telling word of the phrase, which may then speak of that."""
        telling = set(re.findall(r"[^\W\d_]{2,}|\w/\w", phrase.lower())) - _PLAIN - {"distances", "angles", "values"}
        return any(word.removesuffix("s") in self.others.lower() for word in telling)


def _is_plain(word: str) -> bool:
    """Tell whether a word before "distance" leaves it the plain one. Verbs, plurals and superlatives do."""
    word = word.lower()
    inflected = re.fullmatch(r"[a-z']+(?:ed|ing|est|s|ly)", word) and not _NOT_PLAIN.fullmatch(word)
    return word in _PLAIN or bool(inflected)


def _mention(symbol: str) -> str:
    return rf"(?<![\w\\^/'-]){re.escape(symbol)}(?![\w'])" if symbol else "(?!)"


def _level(text: str) -> str:
    """Spell subscripts as a column's label does."""
    return re.sub(r"_\( ?(\w+)\)", r"_\1", text)


def _definitions(text: str, measure: Measure) -> Iterator[str]:
    """Yield the definitions of a symbol that are not plain."""
    mention = measure.mention
    forms = (
        rf"{mention}{_DEFINES}{_PHRASE}",
        rf"\b(?:denote by|write) {mention} (?:for )?{_PHRASE}",
        rf"(?:^|(?<=[.,;(] )){mention} ?[:=] ?(?P<phrase>(?!min|max|sqrt|arc)[a-z]{{3}}[^.;]{{0,80}})",
    )
    for match in (match for form in forms for match in re.finditer(form, text)):
        phrase = _PHRASE_END.split(match["phrase"])[0]
        other = measure.symbol.startswith("d") and re.search(r"\bsquared\b|\^\(?2|\bangle|cosine|product", phrase)
        words = re.findall(r"[^\W\d_]+", phrase)
        if other or not all(_is_plain(word) or (word == "angular" and measure.symbol[0] != "d") for word in words):
            yield match[0]


def stated(text: str, measure: Measure) -> str:
    """Find an outright statement that a measure is not the plain one. This much is safe to seek in running text.

    >>> column = Measure("d", False, False, "")
    >>> stated("Here d is the packing radius.", column), stated("Let d be a divisor of M.", column)
    ('d is the packing radius', '')
    """
    text, scale = _level(text), measure.scale
    if re.fullmatch(rf"(?:{scale}|half|dB)(?: distances?| euclidean)?\.?", text, re.IGNORECASE):
        return text
    changed = rf"{measure.subject}{_LINK} (?:is|are|were|ha(?:s|ve) been){_LINK} (?:{scale})(?!{_IN_A_PICTURE})"
    said = re.search(changed, text)
    if found := said or ("lattice" not in text and _SIZE.search(text)):
        return found[0]
    listed = re.findall(
        rf"\b(?i:we|tables?|columns?)(?: \w)? (?:list|report|give|show|tabulate|hold|contain)s? (?:the )?"
        rf"((?:{_LENGTH})|(?:{_CHANGED}|{scale}) (?:of )?(?:the )?{_LEAST}{{0,3}}distances?)",
        text,
    )
    defined = [phrase for phrase in _definitions(text, measure) if _GEOMETRY.search(phrase)]
    return next(iter(defined + [phrase for phrase in listed if not measure.explains(phrase)]), "")


def _qualified(text: str, measure: Measure) -> Iterator[str]:
    """Yield each distance or angle that has a word before it that is not plain."""
    noun = rf"(?:distances?|metric{'|angles?' * measure.has_angle})\b"
    word = r"\\?[^\W\d][\w']{0,30}(?: ?[_^]\S{1,9})?"
    for match in re.finditer(rf"(?<![\w'])(?<!\bwe )(?<!\bto )({word}) ({_LEAST}{{0,3}}){noun}", text, re.IGNORECASE):
        # The name of another metric stands next to the noun. Before "minimum" may stand any verb or adjective.
        doubtful = re.fullmatch(_CHANGED, match[1], re.IGNORECASE) if match[2] else not _is_plain(match[1])
        if doubtful and not (measure.has_angle and re.fullmatch(_ARC, match[1], re.IGNORECASE)):
            yield match[0]


def implied(text: str, measure: Measure) -> str:
    """Find whatever else in a caption or a note casts doubt on a measure.

    >>> [implied(text, Measure("d", False, False, "")) for text in ("Riemannian distances", "Our largest distances")]
    ['Riemannian distances', '']
    """
    text, mention = _level(text), measure.mention
    if defined := next(_definitions(text, measure), ""):
        return defined
    for match in re.finditer(rf"{mention} ?:?= ?(?=(.{{1,80}}))", text):
        if not _PLAIN_FORMULA.match(match[1]) and not re.match(r"(?!min|max|sqrt|arc)[a-z]{3}", match[1]):
            return match[0] + match[1]
    found = [*_qualified(text, measure), *_DERIVED.findall(text)]
    found += re.findall(rf"{measure.subject}{_LINK} (?i:{measure.scale})|(?i:{_LENGTH}|{_MERIT}) {mention}", text)
    if bare := re.escape(measure.symbol):
        found += re.findall(rf"\b(?:are|of) (?:\d+ ?\*? ?{bare}\b|{bare} ?/ ?\w+)", text)
    if not measure.others and not re.search(rf"(?<!on the )\b(?:distance|angle)|{mention}", text, re.IGNORECASE):
        found += _OTHER_QUANTITY.findall(text)
    return next((phrase for phrase in found if not measure.explains(phrase)), "")


def recounted(text: str, symbol: str) -> str:
    """Find a statement that the column of points counts something else.

    >>> recounted("M is the number of antipodal pairs", "M"), recounted("M is the number of points", "M")
    ('M is the number of antipodal pairs', '')
    """
    mention = _mention(symbol)
    found = symbol and re.search(
        rf"{mention}{_DEFINES}(?:half|twice|the log\w*|the number of (?!{_COUNTED}))[^.;,]{{0,40}}"
        rf"|{mention}(?: is)?{_LINK} in (?:thousands|millions|hundreds|bits)"
        rf"|\b(?:\d ?|2\^\(?){re.escape(symbol)}\)? (?:points|codewords)",
        text,
    )
    return found[0] if found else ""
