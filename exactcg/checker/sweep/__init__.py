"""The proof of an optimum that lists every group of the family (proofs/sweep.md)."""
