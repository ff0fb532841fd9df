"""The trusted part. `proofs/soundness.md` proves that whatever it accepts is true."""
