"""A large group's elements near the identity, by compiled loops in floating point. They only propose."""

from ....checker.code.group import Lattice
from ....checker.code.near import listable
from .branches import Branches
from .ellipsoid import Ellipsoid
from .listing import Listing
from .turns import Near

__all__ = ["Branches", "Ellipsoid", "Listing", "Near", "finder"]


def finder(lattice: Lattice) -> Listing | Ellipsoid:
    """The quicker of the two ways for this group."""
    is_small = lattice.order <= 1 << 17 or (listable(lattice) and lattice.length > 9)
    return Listing(lattice) if is_small else Ellipsoid(lattice)
