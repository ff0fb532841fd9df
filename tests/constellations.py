"""Point sets for the tests of `identify`, built in floating point with none of the product's code."""

from itertools import combinations, permutations, product

import numpy as np

GOLDEN = (1 + 5**0.5) / 2


def unit(points):
    points = np.array(points, float)
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def disguised(points, seed=0):
    """Turned and shuffled."""
    random = np.random.default_rng(seed)
    turn = np.linalg.qr(random.normal(size=(len(points[0]),) * 2))[0]
    return random.permutation(np.array(points, float) @ turn)


def moved(points, by, index=0):
    """One point moved along the sphere."""
    points = np.array(points, float)
    push = np.random.default_rng(1).normal(size=points.shape[1])
    push -= push @ points[index] * points[index]
    points[index] = unit([points[index] + by * push / np.linalg.norm(push)])[0]
    return points


def shaken(points, by):
    """Every point moved along the sphere."""
    pushes = np.random.default_rng(1).normal(size=points.shape)
    return unit(points + by * unit(pushes - (pushes * points).sum(axis=1, keepdims=True) * points))


def orbit(modulus, generators, radii, signs=0):
    elements = np.zeros((1, len(radii)), int)
    for generator in generators:
        multiples = np.unique(np.outer(np.arange(modulus), generator) % modulus, axis=0)
        elements = np.unique((elements[:, None] + multiples).reshape(-1, len(radii)) % modulus, axis=0)
    turned = np.array(radii, float) * np.exp(2j * np.pi * elements / modulus)
    return unit(np.hstack([turned.real, turned.imag[:, : len(radii) - signs]]))


def distance(points):
    points = unit(points)
    return min(np.linalg.norm(points[i + 1 :] - point, axis=1).min() for i, point in enumerate(points[:-1]))


def signed(vectors):
    return sorted(
        {
            tuple(s * x for s, x in zip(signs, v, strict=True))
            for v in vectors
            for signs in product((1, -1), repeat=len(v))
        }
    )


def _even_orders(vector):
    orders = permutations(range(len(vector)))
    return [[vector[i] for i in order] for order in orders if sum(a > b for a, b in combinations(order, 2)) % 2 == 0]


def times(first, second):
    return unit([[*x, *y] for x in first for y in second])


def polygon(count):
    return orbit(count, [[1]], [1])


def simplex(dim):
    return unit(np.linalg.svd(np.eye(dim + 1) - 1 / (dim + 1))[0][:, :dim])


def cube(dim):
    return unit(list(product((1, -1), repeat=dim)))


def half_cube(dim):
    return cube(dim)[np.prod(cube(dim), axis=1) > 0]


def cross_polytope(dim):
    return np.vstack([np.eye(dim), -np.eye(dim)])


def roots_of_d(dim):
    """The cuboctahedron in R^3, and the 24-cell in R^4."""
    axes = np.eye(dim)
    return unit([a * x + b * y for x, y in combinations(axes, 2) for a, b in product((1, -1), repeat=2)])


def roots_of_e8():
    return np.vstack([roots_of_d(8), half_cube(8)])


def icosahedron():
    return unit(signed(_even_orders([0, 1, GOLDEN])))


def dodecahedron():
    return np.vstack([cube(3), unit(signed(_even_orders([0, GOLDEN, 1 / GOLDEN])))])


def cell_600():
    return np.vstack([cube(4), cross_polytope(4), unit(signed(_even_orders([GOLDEN, 1, 1 / GOLDEN, 0])))])


def cell_120():
    """The centres of the 600-cell's tetrahedra."""
    points = cell_600()
    near = [set(np.flatnonzero(np.isclose(row, GOLDEN / 2))) for row in points @ points.T]
    cells = {
        frozenset((a, b, c, d))
        for a in range(120)
        for b in near[a]
        for c in near[a] & near[b]
        for d in near[a] & near[b] & near[c]
    }
    return unit([points[sorted(cell)].sum(axis=0) for cell in sorted(cells, key=sorted)])


def _words(modulus, polynomial, length):
    """The cyclic code of a polynomial, with a check digit."""
    rows = [np.roll(polynomial + [0] * (length - len(polynomial)), i) for i in range(length - len(polynomial) + 1)]
    words = np.array(list(product(range(modulus), repeat=len(rows)))) @ np.array(rows)
    return np.column_stack([words, -words.sum(axis=1)]) % modulus


def golay():
    return unit(1 - 2 * _words(2, [1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1], 23))


def nordstrom_robinson():
    """A binary code that is not linear, and is an orbit of Z4^4 all the same."""
    return unit(np.array([[1, 1], [1, -1], [-1, -1], [-1, 1]])[_words(4, [3, 1, 2, 1], 7)].reshape(256, 16))
