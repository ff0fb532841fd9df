"""Tables that do not have one code a row: transposed ones, and grids of M against n. Each is laid out anew."""

import re
from dataclasses import replace

from ..grid import Copy, Row, Table
from ..notation.captions import section_dimension, words
from ..notation.markup import blank, printed
from ..notation.names import FIGURES, SEPARATIONS, Names
from ..notation.qualified import field_of
from ..notation.sentences import sentence
from .headers import numeric, own

GRID_CELLS = "cells"
"""The name under which `--column` says what a grid holds."""
_WHOLE = re.compile(r"\d[\d ,^()]*|(?:[2-9]|\d{2,})\.0+")
_QUANTITIES = {"distance": "(?:distance|d) ", "angle": "arc ", "cosine": "cosine "}


def upright(table: Table, names: Names) -> tuple[Table, str]:
    """Return the table with one code a row, and what was done to it."""
    if not table.keyed:
        if found := _grid(table, names):
            return found, "a grid of points against dimensions"
        if found := _transposed(table, names):
            return found, "one code a column"
    return table, ""


def _field(text: str, names: Names) -> str | None:
    sense = None if numeric(text) else names.sense([text])
    return sense.field if sense else None


def _gather(cells: list[tuple[Row, int]], suffix: str = "") -> Row:
    """Return a row made of these cells of other rows, standing where the last does."""
    last = cells[-1][0]
    texts = {index: row.cells[column] for index, (row, column) in enumerate(cells) if column in row.cells}
    return Row(last.line, texts, len(cells), last.last, last.file, origin=dict(enumerate(cells)), suffix=suffix)


def _transposed(table: Table, names: Names) -> Table | None:
    """Turn a table whose first column holds the names. It may be wrapped, so that the names come again."""

    firsts = (row.cells[min(row.cells)] for row in table.rows[:10])
    measured = any(not numeric(text) and field_of(text, names) in SEPARATIONS for text in firsts)
    counting = ("points", FIGURES) if measured else ("points",)

    def lists_points(row: Row) -> bool:
        first, *rest = (text for _, text in sorted(row.cells.items()))
        rest = [] if numeric(first) else [printed(text) for text in rest if not blank(text)]
        return bool(rest) and all(map(_WHOLE.fullmatch, rest)) and field_of(first, names) in counting

    anchor = next(filter(lists_points, table.rows), None)
    if anchor is None:
        return None
    left = min(anchor.cells)
    if any(numeric(row.cells.get(left, "")) for row in table.rows):
        return None
    bands: list[dict[str, Row]] = [{}]
    titles: list[list[Row]] = [[]]
    waiting: list[Row] = []
    for row in table.rows:
        name = row.cells.get(left, "")
        if len(own(row)) < 2 and not _field(name, names):
            waiting.append(row)
            continue
        if name in bands[-1] and name == next(iter(bands[-1])):
            bands.append({})
            titles.append([])
        bands[-1][name if name not in bands[-1] else f"{name} {row.line} {len(bands[-1])}"] = row
        titles[-1] += waiting
        waiting = []
    rows: list[Row] = []
    for band, above in zip(bands, titles, strict=True):
        columns = sorted({column for row in band.values() for column in row.cells})
        rows += above
        for column in columns:
            suffix = f", column {column + 1}" * (column > left)
            rows.append(_gather([(row, column) for row in band.values()], suffix))
    return replace(table, rows=[row for row in rows + waiting if row.cells], gaps=False)


def _axes(corner: str, above: set[str], heads: list[str], names: Names) -> tuple[str, str] | None:
    """Return the names down the side and along the top, if both are named."""
    halves = re.split(r"\\(?:text)?backslash|\\setminus|\\(?![a-zA-Z]{2})|/|\}\s*\{", corner.replace("$", ""))
    halves = [re.sub(r"\\(?:diagbox|backslashbox|slashbox)\s*(?:\[.*?\])?|[{}]", "", half) for half in halves]
    if len(halves) == 1:
        labels = {head.partition("=")[0] for head in heads if "=" in head} or above
        halves += ["dim"] if all(map(section_dimension, heads)) else labels
    found = tuple(_field(half.strip(), names) for half in halves)
    if len(found) == 2 and found[0] in SEPARATIONS and found[1] == "dim":
        return halves[0].strip(), "dim"
    return (str(found[0]), str(found[1])) if found in (("points", "dim"), ("dim", "points")) else None


def _quantity(table: Table, titles: list[str], names: Names) -> str:
    """Return the name of what a grid holds, by its titles."""
    text = sentence(" ; ".join(map(words, [*table.titles[:1], *titles])))
    found = [name for name, pattern in _QUANTITIES.items() if text.find(pattern)]
    found = (
        ["angle"] if text.find("arc distance |distance arc ") or (not found and "angle" in text.text.lower()) else found
    )
    if (
        len(found) != 1
        or text.find("aside |merit |bound ", text.kinds.partition("stop ")[0])
        or names.sense([GRID_CELLS])
    ):
        return GRID_CELLS
    return "squared distance" if found == ["distance"] and text.mentions_measure("squared") else found[0]


def _grid(table: Table, names: Names) -> Table | None:
    for index, top in enumerate(table.rows[:10]):
        before = table.rows[max(index - 1, 0) : index]
        left = min(min(row.cells) for row in [top, *before])
        heads = {column: printed(text) for column, text in top.cells.items() if column > left}
        values = {
            column: str(section_dimension(text) or re.sub(r"^\w+ ?= ?", "", text)) for column, text in heads.items()
        }
        if not heads or not all(map(_WHOLE.fullmatch, values.values())):
            continue
        below = [text for row in table.rows[index + 1 : index + 2] for text in own(row).values()]
        if below[1:] and not any(map(numeric, below)) and any(_field(text, names) for text in below):
            continue  # The dimensions are only the upper tier of a header.
        corner = next((row.cells[left] for row in [top, *before] if left in row.cells), "")
        above = {text for row in before for column, text in row.cells.items() if column > left}
        above = above if len(heads) > 1 else set()  # One figure under a name is a row with a blank cell.
        if numeric(corner) or not (axes := _axes(corner, above, list(heads.values()), names)):
            continue
        titles = [
            text
            for row in table.rows[:index]
            for text in own(row).values()
            if _field(text, names) not in ("dim", "points")
        ]
        quantity = _quantity(table, titles + [text for text in above if sentence(words(text)).has("squared")], names)
        if len(above) == 1 and _field(min(above), names) not in (None, "dim", "points"):
            quantity = min(above)
        if "points" not in axes:  # The distances stand down the side.
            counts = [printed(text) for row in table.rows[index + 1 :] for c, text in own(row).items() if c > left]
            if not all(map(_WHOLE.fullmatch, counts)) or sentence(words(" ".join(table.titles[:1]))).has("aside"):
                continue
            quantity = "points"
        rows = [Row(top.line, {0: axes[0], 1: axes[1], 2: quantity}, 3, top.last, top.file, origin={0: (top, left)})]
        for row in table.rows[index + 1 :]:
            if set(row.cells) - set(heads) - {left}:
                return None
            if len(own(row)) == 1 and not _WHOLE.fullmatch(printed(row.cells.get(left, "x"))):
                rows.append(Row(row.line, {0: own(row).popitem()[1]}, 3, row.last, row.file, origin={0: (row, left)}))
                continue
            row.settled = True
            for column in (column for column in heads if not blank(row.cells.get(column, ""))):
                rows.append(_gather([(row, left), (top, column), (row, column)], f", column {column + 1}"))
                rows[-1].cells[1] = values[column]
                rows[-1].cells[2] = str(text) if isinstance(text := rows[-1].cells[2], Copy) else text
        for row in table.rows[:index]:
            row.settled = not any(map(numeric, row.cells.values()))
        return replace(table, rows=rows, titles=[*titles, *table.titles], gaps=False)
    return None
