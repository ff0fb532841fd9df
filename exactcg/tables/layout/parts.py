"""Parting the columns where one row holds several codes: halves, or one for each dimension, family or method."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from ...checker.errors import InputError
from ..decoding import quote
from ..grid import Copy
from ..notation.names import DIMENSIONS, SEPARATIONS, Sense, meaning
from .columns import Columns

_LISTS = ("radii", "squared_radii", "initial_vector", "generators")
_SHARED = ("points", *DIMENSIONS, "family", "claim", "modulus", "signs")
_NOBODY = (None, "")


@dataclass
class Part:
    """The columns of one code in each row."""

    fields: dict[str, list[int]]
    """Only radii and generators may have several columns, in the order of their numbers."""
    unknown: list[int] = field(default_factory=list)
    sense: Sense = field(default_factory=lambda: Sense("points"))
    """That of the column which says whose code it is: in which dimension, of which family, with which claim."""
    lead: int | None = None
    """The column that measures it."""
    suffix: str = ""
    """What tells it from the row's other codes."""
    private: list[int] = field(default_factory=list)
    """Columns that no other part has. If there are such and all are blank, the row has no such code."""


def parts_of(header: Columns) -> list[Part]:
    """Return the codes of a row: one, or one for each half, dimension or method."""
    if (column := header.letter_for_dimension()) is not None:
        cause = f"{header.name(column)} would be the distance, but holds whole numbers"
        raise InputError(f"{cause}; if it is the dimension, give {header.flag(column, 'dim')}")
    shared, halves = _halves(header)
    parts = []
    for number, half in enumerate(halves, 1):
        for part in _methods(header, sorted(shared + half)):
            if len(halves) > 1:
                part.suffix = f", part {number}{part.suffix}"
                part.private = part.private or [c for c in half if c not in header.holding(*DIMENSIONS)]
            parts.append(part)
    return parts


def _halves(header: Columns) -> tuple[list[int], list[list[int]]]:
    """Part the columns where the names begin again. Return first those that stand once, and serve every half."""
    everything = sorted({*header.labels, *header.filled})
    points = header.holding("points")
    if len(points) < 2 or (len({_whose(header, column) for column in points}) == len(points) and not _tiered(header)):
        return [], [everything]
    counts = Counter(sense.field for sense in header.senses.values())
    once = [column for column, sense in header.senses.items() if counts[sense.field] == 1]
    shared = [c for c in once if header.senses[c].field in _SHARED or (c in header.measures and c < points[0])]
    halves: list[list[int]] = [[]]
    seen: set[tuple[str, int | None]] = set()
    for column in (column for column in everything if column not in shared):
        if sense := header.senses.get(column):
            again = (sense.field, sense.number) in seen and sense.field not in _LISTS
            if again and ("points", None) in seen and (sense.field in _SHARED or not sense.given):
                halves.append([])
                seen = set()
            seen.add((sense.field, sense.number))
        halves[-1].append(column)
    is_given = all(header.senses[column].given for column in points) and set(shared) & set(header.measures)
    bare = any(not set(half) - set(header.holding(*_SHARED)) for half in halves) and not is_given
    if bare or any(len(set(half) & set(points)) != 1 for half in halves):
        raise _clash(header, "points", points)
    return shared, halves


def _whose(header: Columns, column: int) -> tuple[int | None, str]:
    return header.senses[column].dim, header.senses[column].whose


def _tiered(header: Columns) -> bool:
    """Whether columns of other names stand between those of the points, and so may belong to either."""
    points = header.holding("points")
    return any(_whose(header, c) == _NOBODY for c in header.senses if points[0] < c < points[-1])


def _methods(header: Columns, columns: list[int]) -> list[Part]:
    """Part the columns by whose figures they hold: a dimension's, a family's or a method's."""
    known = {column: header.senses[column] for column in columns if column in header.senses}
    if any(sense.halved for sense in known.values()):  # The plain form then has an empty column of distances too.
        known = {column: sense for column, sense in known.items() if column in header.filled}
    unknown = [column for column in columns if column not in known and column in header.filled]
    counts = Counter(sense.field for sense in known.values())
    measures = [column for column, sense in known.items() if sense.field in SEPARATIONS]
    leads = [c for c, sense in known.items() if sense.field in ("points", *SEPARATIONS) and counts[sense.field] > 1]
    if len({_whose(header, column) for column in measures}) > 1 or set(leads) & set(measures):
        leads = sorted({*leads, *measures})
    families = {sense.family for sense in known.values()} - {None}
    if not leads and (families - {known[column].family for column in measures}) and measures:
        leads = measures  # Another column is of another family's code.
    if not leads and len({sense.dim for sense in known.values()} - {None}) < 2:
        return [_part(header, list(known), unknown)]
    tops = Counter(header.stacks[column][0] for column in leads)

    def owner(column: int) -> object:
        """A column that the caller named is a method of its own, with the others under its top tier."""
        top = header.stacks[column][0]
        if not any(known[lead].given and not known[lead].dim for lead in leads):
            return _whose(header, column)
        return top if tops[top] == 1 else column if column in leads else _NOBODY

    groups: dict[object, list[int]] = {owner(column): [] for column in leads}
    groups |= {owner(column): [] for column, sense in known.items() if sense.dim}
    rest: list[int] = []
    for column, sense in known.items():
        is_shared = sense.field in _SHARED and column not in leads and not sense.dim
        groups.get(None if is_shared else owner(column), rest).append(column)
    shared = [column for column in rest if known[column].field in _SHARED]
    if all(known[column].field == "points" for column in leads):
        shared += [column for column in rest if known[column].field in SEPARATIONS]
    for column in (column for column in rest if column not in shared):
        home = _home(header, column, list(groups.values()), repeated=counts[known[column].field] == len(groups))
        if home is None:
            del header.senses[column]  # Nothing says to which of the row's codes it belongs.
            unknown.append(column)
            header.homeless.add(column)
        else:
            home.append(column)
    parts = [_part(header, shared + group, unknown) for group in groups.values()]
    for part, group in zip(parts, groups.values(), strict=True):
        part.private, part.suffix = group, f", {header.name(group[0])}"
    return parts


def _home(header: Columns, column: int, groups: list[list[int]], *, repeated: bool) -> list[int] | None:
    """Return the code to which a column belongs that is not named as any one's."""
    sense = header.senses[column]
    if sense.field == "bound":  # It must hold for the widest family.
        widest = min(groups, key=lambda group: header.senses[group[0]].family not in (None, "all"))
        return widest if len({header.senses[group[0]].dim for group in groups}) == 1 else None
    before = next((group for group in groups if column - 1 in group), None)
    if sense.family or not before:
        return None
    may_be_cyclic = sense.field == "generators" and all(text.count("(") < 2 for text in header.texts(column))
    return before if repeated or (header.senses[before[0]].family == "all" and not may_be_cyclic) else None


def _part(header: Columns, columns: list[int], unknown: list[int]) -> Part:
    part = Part({}, unknown)
    for column in columns:
        part.fields.setdefault(header.senses[column].field, []).append(column)
    part.lead = min((column for column in columns if header.senses[column].field in SEPARATIONS), default=None)
    telling = [
        header.senses[c] for c in columns if header.senses[c].field in ("points", *SEPARATIONS) or header.senses[c].dim
    ]
    for sense in telling:
        said = {
            name: value
            for name in ("dim", "claim", "forced_claim", "family", "whose")
            if (value := getattr(sense, name))
        }
        part.sense = replace(part.sense, **said)
    if "points" not in part.fields:
        other = max(columns)
        raise InputError(f"no column gives the points of {header.name(other)}; give {header.flag(other, 'ignore')}")
    for name, members in part.fields.items():
        numbers = sorted(number for column in members if (number := header.senses[column].number) is not None)
        if len(numbers) == len(members) and numbers[0] <= 1 and numbers == [*range(numbers[0], numbers[-1] + 1)]:
            members.sort(key=lambda column: header.senses[column].number or 0)
        elif len(members) > 1 or numbers:
            spread = all(header.senses[c].given or isinstance(header.stacks[c][-1], Copy) for c in members[1:])
            if name not in _LISTS or not (spread and members[1:]):
                raise _clash(header, name, members, numbered=len(numbers) == len(members))
            members.sort(key=lambda column: _printed_number(header, column))
    if len(dims := [column for name in DIMENSIONS for column in part.fields.get(name, [])]) > 1:
        raise _clash(header, "dim", dims)
    return part


def _printed_number(header: Columns, column: int) -> int:
    found = meaning(header.stacks[column][-1])
    return (found[1] or 0) if found else int((re.findall(r"\d{1,3}", header.labels[column]) or [0])[0])


def _clash(header: Columns, field: str, members: list[int], *, numbered: bool = False) -> InputError:
    listed = " and ".join(f"{quote(header.labels[column])} (column {column + 1})" for column in members[:6])
    cause = "are not numbered 1, 2, ..." if numbered else "have one meaning"
    if field in SEPARATIONS or (field == "points" and header.measures and header.measures[0] < members[0]):
        rest = " ".join(header.flag(column, "ignore") for column in members[1:6])
        advice = (
            f"if the first is of group codes, give {header.flag(members[0], field)} {rest}; another is read likewise"
        )
    elif field in _LISTS:
        each = " ".join(header.flag(column, field) for column in members[:6])
        advice = f"if each holds {field.replace('_', ' ')}, give {each}"
    else:
        advice = f"to keep the first, give {' '.join(header.flag(column, 'ignore') for column in members[1:6])}"
    return InputError(f"the columns for {field}, {listed}, {cause}; {advice}")
