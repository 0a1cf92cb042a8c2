"""One check, from the request to the result."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from pytla.result import Observer, Result
from pytla.search import Control, check_model
from pytla.semantics import Request, Scope
from pytla.semantics.terms import Literal, Use
from pytla.settings import Settings
from pytla.values import FALSE, TRUE, Value


class Job:
    """Make and run it on a deep stack."""

    def __init__(
        self, request: Request, settings: Settings, constants: Mapping[str, Value] | None = None
    ) -> None:
        self.model = scope_with(request, constants or {}, is_lenient=False).model
        self.settings = settings

    def run(self, observer: Observer, control: Control) -> Result:
        return check_model(self.model, self.settings, observer, control)


def scope_with(request: Request, constants: Mapping[str, Value], is_lenient: bool) -> Scope:
    """A configuration cannot spell every value, so each gets a stand-in that is then replaced."""
    stand_ins = [f"{name} = 0" for name in constants]
    scope = Scope(replace(request, constants=(*request.constants, *stand_ins)), is_lenient)
    for name, value in constants.items():
        use = scope.expression(name)
        assert isinstance(use, Use)
        definition = scope.model.replacements[use.symbol]
        literal = value.truth if value is TRUE or value is FALSE else value
        definition.body = Literal(definition.body.span, literal)
    return scope


@contextmanager
def time_limited(control: Control, seconds: float | None) -> Iterator[None]:
    if seconds is None:
        yield
        return
    reason = f"The time limit of {seconds:g} s was reached."
    timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), control.stop, [reason])
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
