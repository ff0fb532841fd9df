"""Whole files: the same claims in every format, and a named cause for every refusal."""

import hashlib
import json
import random
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from exactcg.checker.errors import InputError
from exactcg.tables import limits, reading
from exactcg.tables.decoding import read_text

FIXTURES = Path(__file__).parent / "fixtures"
SAMPLES = sorted(FIXTURES.iterdir())


def read_claims(path, **options):
    return reading.read(path, **options).sources[0]


@pytest.fixture
def read(tmp_path):
    def read(content, ending="csv", **options):
        path = tmp_path / f"t.{ending}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_claims(path, **options)

    return read


def content(source):
    return [replace(claim, place="") for claim in source.claims]


def tabular(rows, caption=""):
    body = r" \\ ".join(rows)
    return rf"\begin{{table}}\begin{{tabular}}{{c}}{body}\end{{tabular}}\caption{{{caption}}}\end{{table}}"


def test_the_plain_form():
    path = FIXTURES / "plain.csv"
    source = read_claims(path)
    claim = source.claims[1]
    assert (claim.place, claim.points, claim.dim) == (f"{path}, line 3", 100, 4)
    assert (claim.group, claim.generators, claim.modulus) == ((5, 20), ((0, 20), (5, 10)), None)
    assert (claim.family, claim.claim) == ("all", "optimum")
    assert [figure.text for figure in (claim.distance, *claim.radii, claim.bound)] == [
        "0.468",
        "0.757",
        "0.653",
        "0.476",
    ]
    assert (source.sha256, source.unchecked) == (hashlib.sha256(path.read_bytes()).hexdigest(), ())


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_every_habit_gives_the_same_claims(read, path, encoding):
    data = path.read_text("utf-8").replace("\n", "\r\n").encode(encoding)
    expected = content(read_claims(FIXTURES / "plain.csv"))
    assert content(read(data, path.suffix[1:])) == content(read(data, "txt")) == expected


@pytest.mark.parametrize(
    ("name", "lines", "unchecked"),
    [
        ("article.tex", [26, 27, 30, 33], ["line 17: the table is not checked", "line 13: the figures in"]),
        ("long.tex", [6, 7, 8, 10], ["line 5: the row 'continued overleaf'", "line 9: the row '...'"]),
        ("notes.md", [13, 14, 16, 22], ["line 3: the table is not checked", "line 29: the figures in"]),
        ("rows.json", [5, 6, 8, 9], ["line 1: the key 'author'", "line 5: column 'log'"]),
        ("continental.csv", [6, 8, 10, 11], []),
        ("unicode.tsv", [2, 3, 4, 5], ["line 1: column 'Seconds'"]),
    ],
)
def test_places_and_what_is_passed_over(name, lines, unchecked):
    source = read_claims(FIXTURES / name)
    assert [int(claim.place.split()[-1]) for claim in source.claims] == lines
    assert all(part in sentence for part, sentence in zip(unchecked, source.unchecked, strict=True))


@pytest.mark.parametrize("dim", [4, 6])
def test_the_published_tables(dim):
    source = read_claims(Path(__file__).parents[2] / f"proofs/claims/paper-r{dim}.csv")
    assert [claim.points for claim in source.claims] == [10, 20, 30, 40, 50, *range(100, 1001, 100)]
    assert {(claim.dim, len(claim.radii)) for claim in source.claims} == {(dim, dim // 2)}


def test_the_result_of_a_search_is_a_claim(read):
    row = {"points": 18, "dim": 5, "family": "cyclic", "modulus": 18, "signs": 1, "distance": "1." + "2" * 40}
    row |= {"group": [18], "generators": [[2, 4, 9]], "radii": ["0.6", "0.6", "0.5"], "bound": None, "ties": [{}]}
    (claim,) = read(json.dumps(row, indent=1), "json").claims
    assert (claim.dim, claim.family, claim.modulus, claim.bound) == (5, "cyclic", None, None)
    assert claim.distance.unit == Fraction(1, 10**40)
    assert len(read(f"{json.dumps(row)}\n{json.dumps(row)}\n", "jsonl").claims) == 2


def test_optional_columns(read):
    text = "M,mod,signs,gen,radii,d^2,claim,family\n2^100,2^{50},1,(1 2 2^49),Equal,3/2,Achieved,\n"
    (claim,) = read(text, family="cyclic").claims
    assert (claim.points, claim.modulus, claim.dim, claim.radii) == (2**100, 2**50, 5, "equal")
    assert (claim.squared_distance.value, claim.claim, claim.family) == (Fraction(3, 2), "achieved", "cyclic")


@pytest.mark.parametrize(
    ("text", "ending", "options", "dims"),
    [
        ("points\n10\n", "csv", {"dim": 3}, [3]),
        ("```csv\nn,M,note\n4,10,a\n,,b\n```\n", "csv", {}, [4]),
        ("In ℝ⁵, by Jos".encode() + b"\xe9\nM,d\n10,1\n", "csv", {}, [5]),
        ("# n, M\n4,10\n", "csv", {}, [4]),
        ("Codes in R^3\nn,M,radii\n4,10,.6 .8\n,10,.6 .8\n", "csv", {}, [4, 4]),
        ("M,gen\n10,(1 5)\n", "csv", {"dim": 3}, [3]),
        ("M,d\nn = 3\n10,1\n\nn = 5\nd,M\n1,10\n", "csv", {}, [3, 5]),
        ("Códigos\nM;Größe;dim\n10;1;4\n".encode("latin-1"), "csv", {}, [4]),
        (tabular(["M & gen", "10 & (1 3)"], "$R^4$ and $R^6$"), "tex", {}, [4]),
        (tabular(["M & d", "10 & 1"], "R^3") + tabular(["M & d", "10 & 1"], "R^5"), "tex", {}, [3, 5]),
        (tabular(["n & M", "& 10", r"\multirow{-2}{*}{3} & 12"]), "tex", {}, [3, 3]),
        (tabular([r"M & \multicolumn{2}{c}{radii}", "10 & .6 & .8"]), "tex", {}, [4]),
        ('{"R^3": [{"M": 10}], "R^5": [{"M": 10}]}', "json", {}, [3, 5]),
    ],
)
def test_where_the_dimension_comes_from(read, text, ending, options, dims):
    assert [claim.dim for claim in read(text, ending, **options).claims] == dims


def test_a_merged_order_may_head_two_codes(read):
    rows = ["M & group & gen", r"\multirow{2}{*}{20} & Z20 & (3 4)", "& Z2xZ10 & (10 0) (2 2)"]
    assert [claim.group for claim in read(tabular(rows), "tex").claims] == [(20,), (2, 10)]


def test_a_title_may_narrow_the_claim(read):
    (claim,) = read(tabular(["M & d", "10 & 1"], "Best known cyclic codes in R^4"), "tex").claims
    assert (claim.claim, claim.family) == ("achieved", "cyclic")


REFUSED = {
    "csv": {
        "": "no claims",
        "dim,points\n": "no claims",
        "n,d,radii\n10,1.2,.6 .8\n": "if it is the number of points",
        "points\n10\n": "line 2: the dimension is not known",
        "n,M,d\n4,10,1.2\n4,20,O.9\n": "line 3, column 'd': cannot read 'O.9'",
        "n,M,d\n4,,1.2\n": "line 2, column 'M': the number of points is missing",
        "n,M,d\n4,10,1,224\n": "line 2: the row has 4 cells",
        "n;M\n4;1,000\n": "column 'M': '1,000' is ambiguous",
        "n;M;d\n4;10.000;0.1\n": "ambiguous",
        "n,M,points\n4,10,10\n": r"'M' \(column 2\) and 'points' \(column 3\), have one meaning",
        "M,r1,r3\n10,.6,.8\n": "not numbered",
        "M,r1,r2\n10,,.8\n": "a cell is empty",
        "n,M\n4,1\n": "at least 2",
        "n,M\n0,5\n": "at least 1",
        "n,M\n257,5\n": "from 1 to 256",
        "n,M\n1,3\n": "room for 2",
        "n,M,family\n5,10,rotation\n": "even dimension",
        "n,M,family\n4,10,dihedral\n": "family must be",
        "n,M,claim\n4,10,best\n": "claim must be",
        "n,M,gen\n5,10,(1 3)\n": "needs 3 to 5 entries",
        "n,M,gen\n3,10,(1 3)\n": "entry 3 is on a sign line",
        "n,M,gen,signs\n4,10,(1 5),2\n": "2 sign lines do not fit",
        "M,radii,gen\n10,.6 .8,(1 2 3)\n": "2 radii, but a generator has 3",
        "n,M\n,10\n3,12\n": "line 2.*none above it",
        "M,gen\n10,(1 3)\n,(3 1)\n": "or give another code",
        "M,n\n#REF!,4\n": "line 2, column 'M'",
        'n,M,note\n4,10,"\n4,20,x\n': "line 2: a quotation mark is never closed",
        'n,M,note\n4,10,"\n4,20,"\n': "takes the next row",
        "n,M" + ",x" * 2000: "columns, which is the limit",
        "n,M\n4," + "1" * 200_000: "limit",
        "M,n\0\n10,4\n": "zero bytes",
        "%PDF-1.5": "PDF",
        "PK\x03\x04": "not a readable xlsx",
    },
    "md": {"|n|M|\n|-|-|\n|4|10|1.2|\n": "line 3: the row has 3 cells"},
    "tex": {
        r"\begin{tabular}{cc} n & M \\ 4 & 10": "never ends",
        tabular(["n & M", "4 & {10"]): "braces",
        tabular(["M & d", r"10 & \mystery"], "R^4"): "mystery",
        tabular(["M & gen", "10 & (1 5)"], "R^3 and R^4"): "dimension may be",
        tabular(["M & time", "10 & 1"], "R^4"): "no claims.*not checked",
        tabular([r"\multicolumn{99999}{c}{M}"]): "columns",
        tabular(["d & R^2 & Cyclic", "0.7 & 8 & 0.5"], "Codes"): "no column gives the points of column 'd'",
        r"\input{table}": "'table' is not read",
        r"\def\a{x\b\b}\def\b{x\a\a}\a": "tokens from macros",
        r"\begin{center}" * 99: "nested environments",
    },
    "json": {
        '[{"M": 10,\n "n": }]': "line 2, column 7",
        '{"M": 10, "M": 12}': "occurs twice",
        '[{"M": 10, "n": 4}, 5]': "row 2",
        '[{"M": 10, "n": 4}, {}]': "number of points is missing",
        '[{"M": 10, "n": 4}, {"M": null}]': "number of points is missing",
        '{"M": true, "n": 4}': "column 'M'",
        '{"M": 10, "n": 4, "d": NaN}': "column 'd'",
        "[" * 100_000: "nesting",
    },
}


@pytest.mark.parametrize(
    ("ending", "text", "cause"),
    [(ending, *case) for ending, cases in REFUSED.items() for case in cases.items()],
    ids=lambda text: ascii(text[:30]),
)
def test_a_refusal_names_the_file_and_the_cause(read, ending, text, cause):
    with pytest.raises(InputError, match=rf"t\.{ending}\b.*{cause}"):
        read(text, ending)


@pytest.mark.parametrize("text", ["n,M\n4,10\n", "In R^4\nM,d\n10,1\n"])
def test_a_contradicted_dimension_is_refused(read, text):
    with pytest.raises(InputError, match="dimension 4, but dimension 6 was asked for"):
        read(text, dim=6)


@pytest.mark.parametrize("limit", ["FILE_BYTES", "ROWS", "CELLS"])
@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_limits_hold_in_every_format(monkeypatch, limit, path):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(InputError, match="which is the limit"):
        read_claims(path)


@pytest.mark.parametrize("reader", [read_claims, read_text])
@pytest.mark.parametrize("name", ["missing.csv", "", "a\0b"])
def test_a_path_that_cannot_be_read(tmp_path, reader, name):
    with pytest.raises(InputError, match="cannot be read"):
        reader(tmp_path / name)


def test_the_import_is_light():
    code = "import sys, exactcg.tables; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"openpyxl", "markdown_it", "numba", "cvxpy", "sympy"} & set(modules)


def damage(data, chance):
    """Cut, repeat, flip and insert a few pieces."""
    pieces = (
        b"""{ } [ ] ( ) \\ \\\\ & | " , ; # % $ ^ _ - / 0 \n \xff 1e999 \\def \\sqrt \\multirow{-9}{*} \\end{tabular}"""
    )
    for _ in range(chance.randint(1, 4)):
        start, other = chance.randrange(len(data) + 1), chance.randrange(len(data) + 1)
        options = [b"", chance.randbytes(1), chance.choice(pieces.split(b" ")), data[other : other + 30]]
        data = data[:start] + chance.choice(options) + data[start + chance.choice([0, 0, 1, 1, 5, 40]) :]
    return data


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_a_damaged_file_is_read_or_refused(read, path):
    chance, outcomes = random.Random(1), set()
    for _ in range(200):
        try:
            outcomes.add(
                all(claim.points > 1 for claim in read(damage(path.read_bytes(), chance), path.suffix[1:]).claims)
            )
        except InputError as error:
            outcomes.add(str(error).isprintable() and "refused")
    assert outcomes == {True, "refused"}


def test_a_written_table_reads_back(read):
    head = ["$n$", "$M$", r"$d_{\min}$", "radii", "group", "generators", "bound", "family", "claim"]
    row = ["3", "20", "0.123456789012", "0.600000000000 0.800000000000", r"$\mathbb{Z}_{2}\times\mathbb{Z}_{10}$"]
    row += ["(0 10) (2 0)", "", "all", "optimum"]
    latex = read(tabular([" & ".join(head), " & ".join(row)]), "tex")
    markdown = read("".join(f"| {' | '.join(cells)} |\n" for cells in (head, ["---"] * 9, row)), "md")
    assert content(latex) == content(markdown) == content(read(f"{','.join(head)}\n{','.join(row)}\n"))
    assert (latex.claims[0].group, latex.claims[0].bound, latex.unchecked) == ((2, 10), None, ())
