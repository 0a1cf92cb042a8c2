"""What generated Python code calls, apart from the primitives."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from pytla.library import Context
from pytla.values import TRUE, LazyFunction, Value, function_from
from pytla.values.lazy import Filter, Functions, size_of


def tabulated(context: Context, domain: Value, values: list[Value]) -> Value:
    return function_from(zip(context.listed(domain), values, strict=True))


def closure(is_filter: bool, domain: Value, body: Callable[[Value], Value]) -> Value:
    size_of(domain)  # only to insist on a set
    return Filter(domain, lambda x: body(x) is TRUE) if is_filter else LazyFunction(domain, body)


class Grower:
    """The partial choices of a `Grow`, depth first. One is extended only if it was accepted."""

    def __init__(self, context: Context, described: Value) -> None:
        self._context = context
        self._is_subset = not isinstance(described, Functions)
        self._points = tuple(context.listed(context.built(described.operands[0])))
        self._choices: tuple[Value, ...] = (False, True)
        if not self._is_subset and self._points:
            self._choices = tuple(context.listed(context.built(described.operands[1])))
        self._picks: list[int] = []
        self._is_accepted = False

    def accept(self) -> bool:
        """Returns whether the choice is complete."""
        self._is_accepted = len(self._picks) < len(self._points)
        return not self._is_accepted

    def __iter__(self) -> Iterator[tuple[Value, Value]]:
        picks, points, choices = self._picks, self._points, self._choices
        while True:
            self._context.poll()
            self._is_accepted = False
            graph = zip(points, map(choices.__getitem__, picks), strict=False)
            if self._is_subset:
                chosen = frozenset([point for point, is_in in graph if is_in])
                yield chosen, chosen.union(points[len(picks) :])
            else:
                yield function_from(graph), None
            if self._is_accepted and choices:
                picks.append(0)
                continue
            while picks and picks[-1] == len(choices) - 1:
                picks.pop()
            if not picks:
                return
            picks[-1] += 1
