"""What a breadth-first search keeps: the states still to expand, and the way to each state."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections import deque

from pytla.engines.interface import NO_PARENT, Batch
from pytla.errors import ResourceError

_LINKS_IN_A_BLOCK = 1 << 16


class Queue:
    """States in the order in which they were found."""

    def __init__(self) -> None:
        self._batches: deque[Batch] = deque()
        # How many states of the first batch are gone.
        self._offset = 0
        self._length = 0

    def __len__(self) -> int:
        return self._length

    def append(self, batch: Batch) -> None:
        if batch:
            self._batches.append(batch)
            self._length += len(batch)

    def peek(self, count: int) -> Batch:
        batches = iter(self._batches)
        front = next(batches).slice(self._offset, self._offset + count)
        while len(front) < count:
            front.extend(next(batches).slice(0, count - len(front)))
        return front

    def drop(self, count: int) -> None:
        self._length -= count
        self._offset += count
        while self._batches and self._offset >= len(self._batches[0]):
            self._offset -= len(self._batches.popleft())


class Links:
    """The fingerprint and the parent of each state, by its number."""

    def __init__(self) -> None:
        self._starts: list[int] = []
        self._blocks: list[tuple[array[int], array[int]]] = []
        self._length = 0

    def __len__(self) -> int:
        return self._length

    def append(self, fingerprints: array[int], parents: array[int]) -> None:
        if self._length + len(parents) >= NO_PARENT:
            raise ResourceError(f"one search cannot hold more than {NO_PARENT - 1:,} states")
        if not self._blocks or len(self._blocks[-1][1]) + len(parents) > _LINKS_IN_A_BLOCK:
            self._starts.append(self._length)
            self._blocks.append((fingerprints[:], parents[:]))
        else:
            self._blocks[-1][0].extend(fingerprints)
            self._blocks[-1][1].extend(parents)
        self._length += len(parents)

    def __getitem__(self, number: int) -> tuple[int, int]:
        block = bisect_right(self._starts, number) - 1
        fingerprints, parents = self._blocks[block]
        return fingerprints[number - self._starts[block]], parents[number - self._starts[block]]

    def way_to(self, number: int) -> list[int]:
        """The numbers of the states from an initial one to this one."""
        way = []
        while number != NO_PARENT:
            way.append(number)
            number = self[number][1]
        return way[::-1]
