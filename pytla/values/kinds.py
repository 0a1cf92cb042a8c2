"""How TLA+ values look in Python.

Integers are `int` and strings `str`. A set is a `frozenset`, unless it is too large to build.
A function on 1..n is always a `tuple`, and any other a `Function`, so each value has one form.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NoReturn

from pytla.errors import EvaluationError

Value = Any
State = tuple[Value, ...]


class Boolean:
    """TRUE or FALSE. Python's own booleans would equal 1 and 0."""

    __slots__ = ("truth",)

    def __init__(self, truth: bool) -> None:
        self.truth = truth

    def __repr__(self) -> str:
        return "TRUE" if self.truth else "FALSE"


TRUE = Boolean(True)
FALSE = Boolean(False)


class ModelValue:
    """A value that equals only itself. There is one object for each name."""

    __slots__ = ("name",)
    name: str
    _by_name: dict[str, ModelValue] = {}

    def __new__(cls, name: str) -> ModelValue:
        value = super().__new__(cls)
        value.name = name
        return cls._by_name.setdefault(name, value)

    @property
    def type_letter(self) -> str | None:
        """`A_1` has type A, and may be compared only with its like or an untyped model value."""
        return self.name[0] if len(self.name) > 2 and self.name[1] == "_" else None

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[type[ModelValue], tuple[str]]:
        return ModelValue, (self.name,)


class Function(dict[Value, Value]):
    """A record, or a function whose domain is not 1..n. Never changed once it is in use."""

    __slots__ = ("_hash",)
    _hash: int

    def __hash__(self) -> int:  # type: ignore[override]
        try:
            return self._hash
        except AttributeError:
            self._hash = hash(frozenset(self.items()))
            return self._hash

    def __missing__(self, key: Value) -> NoReturn:
        raise outside_domain(self, key)


class LazyFunction:
    """A function whose domain is too large to list."""

    __slots__ = ("at", "domain")

    def __init__(self, domain: Value, at: Callable[[Value], Value]) -> None:
        self.domain = domain
        self.at = at

    def __eq__(self, other: object) -> bool:
        if self is other or not isinstance(other, LazyFunction):
            return self is other
        raise ValueFault("cannot compare {} with {}", self, other)

    def __hash__(self) -> int:
        raise ValueFault("{} cannot be an element of a set or a state", self)


class Missing:
    """Stands where there is no value: an unassigned variable, an argument that failed."""

    __slots__ = ("error",)

    def __init__(self, error: EvaluationError | None = None) -> None:
        self.error = error


UNSET = Missing()


class ValueFault(EvaluationError):
    """An error about values, worded later by whoever knows the order to print them in."""

    def __init__(self, template: str, *values: Value) -> None:
        super().__init__(template)
        self.values = values


def outside_domain(function: Value, key: Value) -> ValueFault:
    if type(key) is str and type(function) is Function:
        return ValueFault("{} is not a field of {}", key, function)
    return ValueFault("{} is not in the domain of {}", key, function)


def surely_equal(left: Value, right: Value) -> bool:
    """As `==`, but false where that has no answer."""
    try:
        return bool(left == right)
    except ValueFault:
        return False


def function_from(pairs: Iterable[tuple[Value, Value]]) -> Value:
    """The function with this graph, in its one form."""
    graph = Function(pairs)
    if not graph or (1 in graph and all(index in graph for index in range(2, len(graph) + 1))):
        return tuple([graph[index] for index in range(1, len(graph) + 1)])
    return graph


def pairs_of(function: Value) -> Iterable[tuple[Value, Value]]:
    """The graph of a function, in no fixed order."""
    if type(function) is tuple:
        return enumerate(function, 1)
    if type(function) is Function:
        return function.items()
    raise ValueFault("expected a function with a finite domain, but found {}", function)
