"""Proposals for the most points at a given distance: a ceiling, the descent from it, and a code found by luck."""
