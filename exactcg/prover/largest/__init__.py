"""The most points at a given distance: a ceiling, the descent from it, and a code found by luck."""

from ...former_names import finder

__getattr__ = finder("prover.largest")
