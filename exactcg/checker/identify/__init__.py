"""Given points: whether they are a group code. `proofs/identify.md` is the proof."""
