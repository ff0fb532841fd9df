"""The words that are known, in each language, and a text as a row of them.

Each file beside this one has three tables. `columns` names the fields of a header, and `answers` the cells of a
column of yes and no. `words` sorts the words of captions and notes into the kinds below.

An entry has no accents and no capitals, `_` stands between its words, and `(a|b)` and `?` give its forms. The longest
entry wins. A plain word of five letters or more may take any of the `endings`. A word that is in no list is unknown,
and so may mean anything: list a word as `plain` only if it cannot change what a table claims.

| kind | its words |
| --- | --- |
| optimum, achieved, largest | name a claim |
| exhaustive, every | say that nothing better was left out; and that all groups were tried |
| best, most, found, reached | name one together: "best found", "largest distance", "largest code" |
| modest, threshold | offer codes with no claim on others; make the distance the question |
| all, cyclic, rotation, noncyclic, equal, narrowing | name a family, or a class of codes that is none of them |
| group, code, spherical, rival | say what the codes are: a rival construction is no group code |
| distance, squared, arc, degrees, radians, cosine, half, radii | name a measure |
| other, vague, size, recount | name another measure, may do so, give the sphere's size, count something else |
| count, values, bound, named_bound | name the number of points, the figures, a bound, and another author's bound |
| merit, aside | name what is printed beside claims, and is none |
| negation | count as unknown, except where they deny an optimum |
| contrast, limiting | set some codes against others, so that what is named may not hold for all rows |
| is, lists, filler, least, upper, label, plain | change nothing |
"""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

_LEAST = "(min|minimum|minimal|best|optimum|optimal)?"
_LONGEST_ENTRY, _STEM = 6, 5

_GREEK = "delta|rho|theta|phi|pi[a-z]{0,2}(?=[_*/])|pi|sqrt"
_SCRIPT = r"(?: ?[_^] ?(?:\((?:[^()]|\([^()]*\)){0,40}\)|\\?[^\W_]+|[*†]))"
_LETTER = rf"(?:{_GREEK}|[^\W\d_])(?![^\W\d_])(?:\([\w ,/]{{1,12}}\))?"
_ATOM = (
    rf"(?:\|{{1,2}}[^|]{{1,30}}\|{{1,2}}|\d+(?:\.\d+)*|\\[a-zA-Z]+|{_LETTER}|(?:min|max|log)(?= ?[_|]))"
    rf"{_SCRIPT}{{0,3}}(?:\([MnN, ]{{1,4}}\))?"
)
_JOINED = r"(?: ?[=<>≤≥≠/*+×⊕] ?|(?<=[\d|)])|(?<=min)| (?=\|))"
_SILENT = (  # Authors, a citation, an address, an initial, an elided word and the mark of a note.
    r"\b[A-Z]\w{1,30} et al\b\.?|\[(?:[A-Za-z+]{0,12}\d{1,4}[a-z]?|[A-Z]{1,6})(?:[-,;] ?\w[\w. ]{0,12}){0,9}\]"
    r"|https?:\S+|(?:\b[A-LN-Z]|(?<=[A-Z]\. )M)\.(?= [A-Z])"
    r"|\b[a-zA-Z]'(?=\w)|'s\b|\^\(?[a-h]\b\)?"
)
_SCALE = r"(?<!\w)[×x*] ?10+\b|\b10\^\(?-?\d\)? ?d\b|%"
_TOKEN = re.compile(
    rf"(?P<name>{_SILENT})|(?P<scale>{_SCALE})|(?P<formula>{_ATOM}(?:{_JOINED}{_ATOM}){{0,20}})"
    r"|(?P<word>[^\W\d_]+)|[.;:,()=]"
)
_D = r"d(?: ?_ ?(?:\([^()]*\)|\w+))?"
_SIZE = r"(?:\|{1,2}[a-z](?:_\S{1,3})?\|{1,2}(?:\^\(?2\)?)?|E(?:_\S{1,3})?) ?= ?"
_FORMULAS = {
    "one": r"1(?:\.0+)?",
    "number": r"[\d.]+(?:\^\S+)?|\d*sqrt.*",
    "dimension": r"[RSE] ?\^.*|R\d+|O\(\d+\)|\d+D|n ?= ?\d+",
    "d": rf"{_D}(?:\^\(?\*\)?)?(?:\([Mn, ]+\))?",
    "squared": rf"{_D} ?\^ ?\(?2\)?(?: ?_.*)?",
    "threshold": rf"{_D} ?≥ ?[\w.]+|.{{0,12}}≥ ?{_D}",
    "order": r"M",
    "recount": r"\d+ ?M|2\^\(?M\)?",
    "cyclic": r"(?:G ?= ?)?[ZC] ?_ ?\(?[MmN]\)?",
    "squared_radii": r"(?:delta|rho|r) ?_ ?\(?\w\)?\^\(?2\)?",
    "metric": r"(?:L|\\ell) ?[_^] ?\(?(?:1|\\infty) ?\)?",
    "plain": (
        rf"{_SIZE}1(?:\.0+)?|{_D} ?= ?(?:[\d.]+|(?:max\S* ?)?min[^/^]*)"
        r"|(?:[\d^()]+ ?[<≤] ?)?[MnNk] ?[=<>≤≥] ?[\d^()kmn+]+"
        r"|M ?= ?\|G\||\|[GC]\|(?: ?= ?M)?|\d?pi.{0,12}/ ?[MN]|\d/[MN]"
        rf"|(?:{_GREEK}|\\(?:in|subset|[dD]elta|Lambda|eta|mu|ell)|\w)"
        rf"(?:\([\w ,/]+\))?{_SCRIPT}*(?:\([\w ,]+\))?|[nM] ?/ ?2|\d[kn]"
    ),
    "other": rf"{_SIZE}.*|.*(?<![a-zA-Z\\])d(?![a-zA-Z]).*",
}
"""The kind of a formula, by the first pattern that matches all of it."""
_FORMULA = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _FORMULAS.items()))
_MARKS = {".": "stop", ";": "stop", "=": "is"}


class Term(NamedTuple):
    kind: str
    text: str


def fold(text: str) -> str:
    """Return text without accents and capitals."""
    text = text.casefold()
    return text if text.isascii() else re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))


@cache
def _languages() -> list[dict[str, Any]]:
    paths = sorted(Path(__file__).parent.glob("*.toml"), key=lambda path: (path.stem != "en", path.stem))
    return [tomllib.loads(path.read_text("utf-8")) for path in paths]


def _forms(entry: str) -> list[str]:
    """
    >>> _forms("optim(um|al)_codes?")
    ['optimum_codes', 'optimum_code', 'optimal_codes', 'optimal_code']
    """
    choice = re.search(r"\(([^()]*)\)(\??)|(\w)\?", entry)
    if not choice:
        return [entry]
    options = [choice[3], ""] if choice[3] else choice[1].split("|") + [""] * len(choice[2])
    return [form for option in options for form in _forms(entry[: choice.start()] + option + entry[choice.end() :])]


@cache
def _kinds() -> list[dict[str, str]]:
    """Return for each language the kind of every form of every entry."""
    lists = (language["words"].items() for language in _languages())
    return [{form: kind for kind, text in items for entry in text.split() for form in _forms(entry)} for items in lists]


@cache
def _kinds_for(language: int) -> dict[str, str]:
    """A text may mix languages. Where two of them spell a word alike, as they do "no", the text's own decides."""
    return {form: kind for kinds in (*_kinds(), _kinds()[language]) for form, kind in kinds.items()}


@cache
def _plain_stems() -> frozenset[str]:
    return frozenset(
        stem for kinds in _kinds() for form, kind in kinds.items() if kind == "plain" for stem in _stems(form)
    )


@cache
def _endings() -> list[str]:
    return ["", *(ending for language in _languages() for ending in language["endings"].split())]


def _stems(word: str) -> set[str]:
    return {stem for ending in _endings() if word.endswith(ending) and len(stem := word.removesuffix(ending)) >= _STEM}


def column_names(field: str, *, plain: bool = False) -> str:
    """Return a pattern for the names of a field, folded and without spaces: all of them, or only the plain ones."""
    lists = [_languages()[0]["plain_columns"], *(language["columns"] for language in _languages() if not plain)]
    names = " ".join(each.get(field, "") for each in lists).split()
    return "|".join(names).replace("LEAST", _LEAST).replace("_", "").replace("(", "(?:") or "(?!)"


@lru_cache(maxsize=256)
def answer(text: str) -> str | None:
    """Return "yes", "no" or "open" for a printed cell, or None if it is no answer."""
    for kind, signs in {"yes": "✓ ✔ √ * \\checkmark \\cmark \\surd", "no": "✗ ✘ × \\xmark", "open": "?"}.items():
        words = " ".join(language["answers"].get(kind, "") for language in _languages())
        if fold(text).strip(" .") in f"{signs} {words}".split():
            return kind
    return None


@lru_cache(maxsize=4096)
def terms(text: str) -> tuple[Term, ...]:
    """Return a printed text as its words, phrases, formulas and stops.

    >>> [kind for kind, _ in terms("Códigos não cíclicos in R^4; d is the packing radius, allegedly")]
    ['code', 'noncyclic', 'filler', 'dimension', 'stop', 'd', 'is', 'filler', 'half', 'comma', 'unknown']
    """
    tokens = list(_TOKEN.finditer(text))
    spelt = [fold(token[0]) for token in tokens]
    counts = [sum(word in own for word in spelt) for own in _kinds()]
    kinds = _kinds_for(counts.index(max(counts)))
    found: list[Term] = []
    index = 0
    while index < len(tokens):
        ends = range(min(index + _LONGEST_ENTRY, len(tokens)), index + 1, -1)
        end = next((end for end in ends if "_".join(spelt[index:end]) in kinds), index + 1)
        kind = kinds["_".join(spelt[index:end])] if end > index + 1 else _kind(tokens[index], found[-2:], kinds)
        found.append(Term(kind, text[tokens[index].start() : tokens[end - 1].end()]))
        index = end
    return tuple(found)


def kinds_in(text: str) -> set[str]:
    """Return the kinds of word in a name, such as that of a column."""
    return {term.kind for term in terms(re.sub(r"_\(?(?=[^\W\d]{3})(?!min)|(?<=[^\W\d]{2})_", " ", text))}


def _kind(token: re.Match[str], before: list[Term], words: dict[str, str]) -> str:
    """Return the kind of a token that stands by itself."""
    text, kinds = token[0], [term.kind for term in before]
    if token["name"] or token["scale"]:
        return "plain" if token["name"] else "other"
    if token["word"] or (text.isalpha() and text.islower() and fold(text) in words):
        if kind := "is" if text == "é" else words.get(fold(text)):
            return kind
        is_inflected = not _plain_stems().isdisjoint(_stems(fold(text)))
        return "number" if re.fullmatch("[IVX]+", text) else "plain" if is_inflected else "unknown"
    if token["formula"]:
        kind = match.lastgroup if len(text) < 200 and (match := _FORMULA.fullmatch(text)) else None
        return "other" if kind == "metric" else kind or "unknown"
    if text == ":" and kinds[-1:] in (["d"], ["order"]):
        return "is"
    is_label = kinds[-1:] == ["label"] or (kinds[:1] == ["label"] and token.start() < 16)  # "Tab. 2." ends no sentence.
    return "comma" if text == "." and is_label else _MARKS.get(text, "comma")
