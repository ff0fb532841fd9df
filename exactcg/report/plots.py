"""The plots of the HTML report, as SVG images that the page holds itself.

Matplotlib's backend and style belong to the whole process, and merely importing it fails under a notebook's
MPLBACKEND. So the plots are drawn in a process of their own, and the caller's Matplotlib is never touched.
"""

import json
import logging
import os
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass

from ..claims.verdicts import Row

SECONDS = 300


@dataclass(frozen=True)
class Picture:
    source: str
    caption: str


def figures_of(rows: Sequence[Row]) -> list[Picture]:
    """The pictures. If they cannot be drawn, a warning says so, and the report goes without."""
    known = [(row.points, row.dim, row.family, row.verdict, row.code, row.interval) for row in rows]
    if not any(row.code or row.interval for row in rows):
        return []
    home = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
    path = os.pathsep.join([*(os.path.abspath(folder) for folder in sys.path), home])
    try:
        drawn = subprocess.run(
            [sys.executable, "-P", "-m", f"{__package__}.drawing"],
            input=json.dumps(known),
            env=os.environ | {"MPLBACKEND": "svg", "MATPLOTLIBRC": os.devnull, "PYTHONPATH": path},
            capture_output=True,
            text=True,
            timeout=SECONDS,
            check=True,
        )
        return [Picture(**picture) for picture in json.loads(drawn.stdout)]
    except (OSError, ValueError, subprocess.SubprocessError) as error:
        cause = str(getattr(error, "stderr", None) or error).strip().rpartition("\n")[2]
        logging.getLogger("exactcg").warning("The report has no plots: %s", cause)
        return []
