"""`-dump`: the states as a list or as a graph, in the shapes of TLC's files."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from pytla.report import dot, wording
from pytla.result import Edge, Label, Node
from pytla.values import Order

_COLOURS = ("blue3", "red3", "green4", "darkorange2", "purple3", "cyan4", "deeppink3", "tan4")


def state_list(nodes: Iterable[Node], order: Order) -> Iterator[str]:
    for number, node in enumerate(nodes, 1):
        yield f"State {number}:\n{wording.inert(wording.conjunction(node.state, order))}\n\n"


def graph_dot(
    nodes: list[Node], edges: Iterable[Edge], order: Order, has_labels: bool, has_colours: bool
) -> Iterator[str]:
    """`nodes` come by depth, and `edges` by source."""
    yield "strict digraph DiskGraph {\nnode [shape=box,style=rounded]\nnodesep=0.35;\n"
    yield 'subgraph cluster_graph {\ncolor="white";\n'
    for fingerprint, depth, state in nodes:
        label = dot.label(wording.conjunction(state, order))
        yield f"{_signed(fingerprint)} [label={label}{',style = filled' if depth == 1 else ''}];\n"
    colours: dict[str, str] = defaultdict(lambda: _COLOURS[len(colours) % len(_COLOURS)])
    for source, target, actions in _merged(edges):
        calls = dict.fromkeys([wording.action_call(action, order) for action in actions])
        label = dot.label("\n".join(calls)) if has_labels else '""'
        colour = colours[actions[0].name] if has_colours else "black"
        style = f'label={label},color="{colour}",fontcolor="{colour}"'
        yield f"{_signed(source)} -> {_signed(target)} [{style}];\n"
    for _, level in groupby(nodes, lambda node: node.depth):
        yield f"{{rank = same; {''.join([f'{_signed(node.fingerprint)};' for node in level])}}}\n"
    yield "}\n}\n"


def _merged(edges: Iterable[Edge]) -> Iterator[tuple[int, int, list[Label]]]:
    """A strict graph has one edge between two states, which must carry every label."""
    for source, leaving in groupby(edges, lambda edge: edge.source):
        by_target = defaultdict(list)
        for edge in leaving:
            by_target[edge.target].append(edge.label)
        for target, actions in by_target.items():
            yield source, target, actions


def _signed(fingerprint: int) -> int:
    return fingerprint - 2**64 if fingerprint >= 2**63 else fingerprint
