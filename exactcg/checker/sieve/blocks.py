"""Witnesses and automorphisms, checked for a whole block of sets (sieve.md, sections 3 and 4)."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple, Protocol

import numpy as np
from flint import fmpq
from numpy.typing import ArrayLike

from ..arithmetic.compiler import called_by, compiled
from ..arithmetic.sines import SCALE, sine_table
from ..errors import require
from . import loops
from .characters import Abelian, Characters, Sets, Shorts, characters_of
from .loops import Numbering, Offer, Scratch, Tables

UNIT = 4095  # U in the proof.
MAX_TOTAL = 1 << 15  # Of a witness's weights.
VECTOR = 64


class Stage(NamedTuple):
    """What a block of sets is held against."""

    group: Abelian
    dim: int
    level: fmpq  # A squared distance in [0, 4].


class Supplier(Protocol):
    """Untrusted."""

    def witnesses(self, stage: Stage, sets: Sets) -> Sequence[ArrayLike]:
        """The arrays of an `Offer`."""

    def automorphisms(self, group: Abelian, sets: Sets) -> ArrayLike:
        """For each set, the numbers of the generators' images."""


class Receipt(NamedTuple):
    """What is left open of one block."""

    sets: int
    grown: Sets  # A copy of H + a, for each open row a of each set H.
    finalists: Sets


@cache
def fast(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function of `loops.py`, compiled."""
    name = f"the sieve's check `{function.__name__}`"
    return compiled(function, (), name, called_by(function), error_model="numpy", _nrt=False)


@lru_cache(maxsize=2)
def tables_of(stage: Stage) -> Tables:
    characters = characters_of(stage.group)
    count = characters.count
    s = -(-UNIT * sine_table(characters.points, upper=True) // SCALE)  # Rounded up.
    level = int((UNIT * stage.level).floor())
    require(0 <= level <= 4 * UNIT, "the level is out of the sieve's range")
    width = -(-count // VECTOR) * VECTOR
    excess = np.zeros((count, width), np.int16)
    excess[:, :count] = characters.costs * (s[characters.steps(range(count))] - level)
    is_line = np.zeros(width, np.uint8)
    is_line[:count] = characters.costs == 1
    excess.flags.writeable = is_line.flags.writeable = False
    return Tables(stage.dim, count, count - characters.planes, is_line, excess)


def numbering_of(characters: Characters) -> Numbering:
    return Numbering(*(getattr(characters, name) for name in Numbering._fields))


def _own_copy(array: ArrayLike, kind: type = np.int16) -> Any:
    """NumPy refuses a cast that could change a value."""
    return np.asarray(array).astype(kind, order="C", casting="safe")


def _all_below(numbers: Shorts, limit: int) -> bool:
    return numbers.min(initial=0) >= 0 and (numbers.size == 0 or int(numbers.max()) < limit)


def _checked_offer(tables: Tables, sets: Sets, arrays: Sequence[ArrayLike]) -> Offer:
    kinds = [np.int64 if name == "tries" else np.int16 for name in Offer._fields]
    offer = Offer(*(_own_copy(array, kind) for array, kind in zip(arrays, kinds, strict=True)))
    witnesses, sizes, elements, weights, tries, rows, numbers = offer
    require(
        witnesses.shape == tries.shape == (len(sets),)
        and witnesses.min() >= 0
        and _all_below(tries, 1 << 31),
        "a block has not one count of witnesses and of tries for each set",
    )
    require(
        sizes.shape == (witnesses.sum(),)
        and sizes.min(initial=1) > 0
        and elements.shape == weights.shape == (sizes.sum(),)
        and rows.shape == numbers.shape == (tries.sum(),),
        "a block has missing or extra witnesses, elements, weights or tries",
    )
    require(_all_below(elements, tables.characters), "a witness uses no element of the group")
    totals = np.add.reduceat(weights, np.cumsum(sizes) - sizes, dtype=np.int64)
    require(
        _all_below(weights, MAX_TOTAL) and _all_below(totals, MAX_TOTAL + 1),
        f"a weight is negative, or a witness's weights add up to more than {MAX_TOTAL}",
    )
    require(
        _all_below(rows, tables.characters - tables.lines), "a pair does not start with a plane"
    )
    has_tries = tries > 0
    last_tried = np.maximum.reduceat(numbers, (np.cumsum(tries) - tries)[has_tries])
    require(
        numbers.min(initial=0) >= 0 and (last_tried < witnesses[has_tries]).all(),
        "a pair is tried with no witness of its set",
    )
    return offer


def _read_only(sets: Sets) -> Sets:
    copy = sets.copy()
    copy.flags.writeable = False
    return copy


def relabelled(group: Abelian, sets: Sets, supply: Supplier) -> Sets:
    """The image of each set under an automorphism of the supplier's choice."""
    characters = characters_of(group)
    offers = _own_copy(supply.automorphisms(group, _read_only(sets)))
    require(
        offers.shape == (len(sets), len(group.orders)) and _all_below(offers, characters.points),
        "a block has not one map of the group for each set",
    )
    images = sets.copy()
    require(
        fast(loops.relabel)(numbering_of(characters), images, offers), "a map is no automorphism"
    )
    return images


def check_block(stage: Stage, supply: Supplier, sets: Sets) -> Receipt:
    """Ask for witnesses and automorphisms, and record what they leave open."""
    tables = tables_of(stage)
    offer = _checked_offer(tables, sets, supply.witnesses(stage, _read_only(sets)))
    most, width = int(offer.witnesses.max()), tables.excess.shape[1]
    scratch = Scratch(
        e=np.empty((most, width), np.int32),
        slacks=np.empty(most, np.int64),
        cells=np.empty((most, width), np.uint8),
        left=np.zeros(width, np.uint8),
    )
    is_open = np.empty((len(sets), width), np.uint8)
    is_final = np.empty(len(sets), np.bool_)
    fast(loops.strike)(tables, sets, offer, scratch, is_open, is_final)

    parents, added = np.divmod(np.flatnonzero(is_open != 0), width)
    grown = np.column_stack([sets[parents], added.astype(np.int16)])
    return Receipt(len(sets), relabelled(stage.group, grown, supply), sets[is_final])
