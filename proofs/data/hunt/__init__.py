"""The searches that found the seeds of exactcg/prover/linear/. Run them as `python -m proofs.data.hunt`."""
