"""Many points at a given distance, on layers of flat tori: propose, make exact, and check (docs/tasks/layers.md)."""

from ...checker.code.records import MAX_DIM
from ...checker.errors import InputError, InternalError, ProofError
from ...groups.group import whole
from ..running.distance import Distance
from ..running.settings import Settings
from .chain import best_chain, pieces_for
from .classical import polygon, rankin_code
from .cost import check_cost
from .packing import packed_layers
from .proposal import Proposal
from .proved import ProvedLayers, certified_layers
from .radii import exact_chain

# Floating point first aims just under the distance, so as to keep exact ties. If that lets in a layer that falls
# short by less than it can see, it aims just above.
AIMS = {1 - 1e-12: "", 1 + 1e-9: ", at a distance larger by one part in 10^9"}


def _propose(planes: int, distance: Distance, aim: float, settings: Settings) -> tuple[list[Proposal] | None, str]:
    """The layers, and how they were chosen."""
    if planes == 1:
        return [polygon(distance.square)], "the regular polygon"
    if distance.square >= 2:
        return [rankin_code(planes, distance.square)], "a regular simplex or cross-polytope"
    check_cost(planes, distance, settings.budget)
    reach = float(distance) * aim
    if planes == 2:
        chain = best_chain(pieces_for(reach, settings), reach)
        return exact_chain(chain, distance), f"the best choice of tori and rotation groups in floating point{AIMS[aim]}"
    return packed_layers(planes, distance.square, reach, settings), "tori and rotation groups by heuristic search"


def prove_layers(distance: Distance, dim: int, settings: Settings) -> ProvedLayers:
    """One orbit on each of several flat tori in R^dim, with many points at least `distance` apart."""
    if (dim := whole(dim, "the dimension", 1)) % 2:
        raise InputError(f"layers of flat tori need an even dimension, not {dim}")
    if dim > MAX_DIM:
        raise InputError(f"the dimension must be at most {MAX_DIM}, not {dim}")
    failure = InternalError("no exact radii fit the prover's own layers")
    for aim in AIMS:
        proposed, method = _propose(dim // 2, distance, aim, settings)
        try:
            if proposed:
                return certified_layers(proposed, distance, method)
        except InternalError as error:
            if not isinstance(error.__cause__, ProofError):  # Only a rejection can be the fault of the aim.
                raise
            failure = error
    raise failure
