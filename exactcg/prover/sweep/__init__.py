"""The prover's side of the sweep: a witness for each of the checker's candidates, and the optimum among the rest."""
