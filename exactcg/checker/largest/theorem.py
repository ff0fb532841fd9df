"""The whole proof of the kind `largest` (largest.md)."""

from collections import defaultdict
from collections.abc import Callable

from flint import fmpq

from ..arithmetic.meter import Meter
from ..bounds.hermite import excludes, flat_threshold
from ..bounds.theorems import check_spherical
from ..code.distance import Size, check_below
from ..code.given_distance import check_distance, distance_value, distance_words
from ..code.records import GivenGroup
from ..code.sentences import SCOPES, group_words
from ..code.statement import check_statement, value_of
from ..errors import require
from ..frames.account import Account, check_covers, check_open_groups
from ..frames.scope import Scope, possible_splits, sweeps_needed
from ..sieve.finalists import check_no_better
from ..sweep.candidates import splits
from ..sweep.cases import is_of_family
from ..sweep.optimum import check_ledger
from .records import Ceiling, LargestProof, LargestStatement

Cases = dict[int, list[GivenGroup]]
"""By their order, groups that are proved not to reach the distance."""


def check_code_reaches(statement: LargestStatement, proof: LargestProof, meter: Meter) -> None:
    """Section 1: the statement's code is of the family, and has d^2 >= D."""
    value = value_of(statement, proof.value, meter)
    code = check_statement(value, statement, proof.codes[0], best=statement.best_radii)
    require(
        is_of_family(statement.family, statement.signs, code.group),
        f"the code is not of the family {statement.family}",
    )
    p, q = statement.squared_distance
    require(
        value.reals.sign(value.low * q - value.scale * p) >= 0,
        "the code does not reach the distance",
    )


def hermite_excludes(points: int, dim: int, family: str, threshold: fmpq) -> bool:
    """Whether Hermite's bound rules out this many points and more, in every split."""
    rho = flat_threshold(threshold)
    for signs, rank in splits(dim, family):
        least_kernel = -(-points // 2**rank)
        if not excludes((dim - signs) // 2, least_kernel, rho):
            return False
    return True


def check_ceiling(ceiling: Ceiling, dim: int, family: str, threshold: fmpq, meter: Meter) -> None:
    """Section 2: no code of the family with `ceiling.points` points or more reaches D."""
    if ceiling.bound is None:
        is_excluded = hermite_excludes(ceiling.points, dim, family, threshold)
        require(is_excluded, "Hermite's bound leaves room for more points")
    else:
        bound = fmpq(ceiling.bound.numerator, ceiling.bound.denominator)
        require(bound <= threshold, "the ceiling's bound is above the distance")
        check_spherical(ceiling.points, dim, bound, ceiling.bound.argument, meter, strict=True)


def check_near_cases(statement: LargestStatement, proof: LargestProof, meter: Meter) -> Cases:
    """Section 3: each near case stays below D at all radii."""
    cases: Cases = defaultdict(list)
    for case in proof.near:
        size = Size(case.points, statement.dim, case.points)
        check_below(distance_value(size, statement.squared_distance, meter), case, case.witness)
        cases[case.points].append(case)
    return cases


def check_between(account: Account, wanted: Scope, pair: list[int], cases: Cases) -> None:
    """Section 3: no group of the wanted scope reaches D."""
    frames = account.frames
    for order in {group.order for group in frames.open if group.order >= wanted.least}:
        of_this_order = [group for group in frames.open if group.order == order]
        check_open_groups(of_this_order, order, cases[order])
    for (problem, split), ledger in account.sweeps.items():
        if problem.points >= wanted.least:
            value = distance_value(Size(problem.points, problem.dim, problem.points), pair)
            check_ledger(ledger, problem, value, cases[problem.points], split)
    for problem, sifted in account.sieves.items():
        if problem.points >= wanted.least:
            value = distance_value(Size(problem.points, problem.dim, problem.points), pair)
            check_no_better(sifted, problem, value, strict=True)

    # The ledger may start at fewer points than are wanted.
    check_covers(frames, wanted._replace(least=min(wanted.least, frames.scope.least)))
    for problem, split in sweeps_needed(frames.scope):
        is_covered = (problem, split) in account.sweeps or problem in account.sieves
        require(is_covered or problem.points < wanted.least, "not every candidate was checked")


def sentence(statement: LargestStatement) -> str:
    among = (
        f"Among all {SCOPES[statement.family]} in R^{statement.dim} with minimum distance at least "
        f"{distance_words(statement.squared_distance)}, the largest"
    )
    code = f"{group_words(statement)}, at distance {statement.distance} (rounded)"
    if statement.at_most == statement.points:
        return f"{among} has {statement.points} points, given by {code}."
    return (
        f"{among} has at least {statement.points} points, given by {code}, "
        f"and at most {statement.at_most}."
    )


def prove_largest(
    statement: LargestStatement,
    proof: LargestProof,
    meter: Meter,
    remake: Callable[[Scope], Account],
) -> tuple[str, int]:
    """The sentence that is proved, and the number of groups that were checked."""
    threshold = check_distance(statement.squared_distance)
    check_code_reaches(statement, proof, meter)
    require(statement.points <= statement.at_most, "the code has more points than the most")
    check_ceiling(proof.ceiling, statement.dim, statement.family, threshold, meter)
    cases = check_near_cases(statement, proof, meter)

    least, most = statement.at_most + 1, proof.ceiling.points - 1
    between = Scope(least, most, statement.dim, statement.family, threshold)
    if not list(possible_splits(between)):
        return sentence(statement), 0
    account = remake(between)
    check_between(account, between, statement.squared_distance, cases)
    return sentence(statement), account.candidates
