"""Proposing codes on layers of flat tori (docs/layers.md). Nothing here is trusted."""
