"""The codes that meet a bound, written down with no search."""

from fractions import Fraction

from ...checker.bounds.torus import polygon_is_optimal
from ...checker.sweep.candidates import Problem
from ...groups.bound import simplex_vertices
from ...groups.group import Group

Design = tuple[Group, list[Fraction] | None]
"""A cyclic group, with no sign line in even dimension, so of every family; and its squared radii, unless the best."""


def _simplices(points: int, dim: int, vertices: int) -> Design:
    """M / a regular simplices with a vertices, in orthogonal subspaces: the steps that a does not divide."""
    steps = [step for step in range(1, points // 2 + 1) if step % vertices]
    weights = [Fraction(1 if 2 * step == points else 2) for step in steps]
    unused = (dim + 1) // 2 - len(steps)
    place = len(steps) - (2 * steps[-1] == points)  # A half turn comes last, where the sign line is.
    steps[place:place], weights[place:place] = [0] * unused, [Fraction(0)] * unused
    return Group.of(points, [steps], dim % 2), weights


def meeting_code(problem: Problem) -> Design | None:
    """The simplex, orthogonal simplices such as the cross-polytope, or the polygon, where that is optimal."""
    points, dim, _ = problem
    if vertices := simplex_vertices(points, dim):
        return _simplices(points, dim, vertices)
    if polygon_is_optimal(problem):
        return Group.of(points, [[1] + [0] * (dim % 2)], dim % 2), None
    return None
