"""The orbits of a module's elements and characters, and the table of distances between them."""

from math import prod
from typing import NamedTuple

import numpy as np

from ...checker.arithmetic.arrays import digits
from ..exact.nearby.turns import Array, chord, loop
from .symmetry import Module


class Orbits(NamedTuple):
    """The orbits but that of 0, under an automorphism and negation."""

    numbers: Array  # The least member of each, in mixed radix.
    sizes: Array


def _add_images(outer: Array, inner: Array, radices: Array, numbers: Array) -> None:
    """numbers[a, b] is the number of the element with the digits outer[:, a] + inner[:, b]."""
    for a in range(outer.shape[1]):
        row = numbers[a]
        for i in range(len(radices)):
            start, own, radix = outer[i, a], inner[i], radices[i]
            for b in range(len(row)):
                digit = np.int32(start + own[b])
                row[b] = row[b] * radix + (np.int32(digit - radix) if digit >= radix else digit)


def _permutation(radices: tuple[int, ...], matrix: Array) -> Array:
    """The number of g @ matrix, for each g in order."""
    cut = max((i for i in range(len(radices)) if prod(radices[i:]) >= 128), default=0)
    moduli, halves = np.array(radices), []
    for own, rows in ((radices[:cut], matrix[:cut]), (radices[cut:], matrix[cut:])):
        halves.append((rows.T @ digits(np.arange(prod(own)), list(own)) % moduli[:, None]).astype(np.int32, order="C"))
    numbers = np.zeros((halves[0].shape[1], halves[1].shape[1]), np.int32)
    loop(_add_images)(*halves, moduli.astype(np.int32), numbers)
    return numbers.ravel()


def _walk_orbits(image: Array, negative: Array, sizes: Array) -> None:
    """Write each orbit's size at its least member, and -1 at the others."""
    for first in range(len(image)):
        g, size = first, 0
        while sizes[g] == 0:
            size += 1 if negative[g] == g else 2
            sizes[g] = sizes[negative[g]] = -1
            g = image[g]
        if size:
            sizes[first] = size


def orbits_of(module: Module) -> tuple[Orbits, Orbits]:
    """The orbits of the elements, and of the characters. An orbit of characters takes its size in dimensions."""
    negative = _permutation(module.radices, -np.eye(len(module.radices), dtype=np.int64))
    both = []
    for action in (module.action, module.dual_action):
        sizes = np.zeros(module.order, np.int8)
        loop(_walk_orbits)(_permutation(module.radices, action), negative, sizes)
        numbers = np.flatnonzero(sizes > 0)[1:]
        both.append(Orbits(numbers, sizes[numbers].astype(np.int64)))
    return both[0], both[1]


def images(module: Module, characters: Array) -> Array:
    """The digits of each character's images: the axes are the power, the digit and the character."""
    radices, action = np.array(module.radices)[:, None], module.dual_action.T
    powers = [digits(characters, list(module.radices))]
    while len(powers) < module.period:
        powers.append(action @ powers[-1] % radices)
    return np.array(powers)


def _tabulate(elements: Array, angles: Array, table: Array) -> None:
    period, rank, width = angles.shape
    sums, share = np.zeros(width, np.int32), np.float32(1 / period)
    for g in range(len(elements)):
        row = table[g]
        for power in range(period):
            for i in range(rank):
                digit, own = elements[g, i], angles[power, i]
                if digit:
                    for c in range(width):
                        sums[c] += digit * own[c]
            for c in range(width):
                row[c] += share * chord(sums[c])
                sums[c] = 0


def tabulate(module: Module, elements: Array, characters: Array) -> Array:
    """For each element and each character, the mean of s over the character's orbit."""
    radices = np.array(module.radices)[:, None]
    angles = np.rint(images(module, characters) / radices * 2**32).astype(np.int64).astype(np.int32)
    table = np.zeros((len(elements), len(characters)), np.float32)
    loop(_tabulate, [chord])(digits(elements, list(module.radices)).T.astype(np.int32, order="C"), angles, table)
    return table
