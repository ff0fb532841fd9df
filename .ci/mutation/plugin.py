"""A pytest plugin: run the tests once, and then in a fork of this process for each mutant."""

import gc
import hashlib
import json
import mmap
import os
import signal
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from fnmatch import fnmatchcase
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

import pytest
from hypothesis import Phase, settings

from exactcg.checker.arithmetic import precision
from exactcg.checker.frames.perfect import PERFECT_FORMS, edges

from .changes import FILES, Mutant, clear_caches, configure_mutmut, functions, module_of, mutants_of

PATTERNS = os.environ.get("MUTANTS", "").split() or ["*"]
JOBS = int(os.environ.get("JOBS", "1"))
PATIENCE = float(os.environ.get("PATIENCE", "inf"))
RECORD = Path(os.environ.get("RECORD") or tempfile.mkdtemp(prefix="mutants-"))
MODULES = [module_of(path) for path in FILES]
PRECISION = module_of(Path(precision.__file__))

SURVIVES, FAILS = 0, 1
OUTCOMES = {SURVIVES: "survives", FAILS: "a test fails", -signal.SIGPROF: "time limit"}
OUTCOMES |= dict.fromkeys((-signal.SIGABRT, -signal.SIGFPE, -signal.SIGSEGV), "the process aborts")
in_a_fork = False

settings.register_profile(
    "mutants", derandomize=True, deadline=None, database=None, max_examples=60, phases=[Phase.explicit, Phase.generate]
)
settings.load_profile("mutants")


@pytest.fixture(scope="session")
def root() -> Path:
    """As in tests/conftest.py, which is left out because it loads the command line."""
    return Path.cwd()


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_makereport(call: pytest.CallInfo) -> None:
    if in_a_fork and call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
        os._exit(FAILS)


def all_mutants() -> Iterator[Mutant]:
    """Those of a file are made again only when it has changed."""
    configure_mutmut()
    for path in FILES:
        kept = RECORD / f"{module_of(path)}.{hashlib.sha256(path.read_bytes()).hexdigest()[:16]}.json"
        if not kept.exists():
            kept.write_text(json.dumps([vars(mutant) for mutant in mutants_of(path)]))
        yield from (Mutant(**fields) for fields in json.loads(kept.read_text()))


class Tests:
    """What each test reaches and costs on the true checker, and which mutants it has killed."""

    def __init__(self, session: pytest.Session) -> None:
        self.seconds: dict[pytest.Item, float] = {}
        self.breadth: Counter[pytest.Item] = Counter()  # The number of functions that a test reaches.
        self.reaching: dict[str, list[pytest.Item]] = defaultdict(list)
        self.kills: Counter[tuple[str, str]] = Counter()
        places = {
            (str(path), line): f"{module_of(path)}.{name}"
            for path in FILES
            for name, node in functions(path.read_text(encoding="utf-8")).items()
            for line in range(node.lineno - len(node.decorator_list), node.end_lineno + 1)
        }
        for item in session.items:
            for place in {places.get((code.co_filename, code.co_firstlineno)) for code in self._trace(item)}:
                self.reaching[place].append(item)
                self.breadth[item] += 1
            if session.testsfailed:
                raise session.Failed("a test fails with no mutant")

    def _trace(self, item: pytest.Item) -> set[Any]:
        """No cache and no shared fixture is left to hide a call."""
        for module in MODULES:
            clear_caches(module)
        called = set()
        start = time.process_time()
        sys.settrace(lambda frame, event, argument: called.add(frame.f_code))
        item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
        sys.settrace(None)
        self.seconds[item] = time.process_time() - start
        return called

    def credit(self, mutant: Mutant, test: str) -> None:
        self.kills.update([(mutant.place, test), (mutant.module, test)])

    def likeliest_first(self, mutant: Mutant) -> list[pytest.Item]:
        """By promise for the time taken: a test that has killed nearby, is narrow, or is no further case of one."""
        cases: Counter[str] = Counter()
        promise = {}
        for item in sorted(self.reaching[mutant.place], key=lambda item: -self.kills[mutant.place, item.nodeid]):
            test = item.nodeid.partition("[")[0]
            cases[test] += 1
            kills = 30 * self.kills[mutant.place, item.nodeid] ** 0.5 + self.kills[mutant.module, item.nodeid] ** 0.25
            promise[item] = (kills + 100 / self.breadth[item]) / cases[test] ** 0.5 / (self.seconds[item] + 0.01)
        return sorted(promise, key=promise.__getitem__, reverse=True)


def try_mutant(mutant: Mutant, items: list[pytest.Item], tests: Tests, progress: mmap.mmap) -> NoReturn:
    """In the fork. Time limits are on CPU time, so the load on the machine kills no mutant."""
    global in_a_fork
    in_a_fork = True
    try:
        mutant.install()
        for module in MODULES if mutant.module == PRECISION else [mutant.module]:
            clear_caches(module)  # What a cache holds is worked out in its own file, under `precision`.
        for descriptor in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        for number, (item, following) in enumerate(zip(items, [*items[1:], None], strict=False)):
            progress[:] = number.to_bytes(4, "big")
            signal.setitimer(signal.ITIMER_PROF, 0.5 + 5 * tests.seconds[item])
            item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
            if time.process_time() > PATIENCE:
                break
        os._exit(SURVIVES)
    finally:
        os._exit(2)  # A fault of this file, which must not pass for a kill.


def outcomes(mutants: list[Mutant], tests: Tests) -> Iterator[tuple[Mutant, dict[str, Any]]]:
    waiting = mutants[::-1]
    running = {}
    while waiting or running:
        while waiting and len(running) < JOBS:
            mutant = waiting.pop()
            items, progress = tests.likeliest_first(mutant), mmap.mmap(-1, 4)
            child = os.fork() or try_mutant(mutant, items, tests, progress)
            running[child] = mutant, items, progress
        child, status, usage = os.wait3(0)
        mutant, items, progress = running.pop(child)
        code = os.waitstatus_to_exitcode(status)
        if code not in OUTCOMES:
            raise RuntimeError(f"the trial of {mutant.name} ended with the status {code}")
        killer = None if code == SURVIVES else items[int.from_bytes(progress[:], "big")].nodeid
        seconds = round(usage.ru_utime + usage.ru_stime, 3)
        yield mutant, {"key": mutant.key, "outcome": OUTCOMES[code], "test": killer, "seconds": seconds}


def report(mutants: list[Mutant], known: dict[str, Any]) -> None:
    parts: dict[str, Counter[str]] = defaultdict(Counter)
    survivors = []
    for mutant in mutants:
        outcome = known[mutant.key]["outcome"] if mutant.key in known else "not tried"
        parts[mutant.module.partition(".")[0]][outcome] += 1
        if outcome == "survives":
            survivors.append(f"{mutant.name}\n{mutant.change}\n")
    (RECORD / "survivors.txt").write_text("".join(survivors))
    for part, counts in sorted(parts.items()):
        killed = counts.total() - counts["survives"] - counts["not tried"]
        print(f"\n{part}: {killed} of {counts.total()} ({killed / counts.total():.1%}) {dict(counts)}", end="")
    print(f"\nThe survivors are in {RECORD / 'survivors.txt'}")


def pytest_runtestloop(session: pytest.Session) -> bool:
    if session.testsfailed:
        raise session.Failed("the tests cannot be collected")
    RECORD.mkdir(parents=True, exist_ok=True)
    log = RECORD / "outcomes.jsonl"
    log.touch()
    known = {entry["key"]: entry for entry in map(json.loads, log.read_text().splitlines())}
    mutants = list(all_mutants())
    for pattern in PATTERNS:
        if not any(fnmatchcase(mutant.name, pattern) for mutant in mutants):
            raise pytest.UsageError(f"no mutant matches {pattern!r}; their names are such as {mutants[0].name!r}")
    for module in MODULES:
        import_module(f"exactcg.checker.{module}")
    tests = Tests(session)
    for forms in PERFECT_FORMS.values():
        list(map(edges, forms))  # Once, and not in every fork.

    wanted = []
    for mutant in mutants:
        if killer := known.get(mutant.key, {}).get("test"):
            tests.credit(mutant, killer)
        elif any(fnmatchcase(mutant.name, pattern) for pattern in PATTERNS):
            wanted.append(mutant)
    gc.freeze()
    with log.open("a") as file:
        for mutant, entry in outcomes(wanted, tests):
            known[mutant.key] = entry
            if entry["test"]:
                tests.credit(mutant, entry["test"])
            print(json.dumps({"name": mutant.name, **entry}), file=file, flush=True)
    report(mutants, known)
    return True
