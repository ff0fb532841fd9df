"""One proved code, as the terminal shows it."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor
from typing import Any

from ..checker.bounds.records import NAMES
from ..text import counted, figures_above, generators_text, printable, structure_text

TIES_SHOWN, LONGEST_FORMULA = 8, 200
CHECKED = {"sweep": ("candidate group",), "frames": ("frame",), "sieve": ("set of characters", "sets of characters")}
UNSHOWN = "exact, a ratio of sums of cosines (see --json)"


def short(decimals: Sequence[Any]) -> str:
    return " ".join(f"{float(decimal):.12g}" for decimal in decimals)


def _formula(text: str | None, otherwise: str) -> str | None:
    return otherwise if text and len(text) > LONGEST_FORMULA else text


def _polynomial(coefficients: list[int]) -> str:
    powers = [f"x^{power}" if power > 1 else "x" * power for power in reversed(range(len(coefficients)))]
    terms = (
        f"{'-' if c < 0 else '+'} {abs(c) if abs(c) > 1 or not x else ''}{x}"
        for c, x in zip(coefficients, powers, strict=True)
        if c
    )
    return " ".join(terms).removeprefix("+ ")


def generated(code: dict[str, Any]) -> str:
    lines = {0: "", 1: ", the last entry on a sign line"}.get(
        code["signs"], f", the last {code['signs']} on sign lines"
    )
    return generators_text(code["generators"]) + lines


def _upper_bound(code: dict[str, Any]) -> str:
    if code.get("optimal"):
        return f"met by the code: {NAMES[code['bound_method']]}"
    share = floor(1000 * Fraction(code["enclosure"][0]) / Fraction(code["upper_bound"])) / 10
    reach = f"; the code reaches {share}% of it" if len(code["distance"].lstrip("0.")) > 4 else ""
    return f"{figures_above(code['upper_bound'])}, proved by {NAMES[code['bound_method']]}{reach}"


def _ties(code: dict[str, Any]) -> str:
    if not code["ties_complete"]:
        return "the list is incomplete: other groups may attain the optimum"
    return (
        f"{len(code['ties'])} classes attain the optimum" if code["ties"][1:] else "no other class attains the optimum"
    )


def _scope(code: dict[str, Any]) -> str:
    if "family" not in code:
        return "CERTIFIED (nothing is claimed of other groups)"
    if "at_most" in code:
        most = "THE MOST" if code["optimal"] else "BEST FOUND"
        room = "" if code["optimal"] else f" (a larger code may exist, with at most {code['at_most']} points)"
        return f"{most} at distance {code['at_distance']} in the family {code['family']}{room}"
    if code.get("optimal", True):
        return f"OPTIMAL in the family {code['family']}"
    return f"BEST FOUND in the family {code['family']} (a better code may exist, up to the bound)"


def code_text(code: dict[str, Any], certificate: str | None) -> str:
    """A result's JSON document, for people."""
    polynomial, ties = code["minimal_polynomial"], code.get("ties", [])
    fields = {
        "distance": code["distance"],
        "upper bound": "upper_bound" in code and _upper_bound(code),
        "d^2": _formula(code["squared_distance"], UNSHOWN) or (UNSHOWN if code["exact"] else "enclosed, not exact"),
        "root of": polynomial
        and _formula(_polynomial(polynomial), f"a polynomial of degree {len(polynomial) - 1} (see --json)"),
        "angle": f"{code['angle_degrees']} degrees, cosine {code['cosine']}",
        "group": f"{structure_text(code['group'])}, of order {code['points']}",
        "generators": f"{generated(code)}, modulo {code['modulus']}",
        "radii": short(code["radii"]),
        "initial vector": short(code["initial_vector"]),
        "in given basis": short(code.get("initial_vector_in_given_basis", [])),
        "recognised at": "tolerance" in code
        and f"tolerance {code['tolerance']:.1g}; the proof is of the generators above",
        "span": f"{code['span']} of {code['dim']} dimensions",
        "bound": code["bound"] and f"{short([code['bound']])} (from the literature, for comparison)",
        "ties": ties and _ties(code),
        "checked": ties and code["candidates"] and counted(code["candidates"], *CHECKED[code["proof"]]),
        "certificate": certificate and printable(certificate),
    }
    if "at_most" in code:
        fields["checked"] = code["candidates"] and counted(
            code["candidates"], "frame or candidate group", "frames and candidate groups"
        )
    elif code.get("optimal") and not ties:
        fields["ties"] = "not listed, since no search was needed"
    lines = [f"  {name:<15} {value}" for name, value in fields.items() if value]
    others = [f"also {structure_text(tie['group'])}: {generated(tie)}" for tie in ties[1 : 1 + TIES_SHOWN]]
    others += [f"and {len(ties) - 1 - TIES_SHOWN} more (see --json)"] * (len(ties) > 1 + TIES_SHOWN)
    place = next((i + 1 for i, line in enumerate(lines) if line.startswith("  ties")), 0)
    lines[place:place] = [f"{'':<18}{line}" for line in others]
    return "\n".join([f"{code['points']} points in R^{code['dim']}: {_scope(code)}", *lines, ""])
