"""JSON and JSON Lines."""

import json
import re
from typing import Any

from ...checker.errors import InputError
from .. import census, limits
from ..decoding import quote
from ..grid import Document, PlacedError, Table
from ..model import MEASURES
from ..notation.captions import section_dimension
from ..notation.names import CLAIMS, Names, meaning

_STRUCTURE = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]')
_SPACE = re.compile(r"\s*")
_TITLES = ("title", "caption")
_LISTS = ("rows", "claims")
_VECTORS = ("radii", "squared_radii", "generators", "group")


class _Object(dict[str, Any]):
    line: int
    label = ""
    """In a row of a data frame, its entry in the index."""


def read(text: str, names: Names) -> Document:
    """Read a list of rows, an object that holds such lists, or rows one after another. Numbers stay text."""
    lines = _object_lines(text)[::-1]

    def build(pairs: list[tuple[str, Any]]) -> _Object:
        result = _Object()
        result.line = lines.pop()
        for key, value in pairs:
            if key in result:
                raise PlacedError(f"line {result.line}: the key {quote(key)} occurs twice")
            result[key] = value
        if "is_group_code" in result and "obstacle" in result:  # Our own output: its distance is of given points.
            raise InputError("this is an answer of `exactcg identify`, which makes no claim for an audit to check")
        if "bound_method" in result and "upper_bound" in result:  # Our own output: this is not the literature's bound.
            result.setdefault("proved_bound", result.pop("upper_bound"))
        if "at_distance" in result and "at_most" in result and result.get("claim") == "largest":
            _take_the_question(result)
        return result

    decoder = json.JSONDecoder(object_pairs_hook=build, parse_float=str, parse_int=str, parse_constant=str)
    values, position = [], 0
    try:
        while (space := _SPACE.match(text, position)) and space.end() < len(text):
            value, position = decoder.raw_decode(text, space.end())
            values.append(value)
            limits.at_most(len(values), limits.ROWS, "rows")
    except json.JSONDecodeError as error:
        raise PlacedError(f"line {error.lineno}, column {error.colno}: this is not JSON: {error.msg}") from None
    document = Document()
    root = values[0] if len(values) == 1 else values
    if isinstance(root, _Object) and (rows := _rows_of_frame(root, names)):
        _table(document, rows, {}, [])
    elif isinstance(root, _Object) and _is_container(root):
        _container(document, root, {}, names)
    elif isinstance(root, _Object) and (rows := _rows_of_columns(root, names)):
        _table(document, rows, {}, [_text(item) for key, item in root.items() if key.lower() in _TITLES])
    else:
        _table(document, root if isinstance(root, list) else [root], {}, [])
    return document


def _take_the_question(row: _Object) -> None:
    """In our own output for the most points, the claim is about `at_distance`. The code's own figures go aside."""
    for key in MEASURES:
        if key in row:
            row.setdefault(f"code_{key}", row.pop(key))
    row["distance"] = row.pop("at_distance")


def _object_lines(text: str) -> list[int]:
    """Return the first line of each object, in the order in which they close. Refuse deep nesting."""
    lines: list[int] = []
    opened: list[int] = []
    line, position = 1, 0
    for count, match in enumerate(_STRUCTURE.finditer(text)):
        if match[0] in "[{":
            line, position = line + text.count("\n", position, match.start()), match.start()
            opened.append(line)
            try:
                limits.at_most(len(opened), limits.NESTING, "levels of nesting")
                limits.at_most(len(lines), limits.ROWS * 2, "objects")
                limits.at_most(count, limits.CELLS * 2, "strings and brackets")
            except InputError as error:
                raise PlacedError(f"line {line}: {error}") from None
        elif match[0] in "]}" and opened:
            first = opened.pop()
            lines += [first] if match[0] == "}" else []
    return lines


def _rows_of_frame(root: _Object, names: Names) -> list[_Object]:
    """Return the rows of a data frame that pandas wrote in the orient table, split, columns or index."""
    data, schema, columns = root.get("data"), root.get("schema"), root.get("columns")
    if root.keys() == {"schema", "data"} and isinstance(schema, dict) and isinstance(data, list):
        if not all(isinstance(row, _Object) for row in data):
            return []
        index = "index" if schema.get("primaryKey") == ["index"] else None
        return [_labelled(_text(row.pop(index, "")), row, row.line) for row in data]
    if root.keys() - {"index"} == {"columns", "data"} and isinstance(columns, list) and isinstance(data, list):
        keys = [" ".join(map(_text, key)) if isinstance(key, list) else _text(key) for key in columns]
        labels = root.get("index", [""] * len(data))
        whole = all(isinstance(row, list) and len(row) == len(keys) for row in data)
        if not whole or len(set(keys)) < len(keys) or not isinstance(labels, list) or len(labels) != len(data):
            cause = "'data' must have a row for each label of 'index', with a cell for each of the distinct 'columns'"
            raise PlacedError(f"line {root.line}: {cause}")
        limits.at_most(len(data), limits.ROWS, "rows")
        cells = (dict(zip(keys, row, strict=True)) for row in data)
        return [_labelled(_text(label), row, root.line) for label, row in zip(labels, cells, strict=True)]
    if not all(isinstance(item, _Object) and not _is_container(item) for item in root.values()):
        return []
    if _names_points(root, names):
        rows: dict[str, dict[str, Any]] = {}
        for key, column in root.items():
            for label, cell in column.items():
                rows.setdefault(label, {})[key] = cell
            limits.at_most(len(rows), limits.ROWS, "rows")
        return [_labelled(label, row, root.line) for label, row in rows.items()]
    if all(_names_points(row, names) for row in root.values()):
        for label, row in root.items():
            _check_dimension(label, row, {}, names)
        return [_labelled(label, row, row.line) for label, row in root.items()]
    return []


def _names_points(value: _Object, names: Names) -> bool:
    return any((sense := names.sense([key])) and sense.field == "points" for key in value)


def _labelled(label: str, cells: dict[str, Any], line: int) -> _Object:
    """Return a row of a data frame. A label with words may say something of it, and so is a cell."""
    row = _Object(cells)
    if re.search(r"[^\W\d]", label):
        row["row label"] = label
    row.line, row.label = line, label
    return row


def _rows_of_columns(value: _Object, names: Names) -> list[_Object]:
    """Return the rows of an object with a list for each column, if its points are a list. Other values serve all."""
    limits.at_most(len(value), limits.COLUMNS, "keys in an object")
    lists = {key: item for key, item in value.items() if isinstance(item, list)}
    fields = {key: sense.field for key in lists if (sense := names.sense([key]))}
    count = next((len(lists[key]) for key, field in fields.items() if field == "points"), 0)
    limits.at_most(count, limits.ROWS, "rows")
    limits.at_most(count * len(value), limits.CELLS, "cells")
    for key, items in lists.items() if count else ():
        vector = fields.get(key) in _VECTORS and not re.search(r"\d", key.removesuffix("^2"))
        if len(items) != count or (vector and any(re.fullmatch(r"[-\d.]+", _text(item)) for item in items)):
            raise PlacedError(f"line {value.line}: {quote(key)} must hold one entry for each of the {count} codes")
    rows = []
    for index in range(count):
        rows.append(
            _Object(
                {
                    key: item[index] if key in lists else item
                    for key, item in value.items()
                    if key.lower() not in _TITLES
                }
            )
        )
        rows[-1].line = value.line
    return rows


def _check_dimension(key: str, value: Any, shared: dict[str, Any], names: Names) -> None:
    """Refuse a dimension that is stated under a key, such as R^6, which names another."""
    if not (named := section_dimension(key)):
        return
    pending = [value]
    while pending:
        if isinstance(item := pending.pop(), list):
            pending += item
        elif isinstance(item, _Object):
            pending += item.values()
            for name, held in (shared | item).items():
                sense = names.sense([name]) if isinstance(held, str) and held.isdecimal() else None
                if sense and sense.field == "dim" and held != str(named):
                    cause = f"the key {quote(key)} names dimension {named}, but {quote(name)} is {quote(held)}"
                    raise PlacedError(f"line {item.line}: {cause}; correct one of them")


def _holds_rows(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, _Object) for item in value)


def _is_container(value: _Object) -> bool:
    if any(_holds_rows(item) and key.lower() in _LISTS for key, item in value.items()):
        return True
    inner = any(_holds_rows(item) or (isinstance(item, _Object) and _is_container(item)) for item in value.values())
    return inner and ("points", None) not in map(meaning, value)


def _container(document: Document, value: _Object, outer: dict[str, Any], names: Names) -> None:
    """Read the lists in an object. Its own fields, such as dim, hold for every row that does not state them."""
    limits.at_most(len(value), limits.COLUMNS, "keys in an object")
    nested = [key for key, item in value.items() if _holds_rows(item) or isinstance(item, _Object)]
    shared = outer | {key: item for key, item in value.items() if key not in nested and names.sense([key])}
    titles = [_text(item) for key, item in value.items() if key.lower() in _TITLES]
    known = len(document.tables)
    for key, item in value.items():
        if key in nested:
            _check_dimension(key, item, shared, names)
        if _holds_rows(item):
            _table(document, item, shared, [*titles, key])
        elif key in nested and _is_container(item):
            _container(document, item, shared, names)
        elif key not in shared and key.lower() not in _TITLES:
            blocking = isinstance(item, list | dict) and _may_hold_claims(key, json.dumps(item))
            document.omit("key", f"line {value.line}: the key {quote(key)} is not checked", blocking=blocking)
        elif key in shared and (sense := names.sense([key])) and sense.field in CLAIMS and not _inherited(key, value):
            sentence = f"line {value.line}: the key {quote(key)} is not checked, as every row has its own"
            document.omit("key", sentence, blocking=True)
    remarks = [item for key, item in value.items() if isinstance(item, str) and key not in shared]
    for table in document.tables[known:]:
        document.count(len(remarks), sum(map(len, remarks)))
        table.nearby += remarks


def _may_hold_claims(key: str, text: str) -> bool:
    measured = census.names_distance(key) and re.search(r"\d\.\d", text)
    return bool(measured) or census.names_points_and_distance(f"{key} {text}")


def _inherited(key: str, value: _Object) -> bool:
    """Tell whether any row inside an object takes the key from it."""
    rows = (row for item in value.values() if _holds_rows(item) for row in item if isinstance(row, _Object))
    inner = (item for item in value.values() if isinstance(item, _Object) and key not in item)
    return any(key not in row for row in rows) or any(_inherited(key, item) for item in inner)


def _table(document: Document, rows: list[Any], shared: dict[str, Any], titles: list[str]) -> None:
    columns: dict[str, int] = {}
    for number, row in enumerate(rows, 1):
        if not isinstance(row, _Object):
            raise PlacedError(f"row {number}: {quote(_text(row))} is not an object with keys such as points")
        for key in shared | row:
            columns.setdefault(key, len(columns))
        limits.at_most(len(columns), limits.COLUMNS, "different keys")
    if rows:
        table = Table(rows[0].line, titles=titles, keyed=True)
        document.tables.append(table)
        document.count(0, sum(map(len, titles)))
        document.add(table, table.line, {column: key for key, column in columns.items()}, len(columns))
        for row in rows:
            cells = {
                columns[key]: _text(item) if meaning(key) else _aside(item) for key, item in (shared | row).items()
            }
            if not any(cell.strip() for cell in cells.values()):
                raise PlacedError(f"line {row.line}: the number of points is missing")
            document.add(table, row.line, cells, len(columns))
            if row.label:  # The label is printed once for each column.
                table.rows[-1].suffix, table.rows[-1].aside = (
                    f", index {quote(row.label)}",
                    f"{row.label[:20]} " * len(row),
                )


def _aside(value: Any) -> str:
    """Return the text under an unknown key. One that is cut short ends so that no parser accepts it."""
    text = json.dumps(value) if _holds_rows(value) or isinstance(value, dict) else _text(value)
    return text if len(text) < limits.CELL_CHARACTERS else text[: limits.CELL_CHARACTERS - 1] + "?"


def _text(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(_text(item) or 'null' for item in value)}]" if value else ""
    return "" if value is None else "an object" if isinstance(value, dict) else str(value)
