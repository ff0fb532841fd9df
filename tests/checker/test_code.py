"""What the exact tier asks of `Lattice.near`."""

import pytest
from checker.oracles import MP
from forgery import NAMES, Forgery

from exactcg.checker.code import Value
from exactcg.checker.group import Lattice


@pytest.mark.parametrize("name", NAMES)
def test_radii_are_rounded_down_and_the_reach_up(monkeypatch, name):
    parts, asked = Forgery.of(name), []
    monkeypatch.setattr(Lattice, "near", lambda _, y, reach: asked.extend([*y, reach]) or [])
    Value(parts.statement, parts.proof["value"]).check_reached(parts.code)

    def measure(number):
        return MP.fsum(c * MP.cospi(MP.mpf(2 * e) / parts.statement["modulus"]) for e, c in number)

    *shares, reach = (MP.mpf(int(bound.p)) / int(bound.q) for bound in asked)
    y = [measure(number) for number in parts.code["squared_radii"]]
    assert all(-1e-100 < weight / sum(y) - share < 1e-14 for weight, share in zip(y, shares, strict=True))
    assert -1e-100 < reach - measure(parts.proof["value"]["low"]) / measure(parts.proof["value"]["scale"]) < 1e-14
