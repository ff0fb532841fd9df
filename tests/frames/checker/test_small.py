"""Which frames are listed with no compiler."""

import pytest
from flint import fmpq

from exactcg.checker.frames import listing
from exactcg.checker.frames.scope import Scope


@pytest.mark.parametrize(
    ("points", "dim", "threshold", "is_plain"),
    [(2500, 4, fmpq(9, 1000), True), (2501, 4, fmpq(9, 1000), False), (100, 6, fmpq(7, 10), False)],
)
def test_only_two_planes_and_small_orders_are_plain(points, dim, threshold, is_plain, monkeypatch):
    asked = set()
    monkeypatch.setattr(listing, "fast", lambda function: asked.add(function.__name__) or function)
    listing.kernels(next(listing.plan(Scope(points, points, dim, "rotation", threshold))))
    assert asked == (set() if is_plain else {"first_vectors", "frames_of"})
