import io
import json
import random
import zipfile
from contextlib import suppress

import numpy as np
import pytest
from scipy.io import savemat

from exactcg import InputError
from exactcg.points import read_points

LABELS = np.arange(20)[:, None] >> np.arange(5) & 1
SAVERS = {
    "a.npz": lambda path, arrays: np.savez_compressed(path, **arrays),
    "a.mat": savemat,
    "packed.mat": lambda path, arrays: savemat(path, arrays, do_compression=True),
    "old.mat": lambda path, arrays: savemat(path, arrays, format="4"),
    "a.json": lambda path, arrays: path.write_text(json.dumps({k: np.array(v).tolist() for k, v in arrays.items()})),
}


@pytest.mark.parametrize("name", SAVERS)
def test_the_only_array_that_can_be_the_points_is_taken(code, tmp_path, reads_as, refusal, name):
    path = tmp_path / name
    SAVERS[name](path, {"L": LABELS, "X": code, "snr": 9.5, "p": np.full(20, 0.05), "title": "a code"})
    assert reads_as(path, code).notes == ("array X",)
    SAVERS[name](path, {"X": code, "Y": -code.T})
    assert "--array NAME: 'X', 'Y'" in refusal(path)
    assert reads_as(path, -code, None, "Y").notes == ("array Y", "points as columns")
    assert "named 'Z', only 'X', 'Y'" in refusal(path, None, "Z")


def test_complex_and_octave_variables(code, tmp_path, saved, reads_as):
    savemat(tmp_path / "a.mat", {"X": code.view(complex), "about": {"M": 20}})
    reads_as(tmp_path / "a.mat", code)
    text = "# name: M\n# type: scalar\n3\n\n# name: X\n# type: matrix\n# rows: 3\n# columns: 2\n 1 0\n 0 1\n -1 0\n"
    assert reads_as(saved(text, "b.mat"), [[1, 0], [0, 1], [-1, 0]]).place(0) == "line 9"


def test_files_that_are_not_loaded(code, tmp_path, saved, refusal):
    assert "'-v7'" in refusal(saved(b"MATLAB 7.3 MAT-file".ljust(600), "a.mat"))
    np.save(tmp_path / "a.npy", np.array([[1, None]] * 2, object))
    assert "type object" in refusal(tmp_path / "a.npy")
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(header, {"descr": "<f8", "fortran_order": False, "shape": (10**9, 4)})
    with zipfile.ZipFile(tmp_path / "a.npz", "w") as archive:
        archive.writestr("X.npy", header.getvalue())
    assert "more than 4,194,304 numbers" in refusal(tmp_path / "a.npz")
    assert "leave out --array" in refusal(saved(code), None, "X")


@pytest.mark.parametrize("name", SAVERS)
def test_damaged_files_raise_nothing_else(code, tmp_path, name):
    path, chance = tmp_path / name, random.Random(3)
    SAVERS[name](path, {"X": code[:3], "L": LABELS[:3]})
    data = path.read_bytes()
    for _ in range(150):
        at = chance.randrange(len(data))
        path.write_bytes(data[:at] + chance.randbytes(1) + data[at + 1 :] * (chance.random() < 0.9))
        with suppress(InputError):
            assert len(read_points(path).rows) >= 2


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (None, "not NoneType"),
        ({"X": 1}, "not dict"),
        ([], "no points"),
        ([[1, 0], [0]], "row 2 has 1 entries"),
        ([[1, 0], [0, None]], "row 2, column 2: a NoneType is not a number"),
        ([["1", "0"], ["0", "1"]], "not numbers"),
        ([[1, 0], [np.nan, 1]], "row 2, column 1: the number is not finite"),
        ([[1, 10**400], [0, 1]], "past 1e300"),
        (np.ones((2, 3, 4)), "shape (2, 3, 4)"),
        (np.ma.masked_equal(np.eye(2), 0), "masked"),
    ],
)
def test_wrong_values_from_python(refusal, source, cause):
    assert cause in refusal(source)


CERTIFICATES = ["code-radii", "optimum-odd", "optimum-line"]


@pytest.mark.parametrize("name", CERTIFICATES)
def test_all_that_export_writes(root, run, tmp_path, reads_as, refusal, name):
    def exported(name, *flags):
        assert run("export", certificate, "--output", tmp_path / name, *flags)[0] == 0
        return tmp_path / name

    certificate = root / f"tests/certificate/fixtures/{name}.cert"
    code = np.load(exported("a.npy"))
    dim = code.shape[1]
    flags = [1] * (dim == 1)
    reads_as(tmp_path / "a.npy", code, *flags)
    for digits, error in (((), 1e-15), (("--digits", 1), 0.2), (("--digits", 48), 1e-15)):
        assert reads_as(exported("a.csv", *digits), code, *flags, error=error).notes == ()
        reads_as(exported("a.txt", "--layout", "coordinates", *digits), code, dim, error=error)
    for ending in ("txt", "csv", "json", "npy") * (dim > 1):
        assert "evaluate --matrices" in refusal(exported(f"g.{ending}", "--layout", "matrices"))


def test_dim_reads_the_rows_of_one_generator(reads_as, refusal):
    turn = [[0.6, -0.8], [0.8, 0.6]]
    assert "--dim 2 reads its rows as points" in refusal(turn)
    reads_as(turn, turn, 2)
