"""Judging rows under every plausible meaning of their table. A verdict stands only if all of them agree."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from ..checker.arithmetic.locks import cached_property
from ..tables.advice import flags, reading_lines
from ..tables.meaning import Doubt, Meaning, Setting
from ..tables.model import Claim
from ..tables.variants import under
from .case import Case
from .checks.bound import is_the_formula
from .judging import decide, remark_on_layers
from .library import Library
from .verdicts import CERTIFIED, REFUTED, UNDECIDED, Check

Values = tuple[tuple[str, str], ...]
"""One meaning of a row: a value for each part that has several."""
_SAYING = {
    "optimum": "the row claims an optimum",
    "achieved": "it claims only that the distance is reached",
    "largest": "it claims the most points",
    "all": "all commutative groups compete",
    "cyclic": "only cyclic groups compete",
    "rotation": "only groups of rotations compete",
    "points": "the generators are modulo M",
    "exponent": "the generators are modulo the group's exponent",
    "factors": "each generator is modulo the order of its factor",
    "radii": "the radii are plain",
    "squared_radii": "the radii are squared",
}


def _meaning(claim: Claim) -> Meaning:
    if claim.meaning is None:
        raise ValueError(f"{claim.place} was not read from a table")
    return claim.meaning


class Rows:
    """The rows of one table that stand under the same words. Each is judged once under each meaning, when asked."""

    def __init__(self, claims: Sequence[Claim], library: Library, *, alone: bool) -> None:
        """`alone` tells whether no other table is audited, so that a flag would act on this one only."""
        known = any(claim.any_bound and is_the_formula(claim) for claim in claims)
        self.claims = [replace(claim, any_bound=False) for claim in claims] if known else list(claims)
        self.library, self.alone = library, alone
        self._cases: dict[tuple[int, Values], Case | None] = {}

    def case(self, index: int, values: Values) -> Case | None:
        """The row judged under one meaning, or None if it cannot be meant so."""
        parts = _meaning(self.claims[index]).parts
        values = tuple(sorted((name, value) for name, value in values if value != parts[name].values[0]))
        if (index, values) not in self._cases:
            claim = under(self.claims[index], dict(values))
            self._cases[index, values] = decide(claim, self.library, likeliest=not values) if claim else None
        return self._cases[index, values]

    def outcomes(self, index: int) -> dict[Values, Case]:
        """The row under each meaning that is plausible from the start, the likeliest first."""
        meaning, found = _meaning(self.claims[index]), dict[Values, Case]()
        choices = [[(name, value) for value in each.values] for name, each in meaning.parts.items() if each.values[1:]]
        for values in product(*choices):
            stronger = found.get(
                tuple(("claim", "optimum") if each == ("claim", "achieved") else each for each in values)
            )
            # An optimum is also achieved.
            case = stronger if stronger and stronger.row.verdict == CERTIFIED else self.case(index, values)
            found |= {values: case} if case else {}
        return found

    def _within(self, index: int, values: Values) -> Values:
        """A row takes a value of its table's meaning unless it states that part itself."""
        parts = _meaning(self.claims[index]).parts
        return tuple(
            (name, value)
            for name, value in values
            if name in parts and value in parts[name].values + parts[name].fallbacks
        )

    def _holds(self, values: Values, first: int, *, exactly: bool) -> bool:
        """Whether no row is refuted under a meaning; and, with `exactly`, each figure is the proved one."""
        for index in (first, *range(len(self.claims))):
            case = self.case(index, own := self._within(index, values))
            if case is None or case.row.verdict == REFUTED:
                return False
            if exactly and values[-1] in own and case.claim.measures and not case.matched:
                return False
        return True

    @cached_property
    def fallbacks(self) -> list[Values]:
        """The other meanings under which the whole table holds, where a plausible one refutes a row."""
        tried: dict[Values, bool] = {}
        for index, claim in enumerate(self.claims):
            refuting = [values for values, case in self.outcomes(index).items() if case.row.verdict == REFUTED]
            for values, (name, choice) in product(refuting, _meaning(claim).parts.items()):
                for value in choice.fallbacks if choice.misses <= self._misses else ():
                    other = (*(each for each in values if each[0] != name), (name, value))
                    if other not in tried:
                        tried[other] = self._holds(other, index, exactly=name == "measure")
        return [values for values, holds in tried.items() if holds]

    @cached_property
    def _misses(self) -> int:
        rows = (self.outcomes(index).values() for index in range(len(self.claims)))
        return sum(any(case.row.verdict == REFUTED for case in cases) for cases in rows)

    def stands(self, doubt: Doubt) -> bool:
        return doubt.lapses == "never" or not self._borne_out[doubt.lapses]

    @cached_property
    def _borne_out(self) -> dict[str, bool]:
        """Whether the figures bear out the usual meaning. Up to 2n points, any good code is a group code."""
        holding = matching = refuted = 0
        for index, claim in enumerate(self.claims):
            cases = [case for case in self.outcomes(index).values() if _is_possible(case)]
            refuted += not cases
            holding += bool(cases)
            matching += claim.points > 2 * claim.dim and any(case.matched for case in cases)
        return {"rows hold": holding >= max(refuted, 1), "rows match": matching >= max(refuted, 1)}

    def decided(self, index: int) -> Case:
        """Return the row with the verdict on which all its meanings agree, or else undecided, with each one's."""
        claim, outcomes = self.claims[index], self.outcomes(index)
        meaning = _meaning(claim)
        if any(case.row.verdict == REFUTED for case in outcomes.values()) and meaning.words:
            others = (self._within(index, values) for values in self.fallbacks)
            outcomes |= {values: case for values in others if (case := self.case(index, values))}
        cases = list(outcomes.values())
        verdicts = {case.row.verdict for case in cases}
        doubts = [doubt for doubt in meaning.doubts if verdicts & set(doubt.withholds) and self.stands(doubt)]
        # A refutation is shown under the meaning that claims least, so that each refuted cell is false under all.
        shown = min(cases, key=_strength) if verdicts == {REFUTED} else cases[0]
        if len(verdicts) > 1 or doubts:
            self._withhold(shown, meaning, outcomes, doubts)
        remark_on_layers(shown, cases)
        return shown

    def _withhold(self, shown: Case, meaning: Meaning, outcomes: dict[Values, Case], doubts: list[Doubt]) -> None:
        lines = list(dict.fromkeys(self._lines(meaning, outcomes, doubts)))
        holds = any(verdict == CERTIFIED for verdict, _, _ in lines)
        doubts = [doubt for doubt in doubts if doubt.settings or not holds]
        causes = [doubt.cause for doubt in doubts] or ["the table does not say which is meant"]
        if other := next((doubt for doubt in doubts if not doubt.settings), None):
            lines, result = [], other.denial
        else:
            denials = f"only if {' and '.join(doubt.denial for doubt in doubts)}, " * bool(doubts)
            result = f"{denials}the row is " + ", and ".join(f"{verdict} with {advice}" for verdict, _, advice in lines)
        evidence = "; ".join([*causes, result])
        checks = [
            replace(check, verdict=UNDECIDED, evidence=f"under one meaning it is false: {check.evidence}")
            if check.verdict == REFUTED
            else check
            for check in shown.row.checks
        ]
        alternatives = tuple(
            {"verdict": verdict, "meaning": words, "advice": advice} for verdict, words, advice in lines
        )
        checks.append(Check("meaning", UNDECIDED, "one of several things", "", evidence))
        # The case keeps its own verdict for the rest of the table.
        shown.withheld = replace(shown.row, checks=checks, meanings=alternatives)

    @cached_property
    def _deciding(self) -> set[str]:
        """The parts on which the verdict of some row depends. Advice names them all, so that one round is enough."""
        found = {values[-1][0] for values in self.fallbacks}
        for index in range(len(self.claims)):
            verdicts = {values: case.row.verdict for values, case in self.outcomes(index).items()}
            for one, other in product(verdicts, repeat=2):
                if verdicts[one] != verdicts[other] and len(differing := set(one) - set(other)) == 1:
                    found.add(differing.pop()[0])
        return found

    def _lines(
        self, meaning: Meaning, outcomes: dict[Values, Case], doubts: list[Doubt]
    ) -> Iterator[tuple[str, str, str]]:
        """Yield the verdict under each meaning, that meaning in words, and the advice that chooses it."""
        open_parts = {name: each for name, each in meaning.parts.items() if each.values[1:] or each.fallbacks}
        for values, case in outcomes.items():
            chosen = {
                name: dict(values).get(name, each.values[0])
                for name, each in open_parts.items()
                if name in self._deciding
            }
            settings = {
                (s.name, s.is_column): s for doubt in meaning.doubts if self.stands(doubt) for s in doubt.settings
            }
            for name, value in chosen.items():
                columns = [
                    column for each in self._meanings if (part := each.parts.get(name)) for column in part.columns
                ]
                settings |= {(column, True): Setting(column, value, True) for column in columns}
                settings |= {} if columns else {(name, False): Setting(name, value)}
            words = [_SAYING.get(value, f"the figures are the {value.replace('_', ' ')}") for value in chosen.values()]
            advice = flags(settings.values()) if self.alone else reading_lines(settings.values(), meaning.table)
            yield case.row.verdict, " and ".join(words + [doubt.denial for doubt in doubts]), advice

    @cached_property
    def _meanings(self) -> list[Meaning]:
        return list({id(claim.meaning): _meaning(claim) for claim in self.claims}.values())


def _is_possible(case: Case) -> bool:
    """Whether a group code has what the row prints, be it optimal or not."""
    if any(check.verdict == REFUTED and check.name in ("order", "group", "radii") for check in case.row.checks):
        return False
    return case.row.verdict != REFUTED or case.matched or not (case.given or case.out_of_reach)


def _strength(case: Case) -> tuple[bool, bool]:
    return case.claim.claim != "achieved", case.claim.family != "all"


def by_table(claims: Sequence[Claim], library: Library, *, alone: bool) -> list[tuple[Rows, int]]:
    """Return for each claim the rows with which it holds or fails, and its index among them."""
    groups: dict[tuple[int, str], list[Claim]] = {}
    places = []
    for claim in claims:
        group = groups.setdefault(key := (_meaning(claim).table, _meaning(claim).words), [])
        places.append((key, len(group)))
        group.append(claim)
    tables = {key: Rows(group, library, alone=alone) for key, group in groups.items()}
    return [(tables[key], index) for key, index in places]
