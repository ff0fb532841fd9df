"""A row's claim under another meaning of its table."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exactcg.tables.model import Claim, Figure

Generators = tuple[tuple[int, ...], ...]
_MOST_COFACTOR = 4096


def under(claim: Claim, values: Mapping[str, str]) -> Claim | None:
    """Return the claim with these values for parts of its meaning, or None if the row cannot be meant so."""
    meaning = claim.meaning
    if meaning is None:
        return claim
    claim = replace(claim, claim=values.get("claim", claim.claim), family=values.get("family", claim.family))
    if claim.family == "rotation" and claim.dim % 2:
        return None
    present = meaning.measure.values[0] if meaning.measure else "distance"
    if (field := values.get("measure", present)) != present and (figure := getattr(claim, present)):
        if field.startswith("half_"):
            field, figure = present, _doubled(figure)
        if figure is None or (field != present and getattr(claim, field)):
            return None
        claim = replace(claim, **({present: None} | {field: figure}))
    if (field := values.get("radii")) and isinstance(claim.radii, tuple):
        claim = replace(claim, radii=tuple(replace(each, squared=field == "squared_radii") for each in claim.radii))
    if meaning.modulus and (rule := values.get("modulus")) and rule != meaning.modulus.values[0] and claim.generators:
        if (found := with_modulus(rule, claim.points, claim.generators, claim.group)) is None:
            return None
        if any(2 * entry % found[0] for generator in found[1] for entry in generator[claim.dim - len(generator) :]):
            return None
        claim = replace(claim, modulus=found[0], generators=found[1])
    if claim.claim == "achieved" and meaning.thresholds:
        claim = replace(claim, **{name: replace(figure, unit=None) for name, figure in claim.measures.items()})  # type: ignore[arg-type]
    if claim.claim == "achieved" and meaning.words and claim.group and not claim.generators:
        if math.lcm(*claim.group) == claim.points and claim.family == "all":  # Only a cyclic code can bear it out.
            claim = replace(claim, family="cyclic")
    return claim


def to_places(claim: Claim, places: int) -> Claim:
    """Return the claim with no figure compared to more than so many places."""

    def cut(figure: Figure) -> Figure:
        is_longer = figure.unit is not None and figure.unit < Fraction(1, 10**places)
        return replace(figure, unit=Fraction(1, 10**places), loose=True) if is_longer else figure

    changes: dict[str, Any] = {name: cut(figure) for name, figure in claim.measures.items()}
    radii = tuple(map(cut, claim.radii)) if isinstance(claim.radii, tuple) else claim.radii
    return replace(claim, radii=radii, bound=claim.bound and cut(claim.bound), **changes)


def _doubled(figure: Figure) -> Figure | None:
    if not isinstance(figure.value, Fraction):
        return None
    return replace(figure, value=2 * figure.value, unit=figure.unit and 2 * figure.unit)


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
