"""Stored certificates and the pytest helper."""

import csv
import random
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import exactcg
from exactcg.claims import library
from exactcg.prover import optimum

ROWS = [
    "dim,points,distance,radii,generators,family",
    "4,100,0.468,0.757 0.653,(0 20) (5 10),all",
    "4,100,0.461,,,cyclic",
]


def test_a_second_audit_checks_the_certificates_instead_of_searching(table, tmp_path, monkeypatch):
    first = exactcg.audit(table(*ROWS), certificates=tmp_path / "new" / "proofs")
    assert len(list((tmp_path / "new" / "proofs").iterdir())) == 2
    monkeypatch.setattr(optimum, "prove_optimum", None)
    assert exactcg.audit(table(*ROWS), certificates=tmp_path / "new" / "proofs", budget=0) == first
    assert first.verdict == "certified"


def test_an_achieved_row_keeps_its_own_certificate(table, tmp_path, monkeypatch):
    claims = table("points,distance,radii,generators,claim", "128,0.378,equal,(1 11),achieved")
    first = exactcg.audit(claims, certificates=tmp_path)
    monkeypatch.setattr(library, "prove_code", None)
    assert exactcg.audit(claims, certificates=tmp_path) == first


@pytest.mark.parametrize(
    "impostor",
    [
        lambda path: exactcg.search(100, 4, "cyclic").save(path),
        lambda path: exactcg.search(101, 4).save(path),
        lambda path: exactcg.search(100, 5).save(path),
        lambda path: exactcg.evaluate(100, [[1, 44]]).save(path),
        lambda path: path.write_text("{}"),
        lambda path: (
            exactcg.search(100, 4, "cyclic").save(path),
            path.write_text(path.read_text().replace('"cyclic"', '"all"')),
        ),
    ],
)
def test_a_certificate_of_something_else_does_not_count_and_is_not_lost(table, tmp_path, impostor, caplog):
    stored = tmp_path / "optimum-all-n4-M100.cert"
    impostor(stored)
    before = stored.read_bytes()
    found = exactcg.audit(table("dim,points,distance", "4,100,0.461"), certificates=tmp_path)
    assert found.verdict == "refuted"
    assert "proved afresh" in caplog.text
    assert stored.with_suffix(".rejected-1").read_bytes() == before
    assert exactcg.verify(stored).statement["distance"].startswith("0.468")


@pytest.mark.parametrize("arguments", [([[1, 11]], "equal"), ([[1, 13]], None), ([[1, 11, 0]], "equal")])
def test_a_certificate_of_other_radii_or_generators_does_not_count(table, tmp_path, arguments):
    claims = table("points,distance,generators,claim", "128,0.406,(1 11),achieved")
    exactcg.audit(claims, certificates=tmp_path)
    (stored,) = tmp_path.glob("*.cert")
    exactcg.evaluate(128, *arguments).save(stored)
    assert exactcg.audit(claims, certificates=tmp_path).verdict == "certified"
    assert stored.with_suffix(".rejected-1").exists()


def test_the_best_radii_do_not_stand_in_for_given_ones(table, tmp_path):
    claims = table("points,distance,radii,generators,claim", "128,0.406,equal,(1 11),achieved")
    exactcg.audit(claims, certificates=tmp_path)
    (stored,) = tmp_path.glob("*.cert")
    exactcg.evaluate(128, [[1, 11]]).save(stored)
    assert exactcg.audit(claims, certificates=tmp_path).verdict == "refuted"


def test_the_pytest_helper_makes_one_test_of_each_row(table, tmp_path):
    table(*ROWS, "4,100,0.470,,,all", "16,1024,1.1,,,all")
    table("from exactcg.testing import claim_tests", "test_table = claim_tests('claims.csv')", name="test_claims.py")
    subprocess.run(
        [sys.executable, "-m", "pytest", "--junitxml=out.xml"], cwd=tmp_path, capture_output=True, check=False
    )
    cases = list(ElementTree.parse(tmp_path / "out.xml").iter("testcase"))
    assert [case.find("failure") is None for case in cases] == [True, True, False, False]
    assert "row3-n4-M100" in cases[2].get("name")
    assert "the optimum is 0.468029" in cases[2].find("failure").text
    assert "undecided" in cases[3].find("failure").text


def test_the_committed_certificates_prove_the_papers_rows(root):
    paths = sorted((root / "proofs" / "certificates").iterdir())
    proved = [exactcg.verify(path) for path in paths]
    sizes = (10, 20, 30, 40, 50, *range(100, 1001, 100))
    assert sorted((v.statement["dim"], v.statement["points"]) for v in proved) == [
        (n, m) for n in (4, 6) for m in sizes
    ]
    assert all(v.statement["family"] == "all" and not v.remade for v in proved)
    assert sum(path.stat().st_size for path in paths) < 15_000_000


@pytest.fixture(scope="module")
def atlas(root):
    return (root / "proofs" / "data" / "atlas.csv").read_text().splitlines()


def test_the_atlas_is_whole_and_agrees_with_the_separate_search(atlas, root):
    distances = {(int(row["dim"]), int(row["points"])): float(row["distance"]) for row in csv.DictReader(atlas)}
    most = dict.fromkeys(range(3, 7), 1024) | dict.fromkeys((7, 8), 512) | dict.fromkeys(range(9, 15), 128)
    most |= dict.fromkeys((15, 16), 64) | dict.fromkeys(range(17, 25), 48)
    dense = [(dim, points) for dim in most for points in range(2, most[dim] + 1)]
    last = dict(zip(range(3, 13), (2**31, 2**40, 2**41, 10**8, 10**8, 10**5, 4096, 256, 256, 256), strict=True))
    powers = sorted({base**j for base in (2, 10) for j in range(42)})
    sparse = [(dim, m) for dim in last for m in powers if most[dim] < m <= last[dim]]
    assert list(distances) == [*dense, *sparse, (16, 128), (16, 256), (20, 64), (24, 64)]
    assert all(distances.get((dim - 1, points), 0) <= d + 1e-12 for (dim, points), d in distances.items() if dim > 3)
    with open(root / "tests" / "data" / "optima.csv") as file:
        known = {
            (int(r["dim"]), int(r["points"])): float(r["distance"])
            for r in csv.DictReader(file)
            if r["family"] == "all"
        }
    shared = sorted(known.keys() & distances.keys())
    assert len(shared) > 50
    assert [distances[key] for key in shared] == pytest.approx([known[key] for key in shared], abs=2e-10)


def test_a_seeded_sample_of_the_atlas_is_proved_again(atlas, table):
    chance = random.Random(2012)
    sample = [
        row for dim in range(3, 13) for row in chance.sample([r for r in atlas[:6379] if r.startswith(f"{dim},")], 3)
    ]
    assert exactcg.audit(table(atlas[0], *sample)).counts == {"certified": 30, "refuted": 0, "undecided": 0}
