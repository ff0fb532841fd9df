"""A commutative group of permutations that fix no point (identify.md, section 5)."""

from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arithmetic.sines import Integers


class Step(NamedTuple):
    """A generator g, whose least power in the group so far is g^period: the element `closing`."""

    permutation: Integers
    period: int
    closing: int


class Action:
    """The group H that the steps generate. Element e |H'| + a is g^e times element a of H'.

    Here g is the last step and H' the group of the others. `orbits` has a row for each orbit: the
    images of its *head* under all elements. Point 0 heads the first.
    """

    def __init__(self, steps: list[Step], heads: Integers) -> None:
        self.steps = steps
        self.heads = heads
        self.order = prod(step.period for step in steps)
        self._doublings: list[tuple[Integers, int]] = []
        earlier = 1
        for power, period, _ in steps:
            done = 1
            while done < period:  # Invariant: `power` is g^done, and the powers below are listed.
                self._doublings.append((power, min(done, period - done) * earlier))
                power = power[power]
                done *= 2
            earlier *= period

        self.orbits = self.images(heads)
        self.orbit_of, self.element_of = np.divmod(self.orbits.argsort(axis=None), self.order)

    def images(self, points: NDArray[np.integer]) -> Integers:
        """Along a new last axis, each point's image under each element."""
        images = points[..., None].astype(np.int64)
        for power, size in self._doublings:
            images = np.concatenate([images, power[images[..., :size]]], axis=-1)
        return images

    def extended(self, images_of_heads: Integers) -> "Action | None":
        """Lemma 6: H with the g that commutes with it and has these images, or None.

        The images must lie in different orbits. None means that some element other than the
        identity would fix a point.
        """
        permutation = np.empty(self.orbits.size, np.int64)
        permutation[self.orbits] = self.images(images_of_heads)
        image_of, orbit_of = permutation.tolist(), self.orbit_of.tolist()

        is_visited = [False] * len(self.heads)
        heads = []
        endings = set()
        for head in self.heads.tolist():
            point = head
            period = 0
            while not is_visited[orbit_of[point]]:
                is_visited[orbit_of[point]] = True
                point = image_of[point]
                period += 1
            if period > 0:
                heads.append(head)
                endings.add((period, int(self.element_of[point])))
        if len(endings) > 1:
            return None
        return Action([*self.steps, Step(permutation, *endings.pop())], np.array(heads))
