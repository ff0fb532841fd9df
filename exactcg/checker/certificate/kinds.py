"""The kinds of certificate: for each version and kind, the records of its first two lines."""

from ..bounds.records import BoundProof, BoundStatement, IntervalProof, IntervalStatement
from ..code.records import CodeProof, CodeStatement, Heading
from ..largest.records import LargestProof, LargestStatement
from ..layers.records import LayersProof, LayersStatement, SignedLayersStatement
from ..sieve.records import SiftedProof, SiftedStatement
from ..sweep.records import LargeOptimumStatement, OptimumProof, OptimumStatement

KINDS: dict[tuple[int, str], tuple[type[Heading], type]] = {
    (1, "code"): (CodeStatement, CodeProof),
    (1, "optimum"): (OptimumStatement, OptimumProof),
    (2, "optimum"): (LargeOptimumStatement, OptimumProof),
    (2, "bound"): (BoundStatement, BoundProof),
    (2, "interval"): (IntervalStatement, IntervalProof),
    (2, "layers"): (LayersStatement, LayersProof),
    (2, "largest"): (LargestStatement, LargestProof),
    (3, "optimum"): (SiftedStatement, SiftedProof),
    (4, "layers"): (SignedLayersStatement, LayersProof),
}
NEWEST_VERSION = max(version for version, _ in KINDS)
