"""How much exact work the checker is allowed for one certificate (docs/reference/certificate-format.md, Limits)."""

from .checker.code.records import Heading
from .checker.theorem import WORK

BUDGET_A_UNIT = 200  # A budget above the default raises the allowance in proportion.
STREAMED = 10  # Such a certificate stands for a whole search, and with many points it has many near cases.


def allowance(statement: Heading, budget: float = 0) -> float:
    return max(WORK, budget / BUDGET_A_UNIT) * (STREAMED if getattr(statement, "witnesses", None) == "streamed" else 1)
