"""Good linear codes over GF(2), GF(3) and Z4, built from a few seeds. docs/reference/linear-codes.md describes them."""

from .closure import Linear, best_linear, largest_linear
from .quaternary import Quaternary, quaternary_codes

__all__ = ["Linear", "Quaternary", "best_linear", "largest_linear", "quaternary_codes"]
