"""Limits on input, far above real use. docs/reference/claims-tables.md lists them."""

from ..checker.errors import InputError

FILE_BYTES = 64 * 2**20
UNPACKED_BYTES = 256 * 2**20
ROWS = 250_000
COLUMNS = 1024
CELLS = 5_000_000
CELL_CHARACTERS = 100_000
NESTING = 50
DIGITS = 1000
EXPONENT = 1000
EXPRESSION_TOKENS = 30_000
EXPRESSION_DEPTH = 100
EXPRESSION_BITS = 50_000
INTEGER_BITS = 512
DIM = 256
CONTINUATIONS = 128
SHEET_COLUMNS = 16_384
"""Cells in a row, empty ones included: a spreadsheet may save every column that it has."""
XML_RECORDS = 2_000_000
FACTORS = 512
INCLUDE_DEPTH = 16
INCLUDES = 2000
MEMBERS = 10_000
"""Entries of an archive or of a folder."""
FOLDER_DEPTH = 16
MACRO_TOKENS = 500_000
"""Tokens that macros may produce, on top of two for each character of the file."""


def at_most(count: int, limit: int, what: str) -> None:
    """Refuse a count that is past its limit."""
    if count > limit:
        raise InputError(f"more than {limit:,} {what}, which is the limit")
