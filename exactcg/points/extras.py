"""Columns that are no coordinates: the points' numbers, labels and weights."""

import math

import numpy as np

from .errors import open_dim
from .lengths import Lengths, lengths
from .names import is_an_axis, kind_of
from .precision import unit
from .table import Table

MOST_BITS = 24


def _dropped(table: Table, columns: range, what: str) -> Table:
    verb = "holds" if len(columns) == 1 else "hold"
    return table.without(columns).noting(f"{table.across.name(columns[0], columns[-1])} {verb} {what}")


def without_named(table: Table) -> Table:
    """Drop the columns whose header says that they are no coordinates."""
    while "coordinates" in (kinds := list(map(kind_of, table.names))):
        j = next((j for j, kind in enumerate(kinds) if kind != "coordinates"), None)
        if j is None or table.figures.doubles[:, j].min() < 0:
            break
        table = _dropped(table, range(j, j + 1), str(kinds[j]))
    return table


def _is_named_an_axis(table: Table, column: int) -> bool:
    return bool(table.names) and is_an_axis(table.names[column])


def without_numbering(table: Table) -> Table:
    """Drop a first or last column 0, 1, 2, ... or 1, 2, 3, ..., unless the lengths show that it is needed."""
    for j in (0, table.width - 1) if table.width > 1 else ():
        column = table.figures.doubles[:, j]
        if _is_named_an_axis(table, j) or column[0, 0] not in (0, 1):
            continue
        if (np.diff(column[:, 0]) != 1).any() or column[:, 1:].any():
            continue
        rest = table.without([j])
        before, after = lengths(table).strays, lengths(rest).strays
        is_a_point = table.height <= table.width and lengths(table.turned()).strays == 0 and before <= after
        if not is_a_point and (after < before or (table.height > 2 and (before > 1 or after == before))):
            return rest.noting(f"{table.across.name(j)} numbers the points")
    return table


def _kind(table: Table, columns: range) -> str | None:
    """What the columns could hold, if not coordinates."""
    block = table.figures.doubles[:, columns]
    values = block[..., 0]
    if block[..., 1:].any() or values.min() < 0 or not values.any(axis=0).all():
        return None
    if (values == np.rint(values)).all() and (values != values[0]).any(axis=0).all():
        return "labels"
    return "weights" if len(columns) == 1 and values.min() > 0 else None


def _suspects(table: Table) -> list[tuple[range, str, Lengths]]:
    """Runs of columns at either end, what they could hold, and the lengths without them. The best come first."""
    counts = range(min(table.width - 2 // table.parts, MOST_BITS), 0, -1)
    ends = [end for count in counts for end in (range(table.width - count, table.width), range(count))]
    ends = [end for end in ends if not any(_is_named_an_axis(table, j) for j in end)]
    kinds = [(end, _kind(table, end)) for end in ends if table.figures.doubles[:64, end].min() >= 0]
    found = [(end, what, lengths(table.without(end))) for end, what in kinds if what]
    return sorted(found, key=lambda each: each[2].strays)


def _is_a_total(weights: np.ndarray, table: Table, dim: int) -> bool:
    """Whether they sum to 1 or to the area of the sphere, as far as their digits tell."""
    area, error = 2 * math.pi ** (dim / 2) / math.gamma(dim / 2), min(table.height * float(unit(table)), 0.1)
    return any(math.isclose(weights.sum(), total, rel_tol=1e-3, abs_tol=error) for total in (1, area))


def without_unnamed(table: Table) -> Table:
    """Drop weights or labels where the lengths and their own values make them plain, and refuse where it is open."""
    for columns, what, rest in [] if np.isin(table.doubles, (0, 1)).all() else _suspects(table):
        whole, dim = lengths(table), table.dim - len(columns) * table.parts
        if not rest.on_sphere or rest.strays > whole.strays or not (whole.strays or whole.on_sphere):
            continue
        values = table.figures.doubles[:, columns, 0]
        if what == "labels":
            is_plain = len(np.unique(values, axis=0)) == table.height > 2
        else:
            is_plain = rest.on_unit_sphere and _is_a_total(values, table, dim)
        if whole.on_unit_sphere and not (is_plain and rest.miss < whole.miss and whole.slack < 0.01):
            continue  # Small weights hardly change a length, so only their sum shows them.
        if is_plain:
            return without_unnamed(_dropped(table, columns, what))
        if table.height == table.width and not whole.strays and not lengths(table.turned()).strays:
            continue  # As the first column of a Hadamard matrix.
        raise open_dim(
            f"{table.across.name(columns[0], columns[-1])} may hold {what} or coordinates; "
            f"give --dim {dim} for {what}, or --dim {table.dim} for coordinates",
            dim,
            table.dim,
        )
    return table


def narrowed(table: Table, dim: int) -> Table | None:
    """The table with `dim` coordinates, if the columns past those can be weights or labels."""
    extra, odd = divmod(table.dim - dim, table.parts)
    if extra <= 0 or odd:
        return None
    ends = (range(table.width - extra, table.width), range(extra))
    tables = [_dropped(table, columns, what) for columns in ends if (what := _kind(table, columns))]
    return min(tables, key=lambda each: lengths(each).strays, default=None)
