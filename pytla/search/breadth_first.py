"""Breadth-first search, level by level, so that every trace is a shortest one."""

from __future__ import annotations

import time
from array import array
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, NamedTuple

from pytla.engines.interface import NO_PARENT, Batch, Fault, SeenSet
from pytla.library import Effect
from pytla.result import Violation
from pytla.search.parts import groups_of_parts
from pytla.search.replay import fault_after, replay
from pytla.search.session import Session
from pytla.search.storage import Links, Queue
from pytla.values import State

if TYPE_CHECKING:
    from pytla.search.temporal import TemporalCheck

INITIAL_BATCH_SIZE = 1 << 14
# Long enough to hide the cost of a call, and short enough to stop at once when asked.
_SECONDS_A_BATCH = 0.02
_BATCH_SIZES = range(16, 1 << 15)


class Finding(NamedTuple):
    """A violation that ends the search, and the level that was being expanded."""

    violation: Violation
    level: int


def search_breadth_first(session: Session) -> None:
    seen = session.engine.new_seen_set()
    with closing(session.engine.initial_states(INITIAL_BATCH_SIZE)) as batches:
        initial = admit_initial_states(session, batches, seen)
    if initial is None:
        return
    groups = groups_of_parts(session, initial)
    if groups is None:
        finding = BreadthFirst(session, initial, seen).run()
    else:
        del seen
        finding = None
        for group in groups:
            # A violation in one part leaves only shorter ones to look for in the others.
            finding = BreadthFirst(session, group).run(finding and finding.level) or finding
    if finding:
        session.report(finding.violation)


def admit_initial_states(session: Session, batches: Iterable[Batch], seen: SeenSet) -> Batch | None:
    """The distinct initial states, checked. None if one of them ends the search."""
    engine, statistics = session.engine, session.statistics
    initial = engine.batch_of([])
    for candidates in batches:
        session.context.level = 1
        admitted = engine.admit(candidates, seen)
        faults, is_fatal = session.news_among(admitted.faults)
        count = (
            bisect_right(admitted.parents, faults[-1].source) if is_fatal else len(admitted.fresh)
        )
        session.count_states(count, depth=1)
        statistics.generated += faults[-1].source + 1 if is_fatal else admitted.generated
        for fault in faults:
            session.report(session.diagnosis.of_fault(fault, []))
        if is_fatal:
            return None
        initial.extend(admitted.fresh)
        statistics.queue = len(initial)
        session.context.level = 0
        session.pause()
    statistics.initial, statistics.initial_generated = len(initial), statistics.generated
    session.observer.initial_states_listed(session.result)
    return initial


class BreadthFirst:
    """The search from some initial states. States are numbered in the order found."""

    def __init__(self, session: Session, initial: Batch, seen: SeenSet | None = None) -> None:
        self._session = session
        self._engine = session.engine
        self._initial = initial
        if seen is None:
            seen = self._engine.new_seen_set()
            seen.update(initial.fingerprints)
        self._seen = seen
        self._links = Links()
        self._links.append(initial.fingerprints, array("I", [NO_PARENT]) * len(initial))
        self._queue = Queue()
        self._queue.append(initial)
        self._expanded = 0
        self._level, self._level_end = 1, len(initial)
        self._batch_size = _BATCH_SIZES.start
        # Steps that cannot be taken again are remembered with their states.
        self._all = None if session.diagnosis.is_repeatable else initial.slice(0, len(initial))
        self._temporal: TemporalCheck | None = None
        if session.program.liveness:
            from pytla.search.temporal import TemporalCheck

            self._temporal = TemporalCheck(session, initial, self._states_along)

    def run(self, level_limit: int | None = None) -> Finding | None:
        """Expand every state, or those of the levels before `level_limit`."""
        session = self._session
        while self._queue and not session.context.exit_requested:
            if self._expanded == self._level_end:
                self._level, self._level_end = self._level + 1, len(self._links)
            if level_limit is not None and self._level >= level_limit:
                return None
            if finding := self._expand_batch():
                return finding
            session.pause()
        if self._temporal and not self._queue and (violation := self._temporal.finish()):
            return Finding(violation, self._level)
        return None

    def _expand_batch(self) -> Finding | None:
        session, first = self._session, self._expanded
        batch = self._queue.peek(min(self._batch_size, self._level_end - first))
        session.context.level, started = self._level, time.perf_counter()
        expansion = self._engine.expand(batch, self._seen, first, self._temporal is not None)
        self._adapt_batch_size(len(batch), time.perf_counter() - started)

        faults, is_fatal = session.news_among(expansion.faults)
        fresh, parents, done = expansion.fresh, expansion.parents, len(batch)
        if is_fatal:
            # The counts are those at the fault, whatever the size of the batch was.
            done = faults[-1].source + 1
            kept = bisect_right(parents, first + faults[-1].source)
            fresh, parents = fresh.slice(0, kept), parents[:kept]
            expansion = expansion._replace(generated=sum(expansion.degrees[:done]))
        self._links.append(fresh.fingerprints, parents)
        self._queue.drop(done)
        self._queue.append(fresh)
        self._expanded += done
        if self._all is not None:
            self._all.extend(fresh)
        session.count_steps(expansion)
        session.count_states(len(fresh), self._level + 1)
        session.statistics.queue += len(fresh) - done

        violations = [self._violation(fault, first + fault.source) for fault in faults]
        for violation in violations[:-1] if is_fatal else violations:
            session.report(violation)
        if is_fatal:
            return Finding(violations[-1], self._level)
        if self._temporal and (lasso := self._temporal.add(expansion)):
            return Finding(lasso, self._level)
        return None

    def _adapt_batch_size(self, size: int, seconds: float) -> None:
        if self._session.program.search_effect is Effect.WORLD:
            self._batch_size = 1  # What the spec reads of the run's counts is then up to date.
        elif size == self._batch_size or seconds > _SECONDS_A_BATCH:
            fitting = min(4 * size, int(size * _SECONDS_A_BATCH / max(seconds, 1e-6)))
            self._batch_size = max(_BATCH_SIZES.start, min(_BATCH_SIZES.stop, fitting))

    def _violation(self, fault: Fault, source: int) -> Violation:
        path = self._path_along(self._links.way_to(source))
        if self._all is None:
            fault = fault_after(self._engine, path, fault)
        return self._session.diagnosis.of_fault(fault, self._engine.states(path))

    def _path_along(self, numbers: Sequence[int]) -> Batch:
        if self._all is not None:
            return self._all.take(numbers)
        fingerprints = [self._links[number][0] for number in numbers[1:]]
        return replay(self._engine, self._initial.take(numbers[:1]), fingerprints)

    def _states_along(self, numbers: Sequence[int]) -> list[State]:
        return self._engine.states(self._path_along(numbers))
