"""A result as a notebook shows it."""

from html import escape
from typing import TYPE_CHECKING

from ..text import generators_text, structure_text

if TYPE_CHECKING:
    from .result import Result


def result_html(result: "Result") -> str:
    """A small table, made only of what is known already or is quick to find."""
    scope = "certified; nothing is claimed of other groups"
    if result.family:
        scope = f"{'optimal' if result.optimal else 'best found'} in the family {result.family}"
    lines = f", with sign lines in the last {result.signs} of the entries" if result.signs else ""
    rows = {
        "distance": result._statement["distance"],
        "upper bound": result.family and not result.optimal and result._upper.short,
        "d²": result._statement["closed_form"],
        "group": structure_text(result.group),
        "generators": f"{generators_text(result.generators)} modulo {result.modulus}{lines}",
        "radii": " ".join(f"{float(radius):.12g}" for radius in result.radii),
        "span": f"{result.span} of {result.dim} dimensions",
        "optimal classes": len(result.ties),
    }
    cells = "".join(f"<tr><th>{name}</th><td>{escape(str(value))}</td></tr>" for name, value in rows.items() if value)
    return (
        f"<table><caption>{result.points} points in R<sup>{result.dim}</sup>: {escape(scope)}</caption>{cells}</table>"
    )
