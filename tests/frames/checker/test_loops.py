"""The limits and the loops: against brute force, and compiled against plain."""

import json
import random
from itertools import product
from math import isqrt
from pathlib import Path

import numpy as np
import pytest
from flint import fmpq, fmpq_mat
from oracles import MP

from exactcg.checker.errors import BudgetError
from exactcg.checker.frames import limits as module
from exactcg.checker.frames import listing, loops, perfect
from exactcg.checker.frames.limits import MAX_ORDER, limits_of

pytestmark = pytest.mark.filterwarnings("error")  # NumPy warns of an overflow.
FORMS = {form.name: form for forms in perfect.PERFECT_FORMS.values() for form in forms}
# The form, the least and most index, Delta / det G, and whether there are corners then.
CASES = [
    ("A2", 500, 500, "1.03", True),
    ("A2", 61, 61, "1.5", False),
    ("A2", 300, 310, "1.04", True),
    ("A3", 150, 150, "1.12", True),
    ("A3", 31, 31, "1.5", False),
    ("A3", 100, 104, "1.1", True),
    ("D4", 72, 72, "1.1", True),
    ("D4", 12, 13, "1.5", False),
    ("A4", 62, 65, "1.07", False),
]
FROZEN = Path(__file__).parent / "frames.json"  # For each case, what `frames_found` gives.


def rho_for(form, least, slack):
    delta = MP.mpf(slack) * int(form.gram.det())
    return fmpq(int(2 / (form.planes * MP.root(delta * least**2, form.planes)) * 2**100), 2**100)


def limits_for(name, least, most, slack):
    return limits_of(FORMS[name], least, most, rho_for(FORMS[name], least, slack))


def listed(limits, run=lambda function: function, pick=slice(None)):
    return run(loops.frames_of)(limits, run(loops.first_vectors)(limits)[pick].copy())


def up_to_signs(rows):
    return tuple(sorted(max(tuple(row), tuple(-x for x in row)) for row in rows))


def frames_found(limits):
    """For each frame, its index and its adjugate, whatever the order and the signs of the rows."""
    k = limits.planes
    frames = {(row[0], *up_to_signs(np.reshape(row[1:], (4, 4))[:k, :k].tolist())) for row in listed(limits).tolist()}
    return [[index, *map(list, rows)] for index, *rows in sorted(frames)]


def brute_force(form, limits, rho):
    """The adjugates of all frames that obey Lemmas 3 to 6, with no thought of speed."""
    k, gram = form.planes, np.array(form.gram.tolist(), int)
    total = float(2 * k / rho) ** 0.5
    box = np.array([*product(*(range(-b, b + 1) for b in perfect.coordinate_bounds(form, int(total**2 / 3))))])
    norms = np.einsum("vi,ij,vj->v", box, gram, box)
    corners = [q * gram + limits.directions[:k, :k, e] for e, q in enumerate(limits.steps)]

    def extend(frame, rest):
        x, i = frame[-1], len(frame)
        spanned = np.array(frame)
        left, volume = total - sum((v @ gram @ v) ** 0.5 for v in frame), np.linalg.det(spanned @ gram @ spanned.T)
        if left < 0 or (i < k and volume * (left / (k - i)) ** (2 * (k - i)) < limits.least**2 * limits.determinant):
            return
        if i == k:
            index, others = round(abs(np.linalg.det(spanned))), spanned[:-1] @ gram
            sideways = others @ x @ np.linalg.solve(others @ spanned[:-1].T, others @ x) if index else 0
            if limits.least <= index <= limits.most and sideways * loops.UNIT**2 <= limits.sideways:
                yield up_to_signs(np.rint(np.linalg.inv(spanned.T) * index).astype(int).tolist())
            return
        products = np.array([box[rest] @ matrix @ x for matrix in [gram, *corners]])
        may = (products.min(axis=0) <= 0) & (products.max(axis=0) >= 0) if corners else True
        rest = rest[may & (abs(products[0]) <= limits.slab) & (norms[rest] <= x @ gram @ x)]
        for v in rest:
            yield from extend([*frame, box[v]], rest)

    for first in np.flatnonzero((box @ np.array(form.walls, int).T >= 0).all(axis=1) & (norms > 0)):
        yield from extend([box[first]], np.arange(len(box) // 2))


@pytest.mark.parametrize(("name", "least", "most", "slack", "has_corners"), CASES)
def test_the_loops_list_the_frames_of_brute_force(name, least, most, slack, has_corners):
    form, limits = FORMS[name], limits_for(name, least, most, slack)
    k, frames = form.planes, listed(limits)
    adjugates = frames[:, 1:].reshape(-1, 4, 4)[:, :k, :k]
    wanted, found = set(brute_force(form, limits, rho_for(form, least, slack))), {*map(up_to_signs, adjugates.tolist())}
    assert len(limits.steps) == len(perfect.edges(form)) * has_corners
    assert wanted
    assert wanted <= found
    assert len(found) <= 1.3 * len(wanted) + 1
    assert np.allclose(abs(np.linalg.det(adjugates)), frames[:, 0] ** (k - 1))
    assert least <= frames[:, 0].min() <= frames[:, 0].max() <= most


@pytest.mark.parametrize(("name", "least", "most", "slack", "has_corners"), CASES)
def test_the_loops_list_the_frozen_frames(name, least, most, slack, has_corners):
    """The quick form of the test above, which vouches for these lists."""
    assert frames_found(limits_for(name, least, most, slack)) == json.loads(FROZEN.read_text())[f"{name} {least}"]


@pytest.mark.parametrize(("name", "least", "most", "slack", "has_corners"), CASES)
def test_compiled_and_plain_agree(name, least, most, slack, has_corners):
    limits = limits_for(name, least, most, slack)
    assert listed(limits, listing.fast).tolist() == listed(limits).tolist()


@pytest.mark.parametrize(
    ("name", "side", "slack"), [("A2", 741_454, "1.00000001"), ("A3", 645, "1.00002"), ("D4", 19, "1.002")]
)
def test_compiled_and_plain_agree_at_the_limit_on_the_order(name, side, slack):
    """The first vector starts an orthogonal frame, in A2 nearly, so there is something to find."""
    form = FORMS[name]
    first, order = {
        "A2": ((2 * 413403, 413403, 0, 0), 2 * 413403 * 716035),
        "A3": ((side, 2 * side, side, 0), 4 * side**3),
        "D4": ((2 * side, 2 * side, side, side), 8 * side**4),
    }[name]
    limits = limits_for(name, order, order, slack)
    runs = np.array([[*first, first[0]]])
    plain = loops.frames_of(limits, runs)
    assert MAX_ORDER[form.planes] / 2 < order <= MAX_ORDER[form.planes]
    assert len(plain)
    assert listing.fast(loops.frames_of)(limits, runs).tolist() == plain.tolist()


@pytest.mark.parametrize(("name", "least", "most", "slack", "has_corners"), CASES)
def test_the_limits_are_those_of_the_proof_rounded_outwards(name, least, most, slack, has_corners):
    form, limits = FORMS[name], limits_for(name, least, most, slack)
    k, rho, gram = form.planes, rho_for(form, least, slack), fmpq_mat(form.gram)
    total, volume = MP.sqrt(2 * k * int(rho.q) / MP.mpf(int(rho.p))), least**2 * int(form.gram.det())
    longest = MP.findroot(
        lambda x: x**2 * ((total - x) / (k - 1)) ** (2 * k - 2) - volume, (total / k, total), "bisect", verify=False
    )
    tau, eigenvalues = MP.sqrt(1 - 1 / MP.mpf(slack)), [0]
    for e, q in enumerate(limits.steps.tolist()):
        step = fmpq_mat(limits.directions[:k, :k, e].tolist()) / q
        assert 1 < float((gram + step).det() / gram.det()) / float(slack) < 1 + (float(slack) - 1) / 16
        eigenvalues += np.linalg.eigvals(np.array((gram.inv() * step).tolist(), object).astype(float)).real.tolist()
    if has_corners:
        tau = min(tau, (max(eigenvalues) - min(eigenvalues)) / (2 + max(eigenvalues) + min(eigenvalues)))
    assert (limits.total, limits.longest) == (MP.ceil(total * loops.UNIT), MP.floor(longest**2))
    assert (limits.slab, limits.sideways) == (MP.floor(tau * limits.longest), MP.ceil((tau * total / k * 1024) ** 2))
    assert limits.shortest_first**k <= volume < (limits.shortest_first + 1) ** k
    assert limits.squared_volume == (volume if k > 2 else 0)


def test_there_is_no_frame_above_hermites_bound():
    assert limits_for("A3", 100, 100, "0.999999") is None
    assert limits_of(FORMS["D4"], 32, 32, fmpq(1, 16)).slab == 0  # Delta is det G exactly.


@pytest.mark.parametrize("square", [fmpq(0), fmpq(4), fmpq(2, 3), fmpq(10**30 + 1)])
def test_a_root_is_rounded_up(square):
    above = module.root_above(square)
    assert max(above - fmpq(1, 2**64), 0) ** 2 <= square < above**2


@pytest.mark.parametrize(
    ("name", "order", "slack"),
    [
        ("A2", 2**40 + 1, "1.00001"),
        ("A3", 2**30 + 1, "1.001"),
        ("D4", 2**20 + 1, "1.01"),
        ("A2", 2**40, "1.2"),
        ("A2", 2**36, "1.5"),
        ("A3", 2**30, "1e9"),
        ("D4", 2**20, "1000"),
    ],
)
def test_what_could_overflow_is_refused(name, order, slack):
    with pytest.raises(BudgetError, match=r"^the frames for this size and distance do not fit 64-bit integers$"):
        limits_for(name, order, order, slack)


@pytest.mark.parametrize(("name", "slack"), [("A2", "1.000001"), ("A3", "1.001"), ("D4", "1.1")])
def test_the_largest_order_is_allowed(name, slack):
    order = MAX_ORDER[FORMS[name].planes]
    assert limits_for(name, order, order, slack).most == order


def test_root_is_exact():
    numbers = [r * r + d for r in (1, 2, 3, 94906267, 2**31 - 2, 2**31 - 1) for d in (-1, 0, 1)]
    assert [loops.root(n) for n in numbers] == [isqrt(n) for n in numbers]


@pytest.mark.parametrize("seed", range(30))
def test_a_shell_holds_just_its_vectors(seed):
    rng = random.Random(seed)
    basis = np.triu([[rng.randint(-2, 2) for _ in range(4)] for _ in range(4)], 1) + rng.randint(1, 2) * np.eye(
        4, dtype=int
    )
    matrix, least = basis.T @ basis, rng.randint(0, 30)
    most, walls = least + rng.randint(0, 20), np.array([rng.randint(-2, 2) for _ in range(seed % 3 * 4)]).reshape(-1, 4)
    start, end = (0, -2, -1, -3), (0, 3, 2, 1)
    runs = loops.shell(tuple(map(tuple, matrix.tolist())), least, most, start, end, walls.astype(int)).tolist()
    box = np.array([*product(range(-30, 31), range(-2, 4), range(-1, 3), range(-3, 2))])
    norms = np.einsum("vi,ij,vj->v", box, matrix, box)
    wanted = box[(least <= norms) & (norms <= most) & (box @ walls.T >= 0).all(axis=1)]
    assert sorted([x, *head] for low, *head, high in runs for x in range(low, high + 1)) == wanted.tolist()
    assert all(run[0] <= run[-1] for run in runs)
