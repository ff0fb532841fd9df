"""Exact signs, bounds on sines, and what they run on. `proofs/arithmetic.md` is the proof."""
