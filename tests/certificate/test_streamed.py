"""Streamed certificates through `verify`, where the real prover makes the witnesses again."""

import pytest
from forgery import FIXTURES, Forgery, polygon

import exactcg


def test_the_frozen_streamed_certificate_verifies():
    stored, streamed = (exactcg.verify(FIXTURES / f"optimum-{mode}.cert") for mode in ("stored", "streamed"))
    assert (streamed.theorem, streamed.candidates, streamed.remade) == (stored.theorem, stored.candidates, True)


@pytest.mark.parametrize(
    ("question", "made"),
    [
        (["-n", 4, "--distance", "1.2"], "no frame or candidate group needs one"),
        (["-n", 2, "-M", 5, "--witnesses", "streamed"], "the one frame or candidate group was checked"),
        (
            ["-n", 4, "-M", 10, "--family", "rotation", "--witnesses", "streamed"],
            "they were made again and checked for 7 frames or candidate groups",
        ),
    ],
)
def test_verify_says_what_was_made_again(run, tmp_path, question, made):
    assert run("search", *question, "--certificate", tmp_path / "found.cert")[0] == 0
    assert run("verify", tmp_path / "found.cert")[1].endswith(f"\n  The file holds no witnesses: {made}.\n")


def relabelled():
    forged = Forgery.of("optimum-cyclic")
    forged.statement["family"] = "all"
    return forged


def without_a_tie():
    forged = Forgery.of("optimum-stored")
    del forged.proof["codes"][2], forged.proof["ties"][2]
    return forged


@pytest.mark.parametrize(
    ("forged", "error", "reason"),
    [
        (relabelled(), exactcg.ProofError, "nothing shows that the candidate"),
        (without_a_tie(), exactcg.ProofError, r"nothing shows that the candidate \(signs, generators\) = \(2, "),
        (polygon(100, 6), exactcg.ProofError, "nothing shows that the candidate"),
        (polygon(2**20, 16), exactcg.BudgetError, "past the budget"),
        (polygon(2**31, 6), exactcg.BudgetError, "whatever the --budget"),
    ],
)
def test_a_forged_streamed_certificate(tmp_path, forged, error, reason):
    forged.statement["witnesses"] = "streamed"
    (tmp_path / "forged.cert").write_bytes(forged.text())
    with pytest.raises(error, match=reason):
        exactcg.verify(tmp_path / "forged.cert", jobs=1)
