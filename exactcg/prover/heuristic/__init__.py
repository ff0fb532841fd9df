"""The best code that a bounded amount of work can find, where no sweep would finish."""

from .best import best_code

__all__ = ["best_code"]
