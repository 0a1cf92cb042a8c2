"""The initial states of a breadth-first search: listed, checked and counted."""

from __future__ import annotations

from bisect import bisect_right
from contextlib import closing

from pytla.engines.interface import Batch
from pytla.search.session import Session

INITIAL_BATCH_SIZE = 1 << 14


def list_initial_states(session: Session) -> Batch | None:
    """The distinct ones. None if one of them ends the search."""
    engine, statistics = session.engine, session.statistics
    initial, seen = engine.batch_of([]), engine.new_seen_set()
    with closing(engine.initial_states(INITIAL_BATCH_SIZE)) as batches:
        for candidates in batches:
            session.context.level = 1
            admitted = engine.admit(candidates, seen)
            faults, is_fatal = session.news_among(admitted.faults)
            done = faults[-1].source + 1 if is_fatal else len(candidates)
            session.count_states(bisect_right(admitted.parents, done - 1), depth=1)
            statistics.generated += done
            for fault in faults:
                session.present(session.examine(fault, []))
            if is_fatal:
                return None
            initial.extend(admitted.fresh)
            statistics.queue = len(initial)
            session.context.level = 0
            session.pause()
    statistics.initial, statistics.initial_generated = len(initial), statistics.generated
    session.observer.initial_states_listed(session.result)
    return initial
