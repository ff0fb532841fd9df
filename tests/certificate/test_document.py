"""A second checker, plain and slow: it follows docs/reference/certificate-format.md and shares no code with the first.

It tests the document, so 200-digit floating point stands in for exact signs.
"""

import base64
import itertools
import json
import math
import re
import struct
import zlib
from pathlib import Path

import forgery
import mpmath
import pytest

MP = mpmath.mp.clone()
MP.dps = 200
TINY = MP.mpf(10) ** -150
DOCUMENT = Path(__file__).parents[2] / "docs" / "reference" / "certificate-format.md"


def digits(number, radices):
    found = []
    for radix in reversed(radices):
        number, digit = divmod(number, radix)
        found.insert(0, digit)
    return found


def index_lists(product, length, largest):
    if length == 0:
        if product == 1:
            yield []
        return
    for first in range(min(product, largest), 0, -1):
        if product % first == 0:
            for rest in index_lists(product // first, length - 1, first):
                yield [first, *rest]


def matrices(points, family, signs, a, hs=(), columns=()):
    """Step 4 of "The candidates, in order", with coordinates counted from 0."""
    j = len(hs)
    if j == len(a):
        yield [list(row) for row in zip(*columns, strict=True)]
        return
    core = [i for i in range(len(a)) if a[i] > 1]
    earlier = [i for i in core if i < j]
    radices = [a[i] for i in earlier]
    before, own = math.prod(a[:j]), points // a[j]
    for h in range(before):
        spelled = digits(h, radices)
        above = [
            sum(digit * columns[place][row] for digit, place in zip(spelled, earlier, strict=True)) // a[j] % own
            for row in range(len(earlier))
        ]
        column = above + [own if i == j else 0 for i in core if i >= j]
        if j < signs and a[j] == 2:
            allowed = h == 0
        elif j < signs:
            lines = [hs[i] for i in range(j) if a[i] == 1]
            allowed = all(h >= other for other in lines) and not any(
                spelled[i : i + 2] == [1, 0]
                and all(digits(other, radices)[i] == digits(other, radices)[i + 1] for other in lines)
                for i in range(len(spelled) - 1)
            )
        else:
            rule_n = 2 * next((entry for entry in above if 2 * entry not in (0, own)), 0) < own
            rule_o = all(a[i] * math.gcd(own, *column[row:]) >= points for row, i in enumerate(earlier) if i >= signs)
            rule_t = j == signs or a[j - 1] > 1 or h >= hs[-1]
            rule_c = family != "cyclic" or a[j] == 1 or math.gcd(points // before, *column) == own // before
            allowed = rule_n and rule_o and rule_t and rule_c
        if allowed:
            yield from matrices(points, family, signs, a, (*hs, h), (*columns, column))


def candidates(points, dim, family):
    """Yield the sign lines, the core's indices and the matrix of each candidate."""
    for signs in range(dim % 2, 1 if family == "rotation" else dim + 1, 2):
        for twos in range(min(signs, 1 if family == "cyclic" else signs) + 1):
            if points % 2**twos == 0:
                for planes in index_lists(points // 2**twos, (dim - signs) // 2, points):
                    a = [2] * twos + [1] * (signs - twos) + planes
                    for matrix in matrices(points, family, signs, a):
                        yield signs, [index for index in a if index > 1], matrix


def stored_witnesses(packets):
    for packet in packets:
        data, count = zlib.decompress(base64.b64decode(packet["data"], validate=True)), packet["candidates"]
        total = sum(data[:count])
        numbers = struct.unpack(f"<{total}I{total}H", data[count:])
        pairs = zip(numbers[:total], numbers[total:], strict=True)
        for size in data[:count]:
            yield list(itertools.islice(pairs, size))


class SecondChecker:
    def __init__(self, text):
        self.statement, self.proof, *self.packets, end = map(json.loads, text.splitlines())
        assert end == {"end": True}
        assert (self.statement["format"], self.statement["version"]) == ("exactcg certificate", 1)
        self.modulus, self.points, self.dim = (self.statement[key] for key in ("modulus", "points", "dim"))
        low, high, scale = (self.number(self.proof["value"][key]) for key in ("low", "high", "scale"))
        assert min(low, scale) > TINY
        self.low, self.high = low / scale, high / scale
        self.exact = abs(self.low - self.high) < TINY

    def number(self, pairs):
        return MP.fsum(2 * c * MP.cospi(MP.mpf(2 * e) / self.modulus) for e, c in pairs)

    def s(self, entry):
        return 2 - self.number([[entry, 1]])

    def shares(self, numbers):
        values = [self.number(pairs) for pairs in numbers]
        assert min(values) > -TINY
        assert max(values) > TINY
        return [value / sum(values) for value in values]

    def elements(self, generators):
        found = {(0,) * len(generators[0])}
        for row in generators:
            found = {
                tuple((x + times * y) % self.modulus for x, y in zip(element, row, strict=True))
                for element in found
                for times in range(self.points)
            }
        return found

    def group(self, case):
        width, signs = len(case["generators"][0]), case["signs"]
        assert 2 * width - signs == self.dim
        assert 0 <= signs <= width
        assert all(2 * entry % self.modulus == 0 for row in case["generators"] for entry in row[width - signs :])
        found = self.elements(case["generators"])
        assert len(found) == self.points
        return found

    def averages(self, elements, weights):
        columns = zip(*elements, strict=True)
        return [sum(w * self.s(x) for w, x in zip(weights, column, strict=True)) / sum(weights) for column in columns]

    def witness(self, case):
        elements = [tuple(x % self.modulus for x in element) for element in case["witness"]["elements"]]
        assert len(elements) <= len(case["generators"][0])
        assert set(elements) <= set(filter(any, self.group(case)))
        return self.averages(elements, self.shares(case["witness"]["weights"]))

    def order(self, element):
        return self.modulus // math.gcd(self.modulus, *element)

    def check_code(self, code):
        y, t = self.shares(code["squared_radii"]), self.witness(code)
        for element in filter(any, self.group(code)):
            assert MP.fdot(y, map(self.s, element)) > self.low - TINY
        assert (max(t) if self.statement.get("best_radii", True) else MP.fdot(y, t)) < self.high + TINY

    def check_statement(self):
        statement, first = self.statement, self.proof["codes"][0]
        y, group = self.shares(first["squared_radii"]), self.group(first)
        assert (statement["signs"], statement["generators"]) == (first["signs"], first["generators"])
        assert all(a > 1 for a in statement["group"])
        assert all(b % a == 0 for a, b in itertools.pairwise(statement["group"]))
        for d in range(1, self.points + 1):
            assert sum(d % self.order(g) == 0 for g in group) == math.prod(math.gcd(d, a) for a in statement["group"])
        squares = [self.low, self.high, *y]
        for text, square in zip([statement["distance"]] * 2 + statement["radii"], squares, strict=True):
            assert re.fullmatch(r"[0-9]\.[0-9]{30,400}", text)
            assert abs(MP.mpf(text) - MP.sqrt(abs(square))) <= MP.mpf(10) ** (2 - len(text)) / 2
        used = [c for c, share in zip(zip(*first["generators"], strict=True), y, strict=True) if share > TINY]
        assert statement["span"] == len({tuple(u * x % self.modulus for x in c) for c in used for u in (1, -1)})
        assert statement["exact"] == self.exact
        if polynomial := statement["minimal_polynomial"]:
            assert self.exact
            assert abs(MP.polyval(polynomial, self.low)) < TINY
        if text := statement["closed_form"]:
            parts = re.fullmatch(r"\(?(-?\d+)(?: ([+-]) (?:(\d+)\*)?sqrt\((\d+)\))?\)?(?:/(\d+))?", text)
            a, sign, b, c, e = parts.groups()
            assert self.exact
            assert (
                abs((int(a) + int((sign or "+") + (b or "1")) * MP.sqrt(int(c or 0))) / int(e or 1) - self.low) < TINY
            )

    def check_optimum(self):
        family, codes = self.statement["family"], self.proof["codes"]
        assert self.exact
        assert self.modulus == self.points
        for code in codes:
            assert family != "rotation" or code["signs"] == 0
            assert family != "cyclic" or self.points in map(self.order, self.group(code))
        for tie in self.proof["ties"]:
            code, places = codes[tie["code"]], [abs(place) for place in tie["map"]]
            planes = (self.dim - tie["signs"]) // 2
            assert sorted(places[:planes]) + sorted(places[planes:]) == list(range(1, planes + tie["signs"] + 1))
            moved = [[row[abs(p) - 1] * (1 if p > 0 else -1) for p in tie["map"]] for row in tie["generators"]]
            assert self.group(tie)
            assert self.elements(moved) == self.group(code)
        for near in self.proof["near"]:
            assert max(self.witness(near)) < self.low - TINY
        if self.statement["witnesses"] == "streamed":
            return
        left_open = []
        for (signs, radices, matrix), witness in zip(
            candidates(self.points, self.dim, family), stored_witnesses(self.packets), strict=True
        ):
            if not witness:
                left_open.append((signs, [row[signs:] + row[:signs] for row in matrix]))
                continue
            assert all(0 < number < self.points and weight > 0 for number, weight in witness)
            elements = [
                [sum(map(int.__mul__, digits(number, radices), column)) for column in zip(*matrix, strict=True)]
                for number, _ in witness
            ]
            assert max(self.averages(elements, [weight for _, weight in witness])) < self.low - TINY
        cases = self.proof["ties"] + self.proof["near"]
        assert sorted(left_open) == sorted((case["signs"], case["generators"]) for case in cases)

    def accepts(self):
        self.check_statement()
        for code in self.proof["codes"]:
            self.check_code(code)
        if self.statement["kind"] == "optimum":
            self.check_optimum()
        return True


def worked_example():
    return re.search(r"```json\n(.*?)```", DOCUMENT.read_text(encoding="utf-8"), re.DOTALL)[1]


def test_both_checkers_accept_the_worked_example():
    assert SecondChecker(worked_example()).accepts()
    assert forgery.check_text(worked_example().encode())[1] == 4


@pytest.mark.parametrize("name", [name for name in forgery.NAMES if name != "code-enclosure"])
def test_second_checker_accepts_the_frozen_certificates_that_it_can_list(name):
    assert SecondChecker(forgery.frozen(name)).accepts()


def test_second_checker_rejects_witnesses_out_of_order():
    forged = forgery.Forgery.of("optimum-stored")
    forged.witnesses[:8] = forged.witnesses[7::-1]
    with pytest.raises(AssertionError):
        SecondChecker(forged.text()).accepts()


@pytest.mark.parametrize("family", ["all", "rotation", "cyclic"])
@pytest.mark.parametrize(
    ("points", "dim"), [(2, 1), (2, 9), (4, 8), (8, 7), (12, 7), (16, 6), (18, 6), (27, 6), (32, 5), (36, 6), (120, 4)]
)
def test_the_document_gives_the_checkers_candidates_entry_for_entry(points, dim, family):
    expected = [
        {"signs": signs, "generators": [row[signs:] + row[:signs] for row in matrix]}
        for signs, _, matrix in candidates(points, dim, family)
    ]
    assert forgery.candidates(points, dim, family) == expected


@pytest.mark.parametrize(
    ("points", "dim", "count"), [(5, 4, 4), (128, 4, 98), (40, 5, 120), (100, 6, 2960), (20, 8, 1917)]
)
def test_counts_in_the_document(points, dim, count):
    assert sum(1 for _ in candidates(points, dim, "all")) == count
