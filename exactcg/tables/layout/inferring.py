"""The fields of columns that no name gives by itself: from qualified names, the caption, or what the cells are."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ...checker.errors import InputError
from ..notation.captions import section_dimension
from ..notation.group_symbols import parse_group
from ..notation.markup import printed, unmarked
from ..notation.names import FIGURES, SEPARATIONS, Sense, is_plain, label
from ..notation.qualified import meaning_in_a_paper, qualified
from ..notation.vectors import parse_generators, parse_radii
from ..vocabulary import fold, kinds_in
from . import unknown
from .columns import Columns
from .wording import Wording

REQUIRED = "required"
"""What sets apart a column of distances that were asked for, beside one of those that the codes have."""
_SYMBOL = re.compile(r"(?:\\[a-zA-Z]+|[^\W\d]|delta|rho)(?: ?_\w{1,2})?")
_CELLS = {
    "generators": re.compile(r"(?:[(\[]++-?\d++(?:[, ]++-?\d++)++[)\]]++[,; ]*+)++"),
    "initial_vector": re.compile(r"[(\[](?=.*0[.,]\d\d)[01](?:[.,]\d++)?+(?:[,; ]++[01](?:[.,]\d++)?+)++[)\]]"),
    "group": re.compile(r"[ZC] ?_?\(?\d[\d()ZC_^ ×x⊕]*"),
}
_SHAPES = {
    "generators": re.compile(r"\d[, ]+-?\d"),
    "group": re.compile(r"[ZC] ?[_/]?\(?\d|^\[\d"),
    "bound": re.compile(r"\d[.,]\d"),
} | dict.fromkeys(("radii", "initial_vector"), re.compile(r"0[.,]\d.*[,; ]\d|\d[,; ]+0[.,]\d|sqrt"))
"""What every cell has, if its column is of this field."""
_SCALES: dict[str, tuple[Callable[[float], float], Callable[[float], float]]] = {
    "distance": (lambda d: d, lambda d: d),
    "squared_distance": (lambda d: d * d, math.sqrt),
    "angle_degrees": (lambda d: math.degrees(2 * math.asin(d / 2)), lambda a: 2 * abs(math.sin(math.radians(a) / 2))),
    "angle_radians": (lambda d: 2 * math.asin(d / 2), lambda a: 2 * abs(math.sin(a / 2))),
    "cosine": (lambda d: 1 - d * d / 2, lambda c: math.sqrt(max(2 - 2 * c, 0))),
}
"""For each measure, how it follows from the distance, and the distance from it."""
_LOWER = re.compile(r"lower|inferi|untere|minorant")
_COUNT = re.compile(r"\d{1,3}(?:[ ,.]\d{3})+|\d+(?:\^\(?\d+\)?)?")


def complete(columns: Columns, wording: Wording) -> None:
    """Give a sense to each column that can be given one. A table with no words keeps to what its names say."""
    if not wording.worded:
        _keep_to_plain_names(columns)
    _leave_lower_bounds(columns, wording)
    _take_qualified(columns, wording)
    _leave_bounds_on_other_scales(columns)
    _take_symbols(columns, wording)
    if wording.worded and columns.holding("points"):
        _take_letters(columns, wording.after_one)
        _take_by_contents(columns, wording)
        _take_required(columns)
        _take_lone_distance(columns, wording)
        _take_other_scales(columns, wording)


def _keep_to_plain_names(columns: Columns) -> None:
    """A script may use a name for anything. Any but the plain ones must add a field, and have cells that fit it."""
    named = [c for c, sense in columns.senses.items() if not (sense.given or sense.halved or sense.number is not None)]
    loose = [c for c in named if columns.repeats[columns.labels[c]] == 1 and not columns.stacks[c][1:]]
    loose = [c for c in loose if not is_plain(columns.labels[c]) or columns.senses[c].field == "initial_vector"]
    held = {sense.field for column, sense in columns.senses.items() if column not in loose}
    held |= SEPARATIONS if held & SEPARATIONS else set()
    for column in loose:
        cell = _SHAPES.get(field := columns.senses[column].field)
        if field in held or (cell and not all(map(cell.search, columns.figures(column)))):
            del columns.senses[column]


def _leave_lower_bounds(columns: Columns, wording: Wording) -> None:
    """Where the words speak of a lower bound, a column that is called only "bound" may be that."""
    if any(_LOWER.search(fold(said)) for each in wording.close for said in each.all("achieved ")):
        is_named = any(_LOWER.search(fold(name)) for name in columns.labels.values())
        for column in columns.holding("bound", given=False):
            if not is_named and kinds_in(columns.labels[column]) == {"bound"}:
                del columns.senses[column]


def _leave_bounds_on_other_scales(columns: Columns) -> None:
    """Beside a half, a bound may be halved too. A lower bound on a cosine is an upper one on the distance."""
    if any(sense.halved for sense in columns.senses.values()):
        for column in columns.holding("bound", given=False):
            del columns.senses[column]
    for column in columns.holding("cosine", given=False):
        if _LOWER.search(fold(columns.labels[column])):
            del columns.senses[column]


def _take_qualified(columns: Columns, wording: Wording) -> None:
    """Take the columns whose names say whose figures they hold."""
    measures, counted = columns.measures, bool(columns.holding("points"))
    found: dict[int, Sense] = {}
    for column in columns.free:
        sense = qualified(tuple(columns.stacks[column])) or qualified((" ".join(columns.stacks[column]),))
        if sense and (wording.worded or _needs_no_words(sense, measured=bool(measures), counted=counted)):
            found[column] = sense
    has_own = measures and counted and not _is_required(columns, measures[0])
    measure = columns.senses[measures[0]].field if measures else wording.measure
    for column, sense in found.items():
        kinds = kinds_in(columns.labels[column])
        is_method = sense.family or sense.dim or kinds & {"achieved", "optimum", "exhaustive"}
        # Beside other figures, the best known ones may be anybody's.
        is_beside = has_own or ({"best", "found"} <= kinds and len(found) > 1)
        if is_beside and not is_method and sense.field in (FIGURES, "points", *SEPARATIONS):
            continue
        if sense.field != FIGURES:
            columns.senses[column] = sense
        elif measures and not counted and all(map(_COUNT.fullmatch, columns.figures(column))):
            columns.senses[column] = replace(sense, field="points", guessed=True)
        elif measure and columns.fractional(column):
            columns.senses[column] = replace(sense, field=measure, guessed=True)


def _needs_no_words(sense: Sense, *, measured: bool, counted: bool) -> bool:
    """Tell whether a qualified name holds in a table with no words, beside the columns that it has."""
    if sense.field == FIGURES:
        return bool(sense.family or sense.dim) and not (measured and counted)
    return bool(sense.family or sense.dim) or not measured


def _take_symbols(columns: Columns, wording: Wording) -> None:
    """Take the symbols that a paper uses for a field, if no other column holds it."""
    held = {sense.field for sense in columns.senses.values()}
    found = {c: known for c in columns.free if (known := meaning_in_a_paper("\n".join(columns.stacks[c])))}
    counts = Counter(field for field, _ in found.values())
    entries = [column for column, (field, _) in found.items() if field == "generators"]
    is_complete = any(is_plain(columns.labels[column]) for column in columns.measures)
    are_entries = _are_entries(columns, entries)
    for column, (field, number) in found.items():
        is_list = counts[field] > 1 and (are_entries if column in entries else not columns.whole(column))
        if (
            field not in held
            and (wording.worded or not is_complete)
            and (wording.worded if number is None else is_list)
        ):
            columns.senses[column] = Sense(field, number, guessed=column in entries)


def _are_entries(columns: Columns, members: list[int]) -> bool:
    """Tell whether columns hold whole numbers that are not the orders of the group's factors."""
    if not (members and (points := columns.holding("points"))):
        return False
    rows = zip(*map(columns.figures, [points[0], *members]), strict=False)
    numbers = [[re.fullmatch(r"(\d{1,99})(?:\.0+)?", text) for text in row] for row in rows]
    if not all(map(all, numbers)):
        return False
    whole = [[int(match[1]) for match in row if match] for row in numbers]
    return any(count != math.prod(entries) for count, *entries in whole)


def _take_letters(columns: Columns, after_one: list[str]) -> None:
    """Take a and b for the entries of a generator, or k for the second where the words write it as (1, k)."""
    letters = [column for column in columns.free if columns.labels[column] in (after_one or ["a", "b", "c"])]
    is_whole = [columns.labels[column] for column in letters] in (
        [after_one] if after_one else (list("ab"), list("abc"))
    )
    if is_whole and not columns.holding("generators") and _are_entries(columns, letters):
        columns.senses |= {column: Sense("generators", n, guessed=True) for n, column in enumerate(letters, 1)}
        columns.leading_one = bool(after_one)


def _take_by_contents(columns: Columns, wording: Wording) -> None:
    """Take a column for what its cells plainly are: groups, or vectors with as many entries as the dimension asks."""
    for column in columns.free:
        stack, cells = columns.stacks[column], columns.figures(column)
        dim = section_dimension(stack[0]) if stack[1:] else None
        if unknown.is_no_claim(columns, column, wording):
            continue
        stated = [
            int(text)
            for other in columns.holding("dim")
            for text in columns.texts(other)
            if text[3:] == "" and text.isdecimal()
        ]
        dims: Sequence[int | None] = stated if stated and not dim else [dim or wording.dim] * len(cells)
        is_symbol = _SYMBOL.fullmatch(label(stack[bool(dim) :]))
        for field, cell in _CELLS.items():
            holders = columns.holding(field, *["radii", "squared_radii"] * (field == "initial_vector"))
            is_free = all(columns.senses[other].dim != dim for other in holders) and all(map(cell.fullmatch, cells))
            if is_free and (is_symbol or (len(dims) == len(cells) and all(map(partial(_fits, field), cells, dims)))):
                columns.senses[column] = Sense(field, dim=dim, guessed=True)


def _fits(field: str, text: str, dim: int | None) -> bool:
    try:
        if field == "group":
            return bool(parse_group(text))
        length = len(parse_generators(text)[0] if field == "generators" else parse_radii(text))
    except InputError:
        return False
    return 2 * length == dim or (field == "initial_vector" and length == dim)


def _take_other_scales(columns: Columns, wording: Wording) -> None:
    """Take a column in which most figures are the row's distance on another scale. This only proposes a reading."""
    if len(columns.measures) != 1 or columns.senses[known := columns.measures[0]].field not in _SCALES:
        return
    from_known = _SCALES[columns.senses[known].field][1]
    for column in columns.free:
        if unknown.is_no_claim(columns, column, wording) or kinds_in(columns.labels[column]) & {
            "other",
            "half",
            "bound",
        }:
            continue
        pairs = [(_rough(cells.get(known, "")), _rough(cells.get(column, ""))) for cells in columns.data]
        for field, (to_field, _) in _SCALES.items():
            agreeing = sum(
                a > 0 and abs(to_field(min(from_known(a), 2)) - b) < 0.004 * max(abs(b), 1) for a, b in pairs
            )
            if not columns.holding(field) and column not in columns.senses and 3 * agreeing >= max(2 * len(pairs), 6):
                columns.senses[column] = Sense(field, guessed=True)


def _rough(text: str) -> float:
    """Return a decimal figure roughly, and for anything else a number that is close to nothing."""
    found = re.fullmatch(r"(-?\d{0,3}[.,]\d{1,99})°?", unmarked(printed(text)))
    return float(found[1].replace(",", ".")) if found else math.nan


def _is_required(columns: Columns, column: int) -> bool:
    """Tell whether a column of distances stands first, and holds short figures."""
    short = all(len(re.sub(r"[.,]", "", text).strip("0").removesuffix("5")) <= 2 for text in columns.figures(column))
    return short and column == columns.holding("points", *SEPARATIONS)[0]


def _take_required(columns: Columns) -> None:
    """Of two columns of distances, the first may be what was asked for, and the second what the code has."""
    measures = columns.measures
    if len(measures) == 2 and len(columns.holding("points")) == 1 and _is_required(columns, measures[0]):
        first, second = (columns.senses[column] for column in measures)
        if first.field == second.field and not (first.dim or second.dim or first.family or second.family):
            columns.senses[measures[0]] = replace(first, whose=REQUIRED)
            columns.senses[measures[1]] = replace(second, whose="", claim=second.claim if second.given else None)


def _take_lone_distance(columns: Columns, wording: Wording) -> None:
    """Under a caption about codes, take the one column that may be the distance. Its figures must bear that out."""
    if columns.measures or wording.measure != "distance" or not wording.caption.has("code", "group"):
        return
    likely = unknown.likely_distances(columns, [c for c in columns.filled if c not in columns.senses], wording)
    name = columns.labels.get(likely[0], "") if len(likely) == 1 else ""
    if (
        name
        and unknown.field_for(name) == "distance"
        and not kinds_in(name) & {"unknown", "other", "half", "rival", "best"}
    ):
        columns.senses[likely[0]] = Sense("distance", guessed=True)
        columns.nameless.add(likely[0])
