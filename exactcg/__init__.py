"""Find optimum commutative group codes and prove them optimal. docs/reference/api.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .checker.errors import BudgetError, ExactcgError, InputError, InternalError, ProofError
from .version import VERSION as __version__

if TYPE_CHECKING:
    from .claims.auditing import audit
    from .claims.verdicts import Audit
    from .prover.code.evaluation import evaluate
    from .prover.layers.layering import layers
    from .prover.layers.proved import LayeredCode
    from .prover.result import Result
    from .prover.searching import search
    from .tables import read
    from .verification import Verification, verify

# Loaded on first use, so that `--help` and `verify` start without the prover.
_HOMES = {
    "Audit": "claims.verdicts",
    "LayeredCode": "prover.layers.proved",
    "Result": "prover.result",
    "Verification": "verification",
    "audit": "claims.auditing",
    "evaluate": "prover.code.evaluation",
    "layers": "prover.layers.layering",
    "read": "tables",
    "search": "prover.searching",
    "verify": "verification",
}
__all__ = [
    "Audit",
    "BudgetError",
    "ExactcgError",
    "InputError",
    "InternalError",
    "LayeredCode",
    "ProofError",
    "Result",
    "Verification",
    "__version__",
    "audit",
    "evaluate",
    "layers",
    "read",
    "search",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'exactcg' has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
