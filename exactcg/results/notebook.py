"""A result as a notebook shows it."""

from html import escape

from ..prover.bounds.upper_bound import bound_for
from ..prover.code.proved import ProvedCode
from ..text import generators_text, structure_text


def code_html(code: ProvedCode) -> str:
    """A small table, made only of what is known already or is quick to find."""
    if code.kind == "largest":
        return f"<p>{escape(code.theorem)}</p>"
    scope = "certified; nothing is claimed of other groups"
    if code.family:
        scope = f"{'optimal' if code.optimal else 'best found'} in the family {code.family}"
    lines = f", with sign lines in the last {code.signs} of the entries" if code.signs else ""
    rows = {
        "distance": code.distance,
        "upper bound": code.family and not code.optimal and bound_for(code).short,
        "d²": code.statement["closed_form"],
        "group": structure_text(code.group),
        "generators": f"{generators_text(code.generators)} modulo {code.modulus}{lines}",
        "radii": " ".join(f"{float(radius):.12g}" for radius in code.radii),
        "span": f"{code.span} of {code.dim} dimensions",
        "optimal classes": len(code.ties) if code.ties_complete else code.ties and "not all are listed",
    }
    cells = "".join(f"<tr><th>{name}</th><td>{escape(str(value))}</td></tr>" for name, value in rows.items() if value)
    return f"<table><caption>{code.points} points in R<sup>{code.dim}</sup>: {escape(scope)}</caption>{cells}</table>"
