"""Columns that were not understood: whether they may hold a row's claim, and which flags would read them."""

import re

from exactcg.tables import census
from exactcg.tables.grid import Row
from exactcg.tables.layout.columns import Columns, Part
from exactcg.tables.model import Claim
from exactcg.tables.notation.markup import printed

ASIDE = re.compile(
    r"time|timing|\(m?s\)|\b(?:sec|second|cpu|note|remark|comment|ref|reference|source|rate|gap|ratio|memory"
    r"|(?:densit|probabilit|efficienc)(?:y|ie))s?\b",
    re.IGNORECASE,
)
"""Words for things that are printed beside claims, and are none."""
_OTHER_TOPIC = re.compile(
    rf"{ASIDE.pattern}|\b(?:cost|speed-?up|minute|hour|fraction|share|reduction|error|gain|snr|ber|ser)s?\b",
    re.IGNORECASE,
)
_DECIMAL = re.compile(r"(?<![\d.,(])(\d*+)[.,](?!0+\b)\d\d+(?![\d%)])|sqrt")
_HINTS = {
    "lower": "distance:achieved",
    "bound": "ignore",
    r"[/×*%]|log|\bln|norm|half|twice|scale|dB|radius|gap|\bratio|diff|error|(?<!\^)\d|\^[^2]": "",
    r"sq|\^2": "squared_distance",
    r"cos(?!ts?\b)": "cosine",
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


def looks_like_distances(rows: list[Row], titles: str) -> bool:
    """Tell whether a table that was not read has sizes beside figures that may be distances, whatever they are called.

    A distance is at most 2. A title, a column or a row that is named as something else does not count.
    """
    cells = [{column: printed(text) for column, text in row.cells.items()} for row in rows]
    names = [(column, text) for row in cells for column, text in row.items() if re.search(r"[^\W\d]", text)]
    names = [(column, text) for column, text in names if "sqrt" not in text]
    aside = {column for column, text in names if _OTHER_TOPIC.search(text)}
    figures: dict[int, list[str]] = {}
    for row in cells:
        if not _OTHER_TOPIC.search(row[min(row)]):
            for column in row.keys() - (aside - {min(row)}):
                figures.setdefault(column, []).extend(_DECIMAL.findall(row[column]))
    small = any(found and all(whole in ("", "0", "1") for whole in found) for found in figures.values())
    headless = not names and all(row[min(row)].isdecimal() for row in cells)
    counted = headless or any(census.names_points(text) for _, text in names)
    return small and counted and not _OTHER_TOPIC.search(titles)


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
