"""Each step of the loops, on frames that meet their limits exactly: none may be lost to a rounding or a comparison."""

import operator
import random
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import ceil, isqrt

import numpy as np
import pytest
from flint import fmpq, fmpz_mat
from oracles import MP

from exactcg.checker.errors import BudgetError
from exactcg.checker.frames import limits as limits_module
from exactcg.checker.frames import loops
from exactcg.checker.frames.limits import Corner, corner_on, limits_of
from exactcg.checker.frames.loops import AXES, UNIT, Limits
from exactcg.checker.frames.perfect import PERFECT_FORMS, Edge, coordinate_bounds

pytestmark = pytest.mark.filterwarnings("error")  # NumPy warns of an overflow.
FORMS = {form.name: form for forms in PERFECT_FORMS.values() for form in forms}
NO_CORNERS = {"steps": np.zeros(0, np.int64), "directions": np.zeros((4, 4, 0), np.int64)}
AMPLE = 10**9


@pytest.fixture(autouse=True)
def no_float_is_rooted_or_divided(monkeypatch):
    root, divide_up = loops.root, loops.divide_up
    monkeypatch.setattr(loops, "root", lambda n: root(operator.index(n)))
    monkeypatch.setattr(loops, "divide_up", lambda top, bottom: divide_up(top, operator.index(bottom)))


def padded(rows):
    array = np.array(rows, int)
    return np.pad(array, [(0, 4 - size) for size in array.shape])


def as_tuples(matrix):
    return tuple(map(tuple, matrix.tolist()))


def loose(name, **changes):
    """Limits that rule out nothing."""
    form = FORMS[name]
    gram, adjugate = (as_tuples(padded(matrix.tolist())) for matrix in (form.gram, form.adjugate))
    box, walls = tuple(padded([40] * form.planes).tolist()), np.zeros((0, 4), int)
    sizes = {"least": 1, "most": 1, "squared_volume": 0, "total": 99 * UNIT, "shortest_first": 1, "longest": 999}
    sizes |= {"box": box, "slab": 999, "sideways": AMPLE, "walls": walls, **NO_CORNERS}
    return Limits(form.planes, gram, adjugate, int(form.gram.det()), **sizes | changes)


@cache
def vectors(name, norm):
    """All of norm 1 to `norm`, with the Gram matrix."""
    gram = padded(FORMS[name].gram.tolist())
    bounds = padded(coordinate_bounds(FORMS[name], norm))
    box = np.array([*product(*(range(-bound, bound + 1) for bound in bounds))])
    norms = np.einsum("vi,ij,vj->v", box, gram, box)
    return box[(norms > 0) & (norms <= norm)], gram


def first_vector(rng, name, norm):
    every, gram = vectors(name, norm)
    return rng.choice([v for v in every[(every @ gram >= 0).all(axis=1)] if 2 * v @ gram @ v > norm])


def random_frame(rng, name, norm, slab):
    """Its norms do not rise, its products are within the slab, and its first vector is in the Weyl chamber."""
    every, gram = vectors(name, norm)
    norms = np.einsum("vi,ij,vj->v", every, gram, every)
    while True:
        frame, allowed = [first_vector(rng, name, norm)], np.ones(len(every), bool)
        while allowed.any() and len(frame) < FORMS[name].planes:
            allowed &= (abs(every @ gram @ frame[-1]) <= slab) & (norms <= frame[-1] @ gram @ frame[-1])
            frame.append(rng.choice(every[allowed]) if allowed.any() else 0 * frame[0])
        if np.linalg.matrix_rank(frame) == FORMS[name].planes:
            return np.array(frame)


@cache
def random_frames(name, norm, slab, count):
    rng = random.Random(slab)
    return [random_frame(rng, name, norm, slab) for _ in range(count)]


def tightest(name, frame):
    """The narrowest limits that the frame obeys."""
    limits = loose(name)
    products = (frame @ np.array(limits.gram) @ frame.T).tolist()
    k, volume = limits.planes, int(fmpz_mat(products).det())
    height = Fraction(volume, int(fmpz_mat([row[:-1] for row in products[:-1]]).det()))
    index = isqrt(volume // limits.determinant)
    return limits._replace(
        least=index,
        most=index,
        squared_volume=volume,
        total=int(MP.ceil(UNIT * sum(MP.sqrt(products[i][i]) for i in range(k)))),
        longest=products[0][0],
        box=tuple(abs(frame).max(axis=0).tolist()),
        slab=max(abs(products[i][j]) for i, j in combinations(range(k), 2)),
        sideways=ceil((products[-1][-1] - height) * UNIT**2),
    )


def up_to_signs(rows):
    return sorted(max(tuple(row), tuple(-x for x in row)) for row in np.array(rows).tolist())


def is_listed(limits, frame):
    k = limits.planes
    adjugate = np.rint(np.linalg.inv(frame[:, :k].T) * np.linalg.det(frame[:, :k])).astype(int)
    found = loops.frames_of(limits, np.array([[*frame[0], frame[0, 0]]]))
    return up_to_signs(adjugate) in [up_to_signs(row[1:].reshape(4, 4)[:k, :k]) for row in found]


def test_a_normal_gives_the_determinant():
    a, b, c = rows = np.random.default_rng(0).integers(-999, 999, (3, 4)).tolist()
    assert list(loops.normal(a, b, c)) == [fmpz_mat([list(axis), *rows]).det() for axis in AXES]


@pytest.mark.parametrize("guess", [0.0, 0.3, 0.9, 1.1, 5.0])
def test_root_is_exact_whatever_its_first_guess(monkeypatch, guess):
    monkeypatch.setattr(loops, "float", lambda n: guess * n, raising=False)
    assert [loops.root(n) for n in range(200)] == [isqrt(n) for n in range(200)]


@pytest.mark.parametrize("a", [1, 2, 3, 7])
def test_within_gives_just_the_solutions(a):
    for b, level in product(range(-8, 9), range(-10, 40)):
        matrix = ((a, b, 0, 0), (b, 20, 0, 0), loops.ZERO, loops.ZERO)
        low, high = loops.within(matrix, (0, 1, 0, 0), level)
        assert list(range(low, high + 1)) == [x for x in range(-20, 21) if a * x * x + 2 * b * x + 20 <= level]


@pytest.mark.parametrize(
    ("product", "at_corners", "may"),
    [
        (5, [], True),
        (-5, [], True),
        (0, [1, 2], True),
        (0, [-1, -2], True),
        (1, [3, 0], True),
        (-1, [0, -3], True),
        (2, [-1, 4], True),
        (-2, [1, -4], True),
        (1, [1, 1], False),
        (-1, [-1, -1], False),
    ],
)
def test_two_vectors_may_be_orthogonal_unless_all_their_products_have_one_sign(product, at_corners, may):
    steps, b = np.arange(len(at_corners)) + 70, (1, 20, -30, 40)
    images = np.random.default_rng(0).integers(-99, 99, (4, len(steps)))
    images[0] += np.array(at_corners, int) - steps * product - np.array(b) @ images
    assert loops.may_be_orthogonal(steps, images, b, product) == may


@pytest.mark.parametrize(
    ("area", "length", "most"),
    [
        (5, 4 * UNIT, 80),
        (256, 4 * UNIT + 1, 65**2),
        (256, 4 * UNIT - 1, 64**2),
        (256, 1, 1),
        (256, 0, -1),
        (9, -UNIT, -1),
    ],
)
def test_the_room_for_two_vectors(area, length, most):
    """It is area * (length / 2)^4, with four times the squared length rounded up."""
    said = [loops.leaves_room_for_two(loose("D4", squared_volume=w), area, length) for w in (most, most + 1)]
    assert said == [length > 0, False]


@pytest.mark.parametrize("name", ["A3", "D4", "A4"])
@pytest.mark.parametrize("seed", range(8))
def test_the_partners_are_those_of_lemma_8(monkeypatch, name, seed):
    rng, shell, shells = random.Random(seed), loops.shell, []
    monkeypatch.setattr(loops, "shell", lambda *arguments: shells.append(arguments[1:3]) or shell(*arguments))
    (every, gram), k = vectors(name, 30), FORMS[name].planes
    first = first_vector(rng, name, 30)
    longest, g = int(first @ gram @ first), gram @ first
    shortest, slab = rng.choice([1, longest // 4 * 2, longest - 2, longest]), rng.choice([0, 1, 2, 3, 5])
    box = tuple(padded(coordinate_bounds(FORMS[name], longest)).tolist())
    limits = loose(name, squared_volume=shortest**2 * longest ** (k - 2), slab=slab, box=box)

    norms = np.einsum("vi,ij,vj->v", every, gram, every)
    wanted = every[(shortest <= norms) & (norms <= longest) & (abs(every @ g) <= slab)]
    rows = loops.partners_of(limits, tuple(first.tolist()))
    assert set(up_to_signs(rows[:, :4])) == set(up_to_signs(wanted))
    for *x, norm, length, product_with_first in rows.tolist():
        assert (norm, length, product_with_first) == (x @ gram @ x, isqrt(norm * UNIT**2), g @ x)
    thickness, g_p = ceil(1.5 * slab), int(g.max())
    radii = max(isqrt(g_p**2 * shortest) - thickness, 0), isqrt(g_p**2 * longest) + 1 + thickness
    assert shells == [(radii[0] ** 2, radii[1] ** 2)]


@pytest.mark.parametrize(("name", "first"), [("D4", (3, 4, 2, 2)), ("A4", (2, 3, 3, 1))])
def test_four_planes_keep_just_the_partners_with_room(name, first):
    gram = vectors(name, 2)[1]
    norm = int(first @ gram @ first)
    limits = loose(name, slab=3, box=(5,) * 4, total=11 * UNIT)
    every = loops.partners_of(limits, first).tolist()
    rooms = []
    for *_, own_norm, length, product_with_first in every:
        left = limits.total - isqrt(norm * UNIT**2) - length
        rooms.append((norm * own_norm - product_with_first**2) * ceil(4 * left**2 / UNIT**2) ** 2 // 256)
    for volume in {room + more for room in rooms for more in (0, 1)}:
        wanted = [row for row, room in zip(every, rooms, strict=True) if room >= volume]
        wanted = [row for row in wanted if row[loops.NORM] >= isqrt(volume // norm**2)]
        assert loops.partners_of(limits._replace(squared_volume=volume), first).tolist() == wanted
    assert {row[loops.PRODUCT] for row in every} >= {-3, 1}


@pytest.mark.parametrize("seed", range(4))
def test_four_planes_keep_just_the_triples_with_room(monkeypatch, seed):
    rng, (every, gram), met = random.Random(seed), vectors("A4", 12), []
    first, length = (2, 3, 3, 1), 9 * UNIT
    some = [tuple(x.tolist()) for x in rng.sample(list(every), 9)]
    norms = {x: int(x @ gram @ x) for x in some}
    lengths = {x: isqrt(norms[x] * UNIT**2) for x in some}
    partners = np.array([[*x, norms[x], lengths[x], first @ gram @ x] for x in some])
    monkeypatch.setattr(loops, "partners_of", lambda *_: partners)
    monkeypatch.setattr(loops, "add_frames", lambda *arguments: met.append(arguments[1:-1]))
    rooms = {}
    for b, c in product(some, some):
        if norms[c] <= norms[b] and abs(b @ gram @ c) <= 5:
            three, left = np.array([first, b, c]), length - lengths[b] - lengths[c]
            volume = int(fmpz_mat((three @ gram @ three.T).tolist()).det())
            rooms[first, b, c, norms[c], left] = volume * min(norms[c], left**2 // UNIT**2)
    assert len(rooms) > 9
    for volume in {room + more for room in list(rooms.values())[:10] for more in (0, 1)}:
        met.clear()
        loops.add_frames_of_four(loose("A4", slab=5, squared_volume=volume), first, length, [])
        assert met == [triple for triple, room in rooms.items() if room >= volume]


def test_the_images_are_exact_past_53_bits():
    directions = np.full((4, 4, 1), 2**55 + 1)
    limits = loose("D4", steps=np.array([1]), directions=directions)
    assert loops.images_of(limits, (1, 2, 0, 0)).tolist() == [[3 * 2**55 + 3]] * 4


def test_within_takes_the_width_of_lemma_7(monkeypatch):
    """A wider one gives the same answer, but section 7 does not bound it."""
    rooted = []
    monkeypatch.setattr(loops, "root", lambda n: rooted.append(n) or isqrt(n))
    loops.within(((3, 10, 0, 0), (10, 50, 0, 0), loops.ZERO, loops.ZERO), (0, 1, 0, 0), 48)
    assert rooted == [(48 - 18) // 3 + 1]  # The centre is -4, where the form is 18.


@pytest.mark.parametrize(("longest", "length", "squared"), [(9, 4, 9), (25, 4, 16)])
def test_the_room_is_what_the_height_leaves(monkeypatch, longest, length, squared):
    """A larger one loses no frame, but section 7 does not bound it."""
    rooms = []
    monkeypatch.setattr(loops, "last_range", lambda *arguments: rooms.append(arguments[-1]) or (1, 0))
    loops.add_frames(loose("A2", squared_volume=12), AXES[0], AXES[2], AXES[3], longest, length * UNIT, [])
    assert rooms == [(squared - 6) * UNIT**2]


def test_dependent_vectors_start_no_frame():
    frames = []
    loops.add_frames(loose("A3"), (1, 1, 1, 0), (2, 2, 2, 0), AXES[3], 2, 9 * UNIT, frames)
    assert frames == []


@pytest.mark.parametrize("name", FORMS)
def test_the_last_range_holds_a_value_on_its_very_edge(name):
    rng, k = random.Random(name), FORMS[name].planes
    for _ in range(60):
        limits, i = loose(name, least=7, most=rng.choice([7, 9]), box=(AMPLE,) * 4), rng.randrange(k)
        volume = rng.choice([1, 3, 100, 10**6 + 3])
        foot = rng.randint(-9 * volume, 9 * volume)
        low, high = sorted(Fraction(m * foot, volume) for m in (limits.least, limits.most))
        for end, x, centre in ((0, ceil(low) - rng.randint(1, 5), low), (1, high // 1 + rng.randint(1, 5), high)):
            room = ceil((x - centre) ** 2 * UNIT**2 * limits.determinant / limits.adjugate[i][i])
            reach = loops.last_range(limits, i, foot, volume, room)[end]
            assert 0 <= (reach - x) * (2 * end - 1) <= (volume == 1)
    assert loops.last_range(loose(name, box=(3, 5, 0, 0)), 1, 0, 1, AMPLE) == (-5, 5)
    assert loops.last_range(loose(name), k, 5, 1, AMPLE) == (0, 0)


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize("slab", [0, 1, 3])
def test_the_last_vector_is_met_within_its_limits_and_not_past_them(name, slab):
    for frame in random_frames(name, 30, slab, 8):
        *others, x = frame
        limits, gram = tightest(name, frame), vectors(name, 30)[1]
        a, b, c = [*as_tuples(np.array(others)), *AXES[len(frame) :]]
        last = tuple((x if np.linalg.det([x, a, b, c]) > 0 else -x).tolist())
        limits = limits._replace(slab=int(abs(others @ gram @ x).max()), box=tuple(abs(x).tolist()))
        norm = int(x @ gram @ x)
        length = isqrt(norm * UNIT**2 - 1) + 1

        def is_met(limits, norm, length, vectors=(a, b, c), last=last):
            frames = []
            loops.add_frames(limits, *vectors, norm, length, frames)
            return loops.describe(limits.least, *vectors, last) in frames

        assert is_met(limits, norm, length)
        assert not is_met(limits, norm - 1, length)
        assert not is_met(limits, norm, length - 1)
        assert not is_met(limits._replace(slab=limits.slab - 1), norm, length)


@pytest.mark.parametrize(("name", "norm"), [("A2", 200), ("A3", 4), ("A3", 24), ("D4", 4), ("D4", 12), ("A4", 20)])
@pytest.mark.parametrize("slab", [0, 1])
def test_a_frame_is_listed_under_the_narrowest_limits_that_it_obeys(name, norm, slab):
    for frame in random_frames(name, norm, slab, 4):
        limits = tightest(name, frame)
        assert is_listed(limits, frame)
        assert not is_listed(limits._replace(total=limits.total - limits.planes), frame)


def test_the_sizes_are_those_of_section_7(monkeypatch):
    """Each row of the proof's table is the largest in some trial, unless another row always passes it."""
    rng = random.Random(0)
    for _ in range(200):
        n, most, total, first, sideways, volume, q, slab, entry = (
            rng.getrandbits(rng.choice([1, 3, bits])) for bits in (24, 20, 30, 24, 60, 60, 30, 30, 40)
        )
        corners = [Corner(q, None), Corner(0, None)] if q else []
        directions = np.array([-entry, 0] if entry else [], np.int64)
        limits = loose(rng.choice(["A2", "A3", "D4"]), longest=n, most=most, total=total, shortest_first=first)
        limits = limits._replace(sideways=sideways, squared_volume=volume, slab=slab, directions=directions)
        k = limits.planes
        v = n ** (k - 1)
        table = [n * UNIT**2, (total - UNIT * isqrt(first)) ** 2, (k > 2) * 2048 * n**2, volume // 2]
        table += [(k == 4) * 8192 * n**4, 4096 * v, most * (isqrt(8 * v) + 1), v * (isqrt(2 * sideways) + 2)]
        largest = max(*table, 8 * sideways, 2 * q * slab, 64 * n * entry)
        monkeypatch.setattr(limits_module, "LARGEST", largest + 1)
        limits_module._check_sizes(limits, corners)
        monkeypatch.setattr(limits_module, "LARGEST", largest)
        with pytest.raises(BudgetError):
            limits_module._check_sizes(limits, corners)


def test_a_corner_is_definite_and_strictly_above_delta():
    form = FORMS["A2"]
    inwards = Edge(-2 * form.gram, fmpq(-2), fmpq(1))  # The determinant rises again only where the form is negative.
    assert corner_on(form, inwards, fmpq(4)) is None
    outwards = Edge(form.gram, fmpq(1), fmpq(3, 8))  # The first try is q = 64, which gives 2 G.
    assert [corner_on(form, outwards, fmpq(12) - less).q for less in (0, fmpq(1, 10**9))] == [62, 64]


def test_the_index_ends_at_hermites_bound():
    """For this rho, 1 / rho^2 lies between 3 * 172^2 and 3 * 173^2."""
    assert [limits_of(FORMS["A2"], 160, most, fmpq(1, 299)).most for most in (171, 172, 999)] == [171, 172, 172]


@pytest.mark.parametrize("slack", [fmpq(11, 10), fmpq(3)])
def test_the_arrays_of_the_limits_are_64_bit_integers(slack):
    limits = limits_of(FORMS["A2"], 100, 100, 1 / (174 * slack))
    assert {array.dtype for array in (limits.walls, limits.steps, limits.directions)} == {np.dtype(np.int64)}
