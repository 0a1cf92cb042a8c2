"""One search on one engine: its counts, its findings, and who is told of them."""

from __future__ import annotations

import time
from operator import add

from pytla.engines.interface import Engine, Expansion, Fault, FaultKind
from pytla.engines.python import Interpreter
from pytla.library import Context
from pytla.result import Coverage, Observer, Result, Verdict, Violation
from pytla.search.diagnosis import Diagnosis
from pytla.settings import Settings

_SECONDS_BETWEEN_PROGRESS = 0.2
_CAN_GO_ON_AFTER = (FaultKind.INVARIANT, FaultKind.INITIAL_PROPERTY, FaultKind.STEP_PROPERTY)


class Control:
    """Lets another thread, or a signal handler, stop a run."""

    def __init__(self) -> None:
        self.reason: str | None = None
        self._running: Engine | Context | None = None

    def stop(self, reason: str) -> None:
        self.reason = self.reason or reason
        self.watch(self._running)

    def watch(self, running: Engine | Context | None) -> None:
        self._running = running
        if self.reason and running:
            running.cancel()


class Session:
    def __init__(
        self,
        engine: Engine,
        interpreter: Interpreter,
        settings: Settings,
        result: Result,
        observer: Observer,
        started: float,
    ) -> None:
        self._started = started
        self.engine = engine
        self.program = engine.program
        self.context = self.program.context
        self.interpreter = interpreter
        self.diagnosis = Diagnosis(self.program, interpreter)
        self.settings = settings
        self.result = result
        self.statistics = result.statistics
        self.observer = observer
        self.taken = [0] * len(self.program.actions)
        self.found = [0] * len(self.program.actions)
        self._reported: set[tuple[FaultKind, int]] = set()
        self._next_progress = time.monotonic() + _SECONDS_BETWEEN_PROGRESS

    def warn(self, text: str) -> None:
        if text not in self.result.warnings:
            self.result.warnings.append(text)
            self.observer.warned(text)

    def note(self, text: str) -> None:
        self.result.notes.append(text)
        self.observer.noted(text)

    def report(self, violation: Violation) -> None:
        self.result.violations.append(violation)
        self.observer.violated(self.result, violation)

    def news_among(self, faults: list[Fault]) -> tuple[list[Fault], bool]:
        """The faults to report, and whether the last of them ends the search."""
        news = []
        for fault in faults:
            if not self.settings.keep_going or fault.kind not in _CAN_GO_ON_AFTER:
                return [*news, fault], True
            if (fault.kind, fault.check) not in self._reported:
                self._reported.add((fault.kind, fault.check))
                news.append(fault)
        return news, False

    def count_steps(self, expansion: Expansion) -> None:
        self.statistics.generated += expansion.generated
        if expansion.taken:
            self.taken = list(map(add, self.taken, expansion.taken))
            self.found = list(map(add, self.found, expansion.found))

    def count_states(self, count: int, depth: int) -> None:
        levels = self.statistics.levels
        if count:
            levels += [0] * (depth - len(levels))
            levels[depth - 1] += count
            self.statistics.distinct += count

    def pause(self) -> None:
        """Between batches: report progress, and raise Cancelled if the run is to stop."""
        self.context.poll()
        self.statistics.seconds = time.monotonic() - self._started
        if time.monotonic() > self._next_progress:
            self.observer.progress(self.result)
            self._next_progress = time.monotonic() + _SECONDS_BETWEEN_PROGRESS

    def bounded(self, reason: str) -> None:
        self.result.verdict, self.result.reason = Verdict.BOUNDED, reason

    def coverage(self) -> list[Coverage]:
        return [
            Coverage(action.name, action.span, self.taken[number], self.found[number])
            for number, action in enumerate(self.program.actions)
            if number in self.program.final_actions
        ]
