"""Which questions have a Coq theorem. Each answer is instant, so that a refusal comes before any long work."""

from ..checker.code.records import Heading
from ..checker.sweep.candidates import Problem
from ..prover.coq import limits

SERVED = "only optima of the family all are formalised in Coq"
CERTIFICATE_KINDS = {
    "code": "it proves the distance of one given code",
    "bound": "it proves an upper bound",
    "interval": "it proves an interval that holds the optimum",
    "largest": "it proves the most points at a distance",
    "layers": "it proves a code on layers of flat tori",
}
CLAIM_KINDS = {
    "achieved": "it claims only that a distance is reached",
    "largest": "it claims the most points at a distance",
}


def _optimum_refusal(problem: Problem) -> str | None:
    if problem.family != "all":
        return f"it is about the family {problem.family}, and {SERVED}"
    return limits.refusal(problem.dim, problem.points)


def claim_refusal(claim: str, problem: Problem) -> str | None:
    """Why a table's row with this claim gets no theorem, or None if it gets one."""
    return _optimum_refusal(problem) if claim == "optimum" else f"{CLAIM_KINDS[claim]}, and {SERVED}"


def certificate_refusal(statement: Heading) -> str | None:
    """The same for a certificate. An interval whose code meets its bound is an optimum."""
    fields = vars(statement)
    if statement.kind == "optimum" or (statement.kind == "interval" and fields["optimal"]):
        return _optimum_refusal(Problem(fields["points"], fields["dim"], fields["family"]))
    return f"{CERTIFICATE_KINDS[statement.kind]}, and {SERVED}"
