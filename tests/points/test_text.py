import json

import numpy as np
import pytest

from exactcg.points import read_points

SQUARE = [[6, 8], [-8, 6], [-6, -8], [8, -6]]
PLAIN = "0.6 0.8\n-0.8 0.6\n-0.6 -0.8\n0.8 -0.6\n"


def each_line(pattern, text=PLAIN):
    return "".join(pattern.format(*line.split(), i=i) + "\n" for i, line in enumerate(text.splitlines()))


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        *(each_line(each) for each in ("{}\t{}", "{},{}", " {} , {},", "{};{};", '"{}","{}"', "{} {} ! a point\n")),
        *(each_line(each) for each in ("{}D0 {}d+00", "{}Q0 {}E-0", "{}+000 {}-000", "{}*^0 {}", "{} {}% x")),
        *(each_line(each) for each in ("({}, {})", "[{} {}]", "{{{}, {}}},", "(np.float64({}), np.float64({}))")),
        *(each_line(each).replace(".", ",") for each in ("{};{}", "{}\t{}", "{} {}")),
        each_line('"{}";"{}"').replace(".", ",").replace(";", ","),
        "# a\n% b 1 2\n! c\n// d\n\n" + PLAIN,
        PLAIN.replace("-", "−").replace(" ", "\u00a0"),
        PLAIN.replace("0.", "."),
        *(f"% {title}\n{PLAIN}" for title in ("Phase modulation", "point set", "2 bits", "constant weight")),
        PLAIN.replace("\n", "\r\n").encode("utf-16"),
        PLAIN.replace("\n", "\r").encode("utf-8-sig"),
        "X = [0.6 0.8; -0.8 0.6; -0.6 -0.8; 0.8 -0.6];",
        f"X = [\n{PLAIN}];",
        str(np.array(SQUARE) / 10),
        repr(np.array(SQUARE, np.float32)),
        json.dumps(SQUARE, indent=1),
        str(SQUARE).replace("[", "{").replace("]", "}"),
    ],
)
def test_spellings_of_one_table(saved, reads_as, text):
    assert reads_as(saved(text), SQUARE).notes == ()


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        ("x y\n" + PLAIN, ["line 1 is a header"]),
        ("X =\n\n" + PLAIN, ["line 1 is a header"]),
        ("M points in dimension n\n" + PLAIN, ["line 1 is a header"]),
        (
            ",0,1,2,3\n0,6,-8,-6,8\n1,8,6,-8,-6",
            ["line 1 is a header", "column 1 numbers the coordinates", "points as columns"],
        ),
        ("I Q\n" + PLAIN, ["line 1 is a header"]),
        ("4 points in 2 dimensions\nx1 x2\n" + PLAIN, ["line 1 is a header", "line 2 is a header"]),
        ('"first axis","second axis"\n' + each_line("{},{}"), ["line 1 is a header"]),
        (",0,1\n" + each_line("{i},{},{}"), ["line 1 is a header", "column 1 numbers the points"]),
        ('"","V1","V2"\n' + each_line('"{i}",{},{}'), ["line 1 is a header", "column 1 numbers the points"]),
        ("0,1\n" + each_line("{},{}"), ["line 1 is a header"]),
        *((f"{counts}\n{PLAIN}", ["line 1 gives the counts"]) for counts in ("4", "4 2", "2 4")),
        (each_line("P{i} {} {}"), ["column 1 holds labels"]),
        (each_line("{i}: ({}, {})"), ["column 1 numbers the points"]),
        ("x,y,name\n" + each_line("{},{},p{i}"), ["line 1 is a header", "column 3 holds labels"]),
        ("x y weight\n" + each_line("{} {} 7"), ["line 1 is a header", "column 3 holds weights"]),
        ("# x y weight\n" + each_line("{} {} 7"), ["column 3 holds weights"]),
    ],
)
def test_what_is_no_coordinate_is_noted(saved, reads_as, text, notes):
    assert list(reads_as(saved(text), SQUARE).notes) == notes


@pytest.mark.parametrize(
    "text",
    [
        "0,1\n1,0\n-0,-1",
        "0,1\n1,0\n0,-1\n-1,0",
        "0,1\n0.866,-0.5\n-0.866,-0.5",
        "0 1 2\n1 2 0\n2 0 1",
        "3 2\n-2 3\n-3 -2\n2 -3",
    ],
)
def test_a_first_point_that_looks_like_a_header_stays(saved, text):
    points = read_points(saved(text))
    assert (len(points.rows), points.notes) == (text.count("\n") + 1, ())


@pytest.mark.parametrize(
    "text",
    [
        "0.6+0.8i\n-0.8+0.6i\n-0.6-0.8i\n0.8-0.6i",
        " (6e-1+8e-1j)\n (-8e-1+6e-1j)\n (-6e-1-8e-1j)\n (8e-1+-6e-1j)",
        "   6 + 8i  -8 + 6i  -6 - 8i   8 - 6i",
        "[ 6. +8.j -8. +6.j -6. -8.j\n  8. -6.j]",
        "[(6+8j), (-8+6j), (-6-8j), (8-6j)]",
        "{6 + 8 I, -8 + 6 I, -6 - 8*I, 8 - 6 I}",
    ],
)
def test_complex_entries_are_pairs(saved, reads_as, text):
    assert reads_as(saved(text), SQUARE).notes == ("complex numbers as pairs Re, Im",)


def test_real_and_imaginary_entries_among_complex_ones(saved):
    assert read_points(saved("1 i\n-i 1\n-1 -1j\n")).rows == [[1, 0, 0, 1], [0, -1, 1, 0], [-1, 0, 0, -1]]


def test_figures_are_kept_exactly_and_placed(saved):
    points = read_points(saved("# two points\n0.1234567890123456789012345 1\n\n-1 0.25-100\n"))
    assert points.rows == [[1234567890123456789012345 * 10**77, 10**102], [-(10**102), 25]]
    assert [points.place(0), points.place(1)] == ["line 2", "line 4"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", ": it holds no points"),
        ("x y\n", ": it holds no points"),
        ("0.5", ": it holds one number"),
        ("O.6 0.8\n" + PLAIN, ", line 1: 'O.6' is not a number"),
        ("l 0\n" + PLAIN, ", line 1: 'l' is not a number"),
        ("0.6x 0.8x\n" + PLAIN, ", line 1: '0.6x' is not a number"),
        ("NaN NaN\n" + PLAIN, ", line 1: 'NaN' is not a finite number"),
        (PLAIN + "x y", ", line 5: 'x' is not a number"),
        (PLAIN + "-inf 0", ", line 5: '-inf' is not a finite number"),
        (PLAIN + "0 -1.#IND", ", line 5: '-1.#IND' is not a number"),
        (PLAIN + "#N/A 0.5", ", line 5: '#N/A' is not a number"),
        (PLAIN + "#VALUE! 0.5", ", line 5: '#VALUE' is not a number"),
        (PLAIN + "1-100 0", ", line 5: '1-100' is not a number"),
        (PLAIN + "1e999999999 0", ", line 5: '1e999999999' is out of range"),
        (PLAIN + "1" * 5000 + " 0", "more than 1,000 digits"),
        (PLAIN + "1", ": line 5 has 1 entry, and line 1 has 2"),
        ("1,0,0\n0,,1\n", ", line 2: a number is missing"),
        ("5\n" + PLAIN, "does not count the 4 by 2 numbers"),
        ("theta phi\n" + PLAIN, "line 1 names an angle, 'theta'"),
        ("# theta, phi\n" + PLAIN, "names an angle"),
        ("1,000 0\n707 707\n0 1,000", "may mark thousands or decimals"),
        ("[[1, 0], [0, 1]", "'[' is never closed"),
        ("[[1, 0],\n ...,\n [0, 1]]", ", line 2: '...,' stands outside"),
        ("[[1, 0], [0, 1]]\n[[1, 0], [0, 1]]", "several lists of rows"),
        ("(1,0) (0,1)\n(0,1) (1,0)", "several pairs of brackets"),
        ("M,n,distance\n100,4,0.468\n200,4,0.3", "`exactcg audit`"),
        ("\\begin{tabular}{cc}", "`exactcg audit`"),
        (b"\x00\x01\x02\x00\x00\xff", "not a text file"),
    ],
)
def test_a_fault_is_named_with_its_place(saved, refusal, text, cause):
    path = saved(text)
    message = refusal(path)
    assert message.startswith(str(path))
    assert cause in message


def test_other_files_are_sent_to_their_commands(root, refusal, tmp_path):
    assert "`exactcg verify`" in refusal(root / "proofs/certificates/optimum-all-n4-M10.cert")
    assert "`exactcg audit`" in refusal(root / "proofs/data/atlas.csv")
    assert "cannot be read" in refusal(tmp_path)
    assert "cannot be read" in refusal(tmp_path / "none.txt")
