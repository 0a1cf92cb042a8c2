"""The table of primitives, which name resolution, the compiler and both engines read."""

from __future__ import annotations

from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple, TypeVar

_Implementation = TypeVar("_Implementation", bound=Callable[..., Any])
_TAKES_ANY_NUMBER = 0x04  # inspect.CO_VARARGS, without the cost of importing inspect


class Effect(IntEnum):
    """What keeps a call from being cached, shared or moved. Of two, the greater counts."""

    NONE = 0
    # Reads where the search is, or prints. Doing it again does no harm.
    OBSERVES = 1
    RANDOM = 2
    # Reads or changes registers, files or the clock.
    WORLD = 3


class Primitive(NamedTuple):
    name: str
    # The arity of each parameter: 0 for a value.
    parameters: tuple[int, ...]
    # None for the few that the lowering expands itself.
    python: Callable[..., Any] | None = None
    # The runtime's function. Without one, and whenever that one gives up, C calls `python`,
    # unless the C emitter spells the primitive in place.
    native: str | None = None
    takes_context: bool = False
    is_variadic: bool = False
    # Returns a Python or C boolean in place of a value.
    is_predicate: bool = False
    can_fail: bool = True
    effect: Effect = Effect.NONE
    # May be computed while compiling, when its arguments are known.
    folds: bool = True
    # Commutes with every permutation of model values.
    is_symmetric: bool = True
    # Depends on how far the run has come, so a definition that uses it is no constant.
    follows_run: bool = False


PRIMITIVES: dict[str, Primitive] = {
    name: Primitive(name, parameters)
    for name, parameters in {
        "_fold": (2, 0, 0),  # _fold(Op, base, s) is Op(... Op(Op(base, s[1]), s[2]) ...)
        "_fold_set": (2, 0, 0),  # the same over a set's elements, in order
        "_select": (0, 1),
        "_fails": (0,),  # whether evaluating the argument is an error
        "_interval": (0, 0),
        "_sequences": (0,),
    }.items()
}


def primitive(
    native: str | None = None, **traits: Any
) -> Callable[[_Implementation], _Implementation]:
    """Enter a function in the table as `_name`. A first parameter `context` gets the Context."""

    def register(function: _Implementation) -> _Implementation:
        code = function.__code__
        takes_context = code.co_argcount > 0 and code.co_varnames[0] == "context"
        name = "_" + function.__name__.rstrip("_")
        PRIMITIVES[name] = Primitive(
            name,
            (0,) * (code.co_argcount - takes_context),
            function,
            native,
            takes_context,
            is_variadic=bool(code.co_flags & _TAKES_ANY_NUMBER),
            is_predicate=function.__annotations__["return"] == "bool",
            **traits,
        )
        return function

    return register
