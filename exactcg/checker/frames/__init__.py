"""The second proof of an optimum, which lists frames in place of candidates (proofs/frames.md)."""
