"""Automorphisms that take the copies of a set to one of them. A miss costs only time.

The members are put in order by colours, which automorphisms keep. Each in turn is then moved to the least place
that it can reach while the earlier ones stay put. The stabilisers that this needs form a tree, which grows as it is
used. Each is known by a sample of its elements, all equally likely.
"""

from typing import NamedTuple

import numpy as np

from ...checker.sieve.characters import Characters
from ...checker.sieve.loops import Numbering, image_of
from .game import Array, aligned
from .lanes import padded

SAMPLE = 24
TREE_BYTES, MOST_NODES = 1 << 25, 1 << 11
HASH = np.uint32


class Tree(NamedTuple):
    """Node 0 is the whole automorphism group. An automorphism is the list of the generators' images."""

    size: Array  # The number of nodes, as its one entry.
    samples: Array  # [node, sample, generator]
    moves: Array  # [node]: whether it moves any character.
    orbits: Array  # [node, character]: the length of its orbit,
    least: Array  # the orbit's least character,
    to_least: Array  # an automorphism that takes it there,
    children: Array  # and for that least one the node of its stabiliser, or 0.
    sources: Array  # [sample, character]: the character that goes there.
    queue: Array
    hashes: Array  # [character, element]: a hash of s.
    marks: Array  # The colour of each element,
    colours: Array  # and of each member.
    order: Array


def _sample(characters: Characters, random: np.random.Generator) -> Array:
    """Homomorphisms are drawn until enough of them are automorphisms."""
    orders, kept = characters.orders, list[Array]()
    steps = np.maximum(orders // orders[:, None], 1)
    while len(kept) < SAMPLE:
        matrices = random.integers(characters.points, size=(4 * SAMPLE, *steps.shape)) * steps
        kills = characters.numbers_of(characters.digits[characters.minimal] @ matrices) == 0
        kept += list(characters.numbers_of(matrices[~kills.any(axis=1)]))
    return np.array(kept[:SAMPLE])


def new_tree(characters: Characters) -> Tree:
    random, count, rank = np.random.default_rng(0), characters.count, len(characters.orders)
    nodes = min(TREE_BYTES // (count * (2 * rank + 8)), MOST_NODES)
    samples = np.zeros((nodes, SAMPLE, rank), np.int16)
    samples[0] = _sample(characters, random)
    steps = characters.steps(range(count))
    hashes = aligned((count, padded(count)), HASH)
    of_steps = random.integers(1 << 32, size=characters.points, dtype=HASH)
    hashes[:, :count] = of_steps[np.minimum(steps, characters.points - steps)]
    return Tree(
        size=np.zeros(1, np.int64),
        samples=samples,
        moves=np.zeros(nodes, np.bool_),
        orbits=np.zeros((nodes, count), np.int16),
        least=np.zeros((nodes, count), np.int16),
        to_least=np.zeros((nodes, count, rank), np.int16),
        children=np.zeros((nodes, count), np.int32),
        sources=np.zeros((SAMPLE, count), np.int16),
        queue=np.zeros(count, np.int16),
        hashes=hashes,
        marks=aligned((hashes.shape[1],), HASH),
        colours=np.zeros(count, np.int64),
        order=np.zeros(count, np.int16),
    )


def _compose(group: Numbering, after: Array, first: Array, result: Array) -> None:
    for i in range(len(first)):
        result[i] = image_of(group, after, first[i])


def _moved(group: Numbering, images: Array, x: int) -> int:
    return group.places[image_of(group, images, group.names[x])]


def _identity(group: Numbering, images: Array) -> None:
    number = 1
    for i in range(len(images) - 1, -1, -1):
        images[i] = number
        number *= group.orders[i]


def _grow(group: Numbering, tree: Tree, parent: int, fixed: int) -> int:
    """Add the stabiliser of `fixed` in the parent, or else the root, with its orbits. Return its node."""
    node, count = tree.size[0], len(group.names)
    tree.size[0] += 1
    for k in range(SAMPLE):
        if node > 0:
            sample = tree.samples[parent, k]
            _compose(group, tree.to_least[parent, _moved(group, sample, fixed)], sample, tree.samples[node, k])
        for x in range(count):
            tree.sources[k, _moved(group, tree.samples[node, k], x)] = x
    for x in range(count):
        tree.least[node, x], tree.children[node, x] = -1, 0
    tree.moves[node] = False
    for x in range(count):
        if tree.least[node, x] < 0:
            tree.least[node, x], tree.queue[0], length = x, x, 1
            _identity(group, tree.to_least[node, x])
            for done in range(count):
                if done == length:
                    break
                for k in range(SAMPLE):
                    y = tree.sources[k, tree.queue[done]]
                    if tree.least[node, y] < 0:
                        tree.least[node, y], tree.queue[length], length = x, y, length + 1
                        onward = tree.to_least[node, tree.queue[done]]
                        _compose(group, onward, tree.samples[node, k], tree.to_least[node, y])
            for i in range(length):
                tree.orbits[node, tree.queue[i]] = length
            tree.moves[node] |= length > 1
    return node


def _mark(tree: Tree, x: int) -> None:
    marks, hashes = tree.marks, tree.hashes[x]
    for g in range(len(marks)):
        marks[g] += hashes[g]


def _colour(tree: Tree, members: Array, start: int) -> None:
    """Stir the elements' marks, and colour the members from `start` on: those with long orbits first."""
    marks = tree.marks
    for g in range(len(marks)):
        mixed = HASH(marks[g] * HASH(0x9E3779B1))
        marks[g] = HASH(mixed ^ (mixed >> HASH(15)))
    for k in range(start, len(members)):
        x, total = members[tree.order[k]], HASH(0)
        hashes = tree.hashes[x]
        for g in range(len(marks)):
            total = HASH(total + marks[g] * hashes[g])
        tree.colours[tree.order[k]] = total - (np.int64(tree.orbits[0, x]) << 32)


def _normalise(group: Numbering, tree: Tree, members: Array, images: Array) -> None:
    _identity(group, images)
    for g in range(len(tree.marks)):
        tree.marks[g] = 0
    for k in range(len(members)):
        tree.order[k] = k
        _mark(tree, members[k])
    node, is_tied = 0, True
    for k in range(len(members)):
        if not tree.moves[node]:
            return
        if is_tied:
            _colour(tree, members, k)
        is_tied = False
        for other in range(k + 1, len(members)):
            difference = tree.colours[tree.order[other]] - tree.colours[tree.order[k]]
            is_tied = difference == 0 or (is_tied and difference > 0)
            if difference < 0:
                tree.order[k], tree.order[other] = tree.order[other], tree.order[k]
        if is_tied:  # The one that is taken tells the others apart.
            _mark(tree, members[tree.order[k]])
        x = _moved(group, images, members[tree.order[k]])
        if tree.orbits[node, x] > 1:
            _compose(group, tree.to_least[node, x], images, images)
            least = tree.least[node, x]
            if tree.children[node, least] == 0:
                tree.children[node, least] = _grow(group, tree, node, least)
            node = tree.children[node, least]


def normalise(group: Numbering, tree: Tree, sets: Array, offers: Array) -> None:
    """An automorphism for each set."""
    for i in range(len(sets)):
        if tree.size[0] == 0 or tree.size[0] + sets.shape[1] > len(tree.moves):
            tree.size[0] = 0
            _grow(group, tree, 0, 0)
        _normalise(group, tree, sets[i], offers[i])
