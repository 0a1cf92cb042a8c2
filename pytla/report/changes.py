"""What a step changed, down to the entry of a function or the element of a set."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from pytla.result import Trace
from pytla.values import UNSET, Function, Order, Value, is_record, pairs_of, show


class Part(NamedTuple):
    """An entry or an element. `earlier` is its counterpart before the step, or UNSET."""

    key: Value
    value: Value
    earlier: Value


def variables_along(trace: Trace) -> Iterator[list[Part]]:
    """For each state, its variables by name. In the first, nothing counts as changed."""
    for before, step in zip([trace.steps[0], *trace.steps], trace.steps, strict=False):
        yield [Part(k, v, before.shown.get(k, UNSET)) for k, v in step.shown.items()]


def is_collection(value: Value) -> bool:
    return type(value) in (frozenset, tuple, Function)


def are_alike(value: Value, earlier: Value) -> bool:
    """Whether it makes sense to compare two values part by part."""
    if not (is_collection(value) and is_collection(earlier)):
        return False
    return (type(value) is frozenset) == (type(earlier) is frozenset)


def parts_of(value: Value, earlier: Value, order: Order) -> list[Part]:
    if not are_alike(value, earlier):
        earlier = frozenset() if type(value) is frozenset else ()
    if type(value) is frozenset:
        return [Part(None, e, e if e in earlier else UNSET) for e in order.sorted(value)]
    counterparts = _aligned(value, earlier)
    return [Part(key, item, counterparts.get(key, UNSET)) for key, item in order.pairs(value)]


def lost_parts(value: Value, earlier: Value, order: Order) -> list[Part]:
    """The parts of the earlier value that have no counterpart now."""
    if not are_alike(value, earlier):
        return []
    return [part for part in parts_of(earlier, value, order) if part.earlier is UNSET]


def what_is_gone(value: Value, earlier: Value, order: Order, path: str = "") -> Iterator[str]:
    """What the new value alone does not tell, as in `[r1] was 0` and `.queue lost 3`."""
    if earlier is UNSET or value == earlier:
        return
    if not are_alike(value, earlier):
        yield f"{path} was {show(earlier, order)}".lstrip()
        return
    if lost := lost_parts(value, earlier, order):
        shown = [
            show(part.key if type(earlier) is Function else part.value, order) for part in lost
        ]
        yield f"{path} lost {', '.join(shown)}".lstrip()
    has_fields = is_record(value)
    for key, item, before in parts_of(value, earlier, order):
        if item != before:
            step = f".{key}" if has_fields else f"[{show(key, order)}]"
            yield from what_is_gone(item, before, order, path + step)


def _aligned(value: Value, earlier: Value) -> dict[Value, Value]:
    """The earlier entries by today's keys. Taking from a sequence shifts what stays in it."""
    if not (type(value) is type(earlier) is tuple) or len(value) == len(earlier):
        return dict(pairs_of(earlier))
    shorter = min(len(value), len(earlier))
    front = next((i for i in range(shorter) if value[i] != earlier[i]), shorter)
    rest = shorter - front
    back = next((i for i in range(rest) if value[-1 - i] != earlier[-1 - i]), rest)
    kept = [*range(front), *range(len(value) - back, len(value))]
    return {index + 1: value[index] for index in kept}
