"""What the names of columns say."""

import re
from collections.abc import Sequence

from ..checker.errors import InputError

_KINDS = {
    "weights": re.compile(r"weights?|wt|prob(?:ability)?|pmf", re.I),
    "labels": re.compile(r"(?:labels?|bits?)_?\d*|gray|index|idx|id|no\.?|number|name|point|symbol|unnamed.*", re.I),
    "angles": re.compile(
        r"(?:theta|phi|[θφϕ]|azimuth|elevation|(?:co)?lat(?:itude)?|long?(?:itude)?|angle|phase)(?![a-z]).*", re.I
    ),
    "coordinates": re.compile(r"(?:[a-z]{1,2}|real|imag|coord(?:inate)?|dim)(?![a-z]).*|", re.I),
}
_AXIS = re.compile(r"(?:[xyz]|re|im|real|imag|coord(?:inate)?)(?![a-z]).*", re.I)
_SIZE = re.compile(r"m|points|size|order", re.I)
_CLAIM = re.compile(r"dim(?:ension)?|n|d|d_?min|.*dist.*|radii|generators?|group|angle.*|cos.*", re.I)


def kind_of(name: str) -> str | None:
    return next((kind for kind, pattern in _KINDS.items() if pattern.fullmatch(name)), None)


def is_an_axis(name: str) -> bool:
    """Whether it surely names a coordinate. A letter such as w, p or n may also name weights or numbers."""
    return bool(_AXIS.fullmatch(name))


def are_known(names: Sequence[str]) -> bool:
    """Whether each word is one that columns have, so that they are no title such as "constant weight code"."""
    return all(map(kind_of, names))


def refuse_claims(names: Sequence[str]) -> None:
    if any(map(_SIZE.fullmatch, names)) and any(map(_CLAIM.fullmatch, names)):
        raise InputError("this is a table of claims, not of points; give it to `exactcg audit`")


def refuse_angles(names: Sequence[str], place: str) -> None:
    if angle := next((name for name in names if kind_of(name) == "angles"), None):
        raise InputError(f"{place} names an angle, {angle[:20]!r}; give the points by their Cartesian coordinates")
