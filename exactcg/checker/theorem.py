"""The whole proof of each kind of statement (proofs/soundness.md). Start reading here."""

from collections.abc import Callable
from typing import NamedTuple

from .arithmetic.meter import Meter
from .bounds.theorems import prove_bound, prove_interval
from .certificate.reader import Certificate
from .code.distance import Value
from .code.records import CodeProof, CodeStatement
from .code.sentences import code_sentence
from .code.statement import check_statement, value_of
from .errors import InputError, ProofError, require
from .frames.account import Account, check_account
from .frames.scope import Scope
from .largest.theorem import prove_largest
from .layers.theorem import check_layers, layers_sentence
from .sieve.finalists import Sifted, check_all_ties, check_no_better
from .sieve.records import SiftedProof
from .sweep.candidates import Problem
from .sweep.cases import check_cases, check_codes
from .sweep.ledger import Ledger
from .sweep.optimum import check_ledger, optimum_sentence, read_ledger
from .sweep.records import OptimumProof, OptimumStatement

WORK = 10**7
WORK_A_BYTE = 16

Remade = Ledger | Account | Sifted
Remake = Callable[[Problem | Scope], Remade]
"""For streamed witnesses: it fills fresh ledgers, by any proof, with suppliers of its choice."""


class Theorem(NamedTuple):
    sentence: str
    candidates: int  # How many groups were checked.


def _remade(remake: Remake | None, question: Problem | Scope) -> Remade:
    if remake is None:
        raise InputError("the witnesses are not stored, and there is no prover to make them again")
    return remake(question)


def _prove_code(certificate: Certificate, meter: Meter, remake: Remake | None) -> Theorem:
    statement: CodeStatement = certificate.statement
    proof: CodeProof = certificate.proof
    value = value_of(statement, proof.value, meter)
    check_statement(value, statement, proof.codes[0], best=statement.best_radii)
    return Theorem(code_sentence(statement), 0)


def _reached(statement: OptimumStatement, proof: OptimumProof | SiftedProof, meter: Meter) -> Value:
    """D = L = H is reached."""
    value = value_of(statement, proof.value, meter)
    check_statement(value, statement, proof.codes[0], best=True)
    require(value.exact, "the distance of an optimum must be exact")
    require(
        statement.modulus == statement.points,
        "the modulus of an optimum must be its number of points",
    )
    return value


def _prove_optimum(certificate: Certificate, meter: Meter, remake: Remake | None) -> Theorem:
    statement: OptimumStatement = certificate.statement
    proof: OptimumProof | SiftedProof = certificate.proof
    problem = Problem(statement.points, statement.dim, statement.family)
    value = _reached(statement, proof, meter)
    codes = check_codes(value, proof.codes, problem.family)

    # No group passes D. Unless the statement says otherwise, one that attains it is a listed one.
    if isinstance(proof, SiftedProof):
        sifted = _remade(remake, problem)
        if not isinstance(sifted, Sifted):
            raise ProofError("not every set of characters was checked")
        if certificate.statement.ties_complete:
            check_all_ties(sifted, problem, value, codes)
        else:
            check_no_better(sifted, problem, value, strict=False)
        return Theorem(optimum_sentence(statement), sifted.candidates)
    cases = check_cases(value, proof, codes)
    if statement.witnesses == "stored":
        ledger = read_ledger(certificate.supply, problem, value, len(cases))
        check_ledger(ledger, problem, value, cases)
        require(ledger.left_open == len(cases), "an exact case belongs to no open candidate")
        return Theorem(optimum_sentence(statement), ledger.candidates)
    remade = _remade(remake, problem)
    if isinstance(remade, Sifted):
        check_all_ties(remade, problem, value, codes)
    elif isinstance(remade, Account):
        check_account(remade, problem, value, cases)
    else:
        check_ledger(remade, problem, value, cases)
    return Theorem(optimum_sentence(statement), remade.candidates)


def _prove_bound(certificate: Certificate, meter: Meter, remake: Remake | None) -> Theorem:
    return Theorem(prove_bound(certificate.statement, certificate.proof, meter), 0)


def _prove_interval(certificate: Certificate, meter: Meter, remake: Remake | None) -> Theorem:
    return Theorem(prove_interval(certificate.statement, certificate.proof, meter), 0)


def _prove_layers(certificate: Certificate, meter: Meter, remake: Remake | None) -> Theorem:
    check_layers(certificate.statement, certificate.proof, meter)
    return Theorem(layers_sentence(certificate.statement), 0)


def _prove_largest(certificate: Certificate, meter: Meter, remake: Remake | None) -> Theorem:
    def account_of(scope: Scope) -> Account:
        account = _remade(remake, scope)
        if not isinstance(account, Account):
            raise ProofError("not every frame was checked")
        return account

    return Theorem(*prove_largest(certificate.statement, certificate.proof, meter, account_of))


PROOFS = {
    "code": _prove_code,
    "optimum": _prove_optimum,
    "bound": _prove_bound,
    "interval": _prove_interval,
    "largest": _prove_largest,
    "layers": _prove_layers,
}


def check(certificate: Certificate, remake: Remake | None = None, work: float = WORK) -> Theorem:
    """Return what the certificate proves, or raise.

    Exact arithmetic may spend `work` units of a `Meter`, and more for each byte read so far.
    """
    meter = Meter(work + WORK_A_BYTE * certificate.bytes_read)
    theorem = PROOFS[certificate.statement.kind](certificate, meter, remake)
    certificate.finish()
    return theorem
