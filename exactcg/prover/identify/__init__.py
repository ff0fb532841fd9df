"""Proposals about given points, in floating point. `checker/identify/` decides."""
