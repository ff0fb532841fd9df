"""Whether the rows of a table lie on one sphere. This only chooses a reading, so it works in doubles."""

import math
from dataclasses import dataclass

import numpy as np

from .precision import unit
from .table import Table

TOLERANCE = 1e-5


@dataclass(frozen=True)
class Lengths:
    radius: float
    """The median length."""
    slack: float
    """How far printing may have moved a length."""
    strays: int
    """The rows of another length."""
    on_sphere: bool
    """Whether enough rows have that length to show that they are the points."""
    miss: float
    """The mean distance from the unit sphere."""

    @property
    def on_unit_sphere(self) -> bool:
        return self.on_sphere and abs(self.radius - 1) <= self.slack


def lengths(table: Table) -> Lengths:
    scale = float(np.abs(table.doubles).max()) or 1.0
    rows, error = table.doubles / scale, float(unit(table)) / scale
    norms = np.linalg.norm(rows, axis=1)
    radius = float(np.sort(norms)[table.height // 2])
    slack = math.sqrt(table.dim) * error + TOLERANCE * radius
    strays = int(np.count_nonzero(np.abs(norms - radius) > slack))
    on_sphere = radius > 0 and 2 * strays < table.height
    if table.height < table.dim:
        # Each coordinate of a constellation sums to zero, and often all have one power, as in 16-QAM.
        sums = np.abs(rows.reshape(table.height, table.width, table.parts).sum(axis=1)).max(axis=1)
        centred = np.count_nonzero(sums <= radius / 10 + math.sqrt(table.dim) * error) >= max(2, table.height - 1)
        on_sphere = on_sphere and strays <= 1 and (abs(radius - 1 / scale) <= slack < radius / 20 or not centred)
    return Lengths(radius * scale, slack * scale, strays, on_sphere, float(np.abs(norms * scale - 1).mean()))
