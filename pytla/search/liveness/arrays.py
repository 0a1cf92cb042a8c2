"""Array idioms that NumPy lacks.

Throughout the package, `a.take(i)` stands for `a[i]`, which is slower on 32-bit indices and
much slower on irregular masks.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]
Words = NDArray[np.unsignedinteger[Any]]

WORD_BITS = 64
_BATCH = 1 << 13


def batches(length: int) -> Iterator[slice]:
    """Slices that cover an array, each small enough for its temporaries to stay in the cache."""
    return (slice(start, min(start + _BATCH, length)) for start in range(0, length, _BATCH))


def flags_at(indices: Integers, length: int) -> Flags:
    flags = np.zeros(length, np.bool_)
    flags[indices] = True
    return flags


def offsets_of(lengths: Integers) -> Integers:
    """Where each of consecutive runs starts, and at last where they all end."""
    offsets = np.zeros(len(lengths) + 1, np.intp)
    np.cumsum(lengths, dtype=np.intp, out=offsets[1:])
    return offsets


def spans(offsets: Integers, runs: Integers) -> tuple[Integers, Integers]:
    """Every position in the given runs, and for each its owner, as an index into `runs`."""
    starts = offsets.take(runs)
    lengths = offsets[1:].take(runs) - starts
    owners = np.repeat(np.arange(len(runs)), lengths)
    positions = (starts - offsets_of(lengths)[:-1]).take(owners)
    positions += np.arange(len(owners))
    return positions, owners


def distinct(keys: Integers) -> tuple[list[int], Integers]:
    """The different values among non-negative keys, and the index of each key in that list."""
    limit = int(keys.max(initial=0)) + 1
    if limit > 16 * len(keys):
        values, indices = np.unique(keys, return_inverse=True)
        return values.tolist(), indices
    present = flags_at(keys, limit)
    return np.flatnonzero(present).tolist(), (np.cumsum(present) - 1).take(keys)


def union_by_key(words: Words, keys: Integers, limit: int) -> Words:
    """For each key below `limit`, the bitwise or of its words."""
    unions = np.zeros(limit, words.dtype)
    if len(keys):
        # `at` is slow, so runs of one key, which are the rule, are merged first.
        runs = np.append(0, np.flatnonzero(keys[1:] != keys[:-1]) + 1)
        np.bitwise_or.at(unions, keys.take(runs), np.bitwise_or.reduceat(words, runs))
    return unions


def pack(columns: Iterable[Flags], count: int, length: int) -> Words:
    """The narrowest words whose bit i is column i, of `count` <= WORD_BITS columns."""
    width = next(width for width in (1, 2, 4, 8) if count <= 8 * width)
    planes = np.zeros((width, length), np.uint8)
    for index, column in enumerate(columns):
        planes[index // 8] |= column.view(np.uint8) * np.uint8(1 << index % 8)
    return planes.T.ravel().view(f"<u{width}")
