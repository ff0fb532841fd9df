from ...checker.sweep.candidates import Problem


def usual_value(problem: Problem) -> float:
    return 1.0


def sieve_work(problem: Problem, level: float) -> int:
    return 20_000_000


FIXED_SIEVE_UNITS = 9_000_000
SIEVE_DIMS = range(8, 65)
