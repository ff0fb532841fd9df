"""What was found of given points, as JSON (docs/reference/command-line.md)."""

from collections.abc import Iterator
from copy import deepcopy
from fractions import Fraction
from math import ceil, floor, log10

from ..checker.certificate.schema import Json
from ..claims.exact.measures import agreed_digits, enclose_measure
from ..claims.scales import USUAL_PLACES
from ..prover.code.proved import ProvedCode
from ..prover.exact import decimals
from .deciding import CLEARLY, Verdict
from .given import MOST_TOLERANCE, Given, rounded_up
from .standing import PLACES, Standing

GROUP_KEYS = ("group", "modulus", "generators", "signs", "radii")
COARSE = 0.01
IS_OPTIMAL = {"equal": True, "worse": False, "open": None}


def _enclosure(low: Fraction, high: Fraction) -> tuple[str, str]:
    return decimals.text(floor(low * 10**PLACES), PLACES), decimals.text(ceil(high * 10**PLACES), PLACES)


def _measures(given: Given) -> Json:
    enclosure = _enclosure(given.low, given.high)
    more = max(-1 - floor(log10(given.low)), 0) if given.low else 0  # A small distance needs more places.
    angle, cosine = (enclose_measure(field, enclosure) for field in ("angle_degrees", "cosine"))
    return {
        "distance": agreed_digits(given.low, given.high, PLACES - 2),
        "enclosure": list(enclosure),
        "angle_degrees": agreed_digits(*angle, USUAL_PLACES + more),
        "cosine": agreed_digits(*cosine, USUAL_PLACES + 2 * more),
        "nearest": given.nearest,
    }


def _code(code: ProvedCode) -> Json:
    return {key: deepcopy(code.statement[key]) for key in GROUP_KEYS}


def _optimum(standing: Standing) -> Json:
    best = standing.best
    return {
        "proved": standing.is_proved,
        "enclosure": list(_enclosure(standing.low, standing.high)),
        **({"distance": best.distance, **_code(best)} if best else {}),
    }


def _on_reading(given: Given, verdict: Verdict) -> Iterator[str]:
    """What may be amiss with the file."""
    if 0 in given.squares:
        yield f"{given.points.place(given.squares.index(0))} is the origin; the distance leaves such points out"
    if verdict.obstacle == "sphere" and min(map(min, given.rows)) >= 0:
        yield "no figure is negative; if these are bits or levels, centre them on 0, as 1 and -1"
    if given.low == 0 and verdict.obstacle != "sphere" and not (verdict.is_group_code is None and given.is_printed):
        yield f"{' and '.join(given.nearest)} are the same point of the unit sphere; a code lists it once"


def _on_tolerance(given: Given, verdict: Verdict) -> Iterator[str]:
    """Which other tolerance would give another answer."""
    if (near := verdict.near) and given.accepting < near.miss < min(given.low / CLEARLY, MOST_TOLERANCE / 2):
        yield (
            f"a group code lies within about {near.miss:.2g} of the points, and {given.points.place(near.farthest)} "
            f"is farthest from it; --tolerance {float(rounded_up(1.1 * near.miss, 1)):g} accepts it"
        )
    if verdict.is_group_code and given.is_short:
        yield f"the short figures were taken as exact; if they are rounded, give --tolerance {float(given.tolerance):g}"
    elif given.is_printed and (verdict.is_group_code is None or (verdict.is_group_code and given.tolerance > COARSE)):
        yield "the tolerance comes from the digits; give more, or --tolerance 1e-5 if the figures are exact"


def _advice(given: Given, verdict: Verdict, standing: Standing | None) -> list[str]:
    advice = [*_on_reading(given, verdict), *_on_tolerance(given, verdict)]
    if standing and standing.is_affordable:
        advice.append("--budget 2e9 finds the optimum itself, in a few minutes at most")
    return advice


def document(given: Given, verdict: Verdict, standing: Standing | None) -> Json:
    comparison = standing and standing.beside(given, verdict.code)
    found = {
        "points": given.count,
        "dim": given.dim,
        "is_group_code": verdict.is_group_code,
        "reason": verdict.reason,
        "obstacle": verdict.obstacle,
        "tolerance": float(given.tolerance),
        **_measures(given),
    }
    if (code := verdict.code) and verdict.deviation:
        found |= _code(code) | {
            "span": code.span,
            "code_distance": code.distance,
            "deviation": float(verdict.deviation),
            "optimal": comparison and IS_OPTIMAL[comparison],
            "theorem": code.theorem,
        }
    return found | {
        "optimum": standing and _optimum(standing),
        "comparison": comparison,
        "read": list(given.points.notes),
        "advice": _advice(given, verdict, standing),
    }
