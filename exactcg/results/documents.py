"""A result as JSON (docs/reference/command-line.md). Decimals are strings."""

import json
from copy import deepcopy
from fractions import Fraction

from ..checker.certificate.schema import Json
from ..checker.code.given_distance import distance_words
from ..prover.bounds.upper_bound import bound_for
from ..prover.code.proved import ProvedCode
from ..prover.exact.recheck import initial_vector
from ..prover.layers.proved import ProvedLayers
from .formulas import formula_text

STATED = ("group", "modulus", "generators", "signs", "radii", "span", "exact", "closed_form", "minimal_polynomial")


def code_document(code: ProvedCode, digits: int | None = None, longest_formula: int | None = None) -> Json:
    """A reader who has no use for a formula past `longest_formula` characters is spared the making of it."""
    places = digits or code.places
    document = {
        "points": code.points,
        "dim": code.dim,
        **({"family": code.family} if code.family else {"claim": "achieved"}),
        "distance": code.decimal(places),
        "enclosure": list(code.enclosure(places)),
        **{key: deepcopy(code.statement[key]) for key in STATED},
        "initial_vector": [entry or "0" for entry in initial_vector(code.radii, code.signs)],
        "squared_distance": formula_text(code, longest_formula),
        "bound": code.literature_bound,
        **(_upper_bound(code, digits) if code.kind == "code" else {}),
        "theorem": code.theorem,
    }
    return document | _of_its_kind(code, digits)


def _of_its_kind(code: ProvedCode, digits: int | None) -> Json:
    """A `claim` makes the document audit back as what is proved."""
    searched: Json = {}
    if code.by:
        ties = [{"group": tie.structure, **tie.group.as_json(), "radii": [*tie.radii]} for tie in code.ties]
        searched = {"ties": ties, "ties_complete": code.ties_complete, "candidates": code.candidates, "proof": code.by}
    if code.kind == "interval":
        claim = "optimum" if code.optimal else "achieved"
        return _upper_bound(code, digits) | {"optimal": code.optimal, "claim": claim} | searched
    if code.kind == "largest":
        return {
            "candidates": code.candidates,
            "claim": "largest" if code.optimal else "achieved",
            "at_distance": distance_words(code.statement["squared_distance"]),
            "at_most": code.at_most,
            "optimal": code.optimal,
        }
    return searched


def _upper_bound(code: ProvedCode, digits: int | None) -> Json:
    bound = bound_for(code)
    texts = [bound.decimal(digits)]
    if code.optimal:  # Then the distance is a bound too. A polygon's is the better one.
        texts.append(code.enclosure(digits or code.places)[1])
    return {"upper_bound": min(texts, key=Fraction), "bound_method": bound.method}


def layers_document(code: ProvedLayers) -> Json:
    return {
        "points": code.points,
        "dim": code.dim,
        "claim": "achieved",
        "distance": code.decimal,
        "squared_distance": str(code.distance.square),
        "method": code.method,
        "theorem": code.theorem,
        "signs": code.signs,
        "layers": json.loads(json.dumps(code.statement["layers"])),  # A copy, made far sooner than by `deepcopy`.
    }
