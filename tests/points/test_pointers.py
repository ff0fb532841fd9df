import subprocess
import sys

import numpy as np
import pytest

import exactcg

COMMANDS = [("audit",), ("read",), ("evaluate", "--matrices"), ("evaluate",)]


@pytest.mark.parametrize("command", COMMANDS)
def test_other_commands_point_to_identify(run, code, saved, tmp_path, command):
    np.save(tmp_path / "a.npy", code)
    for path in (saved(code), saved(code, "a.csv", delimiter=",", header="x,y,z,w", comments=""), tmp_path / "a.npy"):
        status, _, err = run(*command, path)
        assert (status, f"`exactcg identify {path}`" in err) == (2, True)


@pytest.mark.parametrize("command", COMMANDS[:3])
def test_the_command_has_the_flag_that_it_needs(run, code, saved, tmp_path, command):
    path = saved(code.ravel(), "my points.txt")
    assert f"`exactcg identify '{path}' --dim 4`" in run(*command, path)[2]
    np.savez(tmp_path / "a.npz", X=code, Y=-code)
    assert "a.npz --array X`" in run(*command, tmp_path / "a.npz")[2]


@pytest.mark.parametrize("function", ["audit", "read"])
def test_python_points_to_identify(code, saved, function):
    with pytest.raises(exactcg.InputError, match=r"is no table of claims\. It reads as 20 points in R\^4"):
        getattr(exactcg, function)(saved(code))


@pytest.mark.parametrize(
    "header", ["M,x,y,z,w", "point,x1,x2,x3,x4", "N,a,b,c,d", "points,r1,r2,r3,r4", "n,d1,d2,d3,d4"]
)
def test_numbered_points_get_no_verdict(run, code, saved, header):
    table = np.column_stack([np.arange(1, 21), code])
    path = saved(table, "a.csv", fmt="%d,%f,%f,%f,%f", header=header, comments="")
    status, _, err = run("audit", path, "--dim", 4)
    assert (status, "exactcg identify" in err) == (2, True)


def test_faulty_tables_and_matrices_keep_their_messages(run, table):
    for command, text in [
        (["audit"], "M,distance\n100,0.468\n200,0.3"),
        (["audit"], "foo,bar\n100,0.468\n200,0.3\n300,0.2"),
        (["evaluate", "--matrices"], "0 1\n1 0\n\n1 0\n0 -1"),
    ]:
        status, _, err = run(*command, table(text))
        assert (status, "identify" in err) == (2, False)


def test_a_table_that_is_read_loads_no_reader_of_points(table):
    path = table("dim,points,distance", "4,10,1.224")
    script = f"import sys, exactcg; exactcg.read({str(path)!r}); print('exactcg.points' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "False\n"
