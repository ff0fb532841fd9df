"""Points on a thin torus, stretched so that their distances show its small radii."""

import numpy as np

from ...checker.identify.directions import Directions

THIN = 0.25


def stretched(units: np.ndarray, tolerance: float) -> Directions | None:
    """With one spread along every axis that is more than noise; None if they nearly have that already.

    The map commutes with every symmetry, so a group code stays an orbit of its group.
    """
    whitened, sizes, _ = np.linalg.svd(units, full_matrices=False)
    kept = sizes > tolerance / 2 * len(units) ** 0.5
    rows = np.round(whitened[:, kept] * 2.0**52).astype(np.int64)
    return Directions(rows.tolist()) if rows.any(axis=1).all() and sizes[kept][-1] < THIN * sizes[0] else None
