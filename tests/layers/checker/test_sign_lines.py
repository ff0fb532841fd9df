"""Layers with sign lines, as in odd dimensions: version 4, and its forgeries."""

import json
import re
from fractions import Fraction

import pytest
from layer_files import HUGE, document, layer, point, proved

from exactcg.checker.errors import InputError, ProofError

TINY = Fraction(1, HUGE)
POLES = layer(2, [0, 1], 0, 1)
TIGHT = {
    "the octahedron": (2, 1, [layer(4, [1, 0], 1, 0), POLES], 6),
    "the tetrahedron": (Fraction(8, 3), 1, [layer(4, [1, 2], 2, 1)], 4),
    "mirror images": (1, 1, [layer(2, [0, 1], 3, 1)], 2),
    "two heights": (1, 1, [point(3, 1), POLES], 3),
    "one line alone": (4, 1, [layer(2, [1], 1)], 2),
    "an idle line": (1, 1, [layer(6, [1, 0], 1, 0)], 6),
    "a line that nothing moves": (1, 1, [layer(4, [1, 0], 1, 1)], 4),
    "a plane and two lines": (1, 2, [layer(2, [1, 1, 1], 2, 1, 1), layer(2, [0, 0, 1], 0, 0, 1)], 4),
}


@pytest.mark.parametrize("name", TIGHT)
def test_a_code_is_accepted_at_its_distance_and_no_further(name):
    square, signs, layers, points = TIGHT[name]
    dim = 2 * len(layers[0][1]) - signs
    assert f" {points} points on the unit sphere of R^{dim}," in proved(*document(square, *layers, signs=signs))
    with pytest.raises(ProofError, match=r"not reached|too close|above 2"):
        proved(*document(square + TINY, *layers, signs=signs))


@pytest.mark.parametrize(
    ("layers", "reason"),
    [
        ([layer(4, [0, 1], 0, 1)], "a sign is not"),  # In a plane this would be a square.
        ([layer(6, [1, 2], 1, 0)], "a sign is not"),
        ([layer(2, [0, 1], 3 * HUGE + 1, HUGE)], "not reached"),  # The mirror images are too close.
        ([layer(2, [0, 1], 1, 0)], "not reached"),  # They coincide.
        ([point(3 * HUGE, HUGE + 1), POLES], "layers 1 and 2 are too close"),
        ([layer(6, [1, 0], HUGE, 1)], "not reached"),  # A line that nothing moves still takes from the radius.
    ],
)
def test_false_codes(layers, reason):
    with pytest.raises(ProofError, match=reason):
        proved(*document(1, *layers, signs=1))


@pytest.mark.parametrize(
    ("top", "first", "error", "reason"),
    [
        ({"signs": 2}, {}, ProofError, "is not planes and 2 sign lines"),
        ({"signs": 5}, {}, ProofError, "is not planes and 5 sign lines"),
        ({"signs": 3}, {}, ProofError, "do not act on"),
        ({"dim": 5}, {}, ProofError, "do not act on"),
        ({"dim": 2, "signs": 2}, {}, ProofError, "a sign is not"),
        ({}, {"generators": [[1]]}, ProofError, "do not act on"),
        ({}, {"radii": ["1." + "0" * 30] * 2}, ProofError, "digits are wrong"),
        ({"signs": 0}, {}, InputError, "signs"),
        ({"signs": -1}, {}, InputError, "signs"),
        ({"signs": True}, {}, InputError, "signs"),
        ({"version": 2}, {}, InputError, "signs"),
        ({"version": 3}, {}, InputError, "kind"),
        ({"kind": "code"}, {}, InputError, "kind"),
        ({}, {"signs": 0}, InputError, "signs"),
    ],
)
def test_false_statements(top, first, error, reason):
    statement, proof = document(2, *TIGHT["the octahedron"][2], signs=1)
    statement["layers"][0] |= first
    with pytest.raises(error, match=reason):
        proved(statement | top, proof)


def test_version_4_must_count_its_sign_lines():
    statement, proof = document(1, layer(6, [1], 1))
    with pytest.raises(InputError, match="signs"):
        proved(statement | {"version": 4}, proof)


def test_no_point_lies_on_an_idle_line_alone():
    statement, _ = document(1, point(1), signs=1)
    with pytest.raises(ProofError, match="every squared radius is zero"):
        proved(statement, {"squared_radii": [[[]]]})


def test_the_example_of_the_format(root):
    page = (root / "docs/reference/certificate-format-4.md").read_text(encoding="utf-8")
    statement, proof, _ = map(json.loads, re.search(r"```json\n(.*?)\n```", page, re.DOTALL)[1].splitlines())
    assert "give 6 points on the unit sphere of R^3, any two at least sqrt(2) apart" in proved(statement, proof)
