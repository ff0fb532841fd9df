"""An optimum in many dimensions, by sets of characters (proofs/sieve.md)."""
