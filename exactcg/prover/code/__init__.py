"""Certifying one given code, with no search."""
