"""Every commutative group that could act regularly on the points (identify.md, section 6)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arithmetic.sines import Integers
from .action import Action
from .table import Table

LEAST_ANCHORS = 8
ANCHOR_WORK = 1 << 18
UNKNOWN = -1


class Pairs(NamedTuple):
    """What the new generator g may still do: take the head sources[i] to images[i].

    The sources are in the order of the heads.
    """

    sources: NDArray[np.integer]
    images: NDArray[np.integer]

    def kept(self, mask: np.ndarray) -> "Pairs":
        return Pairs(self.sources[mask], self.images[mask])


class Branch(NamedTuple):
    """g takes each point of the `trail` to the next. `model` is the trail from 0, once closed."""

    pairs: Pairs
    trail: tuple[int, ...]
    model: tuple[int, ...] | None


def _sample(length: int, most: int) -> Integers:
    """Some places in a list, spread over it. Any choice is sound."""
    return np.arange(min(length, most)) * length // min(length, most)


def _target(table: Table, action: Action) -> int:
    """A point outside the orbit of 0, at its rarest distance. Any such point is sound."""
    row = table.row(0)
    outside = np.flatnonzero(action.orbit_of > 0)
    begins, ends = table.windows(np.sort(row[outside]), row[outside])
    return int(outside[np.lexsort((row[outside], ends - begins))[0]])


class Generators:
    """The search for an element g that takes 0 to the target, in a group that contains H."""

    def __init__(self, table: Table, action: Action, *, is_hasty: bool = True) -> None:
        self.table = table
        self.action = action
        self.is_hasty = is_hasty
        self.target = _target(table, action)

    def _first_pairs(self) -> Pairs:
        """Rules 1 and 2, for the anchor 0."""
        heads = self.action.heads
        lists = []
        total = 0
        for images in self.table.images(heads, self.target):
            lists.append(images.astype(np.int32))
            total += len(images)
            self.table.meter.pairs(total)
        sources = np.repeat(heads.astype(np.int32), [len(images) for images in lists])
        return Pairs(sources, np.concatenate(lists))

    def _choices(self, pairs: Pairs) -> Integers:
        """The number of pairs that each orbit's head has."""
        return np.bincount(self.action.orbit_of[pairs.sources], minlength=len(self.action.heads))

    def _anchored(self, pairs: Pairs, known: Pairs) -> Pairs:
        """Rule 2, for some anchors in the orbits where g is known."""
        table, action = self.table, self.action
        most = max(ANCHOR_WORK // max(len(pairs.sources), table.count), LEAST_ANCHORS)
        some = _sample(len(known.sources), most)
        anchors = action.images(known.sources[some]).ravel()
        images = action.images(known.images[some]).ravel()
        for i in _sample(len(anchors), most):
            before = table.row(int(anchors[i]))[pairs.sources]
            after = table.row(int(images[i]))[pairs.images]
            pairs = pairs.kept(table.alike(before, after))
        return pairs

    def _narrowed(self, pairs: Pairs, source: int, image: int) -> Pairs | None:
        """The pairs that are left if g takes this head to this image, or None if no g does."""
        orbit_of = self.action.orbit_of
        is_fresh = self._choices(pairs) > 1  # The orbits still to be used for rules 2 and 3.
        is_fresh[orbit_of[source]] = True
        pairs = pairs.kept((pairs.sources != source) | (pairs.images == image))
        while True:
            self.table.meter.round(len(pairs.sources) + self.table.count)
            choices = self._choices(pairs)
            arrivals = np.bincount(orbit_of[pairs.images], minlength=len(choices))
            if not choices.all() or not arrivals.all():  # Rule 3.
                return None
            is_known = is_fresh & (choices == 1)
            if not is_known.any():
                return pairs
            is_fresh &= ~is_known

            is_forced = is_known[orbit_of[pairs.sources]]
            known = pairs.kept(is_forced)
            is_taken = np.zeros(len(choices), bool)
            is_taken[orbit_of[known.images]] = True
            pairs = pairs.kept(is_forced | ~is_taken[orbit_of[pairs.images]])  # Rule 3.
            pairs = self._anchored(pairs, known)

    def _may_follow(self, trail: tuple[int, ...], model: tuple[int, ...] | None) -> bool:
        """Rules 4 and 5, for the last point of a trail, which starts at a head."""
        table, action = self.table, self.action
        power = len(trail) - 1
        orbit = action.orbit_of[trail[0]]
        closes = action.orbit_of[trail[-1]] == orbit
        if model is None:
            return not closes or len(action.heads) % power == 0
        if closes != (power == len(model) - 1):
            return False
        own = table.row(trail[-1])[action.orbits[orbit]]
        modelled = table.row(model[power])[action.orbits[0]]
        return bool(table.alike(own, modelled).all())

    def _may_return(self, known: Pairs, model: tuple[int, ...]) -> bool:
        """Rule 4, for the trails from some heads, as far as g is known along them."""
        action = self.action
        image_of = np.full(self.table.count, UNKNOWN)
        image_of[action.images(known.sources)] = action.images(known.images)
        heads = known.sources[_sample(len(known.sources), 1 + ANCHOR_WORK // len(model))]
        points = heads
        for modelled in model[1:]:  # Invariant: the points are one power of g before it.
            self.table.meter.round(len(points))
            points = image_of[points]
            heads, points = heads[points != UNKNOWN], points[points != UNKNOWN]
            is_back = action.orbit_of[points] == action.orbit_of[heads]
            if (is_back != (action.orbit_of[modelled] == 0)).any():
                return False
        return bool((action.element_of[points] == action.element_of[model[-1]]).all())

    def _grown(self, branch: Branch, image: int) -> Branch | None:
        """The branch in which the head of the trail's last point goes to `image`."""
        action = self.action
        last = branch.trail[-1]
        self.table.meter.round(action.order + len(branch.trail))
        following = action.images(np.array(image))[action.element_of[last]]
        trail = (*branch.trail, int(following))
        if not self._may_follow(trail, branch.model):
            return None
        pairs = self._narrowed(branch.pairs, action.heads[action.orbit_of[last]], image)
        if pairs is None:
            return None
        if action.orbit_of[following] != action.orbit_of[trail[0]]:
            return Branch(pairs, trail, branch.model)
        model = branch.model or trail
        choices = self._choices(pairs)
        if not self._may_return(pairs.kept(choices[action.orbit_of[pairs.sources]] == 1), model):
            return None
        tightest = np.where(choices > 1, choices, self.table.count + 1).argmin()
        return Branch(pairs, (int(action.heads[tightest]),), model)

    def _options(self, branch: Branch) -> list[int]:
        """The images that are left for the head of the trail's last point. Any order is sound.

        The last is tried first. If the search `is_hasty`, that one leads to the trail's start, so
        that g has a small order. Otherwise the trail goes on for as long as it can.
        """
        action = self.action
        start, last = branch.trail[0], branch.trail[-1]
        head = action.heads[action.orbit_of[last]]
        images = branch.pairs.images[branch.pairs.sources == head]
        closes = action.orbit_of[images] == action.orbit_of[start]
        undoing = np.argmax(action.images(np.array(last)) == head)
        returns = closes & (action.element_of[images] == undoing)
        options = images[np.lexsort((returns, closes))].tolist()
        return options if self.is_hasty else options[::-1]

    def _keeps_distances(self, larger: Action) -> bool:
        """Rule 1 for every element, and rule 2 for some elements, with the anchor 0."""
        table = self.table
        moves = table.between(table.coarse[larger.heads, None], table.coarse[larger.orbits])
        if not table.alike(moves, moves[0]).all():
            return False
        before = table.row(0)[larger.orbits]
        for element in _sample(larger.order, LEAST_ANCHORS + 1)[1:]:
            moved = larger.images(larger.orbits[:, element])
            if not table.alike(before, table.row(int(moved[0, 0]))[moved]).all():
                return False
        return True

    def __iter__(self) -> Iterator[Action]:
        """Lemma 7: the group of H and g, for every such g, and perhaps other groups."""
        open_cases = [(Branch(self._first_pairs(), (0,), None), [self.target])]
        while open_cases:
            self.table.meter.pairs(sum(len(case.pairs.sources) for case, _ in open_cases))
            parent, options = open_cases[-1]
            branch = self._grown(parent, options.pop())
            if not options:
                open_cases.pop()
            if branch is None:
                continue
            if len(branch.pairs.sources) > len(self.action.heads):
                open_cases.append((branch, self._options(branch)))
                continue
            # Each head has one pair and each orbit is reached, so the images' orbits differ.
            self.table.meter.round(32 * self.table.count)
            larger = self.action.extended(branch.pairs.images.astype(np.int64))
            if larger is not None and self._keeps_distances(larger):
                yield larger


def regular_actions(
    table: Table, action: Action | None = None, *, is_hasty: bool = True
) -> Iterator[Action]:
    """Every commutative group that acts regularly and keeps the table, and perhaps others."""
    action = action or Action([], np.arange(table.count))
    if action.order == table.count:
        yield action
    else:
        for larger in Generators(table, action, is_hasty=is_hasty):
            yield from regular_actions(table, larger, is_hasty=is_hasty)
