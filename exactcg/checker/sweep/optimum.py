"""No group of the family does better: the proof by the sweep (sweep.md, section 6)."""

from math import comb

from ..arithmetic.sines import SCALE
from ..code.distance import Value
from ..code.records import GivenGroup
from ..code.sentences import SCOPES, group_words
from ..errors import BudgetError, require
from .candidates import Problem, Split
from .ledger import Ledger
from .records import OptimumStatement
from .witnesses import Supplier

MAX_STORED = 1 << 32


def read_ledger(stored: Supplier, problem: Problem, value: Value, cases: int) -> Ledger:
    """The ledger of the stored witnesses, left incomplete as soon as the proof is sure to fail."""
    free_planes = max(problem.dim // 2 - 1, 0)
    first_shape = comb(problem.points // 2 + free_planes, free_planes)  # Its candidates.
    if first_shape > MAX_STORED:
        raise BudgetError("there are over 2^32 candidates, too many for stored witnesses")
    ledger = Ledger(problem)
    for _ in ledger.sweep(stored):
        if ledger.left_open > cases or ledger.ceiling >= SCALE * value.reach:
            break
    return ledger


def check_ledger(
    ledger: Ledger,
    problem: Problem,
    value: Value,
    cases: list[GivenGroup],
    split: Split | None = None,
) -> None:
    """Every candidate (of the split, if given) is an exact case, or has d^2 < L at all radii."""
    names = {case.name for case in cases}
    for block in ledger.open:
        for candidate in range(block.size):
            name = GivenGroup(block.shape.signs, block.generators(candidate)).name
            require(
                name in names,
                f"nothing shows that the candidate (signs, generators) = {name} does no better",
            )
    ceiling_is_below = value.reals.sign(value.low * SCALE - value.scale * ledger.ceiling) > 0
    worst = ledger.worst.generators(0) if ledger.worst else None
    require(ceiling_is_below, f"the witness for {worst} leaves room for a code as good")
    is_the_right_list = ledger.problem == problem and ledger.split == split
    require(ledger.complete and is_the_right_list, "not every candidate was checked")


def optimum_sentence(statement: OptimumStatement) -> str:
    return (
        f"Among all {SCOPES[statement.family]} with {statement.points} points "
        f"in R^{statement.dim}, the largest minimum distance is {statement.distance} (rounded), "
        f"reached by {group_words(statement)}."
    )
