"""Claims written out again in the plain CSV form, which reads back as the same claims."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from ..text import generators_text, structure_text
from .model import Claim, Reading
from .notation.names import HALVES
from .variants import TWICE

_ALWAYS = ("dim", "points", "distance", "radii", "group", "generators", "bound", "family", "claim")
_WHERE_USED = ("squared_distance", "angle_degrees", "angle_radians", "cosine", "squared_radii", "modulus", *HALVES)


def cells(claim: Claim) -> dict[str, Any]:
    """Return the fields that a claim states."""
    found: dict[str, Any] = {"dim": claim.dim, "points": claim.points}
    for name, figure in claim.measures.items():
        found["half_" * figure.text.startswith(TWICE) + name] = figure.text.removeprefix(TWICE)
    if claim.radii:
        texts = [claim.radii] if isinstance(claim.radii, str) else [radius.text for radius in claim.radii]
        separator = "; " if any(" " in text for text in texts) else " "
        found["squared_radii" if claim.squared_radii else "radii"] = separator.join(texts)
    found |= {
        "group": claim.group and structure_text(claim.group),
        "generators": claim.generators and generators_text(claim.generators),
        "modulus": claim.modulus,
        "bound": claim.bound and claim.bound.text,
        "family": claim.family,
        "claim": claim.claim,
    }
    return {name: value for name, value in found.items() if value}


def as_csv(claims: Sequence[Claim]) -> str:
    rows = [cells(claim) for claim in claims]
    text = io.StringIO()
    used = [name for name in _WHERE_USED if any(name in row for row in rows)]
    writer = csv.DictWriter(text, [*_ALWAYS, *used], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def reading_json(table: Reading) -> dict[str, Any]:
    columns = [{"name": name, "field": field} for name, field in table.columns]
    found = {"place": table.place, "columns": columns, "dimension": table.dimension, "taken": table.taken}
    meaning = {name: choice.to_json() for name, choice in table.meaning}
    return found | {"number": table.number, "meaning": meaning, "doubts": list(table.doubts)}
