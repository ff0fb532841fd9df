"""Frozen certificates taken apart, to be changed and written out again well-formed. This loads no prover."""

import base64
import io
import json
import struct
import zlib
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
from flint import arb, ctx, fmpq

from exactcg.checker.certificate.reader import Certificate
from exactcg.checker.sweep.blocks import Block, plan
from exactcg.checker.sweep.candidates import Problem
from exactcg.checker.sweep.ledger import Ledger
from exactcg.checker.theorem import check

FIXTURES = Path(__file__).parent / "certificate" / "fixtures"
NAMES = sorted(path.stem for path in FIXTURES.glob("*.cert"))


def frozen(name):
    return (FIXTURES / f"{name}.cert").read_bytes()


def line(value):
    return json.dumps(value).encode() + b"\n"


def packed(data, count):
    return line({"candidates": count, "data": base64.b64encode(data).decode()})


def packet(witnesses):
    """One line of witnesses, each a list of pairs (element, weight)."""
    pairs = [pair for witness in witnesses for pair in witness]
    numbers = struct.pack(f"<{len(pairs)}I{len(pairs)}H", *(e for e, _ in pairs), *(w for _, w in pairs))
    return packed(zlib.compress(bytes(map(len, witnesses)) + numbers), len(witnesses))


def unpack(text):
    data, count = zlib.decompress(base64.b64decode(text["data"])), text["candidates"]
    total = sum(data[:count])
    numbers = struct.unpack(f"<{total}I{total}H", data[count:])
    pairs = zip(numbers[:total], numbers[total:], strict=True)
    return [list(islice(pairs, size)) for size in data[:count]]


def candidates_of(block):
    return [{"signs": block.shape.signs, "generators": block.generators(c)} for c in range(block.size)]


def candidates(points, dim, family):
    return [c for shape, step in plan(Problem(points, dim, family)) for c in candidates_of(Block(shape, step()[0]))]


def arrays(witnesses):
    """What a supplier gives."""
    pairs = np.array([pair for witness in witnesses for pair in witness], np.int64).reshape(-1, 2)
    return np.array([len(witness) for witness in witnesses], np.int64), pairs[:, 0], pairs[:, 1]


def times(number, factor):
    return [[step, coefficient * factor] for step, coefficient in number]


def root(modulus, top, bottom, places=50):
    """The square root of a quotient of two of a certificate's numbers, as a decimal."""
    with ctx.workprec(4 * places + 4000):
        a, b = (sum((c * arb.cos_pi_fmpq(fmpq(2 * e, modulus)) for e, c in n), arb(0)) for n in (top, bottom))
        text = str(((a / b).sqrt() * 10**places + 0.5).mid().floor().unique_fmpz()).rjust(places + 1, "0")
    return f"{text[0]}.{text[1:]}"


@dataclass
class Forgery:
    statement: dict
    proof: dict
    witnesses: list
    """One for each candidate. If the statement says streamed, they come from a supplier and not from the file."""

    @classmethod
    def of(cls, name):
        statement, proof, *packets, _ = map(json.loads, frozen(name).splitlines())
        if statement.get("witnesses") == "streamed":
            return cls(statement, proof, cls.of("optimum-stored").witnesses)
        return cls(statement, proof, [witness for text in packets for witness in unpack(text)])

    @property
    def code(self):
        return self.proof["codes"][0]

    @property
    def candidates(self):
        return candidates(*(self.statement[key] for key in Problem._fields))

    def place(self, case):
        """The number of the candidate that an exact case names."""
        return self.candidates.index({key: case[key] for key in ("signs", "generators")})

    def restate(self):
        """Make the statement's generators and decimals fit the proof, and drop what else is said of the value."""
        modulus, value, y = self.statement["modulus"], self.proof["value"], self.code["squared_radii"]
        self.statement |= {key: self.code[key] for key in ("signs", "generators")}
        self.statement["distance"] = root(modulus, value["low"], value["scale"])
        self.statement["radii"] = [root(modulus, number, [term for n in y for term in n]) for number in y]
        self.statement |= {"closed_form": None, "minimal_polynomial": None}

    def text(self, packet_size=7):
        stored = self.witnesses if self.statement.get("witnesses") == "stored" else []
        packets = (packet(stored[start : start + packet_size]) for start in range(0, len(stored), packet_size))
        return b"".join([line(self.statement), line(self.proof), *packets, line({"end": True})])

    def remake(self, problem):
        ledger, stream = Ledger(problem), iter(self.witnesses)
        list(ledger.sweep(lambda block: arrays(list(islice(stream, block.size)))))
        return ledger

    def check(self, **options):
        return check_text(self.text(), self.remake, **options)


def check_text(text, remake=None, **options):
    return check(Certificate(io.BytesIO(text)), remake, **options)


def given_code(modulus, generators, points, y=None, signs=0):
    """A claim of the kind `code` with made-up figures. It is false, but only measuring the code shows that."""
    forgery, length = Forgery.of("code-radii"), len(generators[0])
    forgery.statement |= {"modulus": modulus, "points": points, "dim": 2 * length - signs, "group": [points]}
    forgery.proof["value"] = {"low": [[0, 1]], "high": [[0, 2]], "scale": [[0, 1]]}
    forgery.code.update(signs=signs, generators=generators, squared_radii=y or [[[0, 1]]] * length)
    forgery.code["witness"] = {"elements": generators[:1], "weights": [[[0, 1]]]}
    forgery.statement |= {"signs": signs, "generators": generators}
    return forgery


def polygon(points, dim):
    """The regular polygon in the first plane, called the optimum. Everything but the candidates is in order."""
    forgery, length = Forgery.of("optimum-stored"), (dim + 1) // 2
    side, row = [[0, 1], [1, -1]], [1] + [0] * (length - 1)
    code = {"signs": dim % 2, "generators": [row], "squared_radii": [[[0, 1]]] + [[]] * (length - 1)}
    code["witness"] = {"elements": [row], "weights": [[[0, 1]]]}
    forgery.proof = {"value": {"low": times(side, 2), "high": times(side, 2), "scale": [[0, 1]]}}
    forgery.proof |= {"codes": [code], "ties": [], "near": []}
    forgery.statement |= {"points": points, "modulus": points, "dim": dim, "group": [points], "span": 2}
    forgery.restate()
    return forgery
