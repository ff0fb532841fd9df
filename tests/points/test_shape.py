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
        (np.ones(20), "column 5 holds weights"),
        (np.linspace(0.1, 0.9, 20), "column 5 holds weights"),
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
