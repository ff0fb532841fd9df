"""Small certificates that ask for much memory or time.

`python -m certificate.hostile WORK NAME...`, run in tests/, checks each under caps on both and prints how it ends.
WORK is the whole allowance of the checker's meter, with nothing added for the file's size.
"""

import json
import random
import resource
import sys
import zlib
from math import prod

from forgery import Forgery, check_text, frozen, given_code, line, packed, packet, polygon

from exactcg.checker import theorem
from exactcg.checker.errors import BudgetError, InputError, ProofError

MEMORY, SECONDS = 2 << 30, 60
PRIMES = [p for p in range(2, 360) if all(p % q for q in range(2, p))]
END = line({"end": True})


def entries(count, bound, seed=0):
    rng = random.Random(seed)
    return [rng.randrange(bound) for _ in range(count)]


def head(forged):
    return line(forged.statement) + line(forged.proof)


def zlib_bomb():
    packer = zlib.compressobj(9)
    first, rest = (packer.compress(bytes(1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    return head(Forgery.of("optimum-stored")) + packed(first + rest * 4096, 65536) + END


def endless_line():
    return frozen("code-best").splitlines(keepends=True)[0] + b" " * (33 << 20)


def enormous_integer():
    return frozen("code-best").replace(b'"span": 4', b'"span": ' + b"4" * 10**7)


def deep_nesting():
    return frozen("code-best").replace(b'"span": 4', b'"span": ' + b"[" * 10**6 + b"]" * 10**6)


def nested_empty_lists():
    return b"[" + b"[[[[[[[]]]]]]]," * 2_200_000 + b"[]]\n"


def many_points():
    return head(polygon(2**31 - 1, 6)) + packet([[]]) + END


def many_points_and_dimensions():
    return head(polygon(2**18, 128)) + packet([[(1, 1)]]) + END


def many_dimensions():
    return head(polygon(14, 128)) + packet([[(1, 1)]]) + END


def many_points_all_open():
    return head(polygon(2**31, 5)) + packet([[]] * 65536) * 2000 + END


def one_witness_many_times():
    return head(polygon(100_003, 6)) + packet([[(1, 1)]] * 65536) * 5000 + END


def one_candidate_a_packet():
    return head(polygon(65537, 4)) + packet([[(1, 1)] * 4]) * 32769 + END


def many_costly_codes():
    forged = polygon(2**20, 14)
    forged.proof["codes"] *= 5000
    return forged.text()


def many_small_primes():
    forged, modulus = Forgery.of("code-radii"), prod(PRIMES)
    forged.statement["modulus"] = modulus
    forged.proof["value"]["low"] = [[1 + i * (modulus // 359), 1] for i in range(359)]
    return forged.text()


def dense_numbers():
    numbers = [[[e, 1] for e in entries(3000, 2**500, seed)] for seed in range(2)]
    forged = given_code(2**512, [[2**511, 0]], 2, y=[[[0, 10**4], *number] for number in numbers])
    forged.proof["value"]["low"] = forged.code["squared_radii"][0]
    return forged.text()


def products_just_under_the_limit():
    number, forged = (
        [[0, 10**4], *([e, 1] for e in entries(200, 2**500))],
        given_code(2**512, [[2**511] * 256], 2, signs=256),
    )
    forged.proof["value"] = {"low": number, "high": [[0, 10**5], *number], "scale": [[0, 10**4]]}
    forged.code["witness"]["weights"] = [[[0, 10**4], *([e, 1] for e in entries(400, 2**500, 1))]]
    return forged.text()


def high_powers():
    forged, value = polygon(2, 1), [[0, 10**999], *([e, 10**990] for e in entries(12, 2**20))]
    forged.statement |= {"modulus": 2**20, "generators": [[2**19]], "span": 1, "minimal_polynomial": [10**999] * 65}
    forged.code.update(generators=[[2**19]], witness={"elements": [[2**19]], "weights": [[[0, 1]]]})
    forged.proof["value"] = {"low": value * 4, "high": value * 4, "scale": value}
    return forged.text()


def big_hermite_form():
    return given_code(6**198, [entries(128, 6**198, seed) for seed in range(256)], 2).text()


def big_smith_form():
    rows = [[6**197 * b for b in entries(128, 6, seed)] for seed in range(100)]
    return given_code(6**198, rows, 6**100).text()


def big_lattice():
    return given_code(2**512, [[1, *entries(127, 2**512)]], 2**512).text()


def skew_lattice(length=64, bits=512, rank=1):
    rows = [[int(i == j) for j in range(rank)] + entries(length - rank, 2**bits, i) for i in range(rank)]
    forged = given_code(2**bits, rows, 2 ** (bits * rank))
    forged.code["squared_radii"] = [[[0, 10**power]] for power in entries(length, 999)]
    forged.proof["value"]["scale"] = [[0, 10**999]]
    return forged.text()


def long_enumeration():
    forged = given_code(2**100, [[1, *entries(31, 2**100)]], 2**100)
    forged.proof["value"]["scale"] = [[0, 25]]
    return forged.text()


def all_elements_near():
    rows = [[int(i == j) for j in range(22)] for i in range(22)]
    forged = given_code(2, rows, 2**22, y=[[[0, 1]]] * 21 + [[[0, 10**20]]], signs=22)
    forged.proof["value"]["scale"] = [[0, 10**20]]
    return forged.text()


def largest_listing():
    forged = given_code(2**24, [[1, *entries(7, 2**24)]], 2**24)
    forged.proof["value"]["scale"] = [[0, 10**6]]
    return forged.text()


def outcome(name, work):
    """The error's class and message. Each case has `SECONDS` of processor time of its own."""
    resource.setrlimit(resource.RLIMIT_CPU, (int(sum(resource.getrusage(resource.RUSAGE_SELF)[:2])) + SECONDS, -1))
    try:
        return "accepted", check_text(globals()[name](), work=work)[0]
    except (InputError, ProofError, BudgetError) as error:
        return type(error).__name__, str(error)


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    theorem.WORK_A_BYTE = 0
    for case in sys.argv[2:]:
        print(json.dumps([case, *outcome(case, float(sys.argv[1]))]), flush=True)
