"""The prover's side of the proof by frames: witnesses for the checker's frames, and the search for the threshold."""
