"""Proposals for upper bounds, and for the codes that are known to meet them. The checker decides."""
