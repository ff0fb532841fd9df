"""Columns that were not understood: whether they may hold a row's claim, and which flags would read them."""

import re

from exactcg.tables import census
from exactcg.tables.grid import Row
from exactcg.tables.layout.columns import Columns, Part
from exactcg.tables.model import Claim

ASIDE = re.compile(
    r"time|\(m?s\)|\b(?:sec|second|cpu|note|remark|comment|ref|reference|source|rate|gap|ratio|density|memory)s?\b",
    re.IGNORECASE,
)
"""Words for things that are printed beside claims, and are none."""
_HINTS = {
    "lower": "distance:achieved",
    "bound": "ignore",
    r"[/×*%]|log|\bln|norm|half|twice|scale|dB|radius|gap|\bratio|diff|error|(?<!\^)\d|\^[^2]": "",
    r"sq|\^2": "squared_distance",
    "cos": "cosine",
    r"\brad": "angle_radians",
    "deg|°": "angle_degrees",
    "ang|theta|geodesic|separation": "angle",
    "": "distance",
}
"""The field to suggest for a name, by the first pattern found in it. An empty field suggests nothing."""


def likely_distance(columns: Columns, unknown: list[int], row: Row | None = None) -> list[int]:
    """Return the columns, of those not understood, that may well hold the distance."""

    def likely(column: int) -> bool:
        name = columns.labels.get(column, "")
        texts = [row.cells.get(column, "")] if row else columns.texts(column)
        named = census.names_distance(name) and any(re.search(r"\d", text) for text in texts)
        return named or (any(re.search(r"\d[.,]\d|sqrt|√", text) for text in texts) and not ASIDE.search(name))

    return [column for column in unknown if column not in columns.ignored and likely(column)]


def why_unread(claim: Claim, row: Row, columns: Columns, part: Part) -> str:
    """Return why a row without a distance is not certified as read: its claim may be in a column not understood."""
    likely = likely_distance(columns, part.unknown, row)
    if likely:
        names = " and ".join(map(columns.name, likely[:4]))
        return f"no distance was checked, and {names} may hold one; {advice(columns, likely)}"
    if part.unknown and not (claim.radii or claim.group or claim.generators or claim.bound):
        names = " and ".join(map(columns.name, part.unknown[:4]))
        return f"no figure of the row was checked, and nothing was made of {names}; --column names a column's field"
    return ""


def advice(columns: Columns, likely: list[int]) -> str:
    """Return the flags to suggest for columns that are not understood. A name that hints at a rescaling gets none."""
    flags = []
    for column in likely[:12]:
        name = re.sub(r"\[[^\]]*\]", "", columns.labels.get(column, ""))
        if field := next(field for hint, field in _HINTS.items() if re.search(hint, name, re.IGNORECASE)):
            flags.append(columns.flag(column, field))
    return (
        f"if so, give {' '.join(flags)}" if flags else "--column names the field of a plain distance, angle or cosine"
    )
