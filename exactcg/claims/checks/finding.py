"""What a check returns."""

from ..verdicts import CERTIFIED, REFUTED, UNDECIDED

Finding = tuple[str, str, str]
"""A verdict, what was proved, and the evidence in case it is not certified."""
TOO_CLOSE = "this cannot be decided as printed: it is too close to call, or a bare whole number; print more decimals"
NO_CODE = UNDECIDED, "", "the generators describe no code with this many points"


def verdict_of(holds: bool) -> str:
    return CERTIFIED if holds else REFUTED
