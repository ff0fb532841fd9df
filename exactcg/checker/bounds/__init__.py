"""Upper bounds on the distance, with no search. `proofs/bounds.md` is the proof."""
