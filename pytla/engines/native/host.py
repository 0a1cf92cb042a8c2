"""Python's answers to the native engine: the primitives and the cases that C leaves to it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from pytla.engines.native import abi
from pytla.engines.native.heap import Heap
from pytla.engines.python.interpreter import FAILURES, Interpreter
from pytla.errors import EvaluationError
from pytla.ir.base import Node, in_order
from pytla.library import PRIMITIVES, Context
from pytla.values import FALSE, TRUE, Value


class Host:
    def __init__(
        self, context: Context, heap: Heap, hosted: Sequence[Node], cancel: Callable[[], None]
    ) -> None:
        self._context = context
        self._heap = heap
        self._hosted = hosted
        self._cancel = cancel
        self._interpreter = Interpreter(context)
        # The latest failure of the spec's, and anything else that was raised, for the engine.
        self.failure: EvaluationError | RecursionError | None = None
        self.crash: BaseException | None = None

    def answer(self, worker: int, name: bytes, count: int, words: Any) -> int:
        """Called from C, so it must not raise."""
        try:
            arguments = [self._heap.read(word) for word in words[:count]]
            return self._heap.write(worker, self._result(name.decode(), arguments))
        except FAILURES as error:
            self.failure = error
        except BaseException as error:
            self.crash = error
            self._cancel()
        return abi.PENDING

    def _result(self, name: str, arguments: list[Value]) -> Value:
        if name == "hosted":
            node = self._hosted[arguments[0]]
            return self._interpreter.function(node, in_order(node.free))(*arguments[1:])
        primitive = PRIMITIVES[name]
        assert primitive.python is not None
        result = primitive.python(*[self._context] * primitive.takes_context, *arguments)
        return (TRUE if result else FALSE) if primitive.is_predicate else result
