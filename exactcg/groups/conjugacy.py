"""When two groups are conjugate in O(n).

A commutative group splits R^n into lines, on which it acts by signs, and planes that hold no such line. The actions
on these parts are unique up to their order and the sense of each plane, and they fix the group up to conjugacy. So
once each plane that is two sign lines is written as such, conjugate means isometric in the sense of isometry.py.
"""

from collections.abc import Sequence

from .group import Group
from .isometry import Coloured


def split(group: Group) -> Group:
    """A conjugate group, in which each plane that turns only by 0 or half a circle has become two sign lines.

    >>> split(Group.of(10, [[5, 1, 3]]))
    Group(modulus=10, generators=((1, 3, 5, 5),), signs=2)
    """
    columns = list(zip(*group.generators, strict=True))
    planes, lines = [], columns[group.planes :]
    for column in columns[: group.planes]:
        if any(2 * entry % group.modulus for entry in column):
            planes.append(column)
        else:
            lines += [column, column]
    return Group(group.modulus, tuple(zip(*planes, *lines, strict=True)), len(lines))


def first_of_each_class(groups: Sequence[Group]) -> list[int]:
    """The places of the groups, all of one modulus and dimension, that are conjugate to no earlier one.

    >>> first_of_each_class([Group.of(2, [[1]]), Group.of(2, [[1, 1]], 2), Group.of(2, [[0, 1]], 2)])
    [0, 2]
    """
    places = []
    alike: dict[object, list[Coloured]] = {}
    for place, group in enumerate(groups):
        coloured = Coloured(split(group))
        earlier = alike.setdefault(coloured.invariant, [])
        if not any(coloured.isometry_to(known) for known in earlier):
            earlier.append(coloured)
            places.append(place)
    return places
