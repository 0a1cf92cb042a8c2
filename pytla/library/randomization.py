"""Primitives of the Randomization module, which sample sets that are too large to list."""

from __future__ import annotations

import math
from collections.abc import Callable

from pytla.library.arithmetic import require_integers
from pytla.library.context import Context
from pytla.library.sets import set_to_sequence
from pytla.library.table import Effect, primitive
from pytla.values import Value, ValueFault, function_from, lazy


def _require_count(context: Context, count: Value) -> None:
    require_integers(count)
    if count < 0:
        raise ValueFault("cannot make {} random choices", count)
    if count > context.max_set_size:
        raise context.too_large()


def _sampler(context: Context, collection: Value) -> Callable[[], Value]:
    """Draws from a set that is not empty, each element as likely as any other."""
    random, kind = context.random, type(collection)
    if kind is lazy.Interval:
        return lambda: random.randint(*collection.operands)
    if kind is lazy.Subsets:
        base = set_to_sequence(context, collection.operands[0])
        return lambda: frozenset([element for element in base if random.getrandbits(1)])
    if kind is lazy.Functions:
        domain = set_to_sequence(context, collection.operands[0])
        draw = _sampler(context, collection.operands[1])
        return lambda: function_from([(key, draw()) for key in domain])
    if kind is lazy.Records:
        keys, *parts = collection.operands
        fields = [(key, _sampler(context, part)) for key, part in zip(keys, parts, strict=True)]
        return lambda: function_from([(key, draw_field()) for key, draw_field in fields])
    elements = set_to_sequence(context, collection)
    return lambda: random.choice(elements)


@primitive(effect=Effect.RANDOM, folds=False, is_symmetric=False)
def random_subset(context: Context, count: Value, collection: Value) -> Value:
    """`count` elements, or all of them if there are fewer."""
    _require_count(context, count)
    size = lazy.size_of(collection)
    if size == math.inf:
        raise ValueFault("cannot choose at random from {}, which is infinite", collection)
    # Drawing until there are enough is quick only while most draws are new.
    if size is None or size <= 2 * count:
        elements = set_to_sequence(context, collection)
        return frozenset(context.random.sample(elements, min(count, len(elements))))
    draw = _sampler(context, collection)
    chosen: set[Value] = set()
    while len(chosen) < count:
        context.poll()
        chosen.add(draw())
    return frozenset(chosen)


@primitive(effect=Effect.RANDOM, folds=False, is_symmetric=False)
def random_subsets(context: Context, count: Value, mean_size: Value, collection: Value) -> Value:
    _require_count(context, count)
    require_integers(mean_size)
    elements = set_to_sequence(context, collection)
    if not 0 <= mean_size <= len(elements):
        raise ValueFault("subsets of {} cannot have {} elements on average", collection, mean_size)
    subsets = set()
    for _ in range(count):
        context.poll()
        kept = [e for e in elements if context.random.random() * len(elements) < mean_size]
        subsets.add(frozenset(kept))
    return frozenset(subsets)
