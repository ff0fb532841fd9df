"""Certificates of the kind `layers`, written with no prover."""

import io
import json
from fractions import Fraction

from forgery import root
from oracles import exponent

from exactcg.checker.certificate.reader import Certificate
from exactcg.checker.theorem import check

HUGE = 10**70
NOUGHT = "0." + "0" * 50


def orbit(modulus, generator, squared_radii):
    """A layer with a cyclic group: what the statement says of it, and its part of the proof."""
    order, total = exponent(modulus, [generator]), [term for number in squared_radii for term in number]
    stated = {"points": order, "group": [order] * (order > 1), "modulus": modulus, "generators": [generator]}
    return stated | {
        "radii": [root(modulus, number, total) if number else NOUGHT for number in squared_radii]
    }, squared_radii


def layer(modulus, generator, *weights):
    return orbit(modulus, generator, [[[0, weight]] if weight else [] for weight in weights])


def point(*weights):
    return layer(2, [0] * len(weights), *weights)


def document(square, *layers, signs=0):
    stated = [dict(one) for one, _ in layers]
    statement = {"format": "exactcg certificate", "version": 2, "kind": "layers", "layers": stated}
    statement |= {"points": sum(one["points"] for one in stated), "dim": 2 * len(layers[0][1]) - signs}
    statement |= {"version": 4, "signs": signs} if signs else {}
    statement["squared_distance"] = list(Fraction(square).as_integer_ratio())
    return statement, {"squared_radii": [numbers for _, numbers in layers]}


def proved(statement, proof, **options):
    text = "".join(json.dumps(line) + "\n" for line in (statement, proof, {"end": True}))
    sentence, candidates = check(Certificate(io.BytesIO(text.encode())), **options)
    assert candidates == 0
    return sentence
