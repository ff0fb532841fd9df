"""Lists of numbers in a cell: generators and radii."""

import re
from fractions import Fraction

from ...checker.errors import InputError
from .. import limits
from ..decoding import quote
from ..model import Figure
from .figures import parse_figure, parse_integer
from .markup import plain, unbracketed, unmarked

_BRACKETS = str.maketrans("[]<>", "()()")
_POWER = re.compile(r"\^\((\d+)\)")
_INNERMOST = re.compile(r"\(([^()]*)\)")
_BETWEEN = re.compile(r"(?:[\s,;.()|]|and)*")
_ENTRY = re.compile(r"[-+]?(?:0|[1-9]\d*)(?:\^\d+(?:[-+]\d+)?)?", re.ASCII)
_COMMA_DECIMAL = re.compile(r"\d+(?:,\d+)?(?:[eE][-+]?\d+)?")
_TRANSPOSED = re.compile(r"(?<=[)\]])(?:'|\^\(?(?:[tT]|\\top ?)\)?)$")
_GAP = re.compile(r"(?<![-+*/^×(≈])(?<!sqrt)(?<!sin)(?<!cos)\s(?![*/^×)]|[-+] )")


def parse_generators(text: str) -> tuple[tuple[int, ...], ...]:
    """Read one or more integer vectors of equal length, or raise `InputError`.

    >>> parse_generators("(0 20), (5 -10)"), parse_generators("1,11")
    (((0, 20), (5, -10)), ((1, 11),))
    """
    try:
        flat = _POWER.sub(r"^\1", unmarked(plain(text))).translate(_BRACKETS)
        pieces = _INNERMOST.findall(flat) or [flat]
        if flat.count("(") != flat.count(")"):
            raise InputError("its brackets do not match")
        if "(" in flat and ("..." in flat or not _BETWEEN.fullmatch(_INNERMOST.sub("", flat))):
            raise InputError("something stands outside the brackets")
        vectors = tuple(tuple(map(_entry, entries)) for piece in pieces for entries in _vectors(piece))
        if len(set(map(len, vectors))) != 1:
            raise InputError("they differ in length")
        limits.at_most(len(vectors), limits.FACTORS, "generators")
        limits.at_most(len(vectors[0]), limits.DIM, "entries in a generator")
    except InputError as error:
        raise InputError(f"cannot read {quote(text)} as generators: {error}") from None
    return vectors


def _vectors(piece: str) -> list[list[str]]:
    """Split text without brackets into vectors, and those into entries."""
    lines = [line for part in re.split(r"[;|\n]", piece.replace("- ", "-")) if (line := part.strip(" ,"))]
    vectors = []
    for line in lines:
        parts = [part.split() for part in line.split(",")]
        if all(len(part) == 1 for part in parts):
            vectors.append([part[0] for part in parts])
        elif len(parts) == 1 or (all(len(part) > 1 for part in parts) and line.count(",") == line.count(", ")):
            vectors += parts
        else:
            raise InputError("commas and spaces leave the entries unclear; put each generator in brackets")
    if not vectors:
        raise InputError("a generator is empty")
    return [[vector[0] for vector in vectors]] if all(len(vector) == 1 for vector in vectors) else vectors


def _entry(text: str) -> int:
    if not _ENTRY.fullmatch(text):
        raise InputError(f"{quote(text)} is not a whole number in plain digits")
    return parse_integer(text)


def parse_radii(text: str) -> tuple[Figure, ...]:
    """Read a list of figures, parted by semicolons, commas or spaces.

    >>> [radius.text for radius in parse_radii("0,757 0,653") + parse_radii("(1/2, sqrt(3) / 2)")]
    ['0.757', '0.653', '1/2', 'sqrt(3) / 2']
    """
    flat = unbracketed(_TRANSPOSED.sub("", unmarked(plain(text))))
    if re.fullmatch(r"\d,\d", flat):
        raise InputError(f"{quote(text)} is ambiguous: it may be one radius or two")
    pieces = re.split(r"\s?[;|]\s?|,?\s", flat)
    if not all(map(_COMMA_DECIMAL.fullmatch, pieces)):
        pieces = _split(flat, re.compile(";"))
        for separator in (re.compile(","), _GAP):
            pieces = pieces if len(pieces) > 1 else _split(flat, separator)
    limits.at_most(len(pieces), limits.DIM, "radii")
    return tuple(map(parse_radius, pieces))


def radii_in(vector: tuple[Figure, ...], planes: int | None = None) -> tuple[tuple[Figure, ...], int]:
    """Return the radii in an initial vector that is written with its zeros, and the number of planes that have one.

    A plane is a pair of coordinates of which one is 0. The pairs come first, and whatever follows is on sign lines.

    >>> radii, planes = radii_in(parse_radii("(0.6, 0, 0, 0.64, 0.48)"))
    >>> [radius.text for radius in radii], planes
    (['0.6', '0.64', '0.48'], 2)
    """
    radii: list[Figure] = []
    for first, second in zip(vector[::2][:planes], vector[1::2], strict=False):
        if first.value != 0 and second.value != 0:
            break
        radii.append(first if second.value == 0 else second)
    return (*radii, *vector[2 * len(radii) :]), len(radii)


def parse_radius(text: str) -> Figure:
    """Read one radius. A whole number above 1 is refused: it is the tail of a decimal that was cut in two."""
    radius = parse_figure(text)
    if radius.unit == 1 and isinstance(radius.value, Fraction) and radius.value > 1:
        raise InputError(f"{quote(text)} is no radius of a unit vector; is a decimal mark missing or misplaced?")
    return radius


def _split(text: str, separator: re.Pattern[str]) -> list[str]:
    """Split at one-character separators outside brackets."""
    cuts = {match.start() for match in separator.finditer(text)}
    pieces, start, depth = [], 0, 0
    for index, letter in enumerate(text):
        depth += (letter in "([") - (letter in ")]")
        if depth == 0 and index in cuts:
            pieces.append(text[start:index])
            start = index + 1
    return [*pieces, text[start:]]
