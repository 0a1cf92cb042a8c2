"""Split a search by the variables that no action changes.

States that differ in such a variable have no successor in common, so each part can be searched
alone, in the memory of that part, and the counts add up exactly.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from operator import ne

from pytla.engines.interface import Batch
from pytla.search.session import Session

# Small parts are searched together, up to about this many states, so that batches stay full.
_STATES_IN_A_GROUP = 200_000


def groups_of_parts(session: Session, initial: Batch) -> Iterator[Batch] | None:
    """The initial states in groups of whole parts. None if the search does not split."""
    parted = sorted_by_part(session, initial)
    if parted is None:
        return None
    names = ", ".join(session.program.variables[column] for column in session.program.frozen)
    count = len(set(parted[1]))
    session.note(f"No action changes {names}: searching {count:,} independent parts.")
    return _grouped(session, *parted)


def sorted_by_part(session: Session, initial: Batch) -> tuple[Batch, array[int]] | None:
    """The initial states with those of each part side by side, and the key of each one's part."""
    program = session.program
    is_joined = program.model.view or program.liveness or program.search_effect
    if is_joined or not (program.frozen and program.optimise and session.settings.split_parts):
        return None
    keys = session.engine.part_keys(initial)
    count = len(set(keys))
    if count < 2:
        return None
    if sum(map(ne, keys, keys[1:])) + 1 > count:
        order = sorted(range(len(keys)), key=keys.__getitem__)
        return initial.take(order), array("Q", map(keys.__getitem__, order))
    return initial, keys


def _grouped(session: Session, initial: Batch, keys: array[int]) -> Iterator[Batch]:
    start, size = 0, 1
    while start < len(initial):
        stop = min(start + size, len(initial))
        while stop < len(initial) and keys[stop] == keys[stop - 1]:
            stop += 1
        before = session.statistics.distinct
        yield initial.slice(start, stop)
        states = session.statistics.distinct - before + stop - start
        size = max(1, min(2 * size, (stop - start) * _STATES_IN_A_GROUP // states))
        start = stop
