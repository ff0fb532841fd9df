"""Going down from the ceiling, in ever wider windows of orders, until a group reaches the distance."""

import hashlib
from fractions import Fraction
from itertools import islice
from math import exp, expm1, inf, log

from ...checker.arithmetic.sines import MAX_TABLE
from ...checker.certificate.schema import Json
from ...checker.code.distance import Size
from ...checker.code.given_distance import distance_value
from ...checker.errors import BudgetError
from ...checker.frames.account import Account
from ...checker.frames.ledger import FrameLedger
from ...checker.frames.limits import MAX_ORDER
from ...checker.frames.scope import Scope, framed_splits, sweeps_needed
from ...checker.frames.witnesses import OneGroup
from ...checker.sieve.finalists import Sifted, fillings, supports_of
from ...checker.sieve.ledger import SieveLedger
from ...checker.sweep.candidates import Problem, Split
from ...checker.sweep.ledger import Ledger
from ...checker.sweep.records import MAX_POINTS, MAX_SEARCH_DIM
from ...groups.group import Group
from ..code.evaluation import prove_code
from ..code.proved import ProvedCode
from ..exact.lp import GROUPS_AN_LP
from ..frames.passes import list_frames
from ..frames.supplier import FrameScreen, Solved, as_group
from ..running.checkpoint import Checkpoint
from ..running.estimates import DEEPEST_LAYER, DESCENT, FRAME_DIMS, LISTING_COST, is_sifted, scope_work
from ..running.settings import Settings
from ..sieve.finalists import closed
from ..sieve.passes import resumed, sift
from ..sieve.values import value_of
from ..sweep.finalists import presented
from ..sweep.passes import sweep
from ..sweep.screen import CERTIFICATE_MARGIN, Screen

CLOSE, CLOSE_DIGITS = 1e-9, 250  # A group this close to the distance is decided exactly, or to this many digits.
COST_A_STEP, FIRST_STEPS_BACK = 3.0, 3
QUICK = 3e7  # This much work is done before the rest is estimated.


class Windows:
    """Invariant: no group with an order from `least` up, and above that of `found`, reaches the distance."""

    def __init__(self, scope: Scope, settings: Settings, *, resumable: bool) -> None:
        """The scope's orders are all that may be looked at."""
        self.scope, self.settings, self.resumable = scope, settings, resumable
        self.square = Fraction(int(scope.threshold.p), int(scope.threshold.q))
        self.least, self.solved = scope.most + 1, Solved()
        self.frames = FrameLedger(scope._replace(least=self.least), complete=True)
        self.sweeps: dict[tuple[Problem, Split], Ledger] = {}
        self.sieves: dict[Problem, Sifted] = {}
        self.found: ProvedCode | None = None
        self.known: ProvedCode | None = None
        self.near: dict[Group, Json] = {}
        self.checkpoints: list[Checkpoint] = []
        planes = scope.dim // 2
        self.step = min(COST_A_STEP ** (1 / LISTING_COST[planes][2]), 2.0) if scope.dim in FRAME_DIMS else 2.0
        self.slack = self.usual_slack() / self.step**FIRST_STEPS_BACK

    def start_from(self, known: ProvedCode) -> None:
        """This code reaches the distance, so only larger orders need a look."""
        self.known, self.scope = known, self.scope._replace(least=max(known.points + 1, self.scope.least))

    def usual_slack(self) -> float:
        """About the logarithm of the ceiling over the answer, where frames apply; elsewhere one order's worth."""
        planes, most = self.scope.dim // 2, max(self.scope.most, 2)
        if self.scope.dim not in FRAME_DIMS:
            return max(exp(-log(most)), 1e-300)
        sign_line = self.scope.dim % 2 * (1 - DEEPEST_LAYER[planes]) * float(self.square) / 4
        return planes / 2 * (1.5 * exp(-2 * planes / (planes**2 + 1) * log(most)) + sign_line)

    def window(self, slack: float) -> Scope:
        width = int(self.scope.most * Fraction(-expm1(-slack)))
        return self.scope._replace(least=max(min(self.scope.most - width, self.least - 1), self.scope.least))

    @property
    def settled_above(self) -> int:
        """No group with more points than this reaches the distance."""
        return max(self.least - 1, self.found.points if self.found else 0)

    @property
    def is_finished(self) -> bool:
        return self.found is not None or self.least <= self.scope.least

    def work(self, window: Scope, limit: float) -> float:
        """What the window would cost, or something past the limit."""
        if window.dim > MAX_SEARCH_DIM or window.most > 1 << 63:
            return inf
        if any(window.most >> split.rank > MAX_ORDER[window.planes(split)] for split in framed_splits(window)):
            return inf
        first = next(sweeps_needed(window), None)
        if first and window.most > (MAX_TABLE if window.dim > 3 else MAX_POINTS):
            return inf
        return scope_work(window, limit, done={*self.sweeps, *self.sieves})

    def next_work(self, limit: float) -> float:
        return self.work(self.window(self.slack), limit)

    def usual_work(self, limit: float) -> float:
        """What the rest of the descent usually costs. Without frames, that is not known."""
        if self.scope.dim not in FRAME_DIMS:
            return inf
        return DESCENT * self.work(self.window(max(self.usual_slack(), self.slack)), limit)

    def _checkpoint(self, *parts: object) -> Checkpoint | None:
        if not self.resumable:
            return None
        self.checkpoints.append(
            Checkpoint("largest-" + hashlib.sha256(repr((self.scope[1:], parts)).encode()).hexdigest()[:24])
        )
        return self.checkpoints[-1]

    def discard_checkpoints(self) -> None:
        for checkpoint in self.checkpoints:
            checkpoint.discard()

    def _decide(self, groups: list[OneGroup]) -> ProvedCode | None:
        """A code that reaches the distance, from groups of one order. If there is none, all become near cases."""
        target = float(self.square)
        for start in range(0, len(groups), 4 * GROUPS_AN_LP):
            some = [group for group in groups[start : start + 4 * GROUPS_AN_LP] if as_group(group) not in self.near]
            ranked = zip(self.solved.values(some), some, self.solved.witnesses(some), strict=True)
            for value, group, (elements, weights) in sorted(ranked, key=lambda each: -round(each[0] / target, 12)):
                witness = {"elements": elements, "weights": [[[0, w]] for w in weights]}
                if value > target * (1 - CLOSE):
                    code = prove_code(
                        presented(as_group(group)), digits=CLOSE_DIGITS if value < target * (1 + CLOSE) else 50
                    )
                    side, witness = code.side_of(self.square), code.proof["codes"][0]["witness"]
                    if side is None:
                        raise BudgetError(f"a group of order {group.order} is too close to the distance to call")
                    if side == 1:
                        return code
                self.near[as_group(group)] = witness
        return None

    def _swept(self, problem: Problem, split: Split) -> list[OneGroup]:
        if (problem, split) not in self.sweeps:
            screen = Screen(float(self.square), CERTIFICATE_MARGIN)
            ledger = sweep(problem, screen, self.settings, self._checkpoint(problem, split), split=split)
            self.sweeps[problem, split] = ledger
        blocks = self.sweeps[problem, split].open
        return [OneGroup(problem.points, b.shape.signs, b.generators(c)) for b in blocks for c in range(b.size)]

    def _sifted(self, problem: Problem) -> ProvedCode | None:
        """A code that reaches the distance. If there is none, the order is settled."""
        target, checkpoint = float(self.square), self._checkpoint(problem, "sieve")
        ledger = resumed(problem, checkpoint) or SieveLedger(problem, self.scope.threshold)
        sift(ledger, self.settings, checkpoint, enough=target * (1 + CLOSE))
        close = (support for support in supports_of(ledger) if value_of(support) > target * (1 - CLOSE))
        filled = (min(islice(fillings(support, problem.dim), 100), key=lambda g: g.signs) for support in close)
        found = self._decide([OneGroup(problem.points, given.signs, given.generators) for given in filled])
        size = Size(problem.points, problem.dim, problem.points)
        value = distance_value(size, [self.square.numerator, self.square.denominator])
        self.sieves[problem] = Sifted(ledger, {}, {}) if found else closed(ledger, value, self.settings)
        return found

    def advance(self) -> None:
        """Settle the next window, from its largest order down to the first that reaches the distance."""
        window = self.window(self.slack)
        label = f"frames for {window.least} to {window.most} points in R^{window.dim}"
        screen = FrameScreen(float(self.square), window.least, best=float(self.square))
        checkpoint = self._checkpoint(window.least) if framed_splits(window) else None
        frames = list_frames(window, screen, self.settings, label, checkpoint)
        framed: dict[int, list[OneGroup]] = {}
        swept: dict[int, list[tuple[Problem, Split]]] = {}
        for group in frames.open:
            framed.setdefault(group.order, []).append(group)
        for problem, split in sweeps_needed(window):
            swept.setdefault(problem.points, []).append((problem, split))
        orders, label = sorted({*framed, *swept}, reverse=True), f"{window.least} to {window.most} points"
        for done, order in enumerate(orders):
            self.settings.report(label, done, len(orders))
            self.found = self._decide(framed.get(order, []))
            for problem, split in swept.get(order, []):
                if self.found or problem in self.sieves:
                    break
                by_sieve = is_sifted(problem, float(self.square))
                self.found = self._sifted(problem) if by_sieve else self._decide(self._swept(problem, split))
            if self.found:
                break
        self.settings.report(label, 1, 1)
        self.frames, self.least, self.slack = frames, window.least, self.slack * self.step

    def descend(self, allowance: float) -> None:
        """Advance while the allowance lasts."""
        while not self.is_finished and (work := self.next_work(allowance)) <= allowance and work < inf:
            allowance -= work
            self.advance()

    @property
    def account(self) -> Account:
        return Account(self.frames, self.sweeps, self.sieves)

    def near_cases(self) -> list[Json]:
        larger = [(group, witness) for group, witness in self.near.items() if group.modulus > self.settled_above]
        return [{"points": group.modulus, **group.as_json(), "witness": witness} for group, witness in larger]
