"""Levenshtein's polynomials: the best of their degree for Delsarte's bound, in closed form.

See Levenshtein, "Designs as maximum codes in polynomial metric spaces" (1992). The polynomial for M points has the
degree m = 2k - 1 + e, with e = 0 or 1, and is (t + 1)^e E(t)^2 / (t - s), where s is the largest root of E.
"""

from math import comb

from flint import arb, arb_poly, fmpq, fmpq_poly

from ...checker.arithmetic.precision import precision
from ...checker.bounds.polynomials import T, gegenbauer_basis
from ...checker.bounds.records import MAX_DEGREE
from .proposal import Proposal, decimal_above

FIGURES, BITS, SHARP_DEGREE = 10, 512, 12


def design_size(dim: int, strength: int) -> int:
    """The least size of a spherical design, by Delsarte, Goethals and Seidel. The degree changes at these sizes.

    >>> design_size(8, 7), design_size(24, 11)
    (240, 196560)
    """
    return comb(dim + strength // 2 - 1, dim - 1) + comb(dim + (strength + 1) // 2 - 2, dim - 1)


class Levenshtein:
    """The bound for more than 2n points in R^n, n >= 2. Past the checker's degree, it is that for fewer points."""

    def __init__(self, points: int, dim: int) -> None:
        self.points, self.dim = min(points, design_size(dim, MAX_DEGREE + 1)), dim
        self.degree = next(m for m in range(2, MAX_DEGREE + 1) if self.points <= design_size(dim, m + 1))
        self.nodes = self._nodes()
        self.cosine = self._largest_root()
        with precision(BITS):
            self.distance = arb(2 - 2 * self.cosine).sqrt()

    def _nodes(self) -> fmpq_poly:
        """E, whose roots are those of the equation L_m(n, t) = M."""
        n, (k, e) = self.dim, divmod(self.degree + 1, 2)
        g = gegenbauer_basis(n, k + 1)
        excess = fmpq(2 * k + n - 3 + 2 * e, n - 1) - fmpq(self.points, comb(k + n - 3 + e, k - 1 + e))
        last = (g[k] + g[k + 1]) // (1 + T) if e else g[k]
        nodes = excess * last - (g[k - 1 + e] - g[k + e]) // (1 - T)
        return nodes / nodes.leading_coefficient()

    def _largest_root(self) -> fmpq:
        """Every root is real and below 1, so Newton's method falls from 1 to the largest."""
        with precision(BITS):
            nodes, root, step = arb_poly(self.nodes), arb(1), arb(1)
            slope = nodes.derivative()
            while step > 1e-40:
                step = (nodes(root) / slope(root)).mid()
                root = (root - step).mid()
        return root.fmpq()

    def _proposal(self, cosine: fmpq, inner_nodes: fmpq_poly) -> Proposal:
        return Proposal(2 - 2 * cosine, "delsarte", (T + 1) ** (1 - self.degree % 2) * (T - cosine) * inner_nodes**2)

    def sharp(self) -> Proposal | None:
        """The exact bound, where the cosine is rational, as for 16 points in R^5 or 240 in R^8."""
        for root, _ in self.nodes.roots() if self.degree <= SHARP_DEGREE else ():
            if abs(root - self.cosine) < fmpq(1, 10**30):
                return self._proposal(root, self.nodes // (T - root))
        return None

    def rounded(self) -> Proposal:
        """The bound rounded up. A square stays a square when its root's coefficients are rounded."""
        with precision(BITS):
            cosine = 1 - decimal_above(self.distance, FIGURES) ** 2 / 2
        scale = 2 ** (128 + 2 * self.degree)
        inner_nodes = fmpq_poly([(c * scale).floor() for c in (self.nodes // (T - self.cosine)).coeffs()])
        return self._proposal(cosine, inner_nodes)
