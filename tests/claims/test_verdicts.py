"""Each kind of cell: what is certified, what is refuted with which evidence, and what stays undecided."""

import csv
import json
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

import pytest
from flint import arb

import exactcg
from exactcg.claims.exact import boxes
from exactcg.groups.group import Group
from exactcg.prover.exact import lp

HEADER = "dim,points,distance,radii,group,generators,bound,family,claim"


@pytest.fixture
def judged(table):
    def row(line, header=HEADER, **options):
        padding = "," * (header.count(",") - line.count(","))
        (found,) = exactcg.audit(table(header, line + padding), **options).rows
        return found

    return row


def faults(row):
    assert all(check.evidence for check in row.faults)
    return {check.name: check.verdict[0] for check in row.faults}


@pytest.fixture(scope="module")
def paper(root):
    return exactcg.audit(*sorted((root / "proofs" / "claims").glob("paper-*.csv")))


def test_the_papers_30_rows(paper):
    assert [row.dim for row in paper.rows] == [4] * 15 + [6] * 15
    names = ["order", "group", "distance", "radii", "bound", "optimality"]
    assert all([(c.name, c.verdict) for c in row.checks] == [(n, "certified") for n in names] for row in paper.rows)


def test_the_remarks_on_the_paper(paper):
    def rows_with(words):
        return [(row.dim, row.points) for row in paper.rows for remark in row.remarks if words in remark]

    assert rows_with("is rounded, where most") == [(4, 50), (4, 800)]
    assert rows_with("spans only 5 of the 6") == rows_with("spans only") == [(6, 10)]
    assert rows_with("attain the optimum") == [(4, 20), (4, 50), (4, 200), (6, 10), (6, 20), (6, 40), (6, 300)]


def test_every_figure_of_the_r4_table_is_refuted_when_it_is_two_units_off(root, table):
    with open(root / "proofs" / "claims" / "paper-r4.csv") as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
    wrong = [(row, cell, step) for row in rows for cell in ("distance", "radii", "bound") for step in (-2, 2)]

    def line(row, cell, step):
        first, *rest = row[cell].split()
        changed = {**row, cell: " ".join([str(Decimal(first) + step * Decimal("0.001")), *rest])}
        return ",".join(f'"{value}"' for value in changed.values())

    found = exactcg.audit(table(",".join(rows[0]), *(line(*change) for change in wrong)))
    assert [faults(row) for row in found.rows] == [{cell: "r"} for _, cell, _ in wrong]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("4,100", {}),
        ("4,10,1.225", {}),
        ("4,10,1.224", {}),
        ("4,100,0.469", {"distance": "r", "optimality": "r"}),
        ("4,100,0.450", {"distance": "r", "optimality": "r"}),
        ("4,20,0.96", {}),
        ("4,20,0.9600", {"distance": "r", "optimality": "r"}),
        ("4,20,-0.959", {"distance": "r", "optimality": "r"}),
        # The edges of a printed figure are decided exactly: the true values here are 3/2 and 1.
        ("8,9,1.500,,,(1 2 3 4)", {}),
        ("8,9,1.499,,,(1 2 3 4)", {"distance": "r"}),
        ("8,9,1.4999999999999999999999999999999999999999,,,(1 2 3 4)", {"distance": "r"}),
        ("2,6,1", {}),
        ("4,8,1,,,(1 3)", {"distance": "u"}),
        ("4,8,3,,,(1 3)", {"distance": "r"}),
        ("4,10,sqrt(3/2)", {}),
        ("4,20,sqrt((5-sqrt(5))/3)", {}),
        ("2,7,2*sin(pi/7)", {}),
        ("2,1000,2*sin(pi/1000)", {}),
        ("4,10,sqrt(3/2)+1/10^60,,,(1 3)", {"distance": "r"}),
        # Groups, by their structure.
        ("4,100,,,Z4 x Z25,,,cyclic", {}),
        ("4,100,,,Z5 x Z5 x Z4,(0 20) (5 10)", {}),
        ("4,100,,,Z100,(0 20) (5 10)", {"group": "r"}),
        ("4,100,,,Z100", {"group": "r", "optimality": "r"}),
        ("4,100,,,Z99", {"group": "r", "optimality": "r"}),
        ("6,300,0.585,,Z300", {}),
        ("6,300,0.585,,Z5 x Z60", {}),
        # Generators: any optimal ones will do.
        ("4,128,0.406,,,(-35 1)", {}),
        ("4,128,0.406,,,(1 12)", {}),
        ("4,128,,,,(2 22)", {"order": "r", "optimality": "r"}),
        ("6,1000,0.397,,,(1 626 570)", {"optimality": "r"}),
        ("4,100,0.468,,,(0 20) (5 10),,cyclic", {"family": "r", "optimality": "r"}),
        ("4,100,0.461,,,(1 44),,cyclic", {}),
        ("4,100,0.461,,,(1 44)", {"optimality": "r"}),
        ("8,20,1.289,,,(1 2 6 9),,rotation", {}),
        ("8,20,1.289,,,(1 2 6 9)", {"optimality": "r"}),
        ("5,50,0.820,,,(1 7 25)", {}),
        # Radii: some optimal unit vector must match.
        ("4,100,,0.653 0.757,,(0 20) (5 10)", {"radii": "r"}),
        ("4,100,,0.653 0.757", {}),
        ("4,100,,0.600 0.800", {"radii": "r", "optimality": "r"}),
        ("4,100,,0.757 1.653,,(0 20) (5 10)", {"radii": "r"}),
        ("4,100,,-0.757 0.653,,(0 20) (5 10)", {"radii": "r"}),
        ("4,4,1.632,0.816 0.577 0.000,,(1 2 2)", {}),
        ("4,4,1.632,0.816 0.400 0.416,,(1 2 2)", {}),
        ("4,4,1.632,0.816 0.000 0.577,,(1 2 2)", {}),
        ("4,4,1.632,0.820 0.400 0.409,,(1 2 2)", {"radii": "r"}),
        ("6,300,,0.585 0.498 0.639,,(0 0 60) (25 30 30)", {}),
        ("6,300,,0.585 0.573 0.573,,(0 0 60) (25 30 30)", {}),
        ("6,300,,0.585 0.639 0.498,,(0 0 60) (25 30 30)", {}),
        ("6,300,,0.585 0.641 0.496,,(0 0 60) (25 30 30)", {"radii": "r"}),
        ("8,9,,0.500 0.500 0.500 0.500,,(1 2 3 4)", {}),
        ("8,9,,0.499 0.500 0.500 0.500,,(1 2 3 4)", {"radii": "r"}),
        ("4,10,,equal,,(1 3)", {}),
        ("4,10,,equal", {}),
        ("4,128,,equal,,(1 11)", {"radii": "r"}),
        ("4,16,,equal", {"radii": "r", "optimality": "r"}),
        ("3,4,,sqrt(2/3) sqrt(1/3),,(1 2)", {}),
        ("3,4,,sqrt(1/3) sqrt(2/3),,(1 2)", {"radii": "r"}),
        ("3,7,,1 0,,(1 0)", {}),
        ("3,4,,0/1 1/1,,(1 2)", {"radii": "r"}),
        ("3,4,1.0,0/1 1/1,,(1 2),,,achieved", {"distance": "r", "radii": "r"}),
        ("4,4,,0/1 1.0 0/1", {"radii": "r", "optimality": "r"}),
        # The bound is the paper's formula, where that has a value.
        ("4,100,,,,,0.476", {}),
        ("4,100,,,,,0.470", {"bound": "r"}),
        ("5,50,,,,,0.9", {"bound": "u"}),
        # An achieved distance is one that is reached.
        ("6,1000,0.397,,,(1 626 570),,,achieved", {}),
        ("6,1000,0.3979,,,(1 626 570),,,achieved", {"distance": "r"}),
        ("4,128,0.300,,,(1 11),,,achieved", {}),
        ("4,128,0.406,0.650 0.759,,(1 11),,,achieved", {}),
        ("4,128,0.378,0.707 0.707,,(1 11),,,achieved", {}),
        ("4,128,0.406,0.707 0.707,,(1 11),,,achieved", {"distance": "r"}),
        ("4,128,0.406,equal,,(1 11),,,achieved", {"distance": "r"}),
        ("4,128,0.300,0.707 0.607,,(1 11),,,achieved", {"distance": "r", "radii": "r"}),
        ("4,8,sqrt(2-7*sqrt(2)/25),3/5 4/5,,(1 3),,,achieved", {}),
        ("4,128,0.406,0.6 0.8,,(1 11),,,achieved", {"distance": "u"}),
        ("4,128,0.406,0.600 0.800,,(1 11),,,achieved", {"distance": "r"}),
        ("4,128,0.382,0.600 0.800,,(1 11),,,achieved", {}),
        ("4,128,0.400,,,,,,achieved", {}),
        ("4,128,0.410,,,,,,achieved", {"distance": "r"}),
        ("4,128,0.300,,Z2 x Z64,,,,achieved", {"group": "u"}),
        ("4,128,0.300,,,(2 22),,,achieved", {"order": "r", "distance": "u"}),
    ],
)
def test_cells(judged, line, expected):
    assert faults(judged(line)) == expected


def test_squared_distances_and_another_modulus(judged):
    assert faults(judged("4,10,3/2", "n,M,d^2")) == faults(judged("6,20,1.538", "n,M,d^2")) == {}
    assert faults(judged("4,10,1.224,(1 3)", "n,M,d^2,generators")) == {"squared_distance": "r"}
    assert faults(judged("4,100,20,(0 4) (1 2),0.468", "dim,points,modulus,generators,distance")) == {}


def test_a_refutation_carries_its_evidence(judged):
    (check,) = judged("6,1000,0.397,,,(1 626 570)").faults
    assert "(1 374 445)" in check.evidence
    assert "0.397854582355" in check.evidence
    assert "0.397742135931" in check.evidence
    assert "0.468029" in judged("4,100,0.469,,,(0 20) (5 10)").faults[0].evidence


def test_past_the_budget_only_optimality_is_undecided(judged):
    row = judged("4,100,0.468,0.757 0.653,Z5 x Z20,(0 20) (5 10),0.476", budget=1)
    assert (row.verdict, faults(row)) == ("undecided", {"optimality": "u"})
    assert "--budget" in row.faults[0].evidence
    assert judged("4,100,0.469,,,(0 20) (5 10)", budget=1).verdict == "refuted"
    assert faults(judged("4,100,0.468", budget=1)) == {"distance": "u", "optimality": "u"}


def test_cells_are_decided_where_the_distance_is_only_enclosed(judged):
    generator = [pow(7, j, 20011) for j in range(7)]
    code = exactcg.evaluate(20011, [generator])
    radii = [f"{float(radius):.4f}" for radius in code.radii]

    def line(radii, claim):
        return f"14,20011,{code.decimal(5)},{' '.join(radii)},,({' '.join(map(str, generator))}),,,{claim}"

    assert not code.exact
    assert faults(judged(line(radii, "optimum"))) == {"optimality": "r"}
    assert faults(judged(line(radii, "achieved"))) == {}
    assert faults(judged(line(radii[::-1], "optimum"))) == {"radii": "r", "optimality": "u"}
    assert faults(judged(line(radii[::-1], "achieved"))) == {"distance": "r"}


@pytest.mark.parametrize("cell", ["1/(sqrt(2)-sqrt(2))", "sqrt(1-sqrt(2))", "abc"])
def test_a_cell_that_is_no_number_names_its_place(run, table, cell):
    code, _, err = run("audit", table("dim,points,distance", "4,10,1.224", f"4,10,{cell}"))
    assert code == 2
    assert "claims.csv, line 3" in err


def test_json_output_audits_back(run, tmp_path):
    commands = [
        ("search", "-M", 18, "-n", 5),
        ("evaluate", "--modulus", 128, "--generator", "1,12", "--radii", "equal"),
    ]
    for number, command in enumerate(commands):
        (tmp_path / f"{number}.json").write_text(json.dumps(run(*command, "--json")[1]))
    assert exactcg.audit(tmp_path / "0.json", tmp_path / "1.json").counts["certified"] == 2


@pytest.mark.parametrize(
    "lie",
    [
        lambda group, limits: lp.best_vertex(group, [[-9, 1]]),
        lambda group, limits: lp.best_vertex(Group.of(128, [[1, 1]]), limits),
        lambda group, limits: replace(lp.best_vertex(group, limits), value=arb(0)),
        lambda group, limits: replace(lp.best_vertex(group, limits), value=arb(0), elements=[(0, 0)]),
    ],
)
@pytest.mark.parametrize(("distance", "wrong"), [("0.378", "refuted"), ("0.400", "certified")])
def test_a_lying_lp_gives_no_false_verdict_on_radii(judged, monkeypatch, lie, distance, wrong):
    monkeypatch.setattr(boxes, "best_vertex", lie)
    with suppress(exactcg.InternalError):
        assert judged(f"4,128,{distance},0.707 0.707,,(1 11),,,achieved").verdict != wrong
