"""The data of a row's proof in Coq (proofs/coq.md). It only proposes: Coq checks all of it."""
