"""The loops that list frames, in integers (frames.md, section 6).

This is plain Python. `listing.py` has Numba compile it, and the tests run it both ways.
Every vector has WIDTH entries; with k planes, those after the first k are 0.
The norm of x is G[x], and its length is the square root of that.
"""

from typing import Any, NamedTuple

import numpy as np

from ..arithmetic.sines import Integers

WIDTH = 4
NORM, LENGTH, PRODUCT = range(WIDTH, WIDTH + 3)  # The columns of `partners_of` after the vector.
UNIT = 1 << 10  # Lengths are held in multiples of 1 / UNIT.

Vector = tuple[int, int, int, int]
Matrix = tuple[Vector, Vector, Vector, Vector]
ZERO: Vector = (0, 0, 0, 0)
AXES: Matrix = ((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1))


class Limits(NamedTuple):
    """What every frame obeys. `limits.py` works these out."""

    planes: int
    gram: Matrix
    adjugate: Matrix
    determinant: int
    least: int  # The index of the frame is from `least` to `most`.
    most: int
    squared_volume: int  # W = least^2 * det G. With two planes, 0 stands for it.
    total: int  # At least UNIT * S, and so UNIT times the sum of the lengths.
    shortest_first: int  # The first vector's norm is from `shortest_first` to `longest`,
    longest: int
    box: Vector  # and every vector has |x_l| <= box[l].
    slab: int  # At least |G(a, b)| for two different vectors.
    sideways: int  # At least UNIT^2 times the norm of the last vector's part in the others' span.
    walls: Integers  # The first vector has wall . x >= 0 for each.
    steps: Integers  # The q of each corner e,
    directions: Integers  # and its 64 R_e. So q A_e = steps[e] * G + directions[:, :, e].


def dot(a: Any, b: Any) -> int:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]


def times(matrix: Any, x: Vector) -> Vector:
    return dot(matrix[0], x), dot(matrix[1], x), dot(matrix[2], x), dot(matrix[3], x)


def inner(matrix: Any, a: Vector, b: Vector) -> int:
    return dot(times(matrix, a), b)


def combine(u: int, a: Vector, v: int, b: Vector) -> Vector:
    return u * a[0] + v * b[0], u * a[1] + v * b[1], u * a[2] + v * b[2], u * a[3] + v * b[3]


def row_of(array: Integers, i: Any) -> Vector:
    return array[i, 0], array[i, 1], array[i, 2], array[i, 3]


def as_array(rows: list[Any], width: int) -> Integers:
    array = np.empty((len(rows), width), np.int64)
    for i, row in enumerate(rows):
        for j, entry in enumerate(row):
            array[i, j] = entry
    return array


def normal(a: Vector, b: Vector, c: Vector) -> Vector:
    """The n with n . x = det(x, a, b, c) for all x."""
    m01 = a[0] * b[1] - a[1] * b[0]
    m02 = a[0] * b[2] - a[2] * b[0]
    m03 = a[0] * b[3] - a[3] * b[0]
    m12 = a[1] * b[2] - a[2] * b[1]
    m13 = a[1] * b[3] - a[3] * b[1]
    m23 = a[2] * b[3] - a[3] * b[2]
    return (
        c[1] * m23 - c[2] * m13 + c[3] * m12,
        c[2] * m03 - c[0] * m23 - c[3] * m02,
        c[0] * m13 - c[1] * m03 + c[3] * m01,
        c[1] * m02 - c[0] * m12 - c[2] * m01,
    )


def root(n: int) -> int:
    """The largest r with r^2 <= n. Floating point only makes the first guess."""
    r = int(float(n) ** 0.5)
    while r * r > n:
        r -= 1
    while (r + 1) * (r + 1) <= n:
        r += 1
    return r


def divide_up(top: int, bottom: int) -> int:
    return -(-top // bottom)


def within(matrix: Matrix, head: Vector, level: int) -> tuple[int, int]:
    """Lemma 7: the least and greatest x with F[head + x e_0] <= level. If none, low > high.

    F is the form of the matrix, and F[head + x e_0] = a x^2 + 2 b x + c.
    """
    a = matrix[0][0]
    b = dot(matrix[0], head)
    c = inner(matrix, head, head)
    centre = -b // a
    spare = level - ((a * centre + 2 * b) * centre + c)
    width = root(max(spare, 0) // a + 1)
    low = centre - width
    high = centre + width + 1
    while low <= high and (a * low + 2 * b) * low + c > level:
        low += 1
    while low <= high and (a * high + 2 * b) * high + c > level:
        high -= 1
    return low, high


def inside_walls(walls: Integers, head: Vector, low: int, high: int) -> tuple[int, int]:
    """The part of [low, high] where head + x e_0 has wall . vector >= 0 for every wall."""
    for w in range(len(walls)):
        slope = walls[w, 0]
        offset = dot(row_of(walls, w), head)
        if slope > 0:
            low = max(low, divide_up(-offset, slope))
        elif slope < 0:
            high = min(high, offset // -slope)
        elif offset < 0:
            return 1, 0
    return low, high


def shell(
    matrix: Matrix, least: int, most: int, start: Vector, end: Vector, walls: Integers
) -> Integers:
    """The x inside the walls with least <= F[x] <= most, and start_l <= x_l <= end_l for l > 0.

    They come in runs. A row (low, x_1, x_2, x_3, high) stands for every x_0 from low to high.
    """
    runs = []
    for x3 in range(start[3], end[3] + 1):
        for x2 in range(start[2], end[2] + 1):
            for x1 in range(start[1], end[1] + 1):
                head = (0, x1, x2, x3)
                low, high = within(matrix, head, most)
                low, high = inside_walls(walls, head, low, high)
                if low > high:
                    continue
                hole_low, hole_high = within(matrix, head, least - 1)
                if hole_low > hole_high:
                    runs.append((low, x1, x2, x3, high))
                    continue
                if low < hole_low:
                    runs.append((low, x1, x2, x3, min(high, hole_low - 1)))
                if hole_high < high:
                    runs.append((max(low, hole_high + 1), x1, x2, x3, high))
    return as_array(runs, WIDTH + 1)


def first_vectors(limits: Limits) -> Integers:
    """Every possible first vector, in runs. Inside the walls, no coordinate is negative."""
    return shell(limits.gram, limits.shortest_first, limits.longest, ZERO, limits.box, limits.walls)


def images_of(limits: Limits, a: Vector) -> Integers:
    """Column e is corner e's direction, times a."""
    images = np.zeros((WIDTH, len(limits.steps)), np.int64)
    for i in range(WIDTH):
        for j in range(WIDTH):
            for e in range(len(limits.steps)):
                images[i, e] += limits.directions[i, j, e] * a[j]
    return images


def may_be_orthogonal(steps: Integers, images: Integers, b: Vector, product: int) -> bool:
    """Lemma 5: G(a, b) and the A_e(a, b) are neither all positive nor all negative.

    It takes the images of a, and product = G(a, b). With no corners, the lemma does not apply.
    """
    lowest = highest = product
    for e in range(len(steps)):
        image = (images[0, e], images[1, e], images[2, e], images[3, e])
        at_corner = steps[e] * product + dot(image, b)
        lowest = min(lowest, at_corner)
        highest = max(highest, at_corner)
    return len(steps) == 0 or lowest <= 0 <= highest


def leaves_room_for_two(limits: Limits, squared_area: int, length: int) -> bool:
    """Lemma 4 for two of four vectors: V ((S - s) / 2)^4 >= W, with both sides times 16^2.

    V is the squared area, and `length` is at least UNIT (S - s).
    """
    mean_norm = divide_up(length**2, UNIT**2 // 4)  # At least 16 (length / 2 UNIT)^2.
    return length > 0 and squared_area * mean_norm**2 >= 16**2 * limits.squared_volume


def partners_of(limits: Limits, first: Vector) -> Integers:
    """Lemma 8: up to sign, every vector that could stand between `first` and the last.

    A row has the vector, its norm, UNIT times its length rounded down, and G(first, vector).
    """
    gram = limits.gram
    g = times(gram, first)
    first_norm = dot(g, first)
    shortest = root(limits.squared_volume // first_norm ** (limits.planes - 2))

    p = 0  # The place of g's largest entry.
    for i in range(WIDTH):
        if g[i] > g[p]:
            p = i
    o0, o1, o2 = 0 + (p <= 0), 1 + (p <= 1), 2 + (p <= 2)  # The coordinates other than p.
    u0 = combine(g[p], AXES[o0], -g[o0], AXES[p])
    u1 = combine(g[p], AXES[o1], -g[o1], AXES[p])
    u2 = combine(g[p], AXES[o2], -g[o2], AXES[p])
    basis = (u0, u1, u2, ZERO)
    restricted = (  # The Gram matrix of the u_o. Its coordinates 0, 1, 2 are x's o0, o1, o2.
        times(basis, times(gram, u0)),
        times(basis, times(gram, u1)),
        times(basis, times(gram, u2)),
        ZERO,
    )
    thickness = divide_up(3 * limits.slab, 2)  # As 3 / 2 > sqrt(2).
    inner_radius = max(root(g[p] ** 2 * shortest) - thickness, 0)
    outer_radius = root(g[p] ** 2 * first_norm) + 1 + thickness
    start = (0, 0, -limits.box[o2], 0)  # One of x and -x has x_o1 >= 0.
    end = (0, limits.box[o1], limits.box[o2], 0)
    no_walls = limits.walls[:0]
    runs = shell(restricted, inner_radius**2, outer_radius**2, start, end, no_walls)

    images = images_of(limits, first)
    spare_length = limits.total - root(first_norm * UNIT**2)
    partners = []
    for r in range(len(runs)):
        head = combine(runs[r, 1], AXES[o1], runs[r, 2], AXES[o2])
        for z in range(runs[r, 0], runs[r, WIDTH] + 1):
            base = combine(1, head, z, AXES[o0])
            offset = dot(g, base)
            x_p = divide_up(-limits.slab - offset, g[p])  # The least with g . x >= -slab.
            while offset + x_p * g[p] <= limits.slab:
                x = combine(1, base, x_p, AXES[p])
                x_p += 1
                norm = inner(gram, x, x)
                product = dot(g, x)
                if not shortest <= norm <= first_norm:
                    continue
                length = root(norm * UNIT**2)
                squared_area = first_norm * norm - product**2
                left = spare_length - length
                if limits.planes == 4 and not leaves_room_for_two(limits, squared_area, left):
                    continue
                if may_be_orthogonal(limits.steps, images, x, product):
                    partners.append((x[0], x[1], x[2], x[3], norm, length, product))
    return as_array(partners, WIDTH + 3)


def last_range(limits: Limits, i: int, foot: int, volume: int, room: int) -> tuple[int, int]:
    """Lemma 9: the values that coordinate i of the last vector can take.

    They are within radius / UNIT of m f_i / V, where `foot` is f_i and `volume` is V.
    """
    if i >= limits.planes:
        return 0, 0
    radius = root(room * limits.adjugate[i][i] // limits.determinant) + 1
    margin = volume * radius // UNIT + 1
    low = divide_up(min(limits.least * foot, limits.most * foot) - margin, volume)
    high = (max(limits.least * foot, limits.most * foot) + margin) // volume
    return max(low, -limits.box[i]), min(high, limits.box[i])


def add_frames(
    limits: Limits, a: Vector, b: Vector, c: Vector, longest: int, length: int, frames: list[Any]
) -> None:
    """Lemma 9: complete the k - 1 first of a, b, c in every way. The others of them are axes.

    The last vector's norm is at most `longest`, and UNIT times its length at most `length`.
    """
    n = normal(a, b, c)
    foot = times(limits.adjugate, n)  # f.
    volume = dot(n, foot)  # V, the Gram determinant of the k - 1 vectors.
    if volume == 0 or length <= 0:
        return
    squared_height = limits.squared_volume // volume
    if squared_height > longest:
        return
    room = min(longest * UNIT**2, length**2) - squared_height * UNIT**2
    if room < 0:
        return
    room = min(room, limits.sideways)

    low0, high0 = last_range(limits, 0, foot[0], volume, room)
    if low0 > high0:
        return
    low1, high1 = last_range(limits, 1, foot[1], volume, room)
    if low1 > high1:
        return
    low2, high2 = last_range(limits, 2, foot[2], volume, room)
    low3, high3 = last_range(limits, 3, foot[3], volume, room)
    for x3 in range(low3, high3 + 1):
        for x2 in range(low2, high2 + 1):
            for x0 in range(low0, high0 + 1):
                for x1 in range(low1, high1 + 1):
                    x = (x0, x1, x2, x3)
                    index = dot(n, x)
                    has_the_index = limits.least <= index <= limits.most
                    if has_the_index and is_last_vector(limits, a, b, c, x, longest, length):
                        frames.append(describe(index, a, b, c, x))


def is_last_vector(
    limits: Limits, a: Vector, b: Vector, c: Vector, x: Vector, longest: int, length: int
) -> bool:
    """Whether x is short enough, and obeys the slab and Lemma 5 with each earlier vector."""
    norm = inner(limits.gram, x, x)
    if norm > longest or norm * UNIT**2 > length**2:
        return False
    earlier = (a, b, c)
    products = (inner(limits.gram, a, x), inner(limits.gram, b, x), inner(limits.gram, c, x))
    images = images_of(limits, x)
    for j in range(limits.planes - 1):
        if abs(products[j]) > limits.slab:
            return False
        if not may_be_orthogonal(limits.steps, images, earlier[j], products[j]):
            return False
    return True


def describe(index: int, a: Vector, b: Vector, c: Vector, x: Vector) -> Any:
    """The index, and the rows of the frame's adjugate for x, a, b and c, each up to its sign.

    Here + joins tuples.
    """
    normals = normal(a, b, c) + normal(x, b, c) + normal(x, a, c) + normal(x, a, b)
    heading = (index,)
    return heading + normals


def add_frames_of_four(limits: Limits, first: Vector, length: int, frames: list[Any]) -> None:
    """With four planes, the second and the third vector are both partners of the first.

    The norms are n1, n2, n3, the products G(c_i, c_j) are pij, and `volume` is the determinant of
    that Gram matrix. UNIT times the lengths after the first add up to at most `length`.
    """
    partners = partners_of(limits, first)
    columns = partners.T.copy()  # The same numbers, laid out for speed.
    is_third = np.empty(len(partners), np.bool_)
    n1 = inner(limits.gram, first, first)
    for i in range(len(partners)):
        second = row_of(partners, i)
        g = times(limits.gram, second)
        n2 = partners[i, NORM]
        p12 = partners[i, PRODUCT]
        spare_length = length - partners[i, LENGTH]
        for j in range(len(partners)):  # With no branch, so that it runs on many at once.
            n3 = columns[NORM, j]
            p13 = columns[PRODUCT, j]
            p23 = dot(g, (columns[0, j], columns[1, j], columns[2, j], columns[3, j]))
            volume = n3 * (n1 * n2 - p12**2) + p13 * (2 * p12 * p23 - n2 * p13) - n1 * p23**2
            last_norm = min(n3, (spare_length - columns[LENGTH, j]) ** 2 // UNIT**2)
            has_room = volume * last_norm >= limits.squared_volume  # Lemma 4 for three vectors.
            is_third[j] = (n3 <= n2) & (abs(p23) <= limits.slab) & has_room
        images = images_of(limits, second)
        for t in np.flatnonzero(is_third):
            third = row_of(partners, t)
            if may_be_orthogonal(limits.steps, images, third, dot(g, third)):
                left = spare_length - partners[t, LENGTH]
                add_frames(limits, first, second, third, partners[t, NORM], left, frames)


def frames_of(limits: Limits, runs: Integers) -> Integers:
    """Every frame whose first vector is in these runs, one to a row, as `describe` gives it."""
    frames = [describe(0, ZERO, ZERO, ZERO, ZERO)][:0]  # Empty, with a type that Numba can tell.
    for r in range(len(runs)):
        for x0 in range(runs[r, 0], runs[r, WIDTH] + 1):
            first = (x0, runs[r, 1], runs[r, 2], runs[r, 3])
            norm = inner(limits.gram, first, first)
            length = limits.total - root(norm * UNIT**2)  # What the other vectors may have.
            if limits.planes == 2:
                add_frames(limits, first, AXES[2], AXES[3], norm, length, frames)
            elif limits.planes == 3:
                partners = partners_of(limits, first)
                for i in range(len(partners)):
                    second = row_of(partners, i)
                    left = length - partners[i, LENGTH]
                    add_frames(limits, first, second, AXES[3], partners[i, NORM], left, frames)
            else:
                add_frames_of_four(limits, first, length, frames)
    return as_array(frames, 1 + WIDTH * WIDTH)
