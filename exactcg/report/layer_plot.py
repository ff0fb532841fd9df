"""Writing the picture of a code on layers in R^4. As in `plots.py`, Matplotlib runs in a process of its own."""

import json
import os
import subprocess
import sys
from pathlib import Path

from ..checker.certificate.schema import Json
from ..checker.errors import InputError, InternalError
from ..files import PathLike, replacing

ENDINGS = (".png", ".svg", ".pdf")


def check_plot(path: PathLike, dim: int) -> None:
    if dim != 4:
        raise InputError(f"--plot draws codes in R^4, not in R^{dim}")
    if Path(path).suffix.lower() not in ENDINGS:
        raise InputError(f"cannot write a plot to {path}: end its name with {', '.join(ENDINGS)}")


def write_plot(code: Json, distance: str, path: PathLike) -> None:
    """Draw the JSON document of a `LayeredCode`. `distance` is the text for the title."""
    check_plot(path, code["dim"])
    folders = [*(os.path.abspath(folder) for folder in sys.path), str(Path(__file__).absolute().parents[2])]
    drawn = subprocess.run(
        [sys.executable, "-P", "-m", f"{__package__}.layer_drawing"],
        input=json.dumps([code, distance, Path(path).suffix.lower()[1:]]).encode(),
        env=os.environ | {"MPLBACKEND": "svg", "MATPLOTLIBRC": os.devnull, "PYTHONPATH": os.pathsep.join(folders)},
        capture_output=True,
        check=False,
    )
    if drawn.returncode:
        cause = drawn.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise InternalError(f"the plot could not be drawn: {cause}")
    with replacing(path) as file:
        file.write(drawn.stdout)
