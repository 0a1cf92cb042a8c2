from __future__ import annotations

import numpy as np

from pytla.search.liveness.arrays import Integers
from pytla.search.liveness.paths import ShortestPaths


class Growing:
    """Asking for a successor adds ten nodes, of which none is reached."""

    node_count = 1

    def successors(self, node: int) -> list[int]:
        self.node_count += 10
        return [node]

    def steps_from(self, nodes: Integers) -> tuple[Integers, Integers]:
        self.node_count += 10
        return nodes, nodes


def test_nodes_that_appear_during_the_search_have_a_length() -> None:
    assert ShortestPaths(Growing(), np.array([0])).lengths.tolist() == [1] + [0] * 10
