"""Given points + what the checker says of them -> a verdict (proofs/identify.md, section 8)."""
