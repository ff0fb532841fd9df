"""From a file to its claims. Nothing here knows any mathematics.

`formats` reduces a file to grids of text, `notation` reads single pieces of text, and `layout` turns each grid into
claims. `census` then looks at the raw file again, and `reading` puts the two together.
"""

from .notation.figures import parse_figure
from .notation.vectors import parse_generators
from .reading import read

__all__ = ["parse_figure", "parse_generators", "read"]
