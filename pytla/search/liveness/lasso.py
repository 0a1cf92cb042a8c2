"""Behaviours that end in a cycle."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import groupby


@dataclass(frozen=True)
class Lasso:
    """State numbers. After the last comes `states[loop_start]`, which may be the last again."""

    states: list[int]
    loop_start: int

    @classmethod
    def joining(cls, way_in: list[int], cycle: list[int]) -> Lasso:
        """The lasso of `way_in` and then `cycle`, without stuttering or repeats in the cycle."""
        states = [state for state, _ in groupby(cycle)]
        if len(states) > 1 and states[-1] == states[0]:
            states.pop()
        period = next(
            period
            for period in range(1, len(states) + 1)
            if len(states) % period == 0 and states[period:] == states[:-period]
        )
        return cls(way_in + states[:period], len(way_in))
