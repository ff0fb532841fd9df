"""Finding a table's header, and giving each column its meaning."""

import re
from dataclasses import dataclass

from exactcg.tables.grid import Copy, PlacedError, Row, Table
from exactcg.tables.headers import CLAIMS, meaning
from exactcg.tables.text import quote

_NUMERIC = re.compile(r"[\s$({\[]*[-+]?\d[\d\s.,$)}\]]*")


@dataclass
class Columns:
    """A header, understood."""

    names: dict[int, str]
    fields: dict[str, list[int]]
    """The columns of each field. Only radii and generators may have several, in the order of their numbers."""
    width: int

    def name(self, column: int) -> str:
        return f"column {quote(self.names[column])}" if column in self.names else f"column {column + 1}"


def numeric(text: str) -> bool:
    """Tell whether a cell looks like data rather than a name."""
    return _NUMERIC.fullmatch(text) is not None


def fields(row: Row) -> set[str]:
    """Return the fields that a row would name as a header."""
    return {found[0] for text in row.cells.values() if not numeric(text) and (found := meaning(text))}


def is_header(row: Row) -> bool:
    """Tell whether a row names the number of points, and is no row of data with a label in it."""
    if row.cells and numeric(row.cells[min(row.cells)]):
        return False
    named, numbers = fields(row), sum(map(numeric, row.cells.values()))
    return "points" in named and (numbers == 0 or (len(named) > 1 and numbers < len(named)))


def find_headers(table: Table) -> list[int]:
    """Return the indices of the header rows. A row that names the points alone counts only for want of a better."""
    found = [index for index, row in enumerate(table.rows[:1] if table.keyed else table.rows) if is_header(row)]
    return [index for index in found if len(fields(table.rows[index])) > 1] or found[:1]


def header_names(table: Table, index: int) -> tuple[dict[int, str], int]:
    """Return the names in the header at this row, which may have a second tier, and the index of the row after it."""
    rows = table.rows
    names = dict(rows[index].cells)
    if table.keyed:
        return names, index + 1
    if index and len(set(rows[index - 1].cells.values())) > 1 and not any(map(numeric, rows[index - 1].cells.values())):
        names = rows[index - 1].cells | names
    if index + 1 < len(rows):
        below = {column: text for column, text in rows[index + 1].cells.items() if not isinstance(text, Copy)}
        under = [column for column in below if meaning(names.get(column, "")) == ("points", None)]
        if not under and not any(map(numeric, below.values())) and any(map(meaning, below.values())):
            for column, text in below.items():
                names[column] = text if meaning(text) else f"{names.get(column, '')} {text}"
            return names, index + 2
    return names, index + 1


def understand(table: Table, header: Row, names: dict[int, str]) -> Columns:
    """Give the columns their meanings. Two columns with one meaning are an error."""
    found: dict[str, list[tuple[int | None, int]]] = {}
    capital = any(name.strip("$ ") == "M" for name in names.values())
    for column, name in sorted(names.items()):
        if (sense := meaning(name)) and not (capital and name.strip("$ ") == "m"):
            found.setdefault(sense[0], []).append((sense[1], column))
    columns = Columns(names, {}, max(header.width, max(names) + 1))
    for field, members in found.items():
        numbers = sorted(number for number, _ in members if number is not None)
        if len(numbers) == len(members) and numbers[0] <= 1 and numbers == [*range(numbers[0], numbers[-1] + 1)]:
            members.sort()
        elif numbers or not all(_spans(field, names[column]) for _, column in members[1:]):
            listed = " and ".join(f"{quote(names[column])} (column {column + 1})" for _, column in members[:6])
            cause = "are not numbered 1, 2, ..." if len(numbers) == len(members) else "have one meaning; keep one"
            raise PlacedError(f"{table.place(header)}: the columns for {field}, {listed}, {cause}")
        columns.fields[field] = [column for _, column in members]
    return columns


def _spans(field: str, name: str) -> bool:
    return field in ("radii", "generators") and isinstance(name, Copy)


def why_no_header(table: Table) -> str:
    """Say why a table in which no row names the number of points is not read."""
    for row in table.rows[:50]:
        if fields(row) & CLAIMS:
            for name in row.cells.values():
                if name.strip("$ ").lower() == "n":
                    return f"column {quote(name)} means the dimension; if it is the number of points, name it M"
    return "no header names the number of points (M or points)"
