"""Settings as a user types them."""

import shlex
from collections.abc import Iterable

from .meaning import Setting


def flags(settings: Iterable[Setting]) -> str:
    """
    >>> flags([Setting("claim", "achieved"), Setting("d min", "distance", is_column=True)])
    "--claim achieved --column 'd min=distance'"
    """
    return " ".join(
        f"--column {shlex.quote(f'{each.name}={each.value}')}" if each.is_column else f"--{each.name} {each.value}"
        for each in dict.fromkeys(settings)
    )


def reading_lines(settings: Iterable[Setting], table: int) -> str:
    """The same for one table among several, on all of which a flag would act."""
    lines = (f'{f"columns.{each.name!r}" if each.is_column else each.name} = "{each.value}"' for each in settings)
    return f"{', '.join(dict.fromkeys(lines))} in [table.{table}] of a reading"
