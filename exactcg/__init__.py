"""Find optimum commutative group codes and prove them optimal. docs/reference/api.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .checker.arithmetic.locks import TURN
from .checker.errors import BudgetError, ExactcgError, InputError, InternalError, ProofError
from .former_names import stand_in_for_former_modules
from .version import VERSION as __version__

if TYPE_CHECKING:
    from .claims.auditing import audit
    from .claims.verdicts import Audit
    from .coq.exporting import export
    from .coq.written import CoqProject
    from .identification.identifying import identify
    from .pointing import read
    from .questions import evaluate, layers, search
    from .results.identified import Identification
    from .results.layered import LayeredCode
    from .results.result import Result
    from .verification import Verification, verify

# Loaded on first use, so that `--help` and `verify` start without the prover.
_HOMES = {
    "Audit": "claims.verdicts",
    "CoqProject": "coq.written",
    "Identification": "results.identified",
    "LayeredCode": "results.layered",
    "Result": "results.result",
    "Verification": "verification",
    "audit": "claims.auditing",
    "evaluate": "questions",
    "export": "coq.exporting",
    "identify": "identification.identifying",
    "layers": "questions",
    "read": "pointing",
    "search": "questions",
    "verify": "verification",
}
__all__ = [
    "Audit",
    "BudgetError",
    "CoqProject",
    "ExactcgError",
    "Identification",
    "InputError",
    "InternalError",
    "LayeredCode",
    "ProofError",
    "Result",
    "Verification",
    "__version__",
    "audit",
    "evaluate",
    "export",
    "identify",
    "layers",
    "read",
    "search",
    "verify",
]

stand_in_for_former_modules()


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'exactcg' has no attribute {name!r}")
    with TURN:
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
