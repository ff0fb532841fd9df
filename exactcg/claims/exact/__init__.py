"""The exact arguments that the checks rest on (proofs/verdicts.md)."""
