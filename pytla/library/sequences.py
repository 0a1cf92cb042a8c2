"""Primitives on sequences. As in TLC, some of them work on strings too."""

from __future__ import annotations

from pytla.library.arithmetic import require_integers
from pytla.library.context import Context
from pytla.library.table import primitive
from pytla.values import Value, ValueFault


def require_sequence(value: Value) -> tuple[Value, ...]:
    if type(value) is not tuple:
        raise ValueFault("expected a sequence, but found {}", value)
    return value


@primitive("tla_length")
def length(sequence: Value) -> Value:
    return len(sequence if type(sequence) is str else require_sequence(sequence))


@primitive("tla_concatenate")
def concatenate(context: Context, left: Value, right: Value) -> Value:
    if type(left) is not str or type(right) is not str:
        require_sequence(left)
        require_sequence(right)
    if len(left) + len(right) > context.max_set_size * (16 if type(left) is str else 1):
        raise context.too_large()
    return left + right


@primitive("tla_append")
def append(sequence: Value, item: Value) -> Value:
    return (*require_sequence(sequence), item)


@primitive("tla_head")
def head(sequence: Value) -> Value:
    if not require_sequence(sequence):
        raise ValueFault("the empty sequence has no Head")
    return sequence[0]


@primitive("tla_tail")
def tail(sequence: Value) -> Value:
    if not length(sequence):
        raise ValueFault("the empty sequence has no Tail")
    return sequence[1:]


@primitive("tla_subsequence")
def subsequence(sequence: Value, first: Value, last: Value) -> Value:
    size = length(sequence)
    require_integers(first, last)
    if first > last:
        return sequence[:0]
    if first < 1 or last > size:
        raise ValueFault("positions {} to {} are not all in {}", first, last, sequence)
    return sequence[first - 1 : last]
