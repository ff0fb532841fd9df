"""What the exact tier asks of `near`."""

import pytest
from forgery import NAMES, Forgery
from oracles import MP

from exactcg.checker.code import distance as code
from exactcg.checker.code.records import Code, Enclosure


@pytest.mark.parametrize("name", NAMES)
def test_radii_are_rounded_down_and_the_reach_up(monkeypatch, name):
    parts, asked = Forgery.of(name), []
    monkeypatch.setattr(code, "near", lambda _, y, reach: asked.extend([*y, reach]) or [])
    size = code.Size(*(parts.statement[key] for key in code.Size._fields))
    value = code.Value(size, Enclosure(**parts.proof["value"]))
    code.check_reached(value, Code(**parts.code), parts.code["squared_radii"])

    def measure(number):
        return MP.fsum(c * MP.cospi(MP.mpf(2 * e) / parts.statement["modulus"]) for e, c in number)

    *shares, reach = (MP.mpf(int(bound.p)) / int(bound.q) for bound in asked)
    y = [measure(number) for number in parts.code["squared_radii"]]
    assert all(-1e-100 < weight / sum(y) - share < 1e-14 for weight, share in zip(y, shares, strict=True))
    least = measure(parts.proof["value"]["low"]) / measure(parts.proof["value"]["scale"])
    assert -1e-100 < reach - least < 1e-14
    assert -1e-100 < least - MP.mpf(int(value.floor.p)) / int(value.floor.q) < 1e-14
