"""Finding the optimum by frames: start just under Hermite's bound, and lower the threshold until a group reaches it."""

from math import exp, log, sqrt

from flint import fmpq

from ...checker.frames.account import Account
from ...checker.frames.ledger import FrameLedger
from ...checker.frames.scope import Scope, sweeps_needed
from ...checker.sweep.candidates import Problem, Split
from ...checker.sweep.ledger import Ledger
from ..running.checkpoint import Checkpoint, name_of
from ..running.estimates import LISTING_COST, exact, hermite_value, kernel_order, usual_slack
from ..running.settings import Settings, describe
from ..sweep.passes import sweep
from ..sweep.screen import HAIR, SEARCH_MARGIN, Screen, case_level
from .passes import list_frames, saved_state
from .supplier import FrameScreen, Solved

COST_A_STEP, LONGEST_STEP = (
    3.0,
    2.0,
)  # Each listing may cost this much more than the last, and have this much more slack.
FIRST_STEPS_BACK = 2


class Descent:
    """The listings and sweeps of one problem. Afterwards `best` is the optimum's d^2, in floating point."""

    def __init__(self, problem: Problem, settings: Settings, *, resumable: bool) -> None:
        self.problem, self.settings, self.resumable = problem, settings, resumable
        planes = problem.dim // 2
        self.top = hermite_value(planes, kernel_order(problem))
        self.step = min(COST_A_STEP ** (1 / LISTING_COST[planes][2]), LONGEST_STEP)
        self.solved, self.best, self.guess = Solved(), 0.0, 0.0
        self.sweeps: dict[tuple[Problem, Split], Ledger] = {}
        self.checkpoints: dict[str, Checkpoint] = {}

    def _checkpoint(self, part: str) -> Checkpoint | None:
        name = f"{name_of(self.problem)}-{part}"
        return self.checkpoints.setdefault(name, Checkpoint(name)) if self.resumable else None

    def discard_checkpoints(self) -> None:
        for checkpoint in self.checkpoints.values():
            checkpoint.discard()

    def lowered(self, threshold: float, steps: int = 1) -> float:
        return self.top * exp(-max(log(self.top / threshold), HAIR) * self.step**steps)

    def listing(self, threshold: fmpq) -> FrameLedger:
        """One pass over the frames. It raises `best` to what they reach, and `guess` to what they seem to."""
        points, dim, family = self.problem
        screen = FrameScreen(float(threshold), points, self.guess)
        label = f"{describe(self.problem)}, frames down to d = {sqrt(float(threshold)):.9g}"
        scope = Scope(points, points, dim, family, threshold)
        ledger = list_frames(scope, screen, self.settings, label, self._checkpoint("frames"))
        self.best = max([self.best, *self.solved.values(ledger.open)])
        self.guess = self.best if screen.best >= float(threshold) else max(self.best, screen.best)
        return ledger

    def _sweep_the_rest(self, scope: Scope) -> None:
        for problem, split in sweeps_needed(scope):
            if (problem, split) not in self.sweeps:
                screen = Screen(self.best, SEARCH_MARGIN, rising=True)
                checkpoint = self._checkpoint(f"r{split.signs}-t{split.rank}")
                self.sweeps[problem, split] = sweep(problem, screen, self.settings, checkpoint, split=split)
                self.sweeps[problem, split].retry(screen)
                self.best = max(self.best, screen.best)

    def find(self, start: float | None = None) -> Account:
        """An account in which every group near the optimum is open."""
        state = saved_state(self._checkpoint("frames"))
        usual = self.top * exp(-usual_slack(self.problem))
        threshold = float(fmpq(state["threshold"])) if state else start or self.lowered(usual, -FIRST_STEPS_BACK)
        while True:
            ledger = self.listing(exact(threshold))
            self._sweep_the_rest(ledger.scope)
            if self.best and threshold <= case_level(self.problem, self.best):
                return Account(ledger, self.sweeps)
            # A listing meets groups well below its threshold, and the best of them is likely to be the optimum.
            known = max(self.best, self.guess)
            enough = case_level(self.problem, known) * (1 - HAIR) if known else 0.0
            is_near = known >= threshold or enough >= self.lowered(threshold, 2)
            threshold = enough if is_near and enough < threshold else self.lowered(threshold)

    def confirm(self, floor: fmpq, cases: int) -> Account:
        """An account at the claimed optimum. It is cut short at a better group, however low the claim."""
        claimed = float(floor)
        threshold = self.lowered(self.top * exp(-usual_slack(self.problem)), 1)
        while self.lowered(threshold) > claimed:
            ledger = self.listing(exact(threshold))
            if self.best > claimed * (1 + HAIR):
                return Account(ledger, {})
            threshold = self.lowered(threshold)
        ledger = self.listing(floor)
        ledger.retry(floor, self.solved.witnesses)
        sweeps = {
            (problem, split): sweep(problem, Screen(claimed), self.settings, most_open=cases, split=split)
            for problem, split in sweeps_needed(ledger.scope)
        }
        return Account(ledger, sweeps)
