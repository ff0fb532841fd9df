"""From a group of permutations to planes and radii: the Fourier transform of the points over the group."""

from collections.abc import Iterable, Iterator
from math import gcd
from typing import NamedTuple

import numpy as np

from ...checker.arithmetic.arrays import digits
from ...checker.code.group import Lattice
from ...checker.code.isometry import Isometry
from ...checker.code.tree import turns_of
from ...checker.identify.action import Action
from ...checker.identify.deviation import elements_of
from ...groups.group import Group
from ...groups.isometry import Coloured, canonical_form
from ...groups.normal_forms import smith_generators

CANONICAL_LENGTH = 6  # With more coordinates a canonical form can take long.


class Shape(NamedTuple):
    """A group, the radii that fit the points best, its elements as the checker lists them, and the point of each."""

    group: Group
    radii: np.ndarray
    elements: np.ndarray
    order: np.ndarray


def _exponents(action: Action) -> np.ndarray:
    """For each element, the power of each step in it."""
    return digits(np.arange(action.order), [step.period for step in reversed(action.steps)])[::-1].T


def _spectrum(action: Action, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each character by its values on the steps, modulo M, and its share of the mean squared length.

    It is Cooley and Tukey's transform, one step at a time: a character of H extends to g in `period` ways.
    """
    modulus, exponents = action.order, _exponents(action)
    characters, parts = np.zeros((1, 0), np.int64), points[action.orbits[0]].astype(complex)
    for place, (_, period, closing) in enumerate(action.steps):
        least = characters @ exponents[closing, :place] % modulus // period  # One root of the value on g^period.
        twiddles = np.exp(-2j * np.pi * (np.outer(np.arange(period), least) % modulus) / modulus)
        parts = np.fft.fft(parts.reshape(-1, period, len(least), points.shape[1]) * twiddles[..., None], axis=1)
        values = np.add.outer(np.arange(period) * (modulus // period), least)
        characters = np.column_stack([np.tile(characters, (period, 1)), values.ravel()])
    return characters, (np.abs(parts.reshape(modulus, -1) / modulus) ** 2).sum(axis=1)


def _strongest(
    characters: np.ndarray, shares: np.ndarray, dim: int, floor: float
) -> tuple[np.ndarray, np.ndarray, int]:
    """The characters of the coordinates, planes first; their radii, which are 0 or above `floor`; the sign lines."""
    room, modulus = dim, len(characters)
    planes: dict[tuple[int, ...], float] = {}
    lines: dict[tuple[int, ...], float] = {}
    for i in np.argsort(-shares)[: room + 1]:
        own, negative = tuple(characters[i].tolist()), tuple((-characters[i] % modulus).tolist())
        kind, width = (lines, 1) if own == negative else (planes, 2)
        if (radius := (width * shares[i]) ** 0.5) > floor and width <= room and negative not in planes:
            kind[own] = radius
            room -= width
    idle = [((0,) * characters.shape[1], 0.0)]
    coordinates = [*planes.items(), *idle * (room // 2), *lines.items(), *idle * (room % 2)]
    chosen, radii = zip(*coordinates, strict=True)
    return np.array(chosen), np.array(radii), len(lines) + room % 2


def _tidying(group: Group) -> Isometry:
    """The isometry to the copy that other commands print, where that is quick to find."""
    if group.length <= CANONICAL_LENGTH:
        form = canonical_form(group.modulus, group.generators, group.signs)
        if found := Coloured(group).isometry_to(Coloured(Group.of(group.modulus, form, group.signs))):
            return Isometry(found)
    turns = turns_of(group.lattice)
    return Isometry([j + 1 for j in sorted(range(group.length), key=lambda j: (j >= group.planes, -turns[j]))])


def _presented(steps: np.ndarray, elements: np.ndarray, modulus: int) -> list[np.ndarray]:
    """One generator for each invariant factor. They are found on the few coordinates that tell the elements apart."""
    core = Lattice(modulus, steps.tolist()).core
    generators = smith_generators(Lattice(modulus, steps[:, core].tolist()).basis, modulus)[1]
    return [elements[(elements[:, core] == generator).all(axis=1).argmax()] for generator in generators]


def _shape(action: Action, characters: np.ndarray, radii: np.ndarray, signs: int) -> Shape | None:
    """None if these coordinates do not tell the elements apart."""
    unit = gcd(action.order, *characters.ravel().tolist())
    modulus = max(action.order // unit, 2)  # The group's exponent.
    found = Group.of(modulus, characters.T // unit, signs)
    if found.lattice.order != action.order:
        return None
    isometry = _tidying(found)
    steps = np.array(isometry.image(found.generators))
    own = _exponents(action) @ steps % modulus
    group = Group.of(modulus, _presented(steps, own, modulus), signs)
    listed = np.array(list(elements_of(group.lattice)))
    order = np.empty(action.order, np.int64)
    order[np.lexsort(listed.T)] = action.orbits[0][np.lexsort(own.T)]
    return Shape(group, radii[np.abs(isometry.map) - 1] / np.linalg.norm(radii), listed, order)


def shapes_of(action: Action, points: np.ndarray, floors: Iterable[float]) -> Iterator[Shape]:
    """For each of some falling floors that keeps more coordinates, the shape of those with a radius above it."""
    spectrum, most = _spectrum(action, points), 0
    for floor in floors:
        characters, radii, signs = _strongest(*spectrum, points.shape[1], floor)
        if (kept := int(np.count_nonzero(radii))) > most and (shape := _shape(action, characters, radii, signs)):
            yield shape
        most = kept
