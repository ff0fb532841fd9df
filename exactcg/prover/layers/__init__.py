"""Proposing codes on layers of flat tori (docs/tasks/layers.md). Nothing here is trusted."""
