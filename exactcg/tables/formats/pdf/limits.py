"""Limits on a PDF file, far above a thesis. They bound the time and memory of reading it."""

PAGES = 2000
GLYPHS = 3_000_000
PAGE_GLYPHS = 100_000
UNPACKED_BYTES = 256 * 2**20
"""Of all the streams that are opened. Pictures are not."""
DRAWN_BYTES = 64 * 2**20
"""Of drawing instructions, counted each time that they are run."""
FONT_CODES = 5_000_000
"""Codes to which the ranges in all fonts give a width or a meaning."""
