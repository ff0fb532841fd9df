"""Verification reports, certified tables and exported points."""

from .documents import write_report

__all__ = ["write_report"]
