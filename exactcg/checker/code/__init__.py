"""One given code: its group and its distance. `proofs/code.md` is the proof."""
