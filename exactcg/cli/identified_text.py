"""What was proved of given points, as the terminal shows it."""

from decimal import ROUND_FLOOR, Context, Decimal
from typing import Any

from ..text import figures_above, printable, structure_text
from .code_text import generated, short

VERDICTS = {True: "A GROUP CODE", False: "NO COMMUTATIVE GROUP CODE", None: "UNDECIDED"}
OPTIMAL = {True: ", and OPTIMAL", False: ", NOT OPTIMAL", None: ", not known to be optimal"}
COMPARISONS = {
    "better": "these points do better than every commutative group code of their size",
    "equal": "the tolerance does not tell these points' distance from the optimum",
    "worse": "a commutative group code does better",
    "open": "it is left open whether a commutative group code does better",
}


def _optimum(found: dict[str, Any]) -> dict[str, Any]:
    if not (optimum := found["optimum"]):
        return {"optimum": "none: there is no commutative group code of this size"}
    low, high = optimum["enclosure"]
    size = f"-M {found['points']} -n {found['dim']}"
    if optimum["proved"]:
        value, command = short([optimum["distance"]]), f"exactcg search {size}"
    else:
        least = f"{Decimal(low).normalize(Context(12, ROUND_FLOOR)):f}"
        value = f"between {least} and {figures_above(high)}; a search for it is past the budget"
        command = f"exactcg search {size} --method heuristic"
    finding = f"; `{command}` gives it" if found["comparison"] == "worse" else ""
    return {"optimum": value, "compared": not found.get("optimal") and COMPARISONS[found["comparison"]] + finding}


def _code(found: dict[str, Any], certificate: str | None) -> dict[str, Any]:
    return {
        "group": f"{structure_text(found['group'])}, of order {found['points']}",
        "generators": f"{generated(found)}, modulo {found['modulus']}",
        "radii": short(found["radii"]),
        "span": found["span"] < found["dim"] and f"{found['span']} of {found['dim']} dimensions",
        "exact code": f"distance {short([found['code_distance']])}",
        "deviation": found["reason"],
        "certificate": certificate,
    }


def identified_text(found: dict[str, Any], certificate: str | None) -> str:
    """The JSON document of `identify`, for people."""
    is_code = found["is_group_code"]
    fields = {
        "read": "; ".join(found["read"]),
        "reason": not is_code and found["reason"],
        "distance": f"{found['distance']}, as written, between {' and '.join(found['nearest'])}",
        "angle": f"{found['angle_degrees']} degrees, cosine {found['cosine']}",
        **(_code(found, certificate) if is_code else {}),
        **_optimum(found),
    }
    lines = [
        *((name, value) for name, value in fields.items() if value),
        *(("advice", each) for each in found["advice"]),
    ]
    verdict = f"{VERDICTS[is_code]} within {found['tolerance']}{OPTIMAL[found['optimal']] if is_code else ''}"
    head = f"{found['points']} points in R^{found['dim']}: {verdict}"
    return "\n".join([head, *(f"  {name:<15} {printable(value)}" for name, value in lines), ""])
