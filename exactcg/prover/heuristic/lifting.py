"""From a group of rotations to a code in one more dimension."""

from ...groups.group import Group


def with_second_layer(group: Group) -> Group:
    """The group of twice the order in one more dimension: half of the first generator changes the new sign."""
    first, *others = group.generators
    rows = [[*first, group.modulus], *([*(2 * entry for entry in row), 0] for row in others)]
    return Group.of(2 * group.modulus, rows, 1)
