"""64-bit digests of values and fingerprints of states, the same in both engines.

A digest is XXH64 over the little-endian digests of a value's parts in order, seeded with its
kind or, for a function, with its domain's digest. A state's fingerprint is a sum with one term
for each variable, so that a step pays only for what it changes. Checkpoints store fingerprints,
so this scheme is part of their format.
"""

from __future__ import annotations

import struct
from collections.abc import Iterable
from enum import IntEnum

from xxhash import xxh64_intdigest

from pytla.values.kinds import Boolean, Function, ModelValue, Value, ValueFault
from pytla.values.lazy import LARGEST_WALKED_SET, LazySet, bound_of
from pytla.values.order import Order

SMALL_INTEGERS = range(-(2**30), 2**30)
WORD_INTEGERS = range(-(2**63), 2**63)
_WORD = 2**64 - 1
_MOST_REMEMBERED = 1 << 18


class Kind(IntEnum):
    """The same numbers as `enum Kind` in the native runtime."""

    MODEL_VALUE = 0
    BOOLEAN = 1
    INTEGER = 2
    STRING = 3
    SET = 4
    LAZY_SET = 5
    SEQUENCE = 6
    FUNCTION = 7
    LAZY_FUNCTION = 8


_FIRST_COLUMN_SEED = 16


def digest_words(words: Iterable[int], seed: int) -> int:
    listed = list(words)
    return xxh64_intdigest(struct.pack(f"<{len(listed)}Q", *listed), seed)


def digest_atom(value: Value) -> int:
    kind = type(value)
    if kind is int:
        if value in SMALL_INTEGERS:
            return int((2 * value + 1) & 0xFFFF_FFFF)
        if value in WORD_INTEGERS:
            return digest_words([value & _WORD], Kind.INTEGER)
        return xxh64_intdigest(hex(value).encode(), Kind.INTEGER)
    if kind is str:
        return xxh64_intdigest(value.encode(errors="surrogatepass"), Kind.STRING)
    if kind is ModelValue:
        return xxh64_intdigest(value.name.encode(), Kind.MODEL_VALUE)
    if kind is Boolean:
        return digest_words([value.truth], Kind.BOOLEAN)
    raise ValueFault("a state cannot hold {}, which is too large to list", value)


class Fingerprinter:
    def __init__(self, order: Order) -> None:
        self._order = order
        self._digests: dict[Value, int] = {}

    def state(self, values: Iterable[Value]) -> int:
        """Never 0, which marks an empty slot in a table."""
        total = 0
        for seed, value in enumerate(values, _FIRST_COLUMN_SEED):
            total += xxh64_intdigest(self.digest(value).to_bytes(8, "little"), seed)
        return total & _WORD or 1

    def digest(self, value: Value) -> int:
        digest = self._digests.get(value)
        if digest is None:
            if len(self._digests) > _MOST_REMEMBERED:
                self._digests.clear()
            digest = self._digests[value] = self._new_digest(value)
        return digest

    def _new_digest(self, value: Value) -> int:
        kind = type(value)
        if kind is tuple:
            return digest_words(map(self.digest, value), Kind.SEQUENCE)
        if kind is frozenset:
            return digest_words(map(self.digest, self._order.sorted(value)), Kind.SET)
        if kind is Function:
            domain = frozenset(value)
            parts = [self.digest(value[key]) for key in self._order.sorted(domain)]
            return digest_words(parts, self.digest(domain))
        if isinstance(value, LazySet) and bound_of(value) <= LARGEST_WALKED_SET:
            return digest_words(map(self.digest, value.operands), Kind.LAZY_SET + (value.form << 8))
        return digest_atom(value)
