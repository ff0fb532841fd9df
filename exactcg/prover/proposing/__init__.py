"""Proposing codes and witnesses, in floating point. Nothing here is believed until the checker has checked it."""
