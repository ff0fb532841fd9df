"""The trusted part. `proofs/soundness.md` proves that whatever `theorem.check` accepts is true.

Each proof has a folder here and a page of the same name there. Each file names its section.
"""
