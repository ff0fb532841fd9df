"""Which way the points of a table lie."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..checker.code.records import MAX_DIM
from ..checker.errors import InputError
from .errors import open_dim
from .extras import narrowed, without_named, without_numbering, without_unnamed
from .lengths import Lengths, lengths
from .precision import unit
from .table import Table

Place = Callable[[int], str]
AS_COLUMNS = "points as columns"


def _without_counts(column: Table, dim: int) -> Table:
    """Drop the count of points or of numbers from the top of a list, or the dimension and the count of points."""
    top = column.doubles[:2, 0].tolist()
    for lines in (2, 1) if column.parts == 1 and dim > 1 else ():
        points, odd = divmod(column.height - lines, dim)
        counts = ([points, dim], [dim, points]) if lines == 2 else ([points], [points * dim], [dim])
        if not odd and points > 1 and top[:lines] in counts:
            rest = column.below(lines)
            if column.height % dim or lengths(rest.grouped(dim)).strays < lengths(column.grouped(dim)).strays:
                return rest.noting(f"{column.down.name(0, lines - 1)} {'give' if lines > 1 else 'gives'} the counts")
    return column


def _by_axes(column: Table, width: int) -> Table:
    """The list as MATLAB and Fortran store an array with a point in each row."""
    return column.grouped(column.height // width).turned()


def _spheres(column: Table) -> tuple[int, ...]:
    """The dimensions at which a list of coordinates makes points of one length."""
    dims = []
    for dim in range(1, min(column.height // 2, MAX_DIM) + 1):
        rest = _without_counts(column, dim)
        if rest.height % dim == 0:
            found = lengths(rest.grouped(dim))
            fits = found.on_sphere and found.strays <= max(1, rest.height // dim // 10)
            dims += [dim] * (fits or (not found.on_sphere and not lengths(_by_axes(rest, dim)).strays))
    return tuple(dims)


def _from_list(column: Table, dim: int | None) -> tuple[Table, Place]:
    if dim is None and column.parts == 1:
        dims = _spheres(column)
        listed = ", ".join(map(str, dims[:12])) + ", ..." * (len(dims) > 12)
        advice = f"the points lie on one sphere with --dim {listed}" if dims else "none puts the points on one sphere"
        raise open_dim(
            f"this is one list of {column.height} numbers, so give the dimension with --dim; {advice}",
            *sorted(dims, key=lambda each: each == 1),
        )
    width, odd = divmod(dim or 2, column.parts)
    if odd:
        raise InputError(f"a complex number is two coordinates, so --dim must be even, not {dim}")
    column = _without_counts(column, width)
    if column.height % width:
        raise InputError(f"{column.height * column.parts} coordinates do not make whole points with --dim {dim}")
    points, by_axes = column.grouped(width), _by_axes(column, width)
    if not lengths(points).on_sphere and lengths(by_axes).on_sphere and not lengths(by_axes).strays:
        return by_axes.noting("all first coordinates, then all second ones"), lambda index: f"point {index + 1}"
    return points, partial(column.down.run, width)


def _either(rows: Table, columns: Table) -> str:
    return (
        f"--dim {rows.dim} for {rows.height} points as rows, "
        f"or --dim {columns.dim} for {columns.height} points as columns"
    )


def _as_columns(rows: Table, numbered: Table) -> Table:
    """The table turned. Under a header, as pandas writes it, a column of numbers 0, 1, 2, ... is no point."""
    if numbered is not rows and rows.has_header:
        rows = replace(numbered, notes=(*rows.notes, numbered.notes[-1].replace("points", "coordinates")))
    return rows.turned().noting(AS_COLUMNS)


def _fit_better(columns: Lengths, rows: Lengths) -> bool:
    """For a square table, where no flag can tell the sides apart."""
    return columns.on_sphere and columns.strays < rows.strays


def _sum_to_zero(table: Table) -> bool:
    """Whether the rows do, as the points of most codes."""
    return bool(abs(table.doubles.sum(axis=0)).max() <= table.height * lengths(table).slack)


def _by_dim(rows: Table, dim: int) -> Table:
    numbered = without_numbering(rows)
    columns = _as_columns(rows, numbered)
    if rows.dim == dim:
        only_columns = columns.dim == dim and _fit_better(lengths(columns), lengths(rows))
        return columns if only_columns else rows
    if numbered.dim == dim:
        return numbered
    found = narrowed(numbered, dim)
    if columns.dim == dim:
        return found if found and lengths(found).on_sphere and not lengths(columns).on_sphere else columns
    if found := found or narrowed(columns, dim):
        return found
    raise InputError(f"--dim {dim} fits neither side of the table, which has {rows.height} rows of {rows.dim} numbers")


def _may_be_either(tall: Table, rows: Lengths, columns: Lengths) -> bool:
    """Columns of one length may be chance, as in a list of bits; and a row of zeros may be an idle coordinate."""
    if not columns.on_sphere or columns.on_unit_sphere:
        return False
    if rows.on_sphere:
        return not columns.strays and not tall.doubles.any(axis=1).all()
    return bool(columns.strays or tall.doubles.min() >= 0)


def _of_tall(rows: Table, columns: Table) -> Table:
    """For a table with no fewer rows than columns."""
    by_rows, by_columns = lengths(rows), lengths(columns)
    all_fit = by_columns.on_sphere and not by_columns.strays
    if rows.height == rows.width and _fit_better(by_columns, by_rows):
        return columns
    if by_rows.strays and all_fit and _sum_to_zero(columns):
        return columns
    if (found := without_unnamed(rows)) is not rows or columns.dim > MAX_DIM:
        return found
    if rows.height > rows.width and _may_be_either(rows, by_rows, by_columns):
        doubt = "the rows differ in length, and the columns may be the points"
        raise open_dim(f"{doubt}; give {_either(rows, columns)}", rows.dim, columns.dim)
    if by_rows.on_sphere:
        return columns if all_fit and by_columns.on_unit_sphere and by_rows.strays > 1 else rows
    return columns if by_columns.on_sphere else rows


def _of_wide(rows: Table, columns: Table) -> Table:
    by_rows, by_columns = lengths(rows), lengths(columns)
    if by_columns.strays > 1 and (found := without_unnamed(rows)) is not rows:
        return found
    if not by_rows.on_unit_sphere and (found := without_unnamed(without_numbering(columns))) is not columns:
        return found
    if by_rows.on_sphere != by_columns.on_sphere:
        return rows if by_rows.on_sphere else columns
    if rows.dim > MAX_DIM:
        return columns
    # One decimal place, which `export` may write, cannot tell a length of 1 from the other side's.
    if by_rows.on_unit_sphere and (by_rows.miss <= by_columns.miss or 10 * unit(rows) >= 1):
        return rows
    if by_columns.on_unit_sphere and not by_rows.on_unit_sphere:
        return columns
    doubt = "both the rows and the columns" if by_rows.on_sphere else "neither the rows nor the columns"
    raise open_dim(f"{doubt} look like points on one sphere; give {_either(rows, columns)}", rows.dim, columns.dim)


def _by_lengths(rows: Table) -> Table:
    numbered, is_wide = without_numbering(rows), rows.height < rows.width
    columns = _as_columns(rows, numbered)
    if numbered is rows:
        return _of_wide(rows, columns) if is_wide else _of_tall(rows, columns)
    only_columns = is_wide and rows.has_header and lengths(columns).on_sphere and not lengths(numbered).on_sphere
    return columns if only_columns else without_unnamed(numbered)


def arrange(table: Table, dim: int | None) -> tuple[Table, Place]:
    """The table with a point in each row, and where each point stands in the source."""
    table = without_named(table)
    if table.width == 2 and dim != table.dim and table.height != dim:
        table = without_numbering(table)
    if table.height == 1 and table.width > 1:
        table = table.turned()
    if table.height == 1:
        raise InputError("it holds one number, and a code has two points or more")
    if table.width == 1:
        points, place = _from_list(table, dim)
    else:
        points = _by_lengths(table) if dim is None else _by_dim(table, dim)
        place = points.down.name
    if points.height < 2:
        raise InputError("it holds one point, and a code has two or more")
    if points.dim > MAX_DIM:
        raise InputError(f"the points have {points.dim} coordinates, and the limit is {MAX_DIM}")
    return points.noting(*["complex numbers as pairs Re, Im"] * (points.parts == 2)), place
