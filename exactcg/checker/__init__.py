"""The trusted part. `proofs/soundness.md` proves that whatever `theorem.check` accepts is true.

Each file names its section of that proof, and the proof opens with a table of the files.
"""
