from itertools import permutations, product

import numpy as np
import pytest

from exactcg.points import read_points

QAM = np.array(list(product([-3, -1, 1, 3], repeat=2)))
BITS = np.array(list(product([0, 1], repeat=5)))[:20]


@pytest.mark.parametrize("radius", [1, 0.01, 37.5])
@pytest.mark.parametrize("moved", [0, 1e-3, 0.3])
def test_rows_and_columns_at_any_radius_with_one_point_moved(code, reads_as, radius, moved):
    code[3] += moved
    assert reads_as(code * radius, code).place(2) == "row 3"
    points = reads_as(code.T * radius, code)
    assert (points.notes, points.place(2)) == (("points as columns",), "column 3")


def test_fewer_points_than_dimensions(reads_as):
    few = np.linalg.qr(np.random.default_rng(2).normal(size=(8, 3)))[0].T
    for radius in (1, 3):
        reads_as(few * radius, few)
        reads_as(few.T * radius, few)


def test_coordinates_of_one_power_are_not_taken_for_points(reads_as, refusal):
    reads_as(QAM, QAM)
    assert "--dim 16 for 2 points as rows, or --dim 2 for 16 points as columns" in refusal(QAM.T)
    reads_as(QAM.T, QAM, 2)
    assert "fits neither side" in refusal(QAM.T, 3)


def test_a_wide_table_on_two_spheres_needs_unit_length_or_dim(reads_as, refusal):
    orders = np.array(list(permutations([2, 3, 5])))
    assert "both the rows and the columns" in refusal(orders.T)
    reads_as(orders.T / 38**0.5, orders)
    reads_as(orders.T / 76**0.5, orders.T)
    reads_as(orders, orders)


def test_one_coordinate_a_line_needs_dim(code, saved, reads_as, refusal):
    path = saved(code.ravel(), header="a code")
    assert "one sphere with --dim 4, 8, 16, 20, 40" in refusal(path)
    assert reads_as(path, code, 4).place(2) == "lines 10 to 13"
    assert "80 coordinates do not make whole points with --dim 3" in refusal(path, 3)
    assert "one point" in refusal(path, 80)
    assert reads_as(saved(code.reshape(1, -1)), code, 4).place(1) == "columns 5 to 8"
    assert reads_as(code.ravel(), code, 4).place(1) == "rows 5 to 8"
    for counts in ("20", "80", "20 4", "4\n20"):
        assert "the counts" in reads_as(saved(code.ravel(), header=counts, comments=""), code, 4).notes[0]


def test_complex_arrays(code, reads_as, refusal):
    pairs = code[:, ::2] + 1j * code[:, 1::2]
    reads_as(pairs, code)
    reads_as(pairs.T, code)
    reads_as(pairs.ravel(), code, 4)
    reads_as(pairs[:, 0], code[:, :2])
    assert "must be even" in refusal(pairs.ravel(), 5)


@pytest.mark.parametrize(
    ("extra", "note"),
    [
        (np.arange(1, 21), "column 5 numbers the points"),
        (np.full(20, 1 / 20), "column 5 holds weights"),
        (np.linspace(0.5, 1.5, 20) * np.pi**2 / 10, "column 5 holds weights"),
        (np.arange(20) * 7 % 20, "column 5 holds labels"),
        (BITS, "columns 5 to 9 hold labels"),
    ],
)
def test_extra_columns_beside_unit_points_are_dropped(code, reads_as, extra, note):
    table = np.column_stack([code, extra])
    assert reads_as(table, code).notes == reads_as(table, code, 4).notes == (note,)
    reads_as(np.column_stack([extra, code]), code)
    reads_as(table.T, code)
    reads_as(table, table, table.shape[1])


@pytest.mark.parametrize("height", [np.ones(20), np.linspace(0.1, 0.9, 20), np.arange(20) % 2, 0.3 + np.arange(20) % 2])
def test_a_height_above_a_sphere_is_not_dropped_unasked(code, saved, reads_as, refusal, height):
    table = np.column_stack([code, height])
    assert "or --dim 5 for coordinates" in refusal(table)
    reads_as(table, code, 4)
    reads_as(saved(table, header="x1 x2 y1 y2 z", comments=""), table)


def test_rounded_weights_are_known_by_their_sum(reads_as):
    circle = np.round(np.exp(2j * np.pi * np.arange(64) / 64).view(float).reshape(-1, 2), 4)
    reads_as(np.column_stack([circle, np.full(64, 0.0156)]), circle)


@pytest.mark.parametrize("table", [list(product([0, 1], repeat=3)), list(product(range(4), repeat=2))])
def test_bits_and_levels_are_not_turned_into_a_few_long_points(reads_as, refusal, table):
    assert "the rows differ in length, and the columns may be the points" in refusal(table)
    assert read_points(table, len(table[0])).rows == list(map(list, table))


def test_short_figures_do_not_pass_for_unit_length(saved, reads_as):
    reads_as(saved(QAM / 10, fmt="%.1f"), QAM)


@pytest.mark.parametrize("dim", [None, 4])
def test_a_square_table_of_columns_that_do_not_span(reads_as, dim):
    rows = np.array([[1, 1, 1, 0], [1, -1, -1, 0], [-1, 1, -1, 0], [-1, -1, 1, 0]])
    reads_as(rows.T, rows, dim)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\t\t1\n\t1\t-1\n-1\t\t-1\n-1\t1\t\n", "line 1: a cell is empty"),
        ("v 1 1 1\nv 1 -1 -1\nv -1 1 -1\nf 1 2 3\n", "this is a mesh"),
        ("# azimuth elevation (deg)\n45 35.3\n-45 -35.3\n135 -35.3\n", "names an angle"),
    ],
)
def test_what_would_be_misread_is_refused(tmp_path, refusal, text, message):
    (tmp_path / "p.txt").write_text(text)
    assert message in refusal(tmp_path / "p.txt")


@pytest.mark.parametrize("radius", [1, 2])
def test_few_points_as_columns_with_idle_coordinates(reads_as, refusal, radius):
    rows = radius * np.array([[1, 1, 1, 0, 0], [1, -1, -1, 0, 0], [-1, 1, -1, 0, 0], [-1, -1, 1, 0, 0]])
    reads_as(rows.T, rows)
    assert "--dim 3 for 4 points as rows, or --dim 4 for 3 points as columns" in refusal(2 * radius * np.eye(4, 3))


@pytest.mark.parametrize("factor", [0.5, 1.1, 3])
def test_a_cube_with_one_point_scaled_stays_in_rows(factor):
    rows = np.array(list(product([1, -1], repeat=3))) * np.r_[factor, np.ones(7)][:, None]
    assert len(read_points(rows).rows) == 8


def test_a_list_that_goes_axis_after_axis(code, reads_as, refusal):
    assert "one sphere with --dim 4" in refusal(code.T.ravel())
    assert reads_as(code.T.ravel(), code, 4).place(2) == "point 3"


@pytest.mark.parametrize("header", ["20 points in R^4", "x (m), y (m), z (m), t (s)", "x y z t\n-- -- -- --"])
def test_more_headers(code, saved, reads_as, header):
    assert reads_as(saved(code, header=header, comments=""), code).notes[0] == "line 1 is a header"


def test_counts_with_a_distance_are_no_point(code, saved, reads_as):
    assert reads_as(saved(code, header="4 20 0.95 57.1", comments=""), code).notes == ("line 1 gives the counts",)


@pytest.mark.parametrize(("name", "scale"), [("points", 1), ("cloud", 0.3)])
def test_positive_points_are_not_passed_over_for_a_matrix(tmp_path, refusal, name, scale):
    np.savez(tmp_path / "p.npz", **{name: scale * np.arange(36).reshape(12, 3), "turn": -np.eye(3)})
    assert f"--array NAME: '{name}', 'turn'" in refusal(tmp_path / "p.npz")


def test_labels_hide_no_weights_and_take_no_coordinates(code, reads_as):
    points = reads_as(np.column_stack([code, np.full(20, 0.05), BITS]), code)
    assert points.notes == ("columns 6 to 10 hold labels", "column 5 holds weights")
    words = sorted(set(permutations([1, 1, 0, 0])))
    reads_as(np.column_stack([words, [9, 4, 7, 2, 5, 3]]), words)


def test_small_weights_do_not_hide_in_the_tolerance(reads_as):
    circle = np.exp(2j * np.pi * np.arange(1000) / 1000).view(float).reshape(-1, 2)
    reads_as(np.column_stack([circle, np.full(1000, 1e-3)]), circle)


def test_a_constant_column_is_a_coordinate_only_of_unit_points(code, reads_as, refusal):
    lifted = np.column_stack([code * 0.8, np.full(20, 0.6)])
    reads_as(lifted, lifted)
    assert "give --dim 4 for weights, or --dim 5 for coordinates" in refusal(2 * lifted)
    reads_as(2 * lifted, code, 4)
    assert "fits neither side" in refusal(code, 3)


@pytest.mark.parametrize(
    "rows",
    [
        np.eye(3),
        2 * np.eye(4),
        [[0, 1], [1, 0]],
        [[1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]],
        [[1, 2, 3, 4], [2, 3, 4, 1], [3, 4, 1, 2], [4, 1, 2, 3]],
        sorted(set(permutations([1, 1, 0, 0]))),
        [[0, 0], [1, 0], [1, 0], [-5, 2]],
    ],
)
def test_small_whole_numbers_stay_coordinates(rows):
    points = read_points(rows)
    assert (points.rows, points.notes) == (np.array(rows).tolist(), ())


@pytest.mark.parametrize("dim", [0, -1, 257, 2.0, "4", True])
def test_a_bad_dim(code, refusal, dim):
    assert refusal(code, dim) == "--dim must be a whole number from 1 to 256"


def test_the_limits(refusal):
    assert "limit is 256" in refusal(np.eye(257))
    assert "more than 4,194,304 numbers" in refusal(np.broadcast_to(1.0, (2**21 + 1, 2)))
