"""Finite abelian groups of rotations and signs: normal forms, generators and isometry classes, in exact integers."""

from .counting import count_lattices
from .isometry import adam_equivalent, canonical_form
from .matrices import block_form
from .normal_forms import failed_conditions, relation_matrix, smith_generators, special_hermite_form

__all__ = [
    "adam_equivalent",
    "block_form",
    "canonical_form",
    "count_lattices",
    "failed_conditions",
    "relation_matrix",
    "smith_generators",
    "special_hermite_form",
]
