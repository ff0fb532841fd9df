"""The prover writes JSON. This gives the checker's view of a value so written."""

from ...checker.certificate.schema import Json
from ...checker.code.distance import Size, Value
from ...checker.code.records import Enclosure


def value_from(statement: Json, written: Json) -> Value:
    """`statement` needs only its `points`, `dim` and `modulus`."""
    return Value(Size(statement["points"], statement["dim"], statement["modulus"]), Enclosure(**written))
