"""What the checker may spend on a code, so that a search keeps to codes that can be certified."""

from ...checker.code.near import MAX_LISTED, MAX_TABLE
from ...checker.sweep.candidates import Problem
from ...checker.theorem import WORK


def allowance(effort: float) -> float:
    """The units of the checker's meter that a code may take. More effort buys more, up to nearly all."""
    return WORK * min(0.9, 0.5 * max(effort, 1))


def is_listed(problem: Problem) -> bool:
    """Whether a group with the fewest coordinates is small enough to list, and so always affordable."""
    return problem.points <= min(MAX_TABLE, MAX_LISTED // -(-problem.dim // 2))
