"""The lower end: a certificate's code as a mixture of the characters of one shape."""

from fractions import Fraction
from math import ceil

import numpy as np

from ...checker.certificate.schema import Json
from ...checker.code.group import Lattice
from ...checker.errors import InternalError
from ...checker.sieve.characters import Abelian, characters_of
from ...groups.normal_forms import smith_generators
from .mixtures import UNIT, cosine_table, product, whole_weights, written


def code_reaching(statement: Json, low: str) -> tuple[Abelian, list[int]]:
    """The group, and the mixture as Coq reads it. Coordinates with one character merge, and trivial ones go."""
    modulus = statement["modulus"]
    orders, generators = smith_generators(Lattice(modulus, statement["generators"]).basis, modulus)
    group = Abelian(tuple(orders[::-1]), has_lines=True)
    characters = characters_of(group)
    digits = [[entry * order // modulus for entry in row] for order, row in zip(orders, generators, strict=True)]
    numbers = characters.numbers_of(np.array(digits[::-1], np.int64).T)

    shares = np.zeros(characters.count)
    for number, radius in zip(numbers, statement["radii"], strict=True):
        if number != 0:
            shares[characters.places[number]] += float(Fraction(radius) ** 2)
    members = np.flatnonzero(shares)
    weights = whole_weights(shares[members])

    squared_distances = product(weights, cosine_table(characters.points, -2)[characters.steps(members)]).sum(axis=1)
    if int(squared_distances.min()) < ceil(UNIT * Fraction(low) ** 2):
        raise InternalError(f"with its radii rounded for Coq, the certificate's code does not reach {low}")
    return group, written(characters.names[members], weights)
