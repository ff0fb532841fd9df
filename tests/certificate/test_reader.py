"""Damaged files and the limits of the format."""

import io
import random
import re
import zlib
from collections import Counter

import pytest
from forgery import NAMES, Forgery, check_text, frozen, line, packed, packet

from exactcg.checker.certificate import reader
from exactcg.checker.certificate.reader import Certificate
from exactcg.checker.errors import BudgetError, InputError, ProofError

MISFIT = "is missing, unknown, of the wrong type or out of range"
TOKEN = re.compile(rb"""-?\d+|"[^"]*"|\[[^][]*\]|true|false|null""")
SPLICES = [b"null", b"true", b"-1", b"0", b"1e999", b"NaN", b"[]", b"{}", b'""', b"[[]]", b"9" * 999, b"\n", b"\xff"]
SPLICES += [b'"\\ud800"', b"[[[0,1]]]", b"2147483648", b"256", b"-0", b"1.0", b'{"end": true}\n']


def refusal(text):
    with pytest.raises(InputError) as raised:
        check_text(text)
    return str(raised.value)


def with_line(number, text, name="optimum-stored"):
    lines = frozen(name).splitlines(keepends=True)
    lines[number - 1] = text
    return b"".join(lines)


@pytest.mark.parametrize("name", ["optimum-stored", "optimum-streamed", "code-best"])
def test_a_newer_version_is_refused_by_name(name):
    forged = Forgery.of(name)
    forged.statement |= {"version": 5, "kind": "something new", "more": 1}
    assert refusal(forged.text()) == "format version 5 is newer than version 4, which this release reads"


@pytest.mark.parametrize("text", [b"{}\n", b'{"format": "exactcg checkpoint", "version": 9}\n'])
def test_another_format(text):
    assert refusal(text) == "line 1: this is not an exactcg certificate"


@pytest.mark.parametrize("name", ["optimum-odd", "code-radii"])
def test_a_file_cut_anywhere(name):
    text = frozen(name)
    ends = [place for place, byte in enumerate(text) if byte == 10]
    for length in {*range(0, len(text), 17), *ends, *(end + 1 for end in ends[:-1])}:
        number, cause = text[:length].count(b"\n") + 1, "the file is cut short, or the line is over 33554432 bytes"
        assert refusal(text[:length]) == f"line {number} is no line of a certificate: {cause}"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (b'{"a": 1, "a": 1}\n', "a key is repeated"),
        (b'{"a": ' + b"1" * 1001 + b"}\n", "an integer has more than 1000 digits"),
        (b"[" * 100_000 + b"\n", "maximum recursion depth"),
        (b'{"a":' * 100_000 + b"\n", "maximum recursion depth"),
        (b"\xff\n", "'utf-8' codec"),
        (b"\n", "Expecting value"),
    ],
    ids=range(6),
)
@pytest.mark.parametrize("number", [1, 2, 3])
def test_a_line_that_is_no_json_of_ours(number, text, cause):
    assert refusal(with_line(number, text)).startswith(f"line {number} is no line of a certificate: {cause}")


@pytest.mark.parametrize("number", [1, 2, 3])
def test_a_line_that_is_no_object(number):
    assert refusal(with_line(number, b'["end"]\n')) == f"line {number}: a JSON object {MISFIT}"


def test_the_longest_line(monkeypatch):
    longest = max(map(len, frozen("code-best").splitlines(keepends=True)))
    monkeypatch.setattr(reader, "MAX_LINE", longest)
    assert check_text(frozen("code-best"))
    monkeypatch.setattr(reader, "MAX_LINE", longest - 1)
    assert refusal(frozen("code-best")).endswith(f"the line is over {longest - 1} bytes")


@pytest.mark.parametrize(
    ("name", "key", "good", "bad"),
    [
        ("code-best", "version", [1], [0, True, 1.0, 2.0, "1", None]),
        ("code-best", "kind", ["code"], ["", 0, [], {}, None]),
        ("code-best", "points", [2, 10**1000 - 1], [1, True, 2.0, "2"]),
        ("code-best", "dim", [1, 256], [0, 257]),
        ("code-best", "modulus", [2, 2**512], [1, 2**512 + 1]),
        ("code-best", "exact", [False], [1, None]),
        ("code-best", "best_radii", [False], [0, "true"]),
        ("code-best", "span", [-1], [True, 4.0]),
        ("code-best", "distance", [""], [0.4]),
        ("code-best", "radii", [[""] * 256], [[""] * 257, [0.5], "0.5", {}]),
        ("code-best", "group", [[2] * 256], [[2] * 257, [2.0]]),
        ("code-best", "generators", [[[1]] * 256, [[1] * 256]], [[[1]] * 257, [[1] * 257], [1], [[True]]]),
        ("code-best", "minimal_polynomial", [None, [1, 1], [1] * 65], [[1], [1] * 66, 0, False, []]),
        ("code-best", "closed_form", [None, ""], [2, False]),
        ("optimum-stored", "points", [2, 2**31], [1, 2**31 + 1]),
        ("optimum-stored", "dim", [1, 128], [0, 129]),
        ("optimum-stored", "family", ["cyclic"], ["ALL", None, ["all"]]),
        ("optimum-stored", "witnesses", ["streamed"], ["none", True]),
    ],
)
def test_types_and_ranges_of_the_statement(name, key, good, bad):
    forged = Forgery.of(name)
    for forged.statement[key] in good:
        assert Certificate(io.BytesIO(forged.text())).statement_json == forged.statement
    for forged.statement[key] in bad:
        assert refusal(forged.text()) == f"line 1: statement.{key} {MISFIT}"


def test_a_claim_that_the_format_does_not_have():
    forged = Forgery.of("code-best")
    forged.statement["family" * 9] = "all"
    assert refusal(forged.text()) == f"line 1: statement.{('family' * 9)[:40]!r} {MISFIT}"


def test_a_missing_key():
    forged = Forgery.of("optimum-odd")
    del forged.proof["near"][1]["witness"]["weights"]
    assert refusal(forged.text()) == f"line 2: proof.near.witness.'weights' {MISFIT}"


@pytest.mark.parametrize("number", [[[0]], [[0, 1, 2]], [[0, 0.5]], [[0, 0]] * 65536, 1], ids=range(5))
def test_a_number_of_another_shape(number):
    forged = Forgery.of("code-best")
    forged.proof["value"]["low"] = number
    assert refusal(forged.text()) == f"line 2: proof.value.low {MISFIT}"


@pytest.mark.parametrize(("name", "copies"), [("code-best", 0), ("code-best", 2), ("optimum-odd", 0)])
def test_a_wrong_number_of_codes(name, copies):
    forged = Forgery.of(name)
    forged.proof["codes"] *= copies
    assert refusal(forged.text()) == f"line 2: proof.codes {MISFIT}"


@pytest.mark.parametrize(
    ("text", "path"),
    [
        (line({"end": False}), "packet.end"),
        (line({"end": 1}), "packet.end"),
        (line({"end": True, "data": ""}), "packet.'data'"),
        (packed(zlib.compress(b""), 0), "packet.candidates"),
        (packed(zlib.compress(bytes(65537)), 65537), "packet.candidates"),
    ],
    ids=range(5),
)
def test_a_packet_of_another_shape(text, path):
    assert refusal(with_line(3, text)) == f"line 3: {path} {MISFIT}"


LENGTH, WITNESS = "its length is not the one declared", b"\1\1\0\0\0\1\0"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (packed(zlib.compress(WITNESS + b"\0"), 1), LENGTH),
        (packed(zlib.compress(WITNESS[:-1]), 1), LENGTH),
        (packed(zlib.compress(WITNESS)[:-1], 1), LENGTH),
        (packed(zlib.compress(WITNESS) + b"\0", 1), LENGTH),
        (packed(zlib.compress(WITNESS)[:-1] + b"\0", 1), "incorrect data check"),
        (packed(zlib.compress(WITNESS), 8), "buffer"),
        (packet([[(1, 1)] * 5]), LENGTH),
        (packet([[(1, 1)]]).replace(b'a": "', b'a": "!'), "base64"),
        (line({"candidates": 1, "data": "é"}), "ASCII"),
    ],
    ids=range(9),
)
def test_a_damaged_packet(text, cause):
    start, _, rest = refusal(with_line(3, text)).partition(": the packet is damaged: ")
    assert start == "line 3"
    assert rest == cause if cause == LENGTH else cause in rest


def test_the_fullest_packet_is_read():
    with pytest.raises(ProofError, match="more elements than there are coordinates"):
        check_text(with_line(3, packet([[(1, 1)] * 4] * 11)))


def test_no_packet_is_unpacked_past_the_dimension_of_a_search():
    forged = Forgery.of("code-best")
    forged.statement["dim"] = 256
    for size, error in [(128, ProofError), (129, InputError)]:
        file = io.BytesIO(line(forged.statement) + line(forged.proof) + packet([[(1, 1)] * size]))
        with pytest.raises(error, match="extra witnesses" if error is ProofError else LENGTH):
            Certificate(file).finish()


def test_the_largest_numbers_of_a_packet_are_read_unsigned():
    forged = Forgery.of("optimum-stored")
    forged.witnesses[0] = [(1, 65535)]
    assert forged.check()


@pytest.mark.parametrize("tail", [b"\n", b"x", b'{"end": true}\n'])
def test_text_after_the_end(tail):
    assert refusal(frozen("code-best") + tail) == "line 4: there is text after the end"


def test_text_after_the_end_is_not_read_through():
    file = io.BytesIO(frozen("code-best") + bytes(100))
    with pytest.raises(InputError, match="text after the end"):
        Certificate(file).finish()
    assert len(file.read()) == 99


def damaged(rng, text):
    for _ in range(rng.choice([1, 1, 2, 5])):
        lines, place = text.splitlines(keepends=True) or [b""], rng.randrange(len(text) + 1)
        token = rng.choice(list(TOKEN.finditer(text)) or [TOKEN.search(b"0")])
        text = rng.choice(
            [
                text[:place] + bytes(byte ^ 1 << rng.randrange(8) for byte in text[place:][:1]) + text[place + 1 :],
                text[:place] + text[place + rng.randint(1, 40) :],
                text[:place] + rng.choice(SPLICES) + text[place:],
                b"".join(rng.choices(lines, k=len(lines))),
                *[text[: token.start()] + rng.choice(SPLICES) + text[token.end() :]] * 4,
            ]
        )
    return text


def fuzz(name, rounds, seed=0):
    """Count the outcomes. Any exception but the three refusals passes through."""
    rng, outcomes, parts = random.Random(f"{name} {seed}"), Counter(), Forgery.of(name)
    for _ in range(rounds):
        try:
            check_text(damaged(rng, frozen(name)), parts.remake)
            outcomes["accepted"] += 1
        except (InputError, ProofError, BudgetError) as error:
            assert str(error).encode()
            outcomes[type(error).__name__] += 1
    return outcomes


@pytest.mark.parametrize("name", [name for name in NAMES if name != "optimum-ties"])
def test_random_damage_gets_a_refusal_and_no_other_exception(name):
    outcomes = fuzz(name, 200)
    assert outcomes["InputError"] > outcomes["ProofError"] > 0


@pytest.mark.parametrize(
    ("change", "path"),
    [
        ({"kind": "bound"}, "kind"),
        ({"kind": ["code"]}, "kind"),
        ({"family": "every"}, "family"),
        ({"closed_form": 5}, "closed_form"),
        ({"generators": 5}, "generators"),
        ({"generators": "5"}, "generators"),
    ],
    ids=str,
)
def test_a_misfit_of_the_statement_is_named(change, path):
    forged = Forgery.of("optimum-odd")
    forged.statement |= change
    assert refusal(forged.text()) == f"line 1: statement.{path} {MISFIT}"


@pytest.mark.parametrize("key", ["value", "ties"])
def test_a_misfit_of_the_proof_is_named(key):
    forged = Forgery.of("optimum-odd")
    forged.proof[key] = 5
    assert refusal(forged.text()) == f"line 2: proof.{key} {MISFIT}"
