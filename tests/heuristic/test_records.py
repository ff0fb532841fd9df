"""The table of records is whole, and the script that makes it resumes."""

import runpy
from pathlib import Path

import exactcg

SCRIPT = runpy.run_path(str(Path(__file__).parents[2] / "proofs" / "data" / "records.py"))


def test_every_size_has_a_code_below_its_bound_and_no_worse_than_a_larger_one():
    rows = SCRIPT["read"]()
    assert list(rows) == [(dim, 2**power) for dim in (16, 24, 32, 48) for power in range(6, 20)]
    for (dim, points), row in rows.items():
        larger = rows.get((dim, 2 * points), row)
        assert float(larger["distance"]) <= float(row["distance"]) <= float(row["ceiling"])


def test_a_second_run_adds_only_the_missing_rows(tmp_path, capsys):
    path = tmp_path / "records.csv"
    SCRIPT["complete"](path, [(8, 16)])
    capsys.readouterr()
    rows = SCRIPT["complete"](path, [(8, 8), (8, 16)])
    assert capsys.readouterr().out.count("points") == 1
    assert SCRIPT["read"](path) == rows
    assert exactcg.audit(path).verdict == "certified"
