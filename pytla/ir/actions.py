"""Cut Next into actions that can be cached apart, each on the variables that it reads.

    for p in P: (A(p) | B(p))     becomes     rows of (for p in P: A(p)) | rows of (for p in P: B(p))

An action's rows hold only the variables that it may change.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from pytla.ir.base import Local, Node
from pytla.ir.builder import Builder
from pytla.ir.nodes import (
    NO_VALUE,
    Branch,
    Collect,
    Each,
    Gather,
    Rows,
    Yield,
    is_atom,
    map_substreams,
    substreams,
)


def split_actions(stream: Node, variables: frozenset[Local], may_reorder: bool) -> Node:
    parts = _alternatives(stream, may_reorder)
    return Branch(
        tuple([_as_rows(part) if _reads_less(part, variables) else part for part in parts])
    )


def yields(stream: Node) -> Iterator[Yield]:
    if type(stream) is Yield:
        yield stream
    for inner in substreams(stream):
        yield from yields(inner)


def _alternatives(stream: Node, may_reorder: bool) -> list[Node]:
    if type(stream) is Branch:
        return [part for inner in stream.streams for part in _alternatives(inner, may_reorder)]
    if type(stream) is Each and may_reorder and not stream.effect:
        inner = _alternatives(stream.body, may_reorder)
        return [stream.with_children([stream.domain, part]) for part in inner]
    return [stream]


def _reads_less(action: Node, variables: frozenset[Local]) -> bool:
    return not action.effect and action.free < variables and action.size > 8


def _as_rows(action: Node) -> Node:
    rows = [row.values for row in yields(action)]
    if not rows:
        return action
    columns = [set(column) for column in zip(*rows, strict=True)]
    # A column that is the same constant in every row need not be stored. One always is, to count.
    stored = [
        i for i, c in enumerate(columns) if len(c) > 1 or rows[0][i].size > 1 or rows[0][i].free
    ]
    stored = stored or [0]

    def narrowed(stream: Node) -> Node:
        if type(stream) is Yield:
            return Yield(tuple([stream.values[index] for index in stored]))
        return map_substreams(stream, narrowed)

    names = {index: Local("column") for index in stored}
    widened = Yield(tuple([names.get(index, value) for index, value in enumerate(rows[0])]))
    return Rows(tuple(names.values()), Collect(Gather.ROWS, narrowed(action), None), widened)


def with_unchanged_filled(build: Builder, stream: Node, current: Sequence[Local]) -> Node:
    """Next, with the old value in place of each UNSET."""

    def filled(new: Node, old: Local) -> Node:
        return build.if_(build.op("_is_unset", new), old, new) if is_atom(new) else new

    if type(stream) is Yield:
        return Yield((stream.values[0], *map(filled, stream.values[1:], current)))
    return map_substreams(stream, lambda inner: with_unchanged_filled(build, inner, current))


def frozen_columns(stream: Node, width: int) -> tuple[int, ...]:
    """The variables that no row of Next changes. Column 0 is the action."""
    rows = list(yields(stream))
    return tuple(i for i in range(width) if all(row.values[i + 1] is NO_VALUE for row in rows))
