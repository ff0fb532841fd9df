"""The least distance that the torus bound excludes."""

from flint import arb, fmpq

from ...checker.arithmetic.precision import precision
from ...checker.bounds.hermite import hermite_power
from ...checker.bounds.torus import least_kernels
from ...checker.sweep.candidates import Problem
from .proposal import Proposal, decimal_above

FIGURES = 12


def torus_proposal(problem: Problem) -> Proposal | None:
    """None where some split has so small a kernel that the bound says nothing."""
    rho = fmpq(0)
    with precision(128):
        for planes, order in least_kernels(problem).items():
            room = hermite_power(planes) / order**2
            if room >= 1:
                return None
            rho = max([rho, *((arb(room).root(p) / p).upper().fmpq() for p in range(1, planes + 1))])
        if not 0 < rho < fmpq(1, 5):  # Past this, the bound is above 1.97.
            return None
        return Proposal(decimal_above(2 * arb(rho).sqrt().sin_pi(), FIGURES) ** 2, "torus")
