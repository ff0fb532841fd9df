"""The most points at a given distance: certificates of the kind `largest` (proofs/largest.md)."""
