"""From a file or an array to points, exactly as written. docs/reference/point-files.md has the rules.

`text` and `arrays` make a `Table` of numbers, `extras` drops the columns that are no coordinates, `shape` finds which
way the points lie, and `precision` says how far the figures can be trusted.
"""

from .reading import Points, read_points

__all__ = ["Points", "read_points"]
