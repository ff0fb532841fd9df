"""Codes that are built, not searched for. Every question draws on them (docs/reference/textbook.md)."""
