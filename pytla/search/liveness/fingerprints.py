"""From fingerprints to state numbers, many at a time."""

from __future__ import annotations

import numpy as np

from pytla.search.liveness.arrays import Integers, Words, batches

_EMPTY = -1
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)


class FingerprintIndex:
    """A hash table with linear probing, in which a batch of keys probes in lockstep."""

    def __init__(self, fingerprints: Words) -> None:
        self._fingerprints = fingerprints
        self._slot_bits = len(fingerprints).bit_length() + 2
        self._table = np.full(1 << self._slot_bits, _EMPTY, np.int32)
        for batch in batches(len(fingerprints)):
            self._insert(np.arange(batch.start, batch.stop))

    def numbers(self, fingerprints: Words) -> Integers:
        """The position of each fingerprint among those indexed."""
        numbers = np.empty(len(fingerprints), np.int32)
        for batch in batches(len(fingerprints)):
            self._look_up(fingerprints[batch], numbers[batch])
        return numbers

    def _insert(self, numbers: Integers) -> None:
        slots = self._first_slots(self._fingerprints.take(numbers))
        while len(numbers):
            free = self._table.take(slots) == _EMPTY
            self._table[slots[free]] = numbers[free]
            displaced = np.flatnonzero(self._table.take(slots) != numbers)
            numbers, slots = numbers.take(displaced), self._next_slots(slots.take(displaced))

    def _look_up(self, keys: Words, numbers: Integers) -> None:
        positions = np.arange(len(keys))
        slots = self._first_slots(keys)
        while len(keys):
            candidates = self._table.take(slots)
            if candidates.min() == _EMPTY:
                unknown = int(keys[candidates.argmin()])
                raise ValueError(f"no state has the fingerprint {unknown:#x}")
            numbers[positions] = candidates
            missed = np.flatnonzero(self._fingerprints.take(candidates) != keys)
            keys, positions = keys.take(missed), positions.take(missed)
            slots = self._next_slots(slots.take(missed))

    def _first_slots(self, keys: Words) -> Integers:
        return (keys * _GOLDEN_RATIO >> np.uint64(64 - self._slot_bits)).view(np.int64)

    def _next_slots(self, slots: Integers) -> Integers:
        return (slots + 1) & (len(self._table) - 1)
