"""Codes on layers of flat tori. `proofs/layers.md` is the proof, and `theorem.py` its outline."""
