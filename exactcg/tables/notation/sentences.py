"""What the words of one caption, note or sentence say of a table's meaning.

The patterns are over the kinds of its words, so they serve every language of the vocabulary.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from ...checker.arithmetic.locks import cached_property
from ..vocabulary import terms

_SUBJECT = r"(?<!squared )(?<!squared least )(?:d|distance|values) (?:least |d ){0,8}"
_IS = r"(?:filler ){0,8}is (?:filler |least |is ){0,8}"
_LEADING = r"^(?:label |number |one |comma |filler |least |best |most |optimum |upper )*"
_OF_CODES = r"(?:least |all |cyclic |spherical |found |reached ){0,8}"

_DENIED = (
    r"negation (?:plain |is |filler ){0,6}(?:optimum|best) "
    r"|achieved (?:plain |filler ){1,3}optimum (?=(?:least ){0,3}distance |stop |$)"
)
"""Words that speak of an optimum only to claim less, as "not proved optimal" and "bounds on the optimum" do."""
_BEST = r"(?:best|most) (?:(?!stop |comma |contrast |limiting )\w+ ){0,12}?"
_CLAIMS = {
    "achieved": rf"achieved |{_BEST}found ",
    "largest": rf"largest |most {_OF_CODES}(?:group|code|count|order) ",
    "optimum": (
        r"exhaustive |every |(?:most|optimum) (?:least |squared ){0,8}(?:distance|d|arc) "
        r"|distance (?:least ){0,8}(?:most|optimum) "
        r"|optimum (?:comma order comma \w+ comma |(?:plain |number ){0,2})"
        r"(?:all |cyclic |rotation |spherical |dimension ){0,8}(?:group|code) "
        r"|(?:code|group|all|cyclic|spherical) optimum "
    ),
}
"""How each claim is named. The word "optimal" must stand with the codes or their distance, or is only a mention."""
_FAMILIES = {
    "cyclic": r"cyclic (?:spherical )?(?:group|code) |(?:group|code) (?:optimum |spherical )?cyclic ",
    "rotation": r"rotation ",
    "all": r"all |every ",
}
_RESIZED = r"size (?:filler |is |plain ){0,2}number "
_OTHER_OUTRIGHT = rf"(?:{_SUBJECT}{_IS}|(?:lists|is plain d) (?:filler |least ){{0,8}})other |{_RESIZED}"
_OTHER_IN_A_CAPTION = rf"{_SUBJECT}{_IS}(?:unknown|merit) |unknown (?:distance|d) |distance unknown |{_RESIZED}"
_RECOUNTED = rf"order {_IS}(?:count (?:filler ){{0,8}})?recount "
_ONES = r"\(1, ?0(?:, ?1, ?0){1,11}\)"
_EQUAL = re.compile(rf"{_ONES} ?/ ?sqrt\(?\d\)?|\({{0,2}}1\)?/\(?sqrt\(?\d\){{0,3}} ?{_ONES}")
"""The initial vector with equal radii, written out."""
_IN_A_PICTURE = re.compile(r"(?<!\bas) in (?:Fig(?:ure|\.)|the (?:plot|graph))(?: ?\d{1,3}[a-z]?)?(?: only)? ?\.?$")


class Sentence:
    """One text. Each question is answered with the words that say so, or with nothing."""

    def __init__(self, text: str) -> None:
        self.text, self.terms = text, terms(_EQUAL.sub("equal radii", text))
        self._found: dict[tuple[str, str | None], list[str]] = {}
        kinds = "".join(f"{term.kind} " for term in self.terms)
        self.kinds = re.sub(_DENIED, lambda match: re.sub("negation|optimum|best", "achieved", match[0]), kinds)

    def all(self, pattern: str, within: str | None = None) -> list[str]:
        """Return the words of every match. One title may serve many headers, so each search is made once."""
        if (pattern, within) not in self._found:
            found, position, first = [], 0, 0
            for match in re.finditer(rf"\b(?:{pattern})", self.kinds if within is None else within):
                first, position = first + self.kinds.count(" ", position, match.start()), match.start()
                found.append(" ".join(term.text for term in self.terms[first : first + match[0].count(" ")]))
            self._found[pattern, within] = found
        return self._found[pattern, within]

    def find(self, pattern: str, within: str | None = None) -> str:
        return next(iter(self.all(pattern, within)), "")

    def has(self, *kinds: str) -> str:
        return self.find(f"(?:{'|'.join(kinds)}) ")

    @cached_property
    def opening(self) -> str:
        """The kinds of the first sentence that says anything, up to a contrast. Only these speak of every row."""
        idle = re.match(r"(?:(?:plain |number |one |label |filler |comma |dimension )*+stop )*", self.kinds)
        end = re.compile(r"\b(?:stop|contrast|limiting|negation) |$").search(self.kinds, idle.end() if idle else 0)
        return self.kinds[: end.start() if end else 0]

    @cached_property
    def claims(self) -> dict[str, bool]:
        """Each claim that it mentions, and whether it names it for the whole table.

        >>> Sentence("Largest codes found").claims, Sentence("Codes; the optimal ones are starred").claims
        ({'achieved': True}, {'optimum': False})
        """
        found: dict[str, bool] = {}
        rest, opening = self.kinds, self.opening
        for claim, pattern in _CLAIMS.items():
            if re.search(rf"\b(?:{pattern})", rest):
                found[claim] = bool(re.search(rf"\b(?:{pattern})", opening))
            if claim == "achieved":  # "Largest ... found" claims no more than "found".
                rest, opening = (
                    re.sub(pattern, lambda match: match[0].replace("most ", "best "), each) for each in (rest, opening)
                )
        if self.find(_BEST + "reached "):  # The best that is reached, by any code or by the author's.
            found.setdefault("achieved", False)
        if self.has("achieved") and not self.has("limiting"):  # A caption may disclaim an optimum in any sentence.
            found["achieved"] = True
        if self.has("optimum"):
            found.setdefault("optimum", False)
        is_limited = "limiting " in self.kinds.removeprefix(self.opening).partition("stop ")[0]
        return dict.fromkeys(found, False) if is_limited else found

    def hedges(self) -> bool:
        """Whether running text says of some codes or figures that they are, or may be, less than optimal."""
        is_of_rows = self.has("code", "values", "distance", "d", "order", "label") or len(self.terms) < 8
        return bool(
            self.best_found() or (self.has("achieved") and is_of_rows) or (self.has("optimum") and self.has("limiting"))
        )

    def best_found(self) -> str:
        return self.find(_BEST + "found ")

    @cached_property
    def is_of_all_rows(self) -> bool:
        return not re.search("contrast |limiting ", self.kinds.removeprefix(self.opening).partition("stop ")[0])

    @cached_property
    def families(self) -> dict[str, bool]:
        """The same for families. A contrast anywhere in the sentence leaves a narrow one only mentioned."""
        whole, subject = self.is_of_all_rows, re.split(r"\bis ", self.opening)[0]
        return {
            family: bool(self.find(pattern, self.opening if family == "all" else subject))
            and (whole or family == "all")
            for family, pattern in _FAMILIES.items()
            if self.has(family, *["every"] * (family == "all"))
        }

    def names_measure(self, kind: str) -> str:
        """Find a statement that the distances are given as squares, angles or cosines."""
        subject = (
            rf"{_LEADING}(?:{kind} (?:filler |least ){{0,8}}(?:distance|d) |(?:distance|d) (?:least ){{0,8}}{kind} )"
        )
        return self.find(subject) or self.says_outright(kind)

    def says_outright(self, kind: str) -> str:
        """The same, in the forms that are safe to seek in running text."""
        if _IN_A_PICTURE.search(self.text[-60:]):
            return ""
        return self.find(
            rf"{_SUBJECT}{_IS}(?:distance (?:least ){{0,8}})?{kind} |lists (?:filler |least ){{0,8}}{kind} "
        )

    def mentions_measure(self, kind: str) -> str:
        return self.find(rf"{kind} (?!(?:filler |plain ){{0,2}}radii )(?<!radii {kind} )(?<!radii is {kind} )")

    def squares_radii(self) -> str:
        return self.find(r"squared (?:filler |plain ){0,2}radii |radii (?:is )?squared |squared_radii ")

    def loose_measures(self) -> Iterator[str]:
        """Yield the words for other measures that do not belong to a figure of merit, as in "gain in dB"."""
        claimed = " ".join(self.all(r"(?:merit|aside) (?:(?!stop )\w+ ){0,5}?other "))
        return (word for word in self.all("other ") if word not in claimed)

    @cached_property
    def equal_radii(self) -> bool:
        return self.is_of_all_rows and bool(self.find("equal ", self.opening))

    def narrows(self, *, is_caption: bool) -> str:
        return self.has("narrowing", "equal") * (not self.equal_radii) or self.find(
            r"noncyclic (?:all )?(?:group|code) |code noncyclic ", self.opening * is_caption
        )

    def other_measure(self, *, close: bool) -> str:
        """Find an outright statement that the figures are of no known measure. `close` is for a caption or a note.

        >>> [Sentence(text).other_measure(close=True) for text in ("Mahalanobis distances", "Our largest distances")]
        ['Mahalanobis distances', '']
        """
        if _IN_A_PICTURE.search(self.text[-60:]):
            return ""
        formula = next((text for text in self.all("other ") if re.match(r"\|.*= ?\d|E_.*= ?\d", text)), "")
        return self.find(_OTHER_OUTRIGHT) or formula or (self.find(_OTHER_IN_A_CAPTION) if close else "")

    def vague_measure(self) -> str:
        """Find a word that more often than not leaves the measure as it is."""
        return self.find("vague |unknown (?:least ){1,8}distance |distance (?:least ){1,8}unknown ")

    def other_count(self, *, close: bool) -> str:
        """Find a statement that M is not the number of points."""
        return self.find(rf"recount |order {_IS}(?:other|half|count filler unknown) " if close else _RECOUNTED)

    def is_about(self, *kinds: str) -> str:
        """Find one of these kinds as the first thing that a caption names."""
        return self.find(rf"{_LEADING}(?:plain ){{0,2}}(?:{'|'.join(kinds)}) ")


@lru_cache(maxsize=1024)  # One title may serve many headers.
def sentence(text: str) -> Sentence:
    return Sentence(text)
