"""One optimum as a file for Coq."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...checker.certificate.schema import Json
from ...checker.sieve.characters import Abelian
from .cases import Case
from .ends import ends_around
from .lower import code_reaching
from .shapes import every_group, shape_of

COLUMNS = 120
PIECE = 5_000  # The integers in one array. Coq's parser recurses over them, and its stack is small.

HEADER = """\
(* The optimum of {points} points in R^{dim}. Written by exactcg; nothing here is proved until Coq has checked it.
   `code` reaches the lower end. Each group of order {points} has witnesses that keep it under the upper end. *)
From Coq Require Import Reals Uint63 PArray.
From ExactCG Require Import Statement Certificate.
Open Scope list_scope.
"""


class Row(NamedTuple):
    """`text` proves `lower : reachable dim points low` and `upper : ~ reachable dim points high`."""

    dim: int
    points: int
    low: str
    high: str
    text: str


def _filled(words: Iterable[str]) -> str:
    """The words in lines of at most COLUMNS, all but the first indented."""
    lines, line = [], ""
    for word in words:
        if len(line) + 1 + len(word) > COLUMNS:
            lines.append(line)
            line = " "
        line = f"{line} {word}" if line else word
    return "\n".join([*lines, line])


def _wrapped(sentence: str) -> str:
    return _filled(sentence.split())


def _listed(items: Iterable[str]) -> str:
    return f"({' :: '.join([*items, 'nil'])})"


def _array(start: str, numbers: list[int]) -> str:
    return _filled([start, "[|", *(f"{number};" for number in numbers[:-1]), f"{numbers[-1]} | 0 |]%uint63."])


def _shape(group: Abelian) -> str:
    return _listed(f"{order}%nat" for order in shape_of(group))


def _name(group: Abelian) -> str:
    return "x".join(f"Z{order}" for order in shape_of(group))


def _lemma(name: str, claim: str, theorem: str, arguments: str) -> str:
    proof = _wrapped(f"Proof. apply ({theorem} _ _ _ {arguments}). vm_cast_no_check (eq_refl true). Qed.")
    return f"Lemma {name} : {claim}.\n{proof}\n"


def _definitions(group: Abelian, stream: list[int]) -> Iterator[str]:
    name = _name(group)
    pieces = {f"{name}_{start // PIECE}": start for start in range(0, len(stream), PIECE)}
    for piece, start in pieces.items():
        yield _array(f"Definition {piece} :=", stream[start : start + PIECE])
    yield _wrapped(f"Definition {name} := read_case {_shape(group)} {_listed(pieces)}.") + "\n"


def row(statement: Json) -> Row:
    """From a verified optimum of the family `all` that `limits.refusal` does not refuse. Only its code is used."""
    dim, points = statement["dim"], statement["points"]
    low, high = ends_around(statement["distance"])
    best, code = code_reaching(statement, low)
    groups = every_group(points)
    parts = [
        HEADER.format(dim=dim, points=points),
        _array("Definition code := read_mixture", code) + "\n",
        _lemma("lower", f"reachable {dim} {points} {low}", "lower_sound", f"{_shape(best)} code"),
        *(part for group in groups for part in _definitions(group, Case(group, dim, high).written())),
        _lemma("upper", f"~ reachable {dim} {points} {high}", "upper_sound", _listed(map(_name, groups))),
    ]
    return Row(dim, points, low, high, "\n".join(parts))
