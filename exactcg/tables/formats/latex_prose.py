"""The running text of a LaTeX document that speaks of a table: the sentences beside it, and those that refer to it."""

import re
from itertools import islice

from ..grid import Table
from .latex_tokens import join

_REACH = 200
"""How many tokens are looked at on either side of a place."""
_SENTENCES = 3
_MOST_REFERENCES = 10
_STOP = re.compile(r"(?<=\.)\s+(?=[A-Z$])")
_SECTION = re.compile(r"\\(?:(?:sub)*section|chapter|appendix)\b")


class Prose:
    """Collects the tokens outside all floats and tables, with the places of tables and references among them."""

    def __init__(self) -> None:
        self.tokens: list[str] = []
        self.places: dict[Table, int] = {}
        self.labels: dict[str, list[Table]] = {}
        self.references: dict[str, list[int]] = {}

    def refer(self, labels: str) -> None:
        for label in labels.split(","):
            self.references.setdefault(label.strip(), []).append(len(self.tokens))

    def hand_out(self) -> None:
        """Give each table its sentences."""
        around: dict[int, list[str]] = {}
        places = list(self.places.items())
        for label, tables in self.labels.items():
            places += [(t, place) for t in tables for place in islice(self.references.get(label, []), _MOST_REFERENCES)]
        for table, place in self.places.items():  # Without a caption, the sentence that leads into it is its title.
            lead = _STOP.split(_SECTION.split(join(self.tokens[max(place - _REACH, 0) : place]))[-1].strip())[-1]
            table.titles += [lead] * (not any(table.titles) and lead.rstrip(" {}$[\\").endswith((":", "following")))
        for table, place in places:
            if place not in around:
                around[place] = self._around(place)
            table.nearby += around[place]

    def _around(self, place: int) -> list[str]:
        before = _SECTION.split(join(self.tokens[max(place - _REACH, 0) : place]))[-1]
        after = _SECTION.split(join(self.tokens[place : place + _REACH]))[0]
        return [*_STOP.split(before.strip())[-_SENTENCES:], *_STOP.split(after.strip())[:_SENTENCES]]
