"""What the checker has accepted. The prover's answers are made only from these."""

import io
from dataclasses import dataclass
from typing import BinaryIO

from ...allowance import allowance
from ...checker.certificate.reader import MAX_LINE, Certificate
from ...checker.certificate.schema import Json
from ...checker.errors import BudgetError, InputError, InternalError, ProofError
from ...checker.theorem import Remade, check
from .certificates import END, head


@dataclass(eq=False, repr=False)
class Proved:
    """The first two lines of an accepted certificate, the checker's sentence, and how many groups it checked."""

    statement: Json
    proof: Json
    theorem: str
    candidates: int = 0


def check_own(file: BinaryIO, ledger: Remade | None = None) -> Proved:
    """Check a certificate that the prover has just written. The ledger stands for its streamed witnesses."""
    try:
        certificate = Certificate(file)
        remake = None if ledger is None else lambda _: ledger
        theorem = check(certificate, remake, allowance(certificate.statement))
    except (ProofError, InputError) as error:
        raise InternalError(f"the checker rejects the prover's own certificate: {error}") from error
    return Proved(certificate.statement_json, certificate.proof_json, *theorem)


def accepted(statement: Json, proof: Json, ledger: Remade | None = None) -> Proved:
    """A proposal written out, read back and checked."""
    if len(text := head(statement, proof)) > MAX_LINE:
        raise BudgetError(f"the proof takes more than the {MAX_LINE >> 20} MB that a certificate can hold")
    return check_own(io.BytesIO(text + END), ledger)
