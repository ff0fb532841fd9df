"""A row's claim under another meaning of its table."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from .meaning import Meaning
from .model import Claim, Figure

Generators = tuple[tuple[int, ...], ...]
TWICE = "2 x "
"""How the text of a doubled half begins."""
_MOST_COFACTOR = 4096


def under(claim: Claim, values: Mapping[str, str]) -> Claim | None:
    """Return the claim with these values for parts of its meaning, or None if the row cannot be meant so."""
    meaning = claim.meaning
    if meaning is None:
        return claim
    claim = replace(claim, claim=values.get("claim", claim.claim), family=values.get("family", claim.family))
    if claim.family == "rotation" and claim.dim % 2:
        return None
    changed: Claim | None = claim
    if "measure" in values and meaning.measure:
        changed = with_measure(claim, meaning.measure.values[0], values["measure"])
    if changed and "modulus" in values and changed.generators:
        changed = _with_generators(
            changed, with_modulus(values["modulus"], claim.points, changed.generators, claim.group)
        )
    if changed and "radii" in values and isinstance(changed.radii, tuple):
        squared = values["radii"] == "squared_radii"
        changed = replace(changed, radii=tuple(replace(radius, squared=squared) for radius in changed.radii))
    return _as_achieved(changed, meaning) if changed and changed.claim == "achieved" else changed


def _with_figures(claim: Claim, figures: Mapping[str, Any]) -> Claim:
    return replace(claim, **figures)


def with_measure(claim: Claim, present: str, field: str) -> Claim | None:
    """Return the claim with its figure of one measure taken for another. A half is doubled, with its precision."""
    if field == present or not (figure := claim.measures.get(present)):
        return claim
    if field.startswith("half_"):
        if not isinstance(figure.value, Fraction):
            return _with_figures(claim, {present: Figure(TWICE + figure.text, ("*", Fraction(2), figure.value), None)})
        doubled = replace(
            figure, text=TWICE + figure.text, value=2 * figure.value, unit=figure.unit and 2 * figure.unit
        )
        return _with_figures(claim, {present: doubled})
    return None if field in claim.measures else _with_figures(claim, {present: None, field: figure})


def _with_generators(claim: Claim, found: tuple[int, Generators] | None) -> Claim | None:
    if found is None:
        return None
    modulus, generators = found
    on_lines = (entry for generator in generators for entry in generator[claim.dim - len(generator) :])
    return (
        None
        if any(2 * entry % modulus for entry in on_lines)
        else replace(claim, modulus=modulus, generators=generators)
    )


def _as_achieved(claim: Claim, meaning: Meaning) -> Claim:
    """A distance that was asked for must be reached exactly, and only a cyclic code bears out a cyclic group."""
    if meaning.thresholds:
        claim = _with_figures(claim, {name: replace(figure, unit=None) for name, figure in claim.measures.items()})
    is_cyclic = claim.group and not claim.generators and math.lcm(*claim.group) == claim.points
    return replace(claim, family="cyclic") if is_cyclic and meaning.words and claim.family == "all" else claim


def to_places(claim: Claim, places: int) -> Claim:
    """Return the claim with no figure compared to more than so many places."""

    def cut(figure: Figure) -> Figure:
        is_longer = figure.unit is not None and figure.unit < Fraction(1, 10**places)
        return replace(figure, unit=Fraction(1, 10**places), loose=True) if is_longer else figure

    radii = tuple(map(cut, claim.radii)) if isinstance(claim.radii, tuple) else claim.radii
    figures = {name: cut(figure) for name, figure in claim.measures.items()}
    return _with_figures(claim, figures | {"radii": radii, "bound": claim.bound and cut(claim.bound)})


def with_modulus(
    rule: str, points: int, generators: Generators, group: tuple[int, ...] | None
) -> tuple[int, Generators] | None:
    """Return the modulus that a rule gives, with the generators in its terms, or None if it gives none.

    >>> with_modulus("factors", 100, ((0, 1), (1, 2)), (5, 20)), with_modulus("exponent", 100, ((0, 4), (1, 2)), None)
    ((20, ((0, 4), (1, 2))), (20, ((0, 4), (1, 2))))
    """
    if rule == "points":
        return points, generators
    if group and min(group) > 1:
        exponent = math.lcm(*group)
        if rule == "exponent":
            return exponent, generators
        if len(group) == len(generators):
            pairs = zip(group, generators, strict=True)
            return exponent, tuple(tuple(entry * exponent // order for entry in row) for order, row in pairs)
    if rule == "exponent":  # The generators are those of the factors, so their orders multiply to M.
        for modulus in (points // k for k in range(1, min(points // 2, _MOST_COFACTOR) + 1) if points % k == 0):
            if math.prod(modulus // math.gcd(modulus, *generator) for generator in generators) == points:
                return modulus, generators
    return None
