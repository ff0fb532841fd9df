"""The prover's part of the sieve: witnesses, automorphisms, and the exact optimum among the finalists."""
