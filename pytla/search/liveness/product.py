"""The product of the state graph with an automaton."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from pytla.ir.formulas import Formula
from pytla.search.liveness.arrays import (
    Flags,
    Integers,
    batches,
    distinct,
    offsets_of,
    pack,
    spans,
)
from pytla.search.liveness.digraph import Digraph
from pytla.search.liveness.graph import Graph, Labels
from pytla.search.liveness.region import Marks, Region, mark_edges
from pytla.search.liveness.tableau import Tableau


class _Edges(NamedTuple):
    """Edges of the product, each an edge of a graph taken together with a move."""

    sources: Integers
    targets: Integers
    graph_edges: Integers
    moves: Integers


class Product:
    """Node `layer * graph.node_count + state` pairs a state of the tableau with one of the graph.

    Edges are computed when asked for, so unreachable parts cost next to nothing.
    """

    def __init__(self, graph: Graph, tableau: Tableau) -> None:
        self._graph = graph
        self._tableau = tableau
        self._alphabet, self._letters = _spell(graph, tableau.propositions)
        self._letter_view = self._letters.data
        self._known_layer_starts: dict[tuple[int, int], list[int]] = {}

    @property
    def node_count(self) -> int:
        return self._tableau.state_count * self._graph.node_count

    def successors(self, node: int) -> Iterable[int]:
        layer, state = divmod(node, self._graph.node_count)
        offsets, targets = self._graph.scalar_views
        return [
            layer_start + targets[edge]
            for edge in range(offsets[state], offsets[state + 1])
            for layer_start in self._layer_starts(layer, self._letter_view[edge])
        ]

    def steps_from(self, nodes: Integers) -> tuple[Integers, Integers]:
        edges = self._edges(nodes, self._graph, self._letters)
        return edges.sources, edges.targets

    def accepting_region(self, reached: Integers, fair: Region) -> tuple[Integers, Region]:
        """The accepted cycles among the `reached` nodes that stay in, and are fair in, `fair`.

        The region's node i is node i of the array returned, and its origins are in the graph.
        """
        eventualities = self._eventuality_marks()
        layers, states = np.divmod(reached, self._graph.node_count)
        nodes = reached[self._accepting_layers(eventualities)[layers] & fair.nodes()[states]]
        sources, targets, fair_edges, moves = self._edges_among(nodes, fair)
        region = Region(
            Digraph(len(nodes), sources, targets),
            fair.origins.take(fair_edges),
            tuple(marks.take(fair_edges) for marks in fair.marks),
        )
        return nodes, region.narrowed(tuple(marks.take(moves) for marks in eventualities))

    def _layer_starts(self, layer: int, letter: int) -> list[int]:
        starts = self._known_layer_starts.get((layer, letter))
        if starts is None:
            moves = self._tableau.moves_on(layer, self._alphabet[letter])
            starts = [self._tableau.moves[move].target * self._graph.node_count for move in moves]
            self._known_layer_starts[layer, letter] = starts
        return starts

    def _edges_among(self, nodes: Integers, fair: Region) -> _Edges:
        """The edges over `fair` between `nodes`, which are renumbered by position."""
        letters = self._letters.take(fair.origins)
        numbers = np.full(self.node_count, -1, np.int32)
        numbers[nodes] = np.arange(len(nodes))
        parts = [_Edges(*np.empty((4, 0), np.int32))]
        for batch in batches(len(nodes)):
            edges = self._edges(nodes[batch], fair.graph, letters)
            sources, targets = numbers.take(edges.sources), numbers.take(edges.targets)
            edges = edges._replace(sources=sources, targets=targets)
            inside = np.flatnonzero(targets >= 0)
            parts.append(_Edges(*(column.take(inside) for column in edges)))
        return _Edges(*map(np.concatenate, zip(*parts, strict=True)))

    def _edges(self, nodes: Integers, graph: Digraph, letters: Integers) -> _Edges:
        """The edges from `nodes` over the state graph or a part of it, whose edges have letters."""
        layers, states = np.divmod(nodes, graph.node_count)
        edges, owners = spans(graph.offsets, states)
        size = len(self._alphabet)
        situations, situation_of = distinct((layers * size).take(owners) + letters.take(edges))

        choices = [
            self._tableau.moves_on(situation // size, self._alphabet[situation % size])
            for situation in situations
        ]
        moves = [move for choice in choices for move in choice]
        layers = np.array([self._tableau.moves[move].target for move in moves], np.intp)
        choice_offsets = offsets_of(np.array([len(choice) for choice in choices], np.intp))
        chosen, taken = spans(choice_offsets, situation_of)

        edges = edges.take(taken)
        return _Edges(
            sources=nodes.take(owners.take(taken)),
            targets=(layers * graph.node_count).take(chosen) + graph.targets.take(edges),
            graph_edges=edges,
            moves=np.array(moves, np.int32).take(chosen),
        )

    def _eventuality_marks(self) -> tuple[Marks, ...]:
        """Marks on the moves: every move asks for one that does not put off an eventuality."""
        moves = self._tableau.moves

        def not_postponing(terms: int) -> Flags:
            return np.array([not move.postponed & terms for move in moves], np.bool_)

        conditions = [(0, eventuality) for eventuality in self._tableau.eventualities]
        return mark_edges(len(moves), conditions, not_postponing)

    def _accepting_layers(self, eventualities: tuple[Marks, ...]) -> Flags:
        """The states of the tableau that lie on an accepted cycle of the tableau alone."""
        sources = np.array([move.source for move in self._tableau.moves], np.intp)
        targets = np.array([move.target for move in self._tableau.moves], np.intp)
        order = np.argsort(sources)
        automaton = Digraph(self._tableau.state_count, sources[order], targets[order])
        marks = tuple(each.take(order) for each in eventualities)
        return Region.whole(automaton).narrowed(marks).nodes()


def _spell(graph: Graph, propositions: Sequence[Formula]) -> tuple[list[int], Integers]:
    """The letters that occur in the graph, and for each edge the index of its own among them."""
    labels = Labels(graph, graph.all_edges())
    alphabet = [0]
    letters: Integers = np.zeros(graph.edge_count, np.uint8)
    for start in range(0, len(propositions), 8):
        batch = propositions[start : start + 8]
        byte = pack(map(labels.truth, batch), len(batch), graph.edge_count)
        keys, letters = distinct(letters.astype(np.intp) << 8 | byte)
        alphabet = [alphabet[key >> 8] | (key & 0xFF) << start for key in keys]
    return alphabet, letters.astype(np.min_scalar_type(len(alphabet)))
