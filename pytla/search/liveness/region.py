"""The part of a graph in which a cycle can meet a set of Streett conditions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

import numpy as np

from pytla.search.liveness.arrays import (
    WORD_BITS,
    Flags,
    Integers,
    Words,
    flags_at,
    pack,
    union_by_key,
)
from pytla.search.liveness.components import strong_components
from pytla.search.liveness.digraph import Digraph

Condition = TypeVar("Condition")


class Marks(NamedTuple):
    """A word for each edge, with a bit for each of up to 64 conditions.

    A cycle is fair if it has a response to every condition that it has a request for.
    """

    requests: Words
    responses: Words

    def take(self, edges: Integers) -> Marks:
        return Marks(self.requests.take(edges), self.responses.take(edges))


def mark_edges(
    edge_count: int,
    conditions: Sequence[tuple[Condition, Condition]],
    truth: Callable[[Condition], Flags],
) -> tuple[Marks, ...]:
    """The marks for pairs of a request and a response, where `truth` finds the edges of each."""
    marks = []
    for start in range(0, len(conditions), WORD_BITS):
        batch = conditions[start : start + WORD_BITS]
        requests = pack((truth(request) for request, _ in batch), len(batch), edge_count)
        responses = pack((truth(response) for _, response in batch), len(batch), edge_count)
        marks.append(Marks(requests, responses))
    return tuple(marks)


@dataclass(frozen=True, eq=False)
class Region:
    """A graph whose edges carry marks, and stand for the edges `origins` of some other graph."""

    graph: Digraph
    origins: Integers
    marks: tuple[Marks, ...] = ()

    @classmethod
    def whole(cls, graph: Digraph) -> Region:
        return cls(graph, graph.all_edges())

    @property
    def is_empty(self) -> bool:
        return self.graph.edge_count == 0

    def nodes(self) -> Flags:
        return flags_at(self.graph.sources, self.graph.node_count)

    def narrowed(self, marks: tuple[Marks, ...]) -> Region:
        """Add the marks, and keep just the edges that lie on a fair cycle.

        What remains is a set of unconnected components, each strongly connected and fair.
        """
        marked = replace(self, marks=self.marks + marks)
        pending = replace(marked, origins=self.graph.all_edges())
        fair = np.zeros(self.graph.edge_count, np.bool_)
        while not (pending := pending._keeping(pending._answered_anywhere())).is_empty:
            labels = strong_components(pending.graph)
            components = labels.take(pending.graph.sources)
            inner = components == labels.take(pending.graph.targets)
            unanswered = inner & ~pending._answered_within(components, inner)
            # A component that loses edges may fall apart, so it needs another round.
            broken = flags_at(components[unanswered], len(labels)).take(components)
            fair[pending.origins[inner & ~broken]] = True
            pending = pending._keeping(inner & broken & ~unanswered)
        return marked._keeping(fair)

    def _answered_anywhere(self) -> Flags:
        """A cheap first cut, which settles the conditions <>[]P before any search."""
        answered = np.ones(self.graph.edge_count, np.bool_)
        # Twice, as the edges that <>[]P forbids are often the only responses to something else.
        for requests, responses in self.marks * 2:
            answered &= (requests & ~np.bitwise_or.reduce(responses * answered)) == 0
        return answered

    def _answered_within(self, components: Integers, inner: Flags) -> Flags:
        """The edges whose requests all have a response on an inner edge of their component."""
        answered = np.ones(self.graph.edge_count, np.bool_)
        for requests, responses in self.marks:
            offered = union_by_key(responses * inner, components, self.graph.node_count)
            answered &= (requests & (~offered).take(components)) == 0
        return answered

    def _keeping(self, kept: Flags) -> Region:
        if kept.all():
            return self
        edges = np.flatnonzero(kept)
        marks = tuple(each.take(edges) for each in self.marks)
        return Region(self.graph.keeping(edges), self.origins.take(edges), marks)
