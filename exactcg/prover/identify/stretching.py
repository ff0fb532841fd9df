"""Points on a thin torus, stretched so that their distances show its small radii."""

import numpy as np

from ...checker.identify.directions import Directions

THIN = 0.25


def stretched(units: np.ndarray, tolerance: float) -> Directions | None:
    """With a like spread along every axis that is more than noise; None if they have that already.

    The map commutes with every symmetry, so a group code stays an orbit of its group. Spreads that differ still
    differ afterwards, or else the points would gain symmetries.
    """
    whitened, spreads, _ = np.linalg.svd(units, full_matrices=False)
    spreads = spreads[spreads > min(tolerance * len(units) ** 0.5, spreads[0]) / 2] / spreads[0]
    rows = np.round(whitened[:, : len(spreads)] / (1 - np.log10(spreads)) * 2.0**52).astype(np.int64)
    return Directions(rows.tolist()) if spreads[-1] < THIN and rows.any(axis=1).all() else None
