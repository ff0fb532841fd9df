"""One module a command, with its `PURPOSE`, `add_flags` and `run`. Heavy imports stay inside `run`."""

from typing import Any

NAMES = ("search", "layers", "verify", "audit", "read", "evaluate", "identify", "table", "export")
Outcome = tuple[int, str | dict[str, Any]]
"""The exit code, and the output: text, or a JSON document."""
