"""A long line is read in pieces: to the same values as a short one, and in little memory."""

import io
import json
import random
import tracemalloc

import pytest
from forgery import NAMES, Forgery, check_text, frozen

from exactcg.checker.certificate import pieces, reader
from exactcg.checker.certificate.reader import Certificate
from exactcg.checker.errors import InputError, ProofError


def opened(value):
    if isinstance(value, dict | pieces.LongObject):
        return {key: opened(value[key]) for key in value}
    return [opened(item) for item in value] if isinstance(value, list | pieces.LongList) else value


def decoded(decode, text):
    try:
        return [opened(decode(text))]
    except ValueError:
        return None


def test_pieces_agree_with_the_whole_on_damaged_json(monkeypatch):
    rng, accepted = random.Random(0), 0
    sample = rb' {"a": [[], [1, -2], [ ], {}], "b,]\"": {"c": "\\", "a": [null, "[{"]}, "": [[[0]], true]} '
    for _ in range(4000):
        monkeypatch.setattr(pieces, "SHORT", rng.choice([0, 5, 20]))
        text = bytearray(sample)
        for place in rng.choices(range(len(text)), k=rng.randint(1, 2)):
            text[place : place + rng.randint(0, 2)] = rng.choices(b'[]{},:"\\ \t\fa1', k=rng.randint(0, 1))
        expected = decoded(pieces.whole, text)
        assert decoded(pieces.decode_line, bytes(text)) == expected, text
        accepted += expected is not None
    assert 400 < accepted < 3600


@pytest.mark.parametrize("name", NAMES)
def test_a_true_certificate_in_pieces(monkeypatch, name):
    remake = Forgery.of(name).remake
    theorem = check_text(frozen(name), remake)
    monkeypatch.setattr(pieces, "SHORT", 0)
    assert check_text(frozen(name), remake) == theorem
    certificate = Certificate(io.BytesIO(frozen(name)))
    assert isinstance(certificate.proof.codes, pieces.LongList)
    assert [certificate.statement_json, certificate.proof_json] == list(map(json.loads, frozen(name).splitlines()[:2]))


@pytest.mark.parametrize("key", ["codes", "ties", "near"])
def test_the_last_item_of_a_long_list_is_checked(monkeypatch, key):
    monkeypatch.setattr(pieces, "SHORT", 0)
    forged = Forgery.of("optimum-odd")
    forged.proof[key].append(forged.proof[key][-1] | {"generators": []})
    with pytest.raises(ProofError, match="the generators do not act"):
        check_text(forged.text())
    forged.proof[key][-1]["generators"] = 0
    with pytest.raises(InputError, match=rf"^line 2: proof\.{key}\.generators is missing"):
        Certificate(io.BytesIO(forged.text()))


def test_the_limits_on_pieces(monkeypatch):
    assert len('{"signs":0,"generators":[],"code":0,"map":[]}') * pieces.MAX_ITEMS > reader.MAX_LINE
    monkeypatch.setattr(pieces, "SHORT", 0)
    monkeypatch.setattr(pieces, "MAX_ITEMS", 2)
    assert list(pieces.decode_line(rb'[1, "\u007f"]')) == [1, "\x7f"]
    for text, cause in {
        "[1, 2, 3]": "more than 2 items",
        json.dumps(dict.fromkeys(range(65))): "more than 64 items",
        "[" * 10 + "]" * 10: "too deep",
        '{"a": 1, "\\u0061": 1}': "a key is repeated",
        '["\\u0080"]': "not ASCII",
        '["é"]': "not ASCII",
    }.items():
        with pytest.raises(ValueError, match=cause):
            pieces.decode_line(text.encode())


ROWS = [[]] * 256
BULK = {
    "nested lists": ("proof", "ties", [[[[[[]]]]]] * 9000),
    "objects": ("proof", "codes", [{}] * 25000),
    "an unknown key": ("statement", "more", [[[]]] * 16000),
    "keys": ("proof", "value", dict.fromkeys(range(9000), 0)),
    "floats": ("statement", "group", [0.5] * 20000),
    "strings": ("statement", "radii", ["ab"] * 16000),
    "empty rows": ("proof", "ties", [{"signs": 0, "generators": ROWS, "code": 0, "map": []}] * 100),
    "a bad last item": ("proof", "ties", [{"signs": 0, "generators": ROWS, "code": 0, "map": []}] * 100 + [0]),
    "pairs": (
        "proof",
        "near",
        [{"signs": 0, "generators": [], "witness": {"elements": [], "weights": [[[0, 0]] * 50] * 256}}],
    ),
}


@pytest.mark.parametrize("name", BULK)
def test_bulk_is_not_kept(monkeypatch, name):
    """At a small scale. Decoded whole, these take 9 to 40 times their size."""
    monkeypatch.setattr(pieces, "SHORT", 2000)
    monkeypatch.setattr(pieces, "MAX_ITEMS", 3000)
    part, key, bulk = BULK[name]
    forged = Forgery.of("optimum-odd")
    forged.check()
    getattr(forged, part)[key] = bulk
    text = forged.text()
    tracemalloc.start()
    try:
        with pytest.raises((InputError, ProofError)):
            check_text(text)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 4 * len(text)


def test_long_lines_are_given_back_as_plain_json():
    first, second, *rest = frozen("code-best").splitlines(keepends=True)
    certificate = Certificate(io.BytesIO(b"".join([b" " * pieces.SHORT + first, b" " * pieces.SHORT + second, *rest])))
    assert (certificate.statement_json, certificate.proof_json) == (json.loads(first), json.loads(second))


@pytest.mark.parametrize(("length", "place"), [(pieces.SHORT, True), (pieces.SHORT + 1, False)])
def test_a_column_is_named_only_where_it_is_that_of_the_line(length, place):
    with pytest.raises(InputError, match="line 1 is no line of a certificate: Expecting value") as raised:
        Certificate(io.BytesIO(b'{"version": x}\n'.rjust(length)))
    assert ("column" in str(raised.value)) == place


def test_a_long_line_is_refused_with_its_cause():
    with pytest.raises(InputError, match="line 1 is no line of a certificate: a key is repeated"):
        Certificate(io.BytesIO(b'{"a": 1, "a": 1}\n'.rjust(pieces.SHORT + 1)))
