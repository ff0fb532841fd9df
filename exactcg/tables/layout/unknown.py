"""Columns and tables that were not understood: whether they may hold claims, and which flags would read them."""

import math
import re

from .. import census
from ..grid import Row
from ..notation.markup import printed
from ..notation.names import CLAIMS, SEPARATIONS, cites, label
from ..notation.qualified import qualified
from ..vocabulary import answer, kinds_in
from .columns import Columns
from .headers import numeric
from .wording import Wording

_ASIDE = {"aside", "merit"}
_DEFINED_ASIDE = r"(?:aside|merit) plain |plain (?:is |filler )+(?:plain )?(?:aside|merit) "
_OURS = {"group", "all", "cyclic", "modest"}
_DECIMAL = re.compile(r"(?<![\d.,(])(\d*+)[.,](?!0+\b)\d\d+(?![\d%)])|sqrt")
_CONTENTS = {
    "vectors": re.compile(r"[(\[]\s*-?\d[\d.]*(?:[,; ]+-?[\d.]+)+\s*[)\]]|^-?\d+(?:[, ] ?-?\d+){2,}$"),
    "groups": re.compile(r"\b[ZC] ?_?\(?\d|Z/\d"),
    "decimals": re.compile(r"^\W*\d*[.,]\d+(?![\d.])(?! ?(?:m?s|sec|min|h|[kKMG]i?B|dB|%)\b)|sqrt|^\(*\d+\)?/\(?\d"),
}
_HINTS = {
    "lower": "distance:achieved",
    "bound": "ignore",
    r"[/×*%]|log|\bln|norm|half|twice|scale|dB|radius|gap|\bratio|diff|error|_\d|1 ?-|\^[^2]": "",
    r"sq|\^2": "squared_distance",
    r"\bcos(?!ts?\b)": "cosine",
    r"\brad": "angle_radians",
    "deg|°": "angle_degrees",
    "ang|theta|geodesic|separation": "angle",
    "": "distance",
}
"""The field to suggest for a name, by the first pattern found in it. An empty field suggests nothing."""


def is_no_claim(columns: Columns, column: int, wording: Wording) -> bool:
    """Tell whether a column is known to hold something else: a time, a rate, or the figures of a rival construction."""
    name = columns.labels.get(column, "")
    kinds = kinds_in(name)
    if kinds & _ASIDE and (not kinds & {"distance", "d", "squared"} or "merit" in kinds):
        return True
    if re.search(r"\(m?s\)|\[m?s\]|%|\bdB\b", name) or name in wording.letters(_DEFINED_ASIDE, anywhere=True):
        return True
    if (
        re.search(r"\bb/", name)
        or _is_rate(columns, column)
        or any("bound" in kinds_in(side) for side in name.split("/")[1:])
    ):
        return True
    set_apart = any(sense.family for sense in columns.senses.values())  # Then one column is called the group codes'.
    is_anothers = any(map(cites, columns.stacks.get(column, []))) or {"best", "found"} <= kinds
    is_rival = kinds & {"rival", "spherical"} or (
        set_apart and is_anothers and not kinds & {"achieved", "optimum", "exhaustive"}
    )
    return bool(is_rival) and not kinds & {"bound", *_OURS}


def _is_rate(columns: Columns, column: int) -> bool:
    """Tell whether three or more figures are in proportion to the logarithm of the number of points."""
    pairs = zip(columns.texts(column), *map(columns.texts, columns.holding("points")[:1]), strict=False)
    try:
        rates = {count: float(text.replace(",", ".")) / math.log(int(count)) for text, count in pairs}
    except (ValueError, ZeroDivisionError):
        return False
    return len(rates) > 2 and 0 < max(rates.values()) < 1.01 * min(rates.values())


def contents(columns: Columns, column: int) -> str:
    """Return what a column holds, if it is something that a claim could be."""
    texts = columns.texts(column)
    if texts and all(answer(text) is not None for text in texts):
        return "yes and no"
    if column in columns.questions and not all(re.search(r"\d", text) for text in texts):
        return "marks"
    if columns.whole(column) and _names_a_count(columns, column):
        return "whole numbers"
    return next((kind for kind, pattern in _CONTENTS.items() if any(map(pattern.search, texts))), "")


def _names_a_count(columns: Columns, column: int) -> bool:
    """Tell whether a column is named as a bound, or as one family's or method's count at the row's distance."""
    sense = qualified(tuple(columns.stacks.get(column, ())))
    is_asked = columns.measures[:1] == columns.holding("points", *SEPARATIONS)[:1]
    return "bound" in kinds_in(columns.labels.get(column, "")) or bool(is_asked and sense and sense.whose)


def likely_distances(columns: Columns, unknown: list[int], wording: Wording) -> list[int]:
    """Return the columns, of those not understood, that may well hold the distance."""

    def likely(column: int) -> bool:
        texts = columns.texts(column)
        named = census.names_distance(columns.labels.get(column, "")) and any(re.search(r"\d", text) for text in texts)
        decimals = any(re.search(r"\d[.,]\d|sqrt", text) for text in texts) and contents(columns, column) != "vectors"
        return named or (decimals and not is_no_claim(columns, column, wording))

    return [column for column in unknown if column not in columns.ignored and likely(column)]


def field_for(name: str) -> str:
    uncited = re.sub(r"\[[^\]]*\]", "", name)
    return next(field for hint, field in _HINTS.items() if re.search(hint, uncited, re.IGNORECASE))


def advice(columns: Columns, likely: list[int], wording: Wording) -> str:
    """Return the flags that read one of some columns as the distance. The others may be of rival constructions."""
    fields = {}
    for column in likely[:12]:
        field = field_for(columns.labels.get(column, ""))
        field = (wording.measure or field) if field == "distance" else field
        fields[column] = (wording.angle_unit(columns, column) or "angle_radians") if field == "angle" else field
    offered = [column for column, field in fields.items() if field not in ("", "ignore")]
    methods = [
        column for column in offered if (sense := qualified(tuple(columns.stacks.get(column, ())))) and sense.claim
    ]
    if not offered:
        return "--column names the field of a plain distance, angle or cosine"
    ours = [column for column in offered if kinds_in(columns.labels.get(column, "")) & _OURS]
    uncited = [column for column in offered if not any(map(cites, columns.stacks.get(column, [])))]
    choices = [offered] if methods == offered else [[column] for column in (ours or uncited or offered)[:4]]

    def flags(chosen: list[int]) -> str:
        left = [column for column in fields if column not in chosen and wording.worded]
        return " ".join([*(columns.flag(c, fields[c]) for c in chosen), *(columns.flag(c, "ignore") for c in left)])

    if len(fields) == len(choices[0]):
        return f"if so, give {flags(choices[0])}"
    return "; or ".join(f"if {columns.name(each[0])} is of group codes, give {flags(each)}" for each in choices)


def why_blocking(columns: Columns, column: int, wording: Wording) -> str:
    """Return why a column that is not checked may hold claims, with the flags for it."""
    counts = (wording.worded or column in columns.homeless) and column not in columns.ignored
    if not counts or not (kind := contents(columns, column)) or is_no_claim(columns, column, wording):
        return ""
    cause = f"its {kind} may be claims"
    if kind == "decimals" and not columns.measures:
        return cause  # Each row says which column to read.
    decimals = any("." in text for text in columns.texts(column))
    hinted = field_for(columns.labels.get(column, ""))
    hinted = (wording.angle_unit(columns, column) or "angle_radians") if hinted == "angle" else hinted
    field = {"vectors": "initial_vector" if decimals else "generators", "groups": "group", "decimals": hinted}.get(kind)
    if field in CLAIMS and field and not columns.holding(field):
        holds = f"if it holds the {field.replace('_', ' ')}, give {columns.flag(column, field)}"
        return f"{cause}; {holds}; the field ignore leaves it unchecked"
    ignoring = f"if it claims nothing of these codes, give {columns.flag(column, 'ignore')}"
    return f"{cause}; name its field with --column, or, {ignoring}"


def why_unread(columns: Columns, unknown: list[int], wording: Wording) -> tuple[list[int], str, str]:
    """Return the columns that may hold the distance, and why a row without one is not certified as it was read.

    The second reason is for a row in which no figure at all was checked.
    """
    likely = likely_distances(columns, unknown, wording)
    names, rest = (" and ".join(map(columns.name, each[:4])) for each in (likely, unknown))
    return (
        likely,
        f"no distance was checked, and {names} may hold one; {advice(columns, likely, wording)}",
        f"no figure of the row was checked, and nothing was made of {rest}; --column names a column's field"
        * bool(rest),
    )


def may_be_about_codes(rows: list[Row], wording: Wording) -> bool:
    """Tell whether a table that was not read names points and a distance, or has figures that may be claims."""
    texts = [text for row in rows[:6] for text in row.cells.values()] + [row.cells.get(0, "") for row in rows]
    head, title = " ".join(label([text]) for text in texts if not numeric(text)), wording.caption
    decimals = any(re.search(r"\d[.,]\d", text) for row in rows for text in row.cells.values())
    titled = decimals and census.names_distance(title.text) and not title.has(*_ASIDE)
    return census.names_points_and_distance(f"{head} {title.text}" if titled else head) or _has_figures(rows, wording)


def _has_figures(rows: list[Row], wording: Wording) -> bool:
    """Tell whether a table has whole numbers beside figures that may be claims.

    A distance is at most 2. A title, a column or a row that is named as something else does not count.
    """
    cells = [{column: printed(text) for column, text in row.cells.items()} for row in rows]
    names = [(column, text) for row in cells for column, text in row.items() if re.search(r"[^\W\d]", text)]
    names = [(column, text) for column, text in names if "sqrt" not in text]
    aside = {column for column, text in names if _is_aside(text)}
    figures: dict[int, list[str]] = {}
    for row in cells:
        if not (re.search(r"[^\W\d]", row[min(row)]) and _is_aside(row[min(row)])):
            for column in row.keys() - (aside - {min(row)}):
                figures.setdefault(column, []).extend(_DECIMAL.findall(row[column]))
    small = any(found and all(whole in ("", "0", "1") for whole in found) for found in figures.values())
    caption = wording.caption
    of_codes = caption.has("code", "group", "distance", "arc", "optimum")
    if caption.has(*_ASIDE) and not (of_codes and not caption.is_about(*_ASIDE) and caption.has("distance")):
        return False
    if caption.has("code") and caption.has("optimum", "largest", "most") and not caption.has(*_ASIDE):
        return True
    counted = (not names and all(row[min(row)].isdecimal() for row in cells)) or any(
        census.names_points(text) for _, text in names
    )
    structured = any(
        _CONTENTS[kind].search(text) for row in cells for text in row.values() for kind in ("groups", "vectors")
    )
    whole = any(text.isdecimal() and int(text[:9]) > 1 for row in cells for text in row.values())
    suspect = wording.worded and whole and bool(of_codes or wording.unknown or not caption.terms)
    return (small and (counted or suspect)) or (bool(of_codes) and whole and (structured or any(figures.values())))


def _is_aside(name: str) -> bool:
    return bool(kinds_in(name[:200]) & _ASIDE or re.search(r"\(m?s\)", name))
