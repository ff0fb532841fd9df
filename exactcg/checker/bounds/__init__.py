"""Upper bounds on the distance, with no search. `proofs/bounds.md` has a section for each file."""
