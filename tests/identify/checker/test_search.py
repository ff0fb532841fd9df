"""The search for groups, against a plain enumeration that shares no code with it, and at the edge of the tolerance."""

from functools import cache
from itertools import combinations, permutations, product
from math import isqrt

import constellations as shapes
import numpy as np
import pytest
from flint import fmpq

from exactcg.checker.arithmetic import meter as meters
from exactcg.checker.arithmetic.meter import Meter
from exactcg.checker.errors import BudgetError, ProofError
from exactcg.checker.identify import search
from exactcg.checker.identify.action import Action
from exactcg.checker.identify.directions import Directions
from exactcg.checker.identify.obstacles import differ_in_length, differ_in_surroundings
from exactcg.checker.identify.search import Generators, Pairs, regular_actions
from exactcg.checker.identify.table import Table, roots

TIGHT = fmpq(1, 10**12)


def symmetries(colours):
    """Every permutation that keeps a symmetric matrix."""
    found = [()]
    for i, row in enumerate(colours):
        found = [
            (*start, image)
            for start in found
            for image, other in enumerate(colours)
            if image not in start and all(row[j] == other[start[j]] for j in range(i))
        ]
    return found


def after(g, h):
    return tuple(g[x] for x in h)


def closure(group, g):
    """The group of g and a commutative group that it commutes with."""
    elements, power = set(group), g
    while power not in group:
        elements |= {after(power, h) for h in group}
        power = after(power, g)
    return frozenset(elements)


def regular_groups(candidates):
    """Every commutative group of these permutations in which just one takes 0 to each point."""
    count = len(candidates[0])
    groups = {frozenset([tuple(range(count))])}
    for point in range(1, count):  # Invariant: the groups take 0 to each earlier point, and to none in two ways.
        movers = [g for g in candidates if g[0] == point and all(g[x] != x for x in g)]
        done = {group for group in groups if any(h[0] == point for h in group)}
        grown = {
            closure(group, g)
            for group in groups - done
            for g in movers
            if all(after(g, h) == after(h, g) for h in group)
        }
        groups = done | {group for group in grown if len({h[0] for h in group}) == len(group)}
    return groups


def groups_of(points):
    return regular_groups(symmetries(np.round(points @ points.T + 0.123456789, 7).tolist()))


def whole(points):
    return [[int(x * 2**60) for x in point] for point in points]


def table_of(points, tolerance=TIGHT, units=10**7):
    return Table(Directions(whole(points)), tolerance, Meter(units))


def elements(action):
    return frozenset(map(tuple, action.images(np.arange(action.orbits.size)).T.tolist()))


def searched(points, tolerance=TIGHT):
    return map(elements, regular_actions(table_of(points, tolerance)))


def embedded(weights):
    """Points whose inner products are in proportion to the weights of a graph's edges."""
    weights = np.array(weights, float)
    return shapes.unit(np.linalg.cholesky(weights + (1 + weights.sum(axis=1).max()) * np.eye(len(weights))))


def graph(vertices, is_edge):
    vertices = list(vertices)
    return embedded([[a != b and (is_edge(a, b) or is_edge(b, a)) for b in vertices] for a in vertices])


def cayley(orders, steps):
    return graph(product(*map(range, orders)), lambda a, b: tuple(np.subtract(a, b) % orders) in steps)


def ring(*chords, times):
    """A cycle with chords, in the notation of Lederberg, Coxeter and Frucht."""
    count = len(chords) * times
    return graph(range(count), lambda a, b: b in ((a + 1) % count, (a + chords[a % len(chords)]) % count))


def cycles(*lengths):
    vertices = [(k, n, i) for k, n in enumerate(lengths) for i in range(n)]
    return graph(vertices, lambda a, b: b == (*a[:2], (a[2] + 1) % a[1]))


# The simplex of M points has (M - 1)! / |Aut A| copies of each commutative group A.
SETS = {
    "two points": (shapes.cube(1), 1),
    "square": (shapes.polygon(4), 2),
    "hexagon": (shapes.polygon(6), 1),
    "17-gon": (shapes.polygon(17), 1),
    "cube": (shapes.cube(3), 4),
    "4-cube": (shapes.cube(4), 10),
    "octahedron": (shapes.cross_polytope(3), 4),
    "16-cell": (shapes.cross_polytope(4), 32),
    "triangle": (shapes.simplex(2), 1),
    "tetrahedron": (shapes.simplex(3), 4),
    "4-simplex": (shapes.simplex(4), 6),
    "5-simplex": (shapes.simplex(5), 60),
    "two triangles multiplied": (shapes.times(shapes.polygon(3), shapes.polygon(3)), 1),
    "square times triangle": (shapes.times(shapes.polygon(4), shapes.polygon(3)), 2),
    "icosahedron": (shapes.icosahedron(), 0),
    "dodecahedron": (shapes.dodecahedron(), 0),
    "cuboctahedron": (shapes.roots_of_d(3), 0),
    "24-cell": (shapes.roots_of_d(4), 0),
    "Shrikhande": (cayley((4, 4), {(0, 1), (1, 0), (1, 1)}), 1),
    "Paley 13": (cayley((13,), {(1,), (3,), (4,)}), 1),
    "K33": (ring(3, times=6), 6),
    "Wagner": (ring(4, times=8), 1),
    "Heawood": (ring(5, -5, times=7), 0),
    "Moebius-Kantor": (ring(5, -5, times=8), 0),
    "Franklin": (ring(5, -5, times=6), 0),
    "truncated tetrahedron": (ring(2, 6, -2, times=4), 0),
    "Frucht": (ring(-5, -2, -4, 2, 5, -2, 2, 5, -2, -5, 4, 2, times=1), 0),
    "Petersen": (graph(map(set, combinations(range(5), 2)), set.isdisjoint), 0),
    "three 3-cycles": (cycles(3, 3, 3), 36),
    "two 5-cycles": (cycles(5, 5), 10),
    "a 3-cycle and a 6-cycle": (cycles(3, 6), 0),
}


@cache
def enumerated(name):
    points = shapes.disguised(SETS[name][0], seed=len(name))
    return points, groups_of(points)


@pytest.mark.parametrize("name", SETS)
def test_the_search_yields_each_regular_group_once(name):
    points, true = enumerated(name)
    found = list(searched(points))
    assert set(found) == true
    assert len(found) == len(true) == SETS[name][1]


@pytest.mark.parametrize("name", ["cube", "16-cell", "Shrikhande", "two 5-cycles"])
def test_few_anchors_lose_no_group(name, monkeypatch):
    monkeypatch.setattr(search, "ANCHOR_WORK", 0)
    monkeypatch.setattr(search, "LEAST_ANCHORS", 1)
    points, true = enumerated(name)
    assert set(searched(points)) >= true


@pytest.mark.parametrize("orders", [(8,), (9,), (12,), (2, 4), (2, 6), (3, 3), (2, 8), (4, 4), (2, 2, 4)], ids=str)
def test_the_groups_of_cayley_graphs_with_random_colours(orders):
    chance = np.random.default_rng([1, *orders])
    members = np.array(list(product(*map(range, orders))))
    for _ in range(2):
        colours = chance.integers(3, size=orders)
        weights = colours[tuple(np.moveaxis((members[:, None] - members) % orders, 2, 0))]
        points = chance.permutation(embedded(weights + weights.T))
        assert set(searched(points)) == groups_of(points) != set()


def test_likeness_need_not_be_transitive():
    """Each group of six points is found at the least slack with which it keeps the table."""
    chance = np.random.default_rng(6)
    groups = sorted(map(sorted, regular_groups(list(permutations(range(6))))))
    for group in groups[::2]:
        table = table_of(shapes.simplex(5) + 0.1 * chance.normal(size=(6, 5)))
        entries = np.array([table.row(i) for i in range(6)])
        table.slack = max(int(np.abs(entries[np.ix_(g, g)] - entries).max()) for g in group)
        assert frozenset(group) in map(elements, regular_actions(table))


def random_code(chance):
    """Its points, and its group as permutations of them."""
    while True:
        modulus, planes, signs = 2 * int(chance.integers(2, 13)), int(chance.integers(1, 4)), int(chance.integers(3))
        generators = chance.integers(modulus, size=(chance.integers(1, 3), planes + signs))
        generators[:, planes:] = generators[:, planes:] % 2 * (modulus // 2)
        spanned = np.array(list(product(range(modulus), repeat=len(generators)))) @ generators % modulus
        members = chance.permutation(np.unique(spanned, axis=0))
        if 4 <= len(members) <= 48:
            break
    turned = chance.uniform(0.3, 1, planes + signs) * np.exp(2j * np.pi * members / modulus)
    points = shapes.unit(np.hstack([turned.real, turned.imag[:, :planes]]))
    place = {tuple(member): i for i, member in enumerate(members.tolist())}
    group = frozenset(tuple(place[tuple(x)] for x in ((members + g) % modulus).tolist()) for g in members)
    return points @ np.linalg.qr(chance.normal(size=(points.shape[1],) * 2))[0], group


def tilted(points, pushes, error):
    """Each point moved by `error` towards its push, in the way that turns its direction most."""
    along = shapes.unit(pushes - (pushes * points).sum(axis=1, keepdims=True) * points)
    return (1 - error**2) * points + error * (1 - error**2) ** 0.5 * along


def assert_no_obstacle(points, tolerance, pairs):
    rows = whole(points)
    directions = Directions(rows)
    assert not any(differ_in_length(rows, i, j, tolerance) for i, j in permutations(range(len(rows)), 2))
    ranks = {1, 2, len(rows) // 2, len(rows) - 1}
    assert not any(differ_in_surroundings(directions, *pair, rank, tolerance) for pair in pairs for rank in ranks)


@pytest.mark.parametrize("seed", range(40))
def test_errors_at_the_edge_of_the_tolerance_hide_no_code(seed):
    """Nearest neighbours are paired off, and pulled together and pushed apart in turn."""
    chance = np.random.default_rng(seed)
    points, group = random_code(chance)
    tolerance = fmpq(int(shapes.distance(points) * 10**12), 10**12 * [20, 100, 10**4, 10**8][seed % 4])
    error = float(tolerance) - 1e-15
    step = min((g for g in sorted(group) if g[0]), key=lambda g: np.linalg.norm(points[g[0]] - points[0]))
    pushes, pairs = 1e-6 * chance.normal(size=points.shape), []
    for i, j in enumerate(step):
        if not any(i in pair or j in pair for pair in pairs):
            pushes[[i, j]] += (-1) ** len(pairs) * points[[j, i]]
            pairs.append((i, j))
    given = tilted(points, pushes, error)
    for i in set(range(len(points))) - {x for pair in pairs[:4] for x in pair}:
        if chance.random() < 0.3:
            given[i] = points[i] * (1 + chance.choice([-error, error]))
    assert np.allclose(np.linalg.norm(given - points, axis=1), error, rtol=0, atol=1e-15)
    assert_no_obstacle(given, tolerance, zip(pairs[0], pairs[-1], strict=True))
    assert group in searched(given, tolerance)


@pytest.mark.parametrize("error", [fmpq(1, 2000), fmpq(1, 10**2)])
def test_the_slack_has_nothing_to_spare(error):
    """In a flat prism one short edge grows by almost 2 errors, and another shrinks by as much."""
    prism = shapes.unit([[*corner, height] for corner in shapes.polygon(5) for height in (0.02, -0.02)])
    pushes = np.outer(prism[:, 2] * np.repeat([1, -1, 1, 1, -1], 2), [0, 0, 1])
    given = tilted(prism, pushes, float(error) - 1e-15)
    assert_no_obstacle(given, error, [(0, 2)])
    assert set(searched(given, error)) >= groups_of(prism) != set()
    less = error * fmpq(999, 1000)
    assert differ_in_surroundings(Directions(whole(given)), 0, 2, 1, less)
    assert list(searched(given, less)) == []


@pytest.mark.parametrize("tolerance", [fmpq(1, 2), fmpq(99, 100)])
def test_a_tolerance_so_coarse_that_points_meet_hides_no_code(tolerance):
    hexagon = shapes.polygon(6)
    given = tilted(hexagon, hexagon[[1, 0, 3, 2, 5, 4]], float(tolerance) - 1e-15)
    assert_no_obstacle(given, tolerance, [(0, 1), (0, 3)])
    assert set(searched(given, tolerance)) >= groups_of(hexagon) != set()


def test_exact_points_need_no_tolerance():
    """Here the blur alone covers the cutting off of the directions."""
    rows = [np.roll([9, -4, 7, 1, 0, 3, 5], shift).tolist() for shift in range(7)]
    normal = np.array([3, 1, -4, 1, 5, -9, 2])
    rows = (np.array(rows) @ (normal @ normal * np.eye(7, dtype=int) - 2 * np.outer(normal, normal))).tolist()
    directions = Directions(rows)
    assert [action.order for action in regular_actions(Table(directions, fmpq(0), Meter()))] == [7]
    assert not any(differ_in_surroundings(directions, 0, i, rank, fmpq(0)) for i, rank in product(range(7), repeat=2))


@pytest.mark.parametrize(
    ("points", "is_code"),
    [
        (shapes.polygon(300), True),
        (shapes.nordstrom_robinson(), True),
        (shapes.cell_600(), False),
        (shapes.moved(shapes.polygon(300), 1e-6, 123), False),
    ],
    ids=["300-gon", "Nordstrom-Robinson", "600-cell", "300-gon with a point moved"],
)
def test_sets_with_too_many_points_for_every_anchor(points, is_code):
    points = shapes.disguised(points)
    action = next(regular_actions(table_of(points)), None)
    assert (action is not None) == is_code
    if action is not None:
        products = points @ points.T
        assert sorted(action.orbits[0]) == list(range(len(points)))
        assert all(np.allclose(products[np.ix_(g, g)], products) for g, _, _ in action.steps)


def test_a_group_is_extended_just_where_no_point_is_fixed():
    """Every permutation of six points that commutes with a group of order 1, 2 or 3."""
    trivial = Action([], np.arange(6))
    for action in trivial, *(trivial.extended(np.array(g)) for g in ([3, 2, 1, 0, 5, 4], [2, 5, 4, 1, 0, 3])):
        group = elements(action)
        for g in permutations(range(6)):
            if g not in group and all(after(g, h) == after(h, g) for h in group):
                true, larger = closure(group, g), action.extended(np.array(g)[action.heads])
                is_free = all(len({h[x] for h in true}) == len(true) for x in range(6))
                assert (larger and elements(larger)) == (true if is_free else None)
                if larger:
                    _, period, closing = larger.steps[-1]
                    assert larger.order == len(true) == period * action.order
                    assert g[larger.orbits[0, (period - 1) * action.order]] == action.orbits[0, closing]
                    assert larger.orbits[larger.orbit_of, larger.element_of].tolist() == list(range(6))
                    assert larger.orbits[:, 0].tolist() == larger.heads.tolist()


@pytest.mark.parametrize(
    ("images", "is_possible"),
    [
        ([[1], [0, 2], [0, 3], [2, 3]], True),
        ([[1], [0, 2], [0, 2], [0, 2]], False),
        ([[1], [0, 2, 3], [0, 2, 3], []], False),
    ],
    ids=["possible", "a point is not reached", "a point has no image"],
)
def test_a_generator_must_be_a_permutation(images, is_possible):
    """In a tetrahedron only rule 3 can object."""
    generators = Generators(table_of(shapes.simplex(3)), Action([], np.arange(4)))
    pairs = Pairs(*np.array([(source, image) for source, some in enumerate(images) for image in some]).T)
    assert (generators._narrowed(pairs, 0, 1) is not None) == is_possible


@pytest.mark.parametrize(
    ("g", "keeps"),
    [([3, 4, 5, 0, 1, 2], True), ([1, 0, 5, 4, 3, 2], False), ([1, 0, 3, 2, 5, 4], False)],
    ids=["half a turn", "a reflection breaks rule 1", "three exchanges break rule 2"],
)
def test_a_group_that_breaks_a_rule_is_not_proposed(g, keeps):
    trivial = Action([], np.arange(6))
    generators = Generators(table_of(shapes.polygon(6)), trivial)
    assert generators._keeps_distances(trivial.extended(np.array(g))) == keeps


def test_roots_are_exact_where_doubles_are_not():
    sides = [1, 2, 2**26 + 1, 94906267, 2**27 - 1, 2**27]
    squares = [side * side + offset for side in sides for offset in (-1, 0, 1, 2 * side)]
    assert roots(np.array(squares)).tolist() == list(map(isqrt, squares))


@pytest.mark.parametrize("proposal", [2.0, 5.0])
def test_a_wrong_root_is_noticed(proposal, monkeypatch):
    monkeypatch.setattr(np, "sqrt", lambda squares: np.array([1.0, proposal]))
    with pytest.raises(ProofError, match=r"^a square root is wrong$"):
        roots(np.array([1, 9]))


def test_the_images_are_just_those_that_rules_1_and_2_allow():
    """The points are a few coarse units apart, so many entries are at the slack and one beyond it."""
    points = np.column_stack([np.random.default_rng(0).integers(-12, 13, size=(30, 2)), np.full(30, 2**26)])
    table = table_of(shapes.unit(points), fmpq(0))
    coarse = table.coarse.tolist()
    entries = [[isqrt(sum((a - b) ** 2 for a, b in zip(x, z, strict=True))) for z in coarse] for x in coarse]
    assert [table.row(i).tolist() for i in range(30)] == entries
    for table.slack, target in product((0, 1, 10), range(1, 9)):
        for x, images in enumerate(table.images(np.arange(30), target)):
            assert sorted(images) == [
                z
                for z in range(30)
                if max(abs(entries[target][z] - entries[0][x]), abs(entries[x][z] - entries[0][target])) <= table.slack
            ]


def test_a_search_that_is_stopped_never_ends_as_if_complete(monkeypatch):
    table = table_of(shapes.icosahedron())
    assert list(regular_actions(table)) == []
    price = 10**7 - table.meter.units
    for units in 0, price // 2, price - 1:
        with pytest.raises(BudgetError, match="takes more work"):
            list(regular_actions(table_of(shapes.icosahedron(), units=units)))
    monkeypatch.setattr(meters, "MAX_PAIRS", 11)
    with pytest.raises(BudgetError, match=r"^a generator has too many possible images to hold$"):
        list(regular_actions(table_of(shapes.icosahedron())))


@pytest.mark.parametrize(
    ("step", "arguments", "price", "task"),
    [
        ("distances", (2**20 + 1, 24), 16396, "measuring distances"),
        ("comparisons", (2**20 + 1,), 8200, "comparing distances"),
        ("round", (2**20 + 1,), 16414, "searching for a group"),
    ],
)
def test_the_price_of_one_step(step, arguments, price, task):
    getattr(Meter(price), step)(*arguments)
    with pytest.raises(BudgetError, match=f"^{task} takes"):
        getattr(Meter(price - 1), step)(*arguments)


def test_the_first_pairs_are_counted_while_they_are_listed(monkeypatch):
    """0 goes to the target, which goes to one of 3 points, and each of the others goes to one of 2."""
    generators = Generators(table_of(shapes.simplex(3)), Action([], np.arange(4)))
    monkeypatch.setattr(meters, "MAX_PAIRS", 8)
    assert len(generators._first_pairs().sources) == 8
    monkeypatch.setattr(meters, "MAX_PAIRS", 7)
    with pytest.raises(BudgetError):
        generators._first_pairs()


def test_the_most_pairs():
    Meter().pairs(2**25)
    with pytest.raises(BudgetError):
        Meter().pairs(2**25 + 1)


@pytest.mark.parametrize(("block", "blocks"), [(5, 6), (3, 8), (7, 4), (2, 31)])
def test_the_rules_on_trails_keep_orthogonal_simplices_within_a_small_allowance(block, blocks):
    """A wrong period shows in one simplex, and must not be tried against every choice in the others."""
    points = shapes.disguised(np.kron(np.eye(blocks), shapes.simplex(block - 1)))
    directions = Directions(np.round(points * 2.0**50).astype(np.int64).tolist())
    assert next(regular_actions(Table(directions, TIGHT, Meter(3 * 10**5)))).order == block * blocks


@pytest.mark.parametrize("points", [shapes.cube(3), shapes.simplex(3), shapes.cross_polytope(4)])
def test_the_order_of_the_options_changes_only_which_group_comes_first(points):
    table = Table(Directions(np.round(points * 2.0**50).astype(np.int64).tolist()), TIGHT, Meter())
    hasty, patient = list(regular_actions(table)), list(regular_actions(table, is_hasty=False))

    def elements(actions):
        return sorted(sorted(action.images(np.arange(len(points))).T.tolist()) for action in actions)

    assert elements(hasty) == elements(patient)
    assert {step.period for step in hasty[0].steps} == {2}
    assert elements(hasty[:1]) != elements(patient[:1])
